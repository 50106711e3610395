"""Each strategy for unknown words is a setting of the one guesser."""

from __future__ import annotations

from typing import Callable, NamedTuple

from . import classes, spelling
from .spelling import Contexts, Word


class View(NamedTuple):
    contexts: Callable[[Word], Contexts]
    least: tuple[int, ...]  # for each of its contexts, the count that it needs in order to be kept
    discount: float = 0.5  # never 0
    exponent: float = 1.0  # its say in the product; tuned, when there are several views

    @property
    def name(self) -> str:
        return self.contexts.__name__

    def names(self) -> list[str]:
        """Of its tables: "t|suffix-0" is for the longest suffix, and so on."""
        return [f"t|{self.name}-{depth}" for depth in range(len(self.least))]


class Strategy(NamedTuple):
    views: tuple[View, ...] = ()
    rare: int | None = 1  # the default of --rare
    by_type: bool = False  # each word and tag counts once, however often it was seen
    coverage: float = 1.0  # the open tags are the commonest, which have this share of rare words
    unigram: bool = False  # open tags keep the shares that they have among all words
    up_to: int = 0  # guess for words seen at most this often
    shortlist: bool = False  # only the best guesses become candidates


STRATEGIES = {
    "spelling": Strategy(
        (
            View(spelling.suffix, (2, 2, 1, 1), 0.8, 0.8),
            View(spelling.prefix, (2, 2, 1, 1), 0.9, 0.4),
            View(spelling.shape, (1,), 0.5, 0.4),
            View(spelling.relative, (2, 1, 1), 0.9, 0.5),
            View(spelling.usual_tag, (1,), 0.7, 0.4),
        ),
        rare=50,
        by_type=True,
        coverage=0.995,
        up_to=100,
        shortlist=True,
    ),
    "smoothed": Strategy(rare=None, up_to=-1),
    "uniform": Strategy(rare=None, unigram=True),
    "open-class": Strategy(coverage=0.95, unigram=True),
    "single": Strategy(),
    "classes": Strategy((View(classes.word_class, (1,), 0.5),)),
    "suffix-classes": Strategy((View(classes.suffix_class, (5, 10, 20, 1), 0.5),)),
    "affix": Strategy((View(classes.affix, (1, 1, 1, 1, 1), 0.01),)),
}
