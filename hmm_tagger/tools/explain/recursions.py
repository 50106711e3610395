"""Each term of the chosen path, unrolled into the levels of its Kneser-Ney recursion."""

from __future__ import annotations

from typing import Sequence, TypedDict

from ...core.kneser_ney import KneserNey
from ...model.chains import context_names, token_name
from ...model.emissions import WordEntry
from ...model.fractional import count_partial_types
from ...model.model import Model
from ...model.smoothing import compute_extra_mass
from ...training.columns import Columns

DISCOUNT_DECIMALS = 12  # a discount is worked back from α, so it must be rounded


class Backoff(TypedDict):
    """One level of a recursion: probability = alpha + gamma · that of the level below.

    The docs call gamma λ.
    """

    context: dict[str, str]
    count: float
    discount: float
    total: float  # S(c)
    types: float
    extra: float  # what the smoother adds to S(c): alpha = (count - discount) / (total + extra)
    alpha: float
    gamma: float
    probability: float


class Recursion(TypedDict):
    """One term of an arc, unrolled down to the uniform floor."""

    token: str
    probability: float
    levels: list[Backoff]  # longest context first
    floor: float  # 1 / (|T| + 1); or if `guessed`, a score that replaces the last gamma · floor
    guessed: bool


def unroll_recursions(
    model: Model, words: Sequence[str], entries: Sequence[WordEntry], tags: Sequence[str]
) -> list[dict[str, Recursion]]:
    """Return the recursion of each chain, for each word and for the end."""
    spelt = model.lookup.respell(words)
    text = Columns([list(zip(spelt, tags))], model.lookup.form)
    chains = list(model.chains)
    if not model.lookup.is_cased(spelt):
        chains = [chain for chain in chains if chain != "case"]
    found = []
    for i, entry in enumerate(entries):
        is_guessed = model.emission_model.is_rare(model.guesser.vocabulary.tags(entry.w))
        guess = entry.p_word[tags[i]] if is_guessed else None
        found.append({x: _unroll_recursion(model, x, text, i, guess) for x in chains})
    return [*found, {"tag": _unroll_recursion(model, "tag", text, len(words), None)}]


def _unroll_recursion(
    model: Model, chain: str, text: Columns, i: int, guess: float | None
) -> Recursion:
    """Return one chain's recursion at row i.

    `guess` is P(w | t), if the word's spelling replaces the levels below (t).
    """
    names = model.chains[chain]
    (tokens,) = text.named([token_name(names[0])])
    p = floor = 1 / model.settings.sizes[chain]
    guess = guess if chain == "word" else None
    if guess is not None:
        names = names[: names.index("w|t") + 1]
    levels: list[Backoff] = []
    for name in reversed(names):
        items = context_names(name)
        context = {item: column[i] for item, column in zip(items, text.named(items))}
        level = _describe_level(model, name, tokens[i], context, p)
        if guess is not None and not levels:
            level["probability"] = guess
            floor = max(guess - level["alpha"], 0.0)  # a stored guess is rounded
        p = level["probability"]
        levels.insert(0, level)
    return Recursion(
        token=tokens[i], probability=p, levels=levels, floor=floor, guessed=guess is not None
    )


def _describe_level(
    model: Model, name: str, token: str, named: dict[str, str], lower: float
) -> Backoff:
    """Return the numbers of one level.

    Every smoother's step is α + λ · lower, so a `lower` of 0 and one of 1 reveal both.
    """
    level, context = model.levels[name], tuple(named.values())
    counts = level.table.get(context, {})
    total = sum(counts.values())
    extra = compute_extra_mass(level, context) if counts else 0.0
    alpha = level.interpolate(token, context, 0.0)
    discount = level.d if counts and isinstance(level, KneserNey) else 0.0
    if token in counts:
        discount = round(counts[token] - alpha * (total + extra), DISCOUNT_DECIMALS) + 0.0  # not -0
    return Backoff(
        context=named,
        count=counts.get(token, 0),
        discount=discount,
        total=total,
        types=count_partial_types(counts) if model.settings.options.partial_types else len(counts),
        extra=extra,
        alpha=alpha,
        gamma=level.interpolate(token, context, 1.0) - alpha,
        probability=level.interpolate(token, context, lower),
    )
