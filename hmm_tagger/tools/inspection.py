"""Reports on what a model holds: as a whole, for one word, or for one tag."""

from __future__ import annotations

from collections import Counter
from typing import Any, NamedTuple

from ..errors import TaggerError, quote
from ..model.emissions import WordEntry
from ..model.model import Model
from ..model.normalization import normalize_form
from ..model.settings import describe_settings, format_number
from ..model.unknown_words import Word
from ..storage.model_file import serialize_settings
from .pages import Section


class Inspection(NamedTuple):
    """The same facts as a dict and as tables."""

    facts: dict[str, Any]  # what --json prints
    sections: list[Section]


MAX_LISTED_ROWS = 15
TAGS_PER_FEATURE = 3


def _make_listing(title: str, headings: list[str], rows: dict[str, Any]) -> Section:
    """Return a table with a row for each key, whose value is a number or a dict of numbers."""
    lines = [headings]
    for key, value in rows.items():
        numbers = value.values() if isinstance(value, dict) else [value]
        lines.append([key or "(end)", *map(format_number, numbers)])
    return Section(title, lines)


def inspect_model(model: Model) -> Inspection:
    """Report a model's sizes, settings, tables and tags."""
    settings, lexicon = model.settings, model.tables["lexicon"]
    tags: Counter[str] = Counter()
    for counts in lexicon.values():
        tags.update(counts)
    tokens = sum(model.word_counts().values())
    rows = {name: len(table) for name, table in model.tables.items()}
    facts = {
        "tokens": tokens,
        "words": len(lexicon),
        **serialize_settings(model),
        "rows": rows,
        "tags": dict(tags.most_common()),
    }

    descriptions = describe_settings(model.settings)
    for chain, names in model.chains.items():
        descriptions[f"{chain} chain"] = " → ".join(names)
    descriptions.update(margin=f"{settings.margin:g} bits", temperature=f"{settings.temperature:g}")
    sizes = {"tokens": tokens, "word forms": len(lexicon), "tags": len(tags)}
    sections = [
        _make_listing("Sizes", ["of", "number"], sizes),
        Section("Settings", [("setting", "value"), *descriptions.items()], (0, 1)),
        _make_listing("Tables", ["table", "contexts"], rows),
        _make_listing("Tags", ["tag", "count"], facts["tags"]),
    ]
    return Inspection(facts, sections)


def inspect_word(model: Model, word: str) -> Inspection:
    """Report a word's counts and candidate tags, and what its spelling suggests."""
    (spelt,) = model.lookup.respell([word])
    entry, vocabulary = model.lookup.later[spelt], model.guesser.vocabulary
    seen = vocabulary.tags(entry.w)
    candidates = _rank_candidates(model, entry)
    facts: dict[str, Any] = {
        "word": word,
        "form": entry.w,
        "known": bool(seen),
        "counts": seen,
        "candidates": candidates,
    }

    is_guessed = model.emission_model.is_rare(seen)
    emission = "emission (a score)" if is_guessed else "P(word | tag)"
    saw = "saw" if seen else "never saw"
    title = f"{word} is looked up as {quote(entry.w)}, which training {saw}"
    counts = dict(Counter(seen).most_common())
    sections = [
        _make_listing(title, ["tag", "count"], counts) if seen else Section(title),
        _make_listing("Candidates, out of context", ["tag", "share", emission], candidates),
    ]
    if model.emission_model.guess_symbol(entry.w):
        note = "It has a character that training never saw, so its Unicode category is used."
        sections.append(Section("Its spelling", note=note))
        facts["views"] = {}
    elif is_guessed and model.guesser.feature_models:
        facts["views"] = _describe_features(model, Word(entry.w, False, seen, vocabulary))
        sections.append(_make_spelling_table(facts["views"]))
    return Inspection(facts, sections)


def _rank_candidates(model: Model, entry: WordEntry) -> dict[str, dict[str, float]]:
    """Return the candidates, likeliest first. A tag's share is its emission times its count."""
    weights = {t: model.emission_model.totals[t] * 2**score for t, score in entry.scores.items()}
    total = sum(weights.values())
    return {
        t: {"share": weight / total, "emission": entry.p_word[t] * entry.p_case[t]}
        for t, weight in Counter(weights).most_common()
    }


def _describe_features(model: Model, word: Word) -> dict[str, Any]:
    guesser, found = model.guesser, {}
    for feature, exponent in zip(guesser.feature_models, model.settings.exponents):
        sees = feature.contexts(word)
        common, own, _ = guesser.feature_models[feature](*sees)
        p = [prior * common * ratio for prior, ratio in zip(guesser.prior, own)]
        best = Counter(dict(zip(guesser.tags, p))).most_common(TAGS_PER_FEATURE)
        found[feature.name] = {"sees": sees, "exponent": exponent, "tags": dict(best)}
    return found


def _make_spelling_table(features: dict[str, Any]) -> Section:
    rows = [["feature", "value", "exponent", "P(tag | feature)"]]
    for name, feature in features.items():
        sees = " → ".join(map(quote, feature["sees"]))
        shares = [f"{t} {p:.2f}" for t, p in feature["tags"].items()]
        rows.append([name, sees, f"{feature['exponent']:g}", "  ".join(shares)])
    return Section("Its spelling", rows, (0, 1, 3))


def inspect_tag(model: Model, tag: str) -> Inspection:
    """Report a tag's commonest words, and the commonest tags after it."""
    t = normalize_form(tag)
    if t not in model.tags:
        some = " ".join(model.tags[:MAX_LISTED_ROWS])
        more = " …" if len(model.tags) > MAX_LISTED_ROWS else ""
        raise TaggerError(f"the model has no tag {quote(tag)}; choose from {some}{more}")
    lexicon = model.tables["lexicon"]
    counts = Counter({w: tags[t] for (w,), tags in lexicon.items() if t in tags})
    words = {
        w: {"count": n, "emission": model.emission(w, t)}
        for w, n in counts.most_common(MAX_LISTED_ROWS)
    }
    after = Counter(model.tables["followers"].get((t,), {}))
    followers = {
        u: {"count": n, "share": n / sum(after.values()), "transition": model.transition(u, [t])}
        for u, n in after.most_common(MAX_LISTED_ROWS)
    }
    total = sum(counts.values())
    title = f"{t} was seen {format_number(total)} times, with {len(counts):,} words"
    sections = [
        _make_listing(title, ["word", "count", "emission"], words),
        _make_listing(
            "Its commonest followers", ["tag", "count", "share", "transition"], followers
        ),
    ]
    return Inspection({"tag": t, "count": total, "words": words, "followers": followers}, sections)
