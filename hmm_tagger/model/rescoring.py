"""The HMM's arcs, scored again by the upper levels of each chain, whose contexts hold words."""

from __future__ import annotations

from math import inf, log2
from typing import Mapping, Sequence

from ..core.cache import Cache
from ..core.counts import EDGE, WORD, Variable
from ..core.hmm import HMM, TINY
from ..core.kneser_ney import Chain
from ..core.viterbi import Arc, Column, Lattice
from .candidates import Entry

END: Entry = ({EDGE: 0.0}, {EDGE: 1.0}, {EDGE: 1.0})


class Rescorer:
    """What the HMM gives, from the lower levels, is each upper chain's floor. It is also a rough
    score: an arc that it puts `slack` beyond the margin is dropped before any word is looked up.
    """

    def __init__(
        self, hmm: HMM, upper: Mapping[str, Chain], variables: Mapping[str, Variable], slack: float
    ) -> None:
        self.hmm, self.upper, self.slack = hmm, upper, slack
        levels = [chain.level for top in upper.values() for chain in top.downward()]
        needed = {name for level in levels for name in (level.token, *level.context)}
        self.of_words = [
            (name, back, Cache(value))
            for name, (of, back, value) in variables.items()
            if of == WORD and name in needed
        ]
        self.edges = [EDGE] * max([1, *(back for _, back, _ in self.of_words)])

    def lattice(
        self, words: Sequence[str], entries: list[Entry], cased: bool, margin: float, quick: bool
    ) -> Lattice:
        hmm, wide, steps = self.hmm, margin + self.slack, [*entries, END]
        allowed = hmm.sparse.allowed([scores for scores, _, _ in entries]) if hmm.sparse else {}
        tags, forms, cases = map(self.upper.get, ("tag", "word", "case"))
        padded = [*words, *self.edges]  # before the first word, the index wraps round to an edge
        known: dict[str, str] = {}

        def arcs(i: int, column: Column) -> list[Arc]:
            scores, p_words, p_cases = steps[i]
            if quick and len(column) == 1 == len(scores):  # no choice, so nothing to score
                return [(*column, *scores, 0.0)]  # type: ignore[list-item]
            for name, back, value in self.of_words:
                known[name] = value[padded[i - back]]
            found, least = [], -inf
            for state, (delta, _, _) in column.items():
                transition = hmm.transitions[state]
                known.update(hmm.known[state])
                for t in allowed[i][state[-1]] if i in allowed else scores:
                    rough = delta + scores[t]
                    if rough < least or (rough := rough + transition[t]) < least:
                        continue
                    if rough - wide > least:
                        least = rough - wide
                    known["t"] = t
                    p_tag, p_word, p_case = 2.0 ** transition[t], p_words[t], p_cases[t]
                    if tags:
                        p_tag = tags.probability(t, known, p_tag)
                    if forms and t != EDGE:
                        p_word = forms.probability(known["w"], known, p_word)
                    if cases and cased and t != EDGE:
                        p_case = cases.probability(known["case"], known, p_case)
                    p = (p_tag if p_tag > TINY else TINY) * (p_word * p_case or TINY)
                    found.append((state, t, log2(p)))
            return found

        return Lattice(hmm.start, len(steps), arcs, margin)
