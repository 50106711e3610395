"""Where a sentence may end. Any space will do, if the model knows enough to judge."""

from __future__ import annotations

from math import inf
from typing import NamedTuple, Sequence

from ...core.hmm import EDGE
from ...text.sentences import is_final_punctuation
from .lattice import Branch, Path, Trellis, best_of, initial_of
from .segmentations import QUOTES, Reading

# In bits, beside the model's own P(end | state).
NO_STOP = -5.0  # for an end straight after a letter, a digit or a comma
LOST_CAPITAL = -3.0  # for lower case after a stop or quote, if the sentence had a capital
INITIAL = -3.0  # for an end after a lone capital and its full stop
OPENING_QUOTE = 5.0  # for one after a stop, where the model would expect a closing one
# An end is not worth scoring if it is roughly this far behind the best state.
REACH, REACH_BEFORE_CAPITAL = 8.0, 10.0
PAUSES = (",", ";", ":")


class Ending(NamedTuple):
    delta: float
    path: Path | None  # None: no sentence ends here


NO_ENDING = Ending(-inf, None)


class ModelEnds:
    """The best of δ + log P(end | state) starts a new sentence, beside the states that go on."""

    are_certain = False

    def __init__(self, trellis: Trellis) -> None:
        self.trellis = trellis

    def best(self, branches: list[Branch], following: str) -> Ending:
        """`following` is the run after the space."""
        if is_final_punctuation(following):  # as in . . .
            return NO_ENDING
        initial = initial_of(following)
        best, _ = best_of(branches)
        least = best - (REACH_BEFORE_CAPITAL if initial.isupper() else REACH)
        found = NO_ENDING
        for last, column, paths in branches:
            is_bare = last.w[-1:].isalnum() or last.w == ","
            for state, delta in column.items():
                path = paths[state]
                if not path.initial:
                    continue  # a list's number, or a dash, stays with what follows
                if is_bare:
                    delta += NO_STOP
                    if delta + self.trellis.hmm.log_transitions[state][EDGE] < least:
                        continue
                elif last.w == "." and is_initial(last_reading(path).spelt):
                    delta += INITIAL
                elif initial.islower() and path.initial.isupper() and is_final(last.w):
                    delta += LOST_CAPITAL
                elif initial and following[0] in QUOTES and is_final(last.w):
                    delta += OPENING_QUOTE
                delta += self.trellis.log_end(last, state)
                if delta > max(found.delta, least):
                    found = Ending(delta, path)
        return found


def is_initial(words: Sequence[str]) -> bool:
    """Whether they end as `J .` does."""
    letter, sign = ["", "", *words][-2:]
    return len(letter) == 1 and letter.isupper() and sign == "."


def is_final(sign: str) -> bool:
    """A careful writer puts a capital after it, if it does end the sentence."""
    return is_final_punctuation(sign) or sign in QUOTES


class StopEnds:
    """A model that does not see the last word cannot tell a stop from a comma. For it, a sentence
    ends at a stop and any signs after that, unless the stop ends an initial or lower case follows.
    """

    are_certain = True

    def best(self, branches: list[Branch], following: str) -> Ending:
        delta, path = best_of(branches)
        if not path.initial or initial_of(following).islower() or is_final_punctuation(following):
            return NO_ENDING
        return Ending(delta, path) if ends_in_stop(last_reading(path).spelt) else NO_ENDING


def last_reading(path: Path) -> Reading:
    while not path.reading:
        assert path.before, "a path with a letter has read something"
        path = path.before
    return path.reading


def ends_in_stop(words: Sequence[str]) -> bool:
    """Of one run.

    >>> [ends_in_stop(run.split()) for run in ("go ! ”", "J .", "go ! ” ,", "go . to")]
    [True, False, False, False]
    """
    for i in reversed(range(len(words))):
        if is_final_punctuation(words[i]):
            return not is_initial(words[: i + 1])
        if words[i] in PAUSES or initial_of(words[i]):
            break
    return False
