"""What a model holds: in all, for one word, or for one tag. Each is a dict, and tables of it."""

from __future__ import annotations

from collections import Counter
from typing import Any, Dict, List, Tuple

from ..errors import TaggerError, quote
from ..methods.smoothers import SMOOTHERS
from ..methods.spelling import Word
from ..model.model import Model
from ..model.words import form
from .pages import Section

Report = Tuple[Dict[str, Any], List[Section]]

COMMONEST = 15  # words, or followers
OPINIONS = 3  # tags, for each view


def settings_of(model: Model) -> dict[str, str]:
    """In words."""
    settings, options = model.settings, model.settings.options
    found = {
        f"{'textbook' if options['textbook'] else 'default'} model": f"order {options['order']}, "
        f"smoothing {options['smoothing']}, unknown words {options['unknown']}, "
        f"sparse transitions {'on' if settings.sparse else 'off'}"
    }
    if parameter := SMOOTHERS[options["smoothing"]].parameter:
        chosen = (f"{name} {number(levels[0][0])}" for name, levels in settings.parameters.items())
        found[parameter] = ", ".join(chosen)
    return found


def number(value: float | list[float]) -> str:
    if isinstance(value, list):
        return "/".join(map(number, value))
    return f"{value:,}" if isinstance(value, int) else f"{value:.4g}"


def listing(title: str, headings: list[str], rows: dict[str, Any]) -> Section:
    """A row for each key: a number, or a dict of numbers."""
    values = (list(x.values()) if isinstance(x, dict) else [x] for x in rows.values())
    lines = [[key or "(end)", *map(number, row)] for key, row in zip(rows, values)]
    return Section(title, [headings, *lines])


def of_model(model: Model) -> Report:
    settings, tables = model.settings, model.tables
    tags: Counter[str] = Counter()
    for counts in tables["lexicon"].values():
        tags.update(counts)
    sizes = {
        "tokens": sum(model.written().values()),
        "word forms": len(tables["lexicon"]),
        "tags": len(tags),
    }
    chains = {name: [level.name for level in levels] for name, levels in settings.chains.items()}
    rows = {name: len(table) for name, table in tables.items()}
    facts = {**settings._asdict(), "chains": chains, "rows": rows, "tags": dict(tags.most_common())}
    said = [
        *settings_of(model).items(),
        *((f"{name} chain", " → ".join(levels)) for name, levels in chains.items()),
        ("margin", f"{settings.margin:g} bits"),
        ("temperature", f"{settings.temperature:g}"),
    ]
    return {"tokens": sizes["tokens"], "words": sizes["word forms"], **facts}, [
        listing("Sizes", ["of", "number"], sizes),
        Section("Settings", [("setting", "value"), *said], (0, 1)),
        listing("Tables", ["table", "contexts"], rows),
        listing("Tags", ["tag", "count"], facts["tags"]),
    ]


def of_word(model: Model, word: str) -> Report:
    emitter, ((known_as,), _, _) = model.emitter, model.read([word])
    w = model.form(known_as)
    seen, (scores, p_word, p_case) = emitter.vocabulary.tags(w), model.later[known_as]
    weights = {t: emitter.totals[t] * 2**score for t, score in scores.items()}
    candidates = {
        t: {"share": x / sum(weights.values()), "emission": p_word[t] * p_case[t]}
        for t, x in sorted(weights.items(), key=lambda item: -item[1])
    }
    facts = {"word": word, "form": w, "known": bool(seen), "counts": seen, "candidates": candidates}
    emission = "emission (a score)" if emitter.is_rare(seen) else "P(word | tag)"
    title = f"{word} is looked up as {quote(w)}, which training {'saw' if seen else 'never saw'}"
    counts = dict(Counter(seen).most_common())
    sections = [
        listing(title, ["tag", "count"], counts) if seen else Section(title),
        listing("Candidates, out of context", ["tag", "share", emission], candidates),
    ]
    if emitter.is_rare(seen) and emitter.guesser.views:
        facts["views"] = views = opinions(model, Word(w, False, seen, emitter.vocabulary))
        rows = [
            [name, " → ".join(map(quote, x["sees"])), f"{x['exponent']:g}", listed(x["tags"])]
            for name, x in views.items()
        ]
        headings = ["view", "sees", "exponent", "P(tag | view)"]
        sections.append(Section("Its spelling", [headings, *rows], (0, 1, 3)))
    return facts, sections


def opinions(model: Model, word: Word) -> dict[str, Any]:
    guesser, found = model.emitter.guesser, {}
    for view in guesser.views:
        sees = view.contexts(word)
        common, ratios, _ = view.ratios(*sees)
        p = Counter({t: x * common * r for t, x, r in zip(guesser.tags, guesser.prior, ratios)})
        tags = dict(p.most_common(OPINIONS))
        found[view.contexts.__name__] = {"sees": sees, "exponent": view.exponent, "tags": tags}
    return found


def listed(tags: dict[str, float]) -> str:
    return "  ".join(f"{t} {p:.2f}" for t, p in tags.items())


def of_tag(model: Model, tag: str) -> Report:
    t = form(tag)
    if t not in model.tags:
        some = " ".join(model.tags[:COMMONEST]) + " …" * (len(model.tags) > COMMONEST)
        raise TaggerError(f"the model has no tag {quote(tag)}; choose from {some}")
    counts = Counter({w: x[t] for (w,), x in model.tables["lexicon"].items() if t in x})
    after = Counter(model.tables["followers"].get((t,), {}))
    words = {
        w: {"count": n, "emission": model.emission(w, t)} for w, n in counts.most_common(COMMONEST)
    }
    followers = {
        u: {"count": n, "share": n / sum(after.values()), "transition": model.transition(u, [t])}
        for u, n in after.most_common(COMMONEST)
    }
    total = sum(counts.values())
    title = f"{t} was seen {number(total)} times, with {len(counts):,} words"
    return {"tag": t, "count": total, "words": words, "followers": followers}, [
        listing(title, ["word", "count", "emission"], words),
        listing("Its commonest followers", ["tag", "count", "share", "transition"], followers),
    ]
