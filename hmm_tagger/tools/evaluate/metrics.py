"""Accuracy, precision, recall and confusions, from the given tags and the right ones."""

from __future__ import annotations

from collections import Counter, defaultdict
from math import inf
from typing import Iterable, Tuple, TypedDict

from ...model.model import Model
from ...model.normalization import normalize_form
from ...model.search import Outcome
from .perplexity import compute_log_probability

Pair = Tuple[str, str]  # the right tag, and the one that was given

EXAMPLE_CONTEXT_WORDS = 5  # this many are shown on each side of an error


class Retrieval(TypedDict):
    """Precision, recall and their weighted harmonic mean."""

    precision: float | None
    recall: float | None
    f: float


class TagScores(Retrieval):
    """The scores of one tag, with the number of tokens that should have it."""

    tokens: int


class Confusion(TypedDict):
    """One kind of error: a right tag, and another that was given for it."""

    right: str
    given: str
    tokens: int
    examples: list[list[str]]  # each has the words before, the word, and those after


class Scores(TypedDict, total=False):
    """All that `evaluate` measures. A ratio whose denominator is zero is None."""

    tokens: int
    accuracy: float
    sentences: int
    sentence_accuracy: float
    mean_recall: float
    known_tokens: int  # this and the next four need a model
    known_accuracy: float | None
    unknown_tokens: int
    unknown_accuracy: float | None
    perplexity: float | None  # None if the model gave a zero, or a score that is no probability
    sets: Retrieval  # the scores of each word's set of tags, in n-best output
    column: str  # the column that was scored, where columns have names
    tags: dict[str, TagScores]
    confusions: list[Confusion]  # commonest first


class ConfusionCounts:
    """How often each right tag was given each tag, with examples of the errors."""

    def __init__(self, sentences: Iterable[Outcome], model: Model | None) -> None:
        self.model, self.log_probability = model, 0.0
        self.n: Counter[str] = Counter()
        self.pairs: Counter[Pair] = Counter()
        self.gold_pairs: set[tuple[str, str]] = set()  # each word with its right tag
        self.sentences: Counter[Pair] = Counter()  # how many sentences have each confusion
        self.kept: dict[Pair, list[tuple[int, list[str]]]] = defaultdict(list)
        for outcome in sentences:
            self.add(outcome)

    def add(self, outcome: Outcome) -> None:
        """Count one sentence."""
        (words, right, paths, line_of), n, errors = outcome, self.n, {}
        n.update(sentences=1, perfect=list(right) == list(paths[0]), several=len(paths) > 1)
        self.gold_pairs.update(zip(words, right))
        known = self.model.word_counts() if self.model else None
        if self.model and self.log_probability > -inf:
            self.log_probability += compute_log_probability(self.model, words, paths[0])
        for i, (word, tag, given) in enumerate(zip(words, right, zip(*paths))):
            self.pairs[tag, given[0]] += 1
            n["in set"] += tag in given
            n["set sizes"] += len(set(given))
            if known is not None:
                kind = "known" if normalize_form(word) in known else "unknown"
                n[kind] += 1
                n[kind + " correct"] += tag == given[0]
            if tag != given[0]:
                errors[tag, given[0]] = i
        self.sentences.update(errors.keys())
        for pair, i in errors.items():
            # The first three, then the 4th, 8th, 16th and so on, so that examples lie far apart.
            if self.sentences[pair] == 3 or bin(self.sentences[pair]).count("1") == 1:
                before = " ".join(words[max(i - EXAMPLE_CONTEXT_WORDS, 0) : i])
                after = " ".join(words[i + 1 : i + 1 + EXAMPLE_CONTEXT_WORDS])
                self.kept[pair].append((line_of(i), [before, words[i], after]))

    def examples(self, pair: Pair) -> list[tuple[int, list[str]]]:
        """Return up to three examples from different sentences, each with its line in ANSWER."""
        first, *others = self.kept[pair]
        return [first, *others[-2:]]

    def accuracy(self) -> float:
        """Return the share of tokens that got the right tag."""
        correct = sum(count for (right, given), count in self.pairs.items() if right == given)
        return correct / sum(self.pairs.values())

    def count_tags(self) -> tuple[Counter[str], Counter[str]]:
        """Return how often each tag was the right one, and how often each was given."""
        rights: Counter[str] = Counter()
        givens: Counter[str] = Counter()
        for (right, given), count in self.pairs.items():
            rights[right] += count
            givens[given] += count
        return rights, givens

    def scores(self, alpha: float) -> Scores:
        """Return all the scores. `alpha` is the weight of precision in F."""
        n, pairs = self.n, self.pairs
        rights, givens = self.count_tags()
        tokens = sum(pairs.values())
        result: Scores = {
            "tokens": tokens,
            "accuracy": self.accuracy(),
            "sentences": n["sentences"],
            "sentence_accuracy": n["perfect"] / n["sentences"],
            "mean_recall": sum(pairs[tag, tag] / rights[tag] for tag in rights) / len(rights),
        }
        if self.model:
            result["known_tokens"], result["unknown_tokens"] = n["known"], n["unknown"]
            result["known_accuracy"] = compute_accuracy(n, "known")
            result["unknown_accuracy"] = compute_accuracy(n, "unknown")
            perplexity = 2 ** (-self.log_probability / (tokens + n["sentences"]))
            result["perplexity"] = perplexity if perplexity < inf else None
        if n["several"]:
            result["sets"] = _compute_retrieval(n["in set"], n["set sizes"], tokens, alpha)
        result["tags"] = {}
        for t in sorted({*rights, *givens}, key=lambda t: (-rights[t], t)):
            rates = _compute_retrieval(pairs[t, t], givens[t], rights[t], alpha)
            result["tags"][t] = {"tokens": rights[t], **rates}
        result["confusions"] = [
            Confusion(
                right=t, given=u, tokens=count, examples=[x for _, x in self.examples((t, u))]
            )
            for (t, u), count in pairs.most_common()
            if t != u
        ]
        return result


def compute_accuracy(n: Counter[str], kind: str) -> float | None:
    """Return the accuracy on "known" or on "unknown" words, from `ConfusionCounts.n`."""
    return _divide(n[f"{kind} correct"], n[kind])


def _divide(part: int, whole: int) -> float | None:
    return part / whole if whole else None


def _compute_retrieval(correct: int, given: int, right: int, alpha: float) -> Retrieval:
    """Return precision, recall and F. F is multiplied out, since either of the others may be 0."""
    f = correct / (alpha * given + (1 - alpha) * right) if correct else 0.0
    return {"precision": _divide(correct, given), "recall": _divide(correct, right), "f": f}
