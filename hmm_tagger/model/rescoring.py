"""The HMM's arcs, scored again by the upper levels of each chain, whose contexts hold words."""

from __future__ import annotations

from math import inf, log2
from typing import Mapping, Sequence

from ..engine.counts import EDGE, WORD, Variable
from ..engine.hmm import HMM, TINY
from ..engine.kneser_ney import Chain, probability
from ..engine.viterbi import Arc, Column, Lattice
from .candidates import Entry

END: Entry = ({EDGE: 0.0}, {EDGE: 1.0}, {EDGE: 1.0})
RARE = -9.0  # log₂ P(w | t), below which the upper levels know little of a word


class Rescorer:
    """What the HMM gives, from the lower levels, is each upper chain's floor. It is also a rough
    score: an arc that it puts some `slack` beyond the margin is dropped before any word is looked
    up. There is one slack for common words and one for rare ones.
    """

    def __init__(
        self,
        hmm: HMM,
        upper: Mapping[str, Chain],
        variables: Mapping[str, Variable],
        slack: Sequence[float],
    ) -> None:
        self.hmm, self.slack = hmm, slack
        self.chains = [upper.get(name) for name in ("tag", "word", "case")]
        levels = [chain.level for top in upper.values() for chain in top.downward()]
        needed = {name for level in levels for name in (level.token, *level.context)}
        self.of_words = [
            (name, back, value)
            for name, (of, back, value) in variables.items()
            if of == WORD and name in needed
        ]
        self.edges = [EDGE] * max([1, *(back for _, back, _ in self.of_words)])

    def lattice(
        self, words: Sequence[str], entries: list[Entry], cased: bool, margin: float, quick: bool
    ) -> Lattice:
        hmm, (tags, forms, cases), steps = self.hmm, self.chains, [*entries, END]
        allowed = hmm.sparse.allowed([scores for scores, _, _ in entries]) if hmm.sparse else {}
        common, rare = margin + self.slack[0], margin + self.slack[1]
        padded = [*words, *self.edges]  # before the first word, the index wraps round to an edge
        known: dict[str, str] = {}

        def arcs(i: int, column: Column) -> list[Arc]:
            scores, _, _ = steps[i]
            if quick and len(column) == 1 == len(scores):
                (state,), (t,) = column, scores
                return [(state, t, 0.0)]
            likely, least = [], -inf  # with the scores of their transitions alone
            for state, (delta, _, _) in column.items():
                transition = hmm.transitions[state]
                for t in allowed[i][state[-1]] if i in allowed else scores:
                    # A transition can only lower the score, so most tags need none looked up.
                    rough = delta + scores[t]
                    if rough >= least and (rough := rough + (score := transition[t])) >= least:
                        likely.append((state, t, score))
                        rough -= common if scores[t] > RARE else rare
                        if rough > least:
                            least = rough
            # Every path takes a lone arc, so its score decides nothing.
            return likely if quick and len(likely) == 1 else rescored(i, likely)

        def rescored(i: int, likely: list[Arc]) -> list[Arc]:
            for name, back, value in self.of_words:
                known[name] = value(padded[i - back])
            (_, p_words, p_cases), found, source = steps[i], [], None
            for state, t, score in likely:
                if state is not source:
                    known.update(hmm.known[state])
                    source, rows = state, tags and tags.rows(known)
                known["t"] = t
                p_tag, p_word, p_case = 2.0**score, p_words[t], p_cases[t]
                if rows:
                    p_tag = probability(t, rows, p_tag)
                if forms and t != EDGE:
                    p_word = probability(known["w"], forms.rows(known), p_word)
                if cases and cased and t != EDGE:
                    p_case = probability(known["case"], cases.rows(known), p_case)
                p = (p_tag if p_tag > TINY else TINY) * (p_word * p_case or TINY)
                found.append((state, t, log2(p)))
            return found

        return Lattice(hmm.start, len(steps), arcs, margin)
