"""The hidden Markov model: its smoothed chains, and the scored arcs that they give a sentence."""

from __future__ import annotations

from array import array
from functools import lru_cache, partial
from math import log2
from typing import Any, Collection, Iterator, NamedTuple, Sequence

from .candidates import Candidate, Candidates
from .chains import FOLLOWERS, chains, family, history, table_name
from .counts import Context
from .decoding.viterbi import Arc, Lattice, State, Step
from .emissions import Emissions
from .options import Options
from .packed import NO_CODE, Packed, SmoothedRows, code, numbers
from .smoothing.recursion import Chain
from .smoothing.rules import SMOOTHERS
from .words import EDGE

# Stands for a probability of zero: a path that needs one loses, but the rest of it still counts.
TINY = 1e-100
END: list[Candidate] = [(EDGE, code(0), 0, 1.0, 1.0)]
CACHED_TRANSITIONS = 1 << 21


class Tuned(NamedTuple):
    """What training chose, as opposed to what it counted."""

    sizes: dict[str, int]  # |T| + 1, by chain
    parameters: dict[str, list[list[Any]]]  # of the smoother's rule, by chain and level
    exponents: list[float]  # of the guesser's views
    sparse: bool  # try only the transitions that were observed
    margin: float  # Viterbi drops states that are this many bits behind


def smoothed_chains(options: Options, tuned: Tuned, packed: Packed) -> dict[str, Chain]:
    smoother, found = SMOOTHERS[options.smoothing], {}
    for name, levels in chains(options).items():
        size = [tuned.sizes[name]] if smoother.sized else []
        found[name] = Chain(
            [packed.tables[table_name(name, level)] for level in levels],
            [partial(smoother.rule, *parameters, *size) for parameters in tuned.parameters[name]],
            tuned.sizes[name],
        )
    return found


class Model:
    """A state is a string: the codes of the last order - 1 tags. Symbol 0 is EDGE; tags follow."""

    def __init__(self, options: Options, tuned: Tuned, packed: Packed) -> None:
        self.options, self.tuned, self.packed = options, tuned, packed
        self.word_aware, self.levels = options.word_aware, chains(options)
        self.chains = smoothed_chains(options, tuned, packed)
        self.tag_tables, self.word_tables = (
            [packed.tables[table_name(name, level)] for level in self.levels[name]]
            for name in ("tag", "word")
        )
        self.tag_rows = [SmoothedRows(packed, rule) for rule in self.chains["tag"].rules]
        self.word_rows = [SmoothedRows(packed, rule) for rule in self.chains["word"].rules]
        emissions = Emissions(options, tuned.exponents, packed, self.chains["word"])
        self.tags = packed.symbols[1 : 1 + len(emissions.totals)]
        self.candidates = Candidates(
            options, tuned.margin, packed, emissions, self.chains.get("case")
        )
        remember = lru_cache(min(CACHED_TRANSITIONS // len(self.tags), 1 << 15))
        self.state, self.transitions = remember(self._state), remember(self._transitions)
        self.after = lru_cache(None)(self._after)

    def lattice(self, words: Sequence[str], scored: bool = True, sparse: bool = True) -> Lattice:
        """Every way to tag the words. If not `scored`, only differences between paths are right."""
        start = code(0) * (self.options.order - 1)
        return Lattice(start, self._steps(words, scored, sparse and self.tuned.sparse))

    def _steps(self, words: Sequence[str], scored: bool, sparse: bool) -> Iterator[Step]:
        arcs, entry = self._arcs, self.candidates.entry
        record1, case1 = self.packed.record(EDGE), EDGE
        for word in words:
            w, record, case1, candidates = entry(word, case1)
            yield partial(arcs, record1, w, candidates, scored, sparse)
            record1 = record
        yield partial(arcs, record1, NO_CODE, END, scored, sparse)

    def _arcs(
        self,
        record1: str,
        w: str,
        candidates: list[Candidate],
        scored: bool,
        sparse: bool,
        states: Collection[State],
    ) -> list[Arc]:
        """log P(t | w1, t2, t1) · P(w | w1, t1, t) · P(case | …) for each state and candidate.

        This is Chain.probability, p = α + γ · p, unrolled for the four word-aware levels. The
        levels below come ready: P(t | t2, t1) with the state, and P(w | t) with the candidate.
        """
        forget = 1 if candidates is not END else 4  # the oldest tag; at the end, all of them
        if not scored and len(states) == 1 == len(candidates):
            (state,), (tag, t, _, _, _) = states, candidates[0]
            return [(state, (state + t)[forget:], tag, 0.0)]
        aware, arcs = self.word_aware, []
        for state in states:
            p_tags, observed, after_t1, key_t1, key_state, key_word = self.state(state)
            if aware:
                i = record1.find(key_t1)
                tags1, alpha1, gamma1 = self.tag_rows[1][record1[i - 2 : i]]
                i = record1.find(key_state) if tags1 else -1
                tags2, alpha2, gamma2 = self.tag_rows[0][record1[i - 2 : i]]
            for tag, t, number, p_word, p_case in candidates:
                if sparse and t not in observed:
                    continue
                p_tag = p_tags[number]
                if aware:
                    words, alpha, gamma = after_t1[number]
                    p_word = alpha[words.find(w)] + gamma * p_word if w in words else gamma * p_word
                    if t in tags1:
                        p_tag = alpha1[tags1.find(t)] + gamma1 * p_tag
                        p_tag = (
                            alpha2[tags2.find(t)] + gamma2 * p_tag if t in tags2 else gamma2 * p_tag
                        )
                        i = record1.find(key_word + t)
                        words, alpha, gamma = self.word_rows[0][record1[i - 2 : i]]
                        p_word = (
                            alpha[words.find(w)] + gamma * p_word if w in words else gamma * p_word
                        )
                    else:  # t never followed (w1, t1), so no longer context has seen it either
                        p_tag *= gamma1 * gamma2
                score = log2((p_tag or TINY) * (p_word * p_case or TINY))
                arcs.append((state, (state + t)[forget:], tag, score))
        # Where the sparse rule leaves no path, every transition is allowed.
        return arcs or self._arcs(record1, w, candidates, scored, False, states)

    def _state(self, state: State) -> tuple[Any, ...]:
        """P(t | state) for every t, and then what `_after` gives for its last tag."""
        known = dict(zip(history(self.options.order), self.packed.decode(state)))
        t1 = known.get("t1", EDGE)
        known["family"] = family(t1)
        levels = self.levels["tag"][2 * self.word_aware :]
        p_tags = self.transitions(*[tuple(map(known.get, level.context)) for level in levels])
        observed, after_t1, key_t1, key_word = self.after(t1)
        return p_tags, observed, after_t1, key_t1, self.tag_tables[0].key + state, key_word

    def _after(self, t1: str) -> tuple[Any, ...]:
        """The tags observed after t1, the row of P(w | t1, t) for every t, and two keys."""
        packed = self.packed
        observed, _ = packed.row(packed.tables[FOLLOWERS.name].address(t1))
        if not self.word_aware:
            return observed, [], "", ""
        rows = [self.word_rows[1][self.word_tables[1].address(t1, t)] for t in (EDGE, *self.tags)]
        last = packed.code(t1)
        return observed, rows, self.tag_tables[1].key + last, self.word_tables[0].key + last

    def _transitions(self, *contexts: Context) -> Sequence[float]:
        """Chain.probability for the end and for all the tags at once, by symbol number."""
        if not contexts:
            return [1 / self.tuned.sizes["tag"]] * (1 + len(self.tags))
        level = -len(contexts)
        tags, alpha, gamma = self.tag_rows[level][self.tag_tables[level].address(*contexts[0])]
        p_tags = [gamma * p for p in self.transitions(*contexts[1:])]
        for number, p in zip(numbers(tags), alpha):
            p_tags[number] += p
        return array("d", p_tags)  # compact, so it stays in the processor's cache
