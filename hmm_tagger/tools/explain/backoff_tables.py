"""Each probability on the chosen path under its formula, so that it can be checked by hand."""

from __future__ import annotations

from typing import Iterator

from ...model.chains import context_names, token_name
from ...model.emissions import GUESS_WEIGHT, LISTED_WEIGHT
from ...model.model import Model
from ...model.unknown_words import Word
from ..pages import Section
from .explanation import Explanation, TrellisColumn
from .formulas import MEANINGS, Notation, choose_notation, format_terms
from .recursions import Backoff, Recursion
from .tables import END, START, get_true_terms, name_cell

TABLE_KEY = """\
Read each table from the bottom up. A line is a token in a context c, and P is its probability.
lower: the P on the line below. If c was never seen, then P = lower.
|T|: how many distinct tokens are known."""
GUESS_NOTE = (
    "The word is rare, so on the last line P = α + the guess, which is only a score.\n"
    "α is what the formula gives if the P below is 0."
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
    used = {
        column
        for chain, names in model.chains.items()
        for name in names
        for column in ("count", *choose_notation(model, chain, name).columns)
    }
    key = [f"{name}: {meaning}" for name, meaning in MEANINGS.items() if name in used]
    yield Section("The terms of the chosen path", note="\n".join([TABLE_KEY, *key]))
    for i, step in enumerate(explanation["steps"]):
        yield Section(name_cell(step), note=_describe_products(step))
        for chain, x in step["recursions"].items():
            names = model.chains[chain][: len(x["levels"])]
            notations = [choose_notation(model, chain, name) for name in names]
            lines = [f"{_name_term(model, chain)} = {x['probability']:.4g}"]
            lines += _list_formulas(notations)
            if x["guessed"]:
                lines += [GUESS_NOTE, *_describe_guess(model, x, step["tag"], first=i == 0)]
            rows = _make_rows(x, notations, model.settings.sizes[chain])
            yield Section("", rows, note="\n".join(lines))


def _list_formulas(notations: list[Notation]) -> list[str]:
    """Return the formula of a table's lines. Only the last line may have one of its own."""
    first, last = notations[0].formula, notations[-1].formula
    return [f"P = {first}"] if first == last else [f"P = {first}", f"On the last line, P = {last}"]


def _describe_products(step: TrellisColumn) -> str:
    factors = {chain: f"{x['probability']:.4g}" for chain, x in step["recursions"].items()}
    log_transition, log_emission = get_true_terms(step)
    transition = f"transition {log_transition:.3f} = log₂({factors.pop('tag')})"
    if not factors:
        return f"{transition}; the end emits nothing"
    product = " · ".join(factors.values())
    return f"{transition}     emission {log_emission:.3f} = log₂({product})"


def _make_rows(x: Recursion, notations: list[Notation], size: int) -> list[list[str]]:
    terms = [["count", *notation.columns] for notation in notations]
    if x["guessed"]:
        terms[-1] = [*(name for name in terms[-1] if name != "α"), "α"]
    columns = [*dict.fromkeys(name for own in terms for name in own), "P"]
    rows = [["token | c", *columns]]
    for level, own in zip(x["levels"], terms):
        numbers = format_terms(level, size)
        cells = [numbers.get(name, "") if name in [*own, "P"] else "" for name in columns]
        rows.append([f"{x['token'] or END} | {_name_context(level)}", *cells])
    floor = "the guess" if x["guessed"] else f"1/(|T|+1) = 1/{size}"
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
