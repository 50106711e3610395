"""Scores: from the tags that were given and the right ones, to a dict of plain numbers."""

from __future__ import annotations

from collections import Counter
from typing import Any, Container, Iterable, Iterator, NamedTuple, Sequence, Tuple

from ..model.model import Model
from ..model.words import form
from ..search import Search, decode

Gold = Iterable[Sequence[Tuple[str, str]]]

CONTEXT = 5  # words on each side of an example error
EXAMPLES = 3  # for each confusion


Scores = Any


class Outcome(NamedTuple):
    words: Sequence[str]
    right: Sequence[str]
    paths: Sequence[Sequence[str]]  # the tags given: one sequence, or the n best


def outcomes(model: Model, gold: Gold, search: Search) -> Iterator[Outcome]:
    for words, right in (zip(*sentence) for sentence in gold):
        yield Outcome(words, right, decode(model, words, search).paths)


def accuracy(model: Model, gold: Gold) -> float:
    correct = tokens = 0
    for _, right, paths in outcomes(model, gold, Search()):
        correct += sum(map(str.__eq__, right, paths[0]))
        tokens += len(right)
    return correct / tokens


def known_words(model: Model) -> Container[str]:
    """The words of the tagged training text, as they were written."""
    return model.tables["written"].get((), {})


def ratio(part: int, whole: int) -> float | None:
    return part / whole if whole else None


def precision_recall(correct: int, given: int, right: int, alpha: float) -> dict[str, float | None]:
    """F = 1 / (α / P + (1 - α) / R), multiplied out so that it holds when P or R is 0."""
    f = correct / (alpha * given + (1 - alpha) * right) if correct else 0.0
    return {"precision": ratio(correct, given), "recall": ratio(correct, right), "f": f}


def scores(
    sentences: Iterable[Outcome], known: Container[str] | None, alpha: float
) -> dict[str, Any]:
    """See docs/usage.md for the keys. A ratio with nothing under it is None."""
    pairs: Counter[tuple[str, str]] = Counter()  # (right tag, given tag)
    examples: dict[tuple[str, str], list[list[str]]] = {}
    n: Counter[str] = Counter()
    for words, right, paths in sentences:
        n["sentences"] += 1
        n["perfect"] += list(right) == list(paths[0])
        n["several"] += len(paths) > 1
        for i, (word, tag, given) in enumerate(zip(words, right, zip(*paths))):
            pairs[tag, given[0]] += 1
            n["in set"] += tag in given
            n["set sizes"] += len(set(given))
            if known is not None:
                kind = "known" if form(word) in known else "unknown"
                n[kind] += 1
                n[kind + " correct"] += tag == given[0]
            if tag != given[0] and pairs[tag, given[0]] <= EXAMPLES:
                before, after = words[max(i - CONTEXT, 0) : i], words[i + 1 : i + 1 + CONTEXT]
                examples.setdefault((tag, given[0]), []).append(
                    [" ".join(before), word, " ".join(after)]
                )

    rights: Counter[str] = Counter()
    givens: Counter[str] = Counter()
    for (tag, other), count in pairs.items():
        rights[tag] += count
        givens[other] += count
    tokens, correct = sum(pairs.values()), sum(pairs[tag, tag] for tag in rights)
    result: dict[str, Any] = {
        "tokens": tokens,
        "accuracy": correct / tokens,
        "sentences": n["sentences"],
        "sentence_accuracy": n["perfect"] / n["sentences"],
        "mean_recall": sum(pairs[tag, tag] / rights[tag] for tag in rights) / len(rights),
    }
    for kind in ("known", "unknown") if known is not None else ():
        result[f"{kind}_tokens"] = n[kind]
        result[f"{kind}_accuracy"] = ratio(n[kind + " correct"], n[kind])
    if n["several"]:
        result["sets"] = precision_recall(n["in set"], n["set sizes"], tokens, alpha)
    result["tags"] = {
        tag: {
            "tokens": rights[tag],
            **precision_recall(pairs[tag, tag], givens[tag], rights[tag], alpha),
        }
        for tag in sorted({*rights, *givens}, key=lambda tag: (-rights[tag], tag))
    }
    result["confusions"] = [
        {"right": tag, "given": other, "tokens": count, "examples": examples[tag, other]}
        for (tag, other), count in pairs.most_common()
        if tag != other
    ]
    return result
