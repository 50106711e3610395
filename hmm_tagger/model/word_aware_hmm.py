"""The default model's equations. Each `interpolate` is one step of the recursion."""

from __future__ import annotations

from math import log2
from typing import Iterable, Mapping, Sequence

from ..cache import Cache, RowCache
from ..core.hmm import HMM, TINY, Move, bits
from ..core.kneser_ney import Distribution
from ..core.viterbi import Arc, State
from .chains import history_names, table_name
from .emissions import WordEntry
from .normalization import tag_family
from .pruning import PrunedHMM
from .smoothing import UNSEEN, Level

SMALLEST_FLOAT = 5e-324  # with a discount near 0, the product of two terms may underflow


class TagTransition:
    """P(t | the tags before it), which backs off (t2, t1) → (t1) → (the family of t1) → ().

    Many states back off to the same shorter context, so each shorter context caches its row.
    """

    def __init__(self, levels: Mapping[str, Level], order: int) -> None:
        self.level = levels[table_name("t", *history_names(order))]
        is_bigram = order == 2
        self.shorten = _take_family if is_bigram else _drop_oldest
        shorter: Distribution = (
            levels["t|family"] if is_bigram else TagTransition(levels, order - 1)
        )
        self.lower: RowCache[State] = RowCache(lambda context, t: shorter.probability(t, context))

    def probability(self, t: str, state: State) -> float:
        """Return P(t | state)."""
        return self.level.interpolate(t, state, self.lower[self.shorten(state)][t])


def _drop_oldest(tags: State) -> State:
    return tags[1:]


def _take_family(tags: State) -> State:
    return (tag_family(tags[-1]),)


class WordAwareHMM(PrunedHMM):
    """An HMM whose two terms are both refined by contexts that hold the previous word."""

    refines_scores = True

    def __init__(
        self, plain: HMM, order: int, slack: Sequence[float], levels: Mapping[str, Level]
    ) -> None:
        super().__init__(plain, order, slack)
        seen, rows = levels[table_name("t", *history_names(order))].table, self.log_transitions

        def find_row(state: State) -> Cache[str, float]:
            # A state that training never saw backs off, so its oldest tag makes no difference.
            return rows[state if state in seen else (UNSEEN, *state[1:])]

        self.log_transitions = Cache(find_row)
        self.tag_after_word = levels["t|w1 t1"]
        self.tag_after_all = levels[table_name("t", "w1", *history_names(order))]
        self.word_after_tags = levels["w|t1 t"]
        self.word_after_all = levels["w|w1 t1 t"]

    def probabilities(
        self, words: Sequence[WordEntry], i: int, state: State, t: str
    ) -> tuple[float, float]:
        """Return the transition and the emission of the arc that gives word i the tag t."""
        word = words[i]
        w, w1, t1 = word.w, words[i - 1].w, state[-1]

        p_tag = 2 ** self.log_transitions[state][t]  # P(t | t2, t1)
        p_tag = self.tag_after_word.interpolate(t, (w1, t1), p_tag)
        p_tag = self.tag_after_all.interpolate(t, (w1,) + state, p_tag)

        p_word = word.p_word[t]  # P(w | t)
        p_word = self.word_after_tags.interpolate(w, (t1, t), p_word)
        p_word = self.word_after_all.interpolate(w, (w1, t1, t), p_word)

        return p_tag, p_word * word.p_case[t]

    def terms(
        self, words: Sequence[WordEntry], i: int, state: State, t: str
    ) -> tuple[float, float]:
        """Return the same two terms in bits."""
        transition, emission = self.probabilities(words, i, state, t)
        return bits(transition), bits(emission)

    def score_moves(self, moves: Iterable[Move], words: Sequence[WordEntry], i: int) -> list[Arc]:
        """Return the arcs of these moves. One logarithm of the product is quicker than two."""
        arcs = []
        for state, t in moves:
            transition, emission = self.probabilities(words, i, state, t)
            p = (transition or TINY) * (emission or TINY)
            arcs.append((state, state[1:] + (t,), log2(p or SMALLEST_FLOAT)))
        return arcs
