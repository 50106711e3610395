"""Score the end of a sentence at each space: by the model, or else by punctuation."""

from __future__ import annotations

from math import inf
from typing import NamedTuple, Sequence

from ...core.hmm import EDGE
from ...text.sentences import is_final_punctuation
from .graphemes import find_bases, starts_with_mark
from .lattice import (
    Branch,
    Hypothesis,
    SegmentationLattice,
    find_best_hypothesis,
    find_first_letter,
)
from .punctuation import QUOTES
from .segmentations import Segmentation

# Each of these is added to log₂ P(end | state) in the case that its comment describes.
UNPUNCTUATED_BREAK_BITS = -2.0  # the word before ends in a letter, a digit or a comma
BREAK_INSIDE_NAME_BITS = -3.0  # an unpunctuated break would also part two capitalised words
BREAK_BEFORE_LOWER_CASE_BITS = -3.0  # lower case follows, but the sentence began with a capital
BREAK_AFTER_INITIAL_BITS = -3.0  # the full stop follows a lone capital
BREAK_BEFORE_QUOTE_BITS = 5.0  # an opening quote follows, where the model expects a closing one
# An end is not worth scoring if it is roughly this far behind the best state.
BREAK_MARGIN, BREAK_MARGIN_BEFORE_CAPITAL = 8.0, 10.0
INNER_PUNCTUATION = (",", ";", ":")


class Boundary(NamedTuple):
    """The best hypothesis that ends a sentence at some space, with its score."""

    delta: float
    path: Hypothesis | None  # None: no sentence ends here


NO_BOUNDARY = Boundary(-inf, None)


class ModelBoundaries:
    """Sentence ends by the model: the best δ + log P(end | state) competes with going on."""

    are_certain = False

    def __init__(self, lattice: SegmentationLattice) -> None:
        self.lattice = lattice

    def find_best(self, branches: list[Branch], following: str) -> Boundary:
        """Return the best way to end a sentence before the `following` chunk."""
        if is_final_punctuation(following):  # a spaced ellipsis goes on
            return NO_BOUNDARY
        initial = find_first_letter(following)
        best, _ = find_best_hypothesis(branches)
        threshold = best - (BREAK_MARGIN_BEFORE_CAPITAL if initial.isupper() else BREAK_MARGIN)
        found = NO_BOUNDARY
        for last, column, paths in branches:
            is_bare = last.w[-1:].isalnum() or last.w == "," or _ends_with_marked_letter(last.w)
            for state, delta in column.items():
                path = paths[state]
                if not path.initial:
                    continue  # a list's number, or a dash, stays with what follows
                if is_bare:
                    delta += UNPUNCTUATED_BREAK_BITS
                    if delta + self.lattice.hmm.log_transitions[state][EDGE] < threshold:
                        continue
                    if initial.isupper() and _find_last_segmentation(path).spelt[-1][0].isupper():
                        delta += BREAK_INSIDE_NAME_BITS
                elif last.w == "." and _ends_with_initial(_find_last_segmentation(path).spelt):
                    delta += BREAK_AFTER_INITIAL_BITS
                elif initial.islower() and path.initial.isupper() and _expects_capital(last.w):
                    delta += BREAK_BEFORE_LOWER_CASE_BITS
                elif initial and following[0] in QUOTES and _expects_capital(last.w):
                    delta += BREAK_BEFORE_QUOTE_BITS
                delta += self.lattice.log_end(last, state)
                if delta > max(found.delta, threshold):
                    found = Boundary(delta, path)
        return found


def _ends_with_marked_letter(word: str) -> bool:
    """Return whether a word ends in a letter with a combining mark, as most Hindi words do."""
    return starts_with_mark(word[-1:]) and find_bases(word)[-1].isalnum()


def _ends_with_initial(words: Sequence[str]) -> bool:
    """Return whether the words end with a capital letter and a full stop, as `J .` does."""
    letter, symbol = ["", "", *words][-2:]
    return len(letter) == 1 and letter.isupper() and symbol == "."


def _expects_capital(symbol: str) -> bool:
    """Return whether a careful writer puts a capital after this symbol, if it ends a sentence."""
    return is_final_punctuation(symbol) or symbol in QUOTES


class PunctuationBoundaries:
    """Sentence ends by rule, for a model that cannot see the last word.

    A sentence then ends at final punctuation and any symbols after it, unless that punctuation ends
    an initial or lower case follows.
    """

    are_certain = True

    def find_best(self, branches: list[Branch], following: str) -> Boundary:
        """Return the best hypothesis, if a sentence ends before the `following` chunk."""
        delta, path = find_best_hypothesis(branches)
        goes_on = find_first_letter(following).islower() or is_final_punctuation(following)
        may_end = path.initial and not goes_on
        if may_end and _ends_with_final_punctuation(_find_last_segmentation(path).spelt):
            return Boundary(delta, path)
        return NO_BOUNDARY


def _find_last_segmentation(path: Hypothesis) -> Segmentation:
    while not path.segmentation:
        assert path.before, "a path with a letter has read something"
        path = path.before
    return path.segmentation


def _ends_with_final_punctuation(words: Sequence[str]) -> bool:
    """Return whether the words of a chunk end with final punctuation and closing symbols.

    >>> chunks = ("go ! ”", "J .", "go ! ” ,", "go . to")
    >>> [_ends_with_final_punctuation(chunk.split()) for chunk in chunks]
    [True, False, False, False]
    """
    for i in reversed(range(len(words))):
        if is_final_punctuation(words[i]):
            return not _ends_with_initial(words[: i + 1])
        if words[i] in INNER_PUNCTUATION or find_first_letter(words[i]):
            break
    return False
