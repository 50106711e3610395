"""Each probability on the chosen path under its formula, so that it can be checked by hand."""

from __future__ import annotations

from typing import Iterator, NamedTuple

from ...model.chains import context_names, token_name
from ...model.emissions import GUESS_WEIGHT, LISTED_WEIGHT
from ...model.model import Model
from ...model.unknown_words import Word
from ..pages import Section
from .explanation import Explanation, TrellisColumn
from .recursions import Backoff, Recursion
from .tables import END, START, get_true_terms, name_cell


class _Notation(NamedTuple):
    formula: str
    columns: tuple[str, ...]  # the columns that it needs besides count, S(c) and types
    key: str


PLAIN = _Notation(
    "α = max(count − d, 0) / S(c)     λ = d · types / S(c)",
    ("d",),
    "d: the discount.",
)
STRENGTHENED = _Notation(
    "α = max(count − d, 0) / (S(c) + κ · types)     λ = (d + κ) · types / (S(c) + κ · types)",
    ("d", "κ"),
    "d: the discount.  κ: the level's strength; with κ = 0 this is the lecture's formula.",
)
GENERAL = _Notation(
    "α = (count − d) / (S(c) + extra)     λ = (freed + extra) / (S(c) + extra)",
    ("d", "freed", "extra"),
    "d: what this count gives up.  freed: what all the counts after c give up.\n"
    "extra: what the smoother adds to S(c).",
)
EXTRAS = {
    "kneser-ney": "κ · types, where κ is the level's strength",
    "modified-kneser-ney": "κ · types, where κ is the level's strength",
    "witten-bell": "types",
    "one-count": "1 + the tokens seen once after c; at the last level, a constant",
    "add-k": "k · (|T| + 1)",
    "laplace": "|T| + 1",
    "interpolation": "S(c) / the level's weight − S(c)",
    "none": "0",
}
TABLE_KEY = """\
Read each table from the bottom up. A line is a token in a context c, and P is its probability.
count: how often the token came after c. With Kneser-Ney, under a longer context, it is a
continuation count: after how many different items they came together.
S(c): the sum of the counts after c.  types: how many different tokens came after c.
α: the part of P that the count earns.  λ: the weight of the line below; some books call it γ.
If S(c) = 0, then α = 0 and λ = 1.  |T|: how many different tokens are known."""
GUESS_NOTE = (
    "The word is rare, so a guess takes the place of the last λ · P, and P is only a score."
)
VARIABLES = {
    "t": "the tag",
    "t1": "the tag before",
    "t2": "the tag before t1",
    "t3": "the tag before t2",
    "family": "the first two letters of t1",
    "w": "the word, as it is looked up",
    "w1": "the word before",
    "first": "whether the word starts its sentence",
    "case": "its capitals: lower, title, upper, mixed or none",
}


def _choose_notation(model: Model) -> _Notation:
    options = model.settings.options
    if options.smoothing == "kneser-ney" and not options.fractional:
        return PLAIN if options.textbook else STRENGTHENED
    return GENERAL._replace(key=f"{GENERAL.key} Here it is {EXTRAS[options.smoothing]}.")


def _name_term(model: Model, chain: str) -> str:
    """Return the name of a chain's term, such as P(t | t2, t1)."""
    name = model.chains[chain][0]
    token, context = token_name(name), ", ".join(context_names(name))
    return f"P({token} | {context})" if context else f"P({token})"


def describe_equations(model: Model, explanation: Explanation) -> Section:
    """Return what an arc's two terms are, in this model and this sentence."""
    chains = explanation["steps"][0]["recursions"]
    emission = " · ".join(_name_term(model, chain) for chain in chains if chain != "tag")
    lines = [f"transition = {_name_term(model, 'tag')}     emission = {emission}"]
    if len(chains) < len(model.chains):
        lines.append("P(case | w, first, t) is left out: this sentence's capitals say nothing.")
    if not model.settings.options.textbook:
        lines.append("For the lecture's P(t | t1) · P(w | t), build with --textbook.")
    names = " ".join(name for chain in chains for name in model.chains[chain])
    used = names.replace("|", " ").split()
    lines += [f"{name}: {meaning}" for name, meaning in VARIABLES.items() if name in used]
    return Section("The model", note="\n".join(lines))


def make_backoff_tables(model: Model, explanation: Explanation) -> Iterator[Section]:
    """Yield a table for each term of the chosen path, with a row for each level."""
    notation = _choose_notation(model)
    yield Section("The terms of the chosen path", note=f"{TABLE_KEY}\n{notation.key}")
    for i, step in enumerate(explanation["steps"]):
        yield Section(name_cell(step), note=_describe_products(step))
        for chain, x in step["recursions"].items():
            lines = [
                f"{_name_term(model, chain)} = {x['probability']:.4g}",
                f"P = α + λ · (the P below)     {notation.formula}",
            ]
            if x["guessed"]:
                lines += [GUESS_NOTE, *_describe_guess(model, x, step["tag"], first=i == 0)]
            yield Section("", _make_rows(x, notation), note="\n".join(lines))


def _describe_products(step: TrellisColumn) -> str:
    factors = {chain: f"{x['probability']:.4g}" for chain, x in step["recursions"].items()}
    log_transition, log_emission = get_true_terms(step)
    transition = f"transition {log_transition:.3f} = log₂({factors.pop('tag')})"
    if not factors:
        return f"{transition}; the end emits nothing"
    product = " · ".join(factors.values())
    return f"{transition}     emission {log_emission:.3f} = log₂({product})"


def _make_rows(x: Recursion, notation: _Notation) -> list[list[str]]:
    columns = ["count", "S(c)", "types", *notation.columns, "α", "λ", "P"]
    rows = [["token | c", *columns]]
    for level in x["levels"]:
        numbers = _format_numbers(level)
        if x["guessed"] and level is x["levels"][-1]:
            numbers["λ"] = ""
        event = f"{x['token'] or END} | {_name_context(level)}"
        rows.append([event, *(numbers[name] for name in columns)])
    floor = "the guess" if x["guessed"] else f"1/(|T|+1) = 1/{1 / x['floor']:.0f}"
    blanks = [""] * (len(columns) - 1)
    return [*rows, [floor, *blanks, f"{x['floor']:.4g}"]]


def _name_context(level: Backoff) -> str:
    items = []
    for name, value in level["context"].items():
        if name == "first":
            items.append("first" if value else "not first")
        else:
            items.append(f"{name} = {value or START}")
    return " , ".join(items) or "(no context)"


def _format_numbers(level: Backoff) -> dict[str, str]:
    total, types, extra = level["total"], level["types"], level["extra"]
    exact = {"count": level["count"], "S(c)": total, "types": types}
    if types:
        freed = round(level["gamma"] * (total + extra) - extra, 7) + 0.0  # never -0
        exact.update({"d": level["discount"], "κ": extra / types, "freed": freed, "extra": extra})
    rounded = {"α": level["alpha"], "λ": level["gamma"], "P": level["probability"]}
    return {
        **dict.fromkeys([*STRENGTHENED.columns, *GENERAL.columns], ""),
        **{name: f"{x:.7g}" for name, x in exact.items()},
        **{name: f"{x:.4g}" for name, x in rounded.items()},
    }


def _describe_guess(model: Model, x: Recursion, t: str, first: bool) -> list[str]:
    """Return lines that show how the word's spelling gives the last row of its table."""
    guesser, total = model.guesser, model.emission_model.totals[t]
    is_new = t not in guesser.vocabulary.tags(x["token"])
    if is_new and x["floor"] == LISTED_WEIGHT / total:
        share = f"{LISTED_WEIGHT} / S(t) = {LISTED_WEIGHT} / {total:.7g}"
        return [f"The dictionary lists this tag, so the guess is raised to {share}."]
    if by_category := model.emission_model.guess_symbol(x["token"]):
        share = f"{GUESS_WEIGHT} · {by_category.get(t, 0.0):.4g} / {total:.7g}"
        return [f"guess = {GUESS_WEIGHT} · P(t | its Unicode categories) / S(t) = {share}"]
    if t not in guesser.tags:
        return ["The guess is 0, since few rare words have this tag."]
    lowest = x["levels"][-1]
    if lowest["alpha"] < 0 and lowest["probability"] == 0:
        return ["Here α is negative and outweighs the guess, so their sum is raised to 0."]
    word = Word(x["token"], first, guesser.vocabulary.tags(x["token"]), guesser.vocabulary)
    i, weights = guesser.tags.index(t), guesser.weights(word)
    factors, scale = [f"{guesser.prior[i]:.4g}"], sum(weights)
    for (feature, feature_model), exponent in zip(
        guesser.feature_models.items(), model.settings.exponents
    ):
        common, own, _ = feature_model(*feature.contexts(word))
        ratio = common * own[i]
        factors.append(f"{ratio:.4g}^{exponent:g} [{feature.name}]")
        scale *= common**exponent
    p = weights[i] / sum(weights)
    return [
        f"guess = {GUESS_WEIGHT} · P(t | spelling) / S(t) = {GUESS_WEIGHT} · {p:.4g} / {total:.7g}",
        "P(t | spelling) = P(t) · Π (P(t | feature) / P(t))^exponent / (its sum over all tags)",
        f"    = {' · '.join(factors)} / {scale:.4g}",
    ]
