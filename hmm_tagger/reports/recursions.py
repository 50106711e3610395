"""The recursion behind each term of a path, unrolled: a level a line, down to the floor."""

from __future__ import annotations

from typing import Sequence, TypedDict

from ..core.kneser_ney import KneserNey
from ..model.chains import context_of, token_of
from ..model.emissions import Entry
from ..model.model import Model
from ..model.smoothing import extra_of
from ..training.columns import Columns

DIGITS = 12  # of a discount, which is worked back from α


class Backoff(TypedDict):
    """One level: probability = alpha + gamma · that of the level below. The docs call gamma λ."""

    context: dict[str, str]
    count: float
    discount: float
    total: float  # S(c)
    types: int
    extra: float  # what the smoother adds to S(c): alpha = (count - discount) / (total + extra)
    alpha: float
    gamma: float
    probability: float


class Recursion(TypedDict):
    token: str
    probability: float
    levels: list[Backoff]  # longest context first
    floor: float  # 1 / (|T| + 1); or if `guessed`, a score that replaces the last gamma · floor
    guessed: bool


def recursions_of(
    model: Model, words: Sequence[str], entries: Sequence[Entry], tags: Sequence[str]
) -> list[dict[str, Recursion]]:
    """For each word and for the end, by chain."""
    spelt = model.lookup.spelt(words)
    text = Columns([list(zip(spelt, tags))], model.lookup.form)
    chains = list(model.chains)
    if not model.lookup.is_cased(spelt):
        chains = [chain for chain in chains if chain != "case"]
    found = []
    for i, entry in enumerate(entries):
        is_guessed = model.emitter.is_rare(model.guesser.vocabulary.tags(entry.w))
        guess = entry.p_word[tags[i]] if is_guessed else None
        found.append({x: recursion(model, x, text, i, guess) for x in chains})
    return [*found, {"tag": recursion(model, "tag", text, len(words), None)}]


def recursion(model: Model, chain: str, text: Columns, i: int, guess: float | None) -> Recursion:
    """At row i. `guess` is P(w | t), if the word's spelling stands in for the levels under (t)."""
    names = model.chains[chain]
    (tokens,) = text.named([token_of(names[0])])
    p = floor = 1 / model.settings.sizes[chain]
    guess = guess if chain == "word" else None
    if guess is not None:
        names = names[: names.index("w|t") + 1]
    levels: list[Backoff] = []
    for name in reversed(names):
        items = context_of(name)
        context = {item: column[i] for item, column in zip(items, text.named(items))}
        level = backoff(model.levels[name], tokens[i], context, p)
        if guess is not None and not levels:
            level["probability"] = guess
            floor = max(guess - level["alpha"], 0.0)  # a stored guess is rounded
        p = level["probability"]
        levels.insert(0, level)
    guessed = guess is not None
    return Recursion(token=tokens[i], probability=p, levels=levels, floor=floor, guessed=guessed)


def backoff(level: KneserNey, token: str, named: dict[str, str], lower: float) -> Backoff:
    """Any smoother's step is α + λ · lower, so lowers of 0 and of 1 show both."""
    context = tuple(named.values())
    counts = level.table.get(context, {})
    total = sum(counts.values())
    extra = extra_of(level, context) if counts else 0.0
    alpha = level.interpolate(token, context, 0.0)
    discount = level.d if counts else 0.0
    if token in counts:
        discount = round(counts[token] - alpha * (total + extra), DIGITS)
    return Backoff(
        context=named,
        count=counts.get(token, 0),
        discount=discount,
        total=total,
        types=len(counts),
        extra=extra,
        alpha=alpha,
        gamma=level.interpolate(token, context, 1.0) - alpha,
        probability=level.interpolate(token, context, lower),
    )
