"""Split a new form as the treebank's range lines split others: `farlo` may be `far lo`."""

from __future__ import annotations

from itertools import product
from typing import Iterator, NamedTuple

from ..cache import Cache
from ..core.counts import Context, raw_counts
from ..core.kneser_ney import KneserNey, kneser_ney
from ..model.multiword_tokens import BEGINNINGS, ENDINGS, SHORTEST_STEM, by_written
from .frequencies import Frequencies

NEAR = 2  # letters of the stem, beside the affix, that say whether it is one
TRUST = 2  # the power of their odds
DISCOUNT = 0.75
SPLIT, WHOLE = "split", "whole"


class Affix(NamedTuple):
    size: int  # in letters
    words: tuple[str, ...]
    weight: float


def nearest(stem: str) -> Context:
    return tuple(stem[-NEAR:].rjust(NEAR))


class Side:
    """The endings of forms; or their beginnings, which are the endings of forms read backwards."""

    def __init__(self, frequencies: Frequencies, name: str) -> None:
        self.forms, self.contracted = frequencies.folded, frequencies.contractions
        self.affixes = by_written(frequencies.model.tables, name)
        self.direction = -1 if name == BEGINNINGS else 1
        self.habits = Cache(self.habit)

    def turned(self, text: str) -> str:
        return text[:: self.direction]

    def habit(self, ending: str) -> KneserNey:
        """P(split | the letters before the ending), over the corpus's forms.

        Italian -si is a word after `ar`, and seldom after `io`.
        """
        ngrams = []
        for form in self.forms:
            stem, found, rest = self.turned(form).rpartition(ending)
            if found and not rest and len(stem) >= SHORTEST_STEM:
                ngrams.append((*nearest(stem), SPLIT if form in self.contracted else WHOLE))
        return kneser_ney(raw_counts(ngrams), DISCOUNT)

    def of(self, form: str) -> Iterator[Affix]:
        turned = self.turned(form)
        for cut in range(SHORTEST_STEM, len(form)):
            stem, ending = turned[:cut], turned[cut:]
            for affix in self.affixes.get(self.turned(ending), ()):
                p, context = self.habits[ending].probability, nearest(stem)
                odds = p(SPLIT, context) / p(WHOLE, context)
                yield Affix(len(ending), affix.words, affix.share * odds**TRUST)


class Affixes:
    def __init__(self, frequencies: Frequencies) -> None:
        self.beginnings, self.endings = Side(frequencies, BEGINNINGS), Side(frequencies, ENDINGS)

    def splits(self, form: str) -> Iterator[tuple[tuple[str, ...], float]]:
        """The words, and their weight, for each way to split off a beginning, an ending or both."""
        beginnings = [Affix(0, (), 1.0), *self.beginnings.of(form)]
        endings = [Affix(0, ("",), 1.0), *self.endings.of(form)]
        for beginning, ending in product(beginnings, endings):
            stem = form[beginning.size : len(form) - ending.size]
            tail, *after = ending.words
            words = (*beginning.words, stem + tail, *after)
            if len(stem) >= SHORTEST_STEM and len(words) > 1:
                yield words, beginning.weight * ending.weight
