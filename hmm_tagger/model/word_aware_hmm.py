"""Write out the default model's equations. Each `interpolate` is one step of the recursion."""

from __future__ import annotations

from functools import partial
from typing import Iterable, Iterator, Mapping, Sequence

from ..cache import Cache
from ..core.hmm import HMM, Move, bits
from ..core.kneser_ney import KneserNey
from ..core.viterbi import Arc, State
from .chains import history_names, table_name
from .emissions import WordEntry
from .normalization import tag_family
from .pruning import PrunedHMM

Row = Cache[str, float]  # P(t | some context), for each t
Rows = Cache[State, Row]


class TagTransition:
    """A TagTransition is P(t | the tags before it): (t2, t1) → (t1) → (the family of t1) → ().

    Each context caches its row of probabilities, which interpolates over the shorter context's row.
    """

    def __init__(self, levels: Mapping[str, KneserNey], order: int) -> None:
        by_family = Cache(partial(_make_family_row, levels["t|family"]))
        rows: Rows = Cache(lambda tags: by_family[tag_family(tags[-1])])
        for length in range(1, order):
            level = levels[table_name("t", *history_names(order)[-length:])]
            rows = Cache(partial(_make_row, level, rows))
        self.rows = rows

    def probability(self, t: str, state: State) -> float:
        """Return P(t | state)."""
        return self.rows[state][t]


def _make_family_row(level: KneserNey, family: str) -> Row:
    return Cache(lambda t: level.probability(t, (family,)))


def _make_row(level: KneserNey, shorter: Rows, tags: State) -> Row:
    """Return P(t | tags) for each t. A context that was never seen shares the shorter one's row."""
    lower = shorter[tags[1:] or tags]  # below (t1) comes the family of t1
    if tags not in level.table:
        return lower
    return Cache(lambda t: level.interpolate(t, tags, lower[t]))


class WordAwareHMM(PrunedHMM):
    """A WordAwareHMM refines both of the HMM's terms by contexts that hold the previous word."""

    def __init__(
        self, plain: HMM, order: int, slack: Sequence[float], levels: Mapping[str, KneserNey]
    ) -> None:
        super().__init__(plain, order, slack)
        self.tag_after_word = levels["t|w1 t1"]
        self.tag_after_all = levels[table_name("t", "w1", *history_names(order))]
        self.word_after_tags = levels["w|t1 t"]
        self.word_after_all = levels["w|w1 t1 t"]

    def terms(
        self, words: Sequence[WordEntry], i: int, state: State, t: str
    ) -> tuple[float, float]:
        """Return the log transition and log emission of the arc that gives word i the tag t."""
        word = words[i]
        w, w1, t1 = word.w, words[i - 1].w, state[-1]

        p_tag = 2 ** self.log_transitions[state][t]  # P(t | t2, t1)
        p_tag = self.tag_after_word.interpolate(t, (w1, t1), p_tag)
        p_tag = self.tag_after_all.interpolate(t, (w1,) + state, p_tag)

        p_word = word.p_word[t]  # P(w | t)
        p_word = self.word_after_tags.interpolate(w, (t1, t), p_word)
        p_word = self.word_after_all.interpolate(w, (w1, t1, t), p_word)

        return bits(p_tag), bits(p_word * word.p_case[t])

    def scored(self, moves: Iterable[Move], words: Sequence[WordEntry], i: int) -> Iterator[Arc]:
        for state, t in moves:
            transition, emission = self.terms(words, i, state, t)
            yield state, state[1:] + (t,), transition + emission

    def in_order(self, column: dict[State, float]) -> dict[State, float]:
        """Return the states unsorted.

        Best-first order would tighten the beam on approximate scores, and drop arcs that the
        previous word could rescue.
        """
        return column
