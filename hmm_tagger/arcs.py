"""The fast path: P(t | w1, t2, t1) · P(w | w1, t1, t) · P(case | …), for every arc of a lattice.

It is Chain.probability, p = α + γ · p, written out level by level on the packed arrays, so that
whatever a word or a state has in common is found once. The tests hold it to the plain recursion.
Symbol 0 is EDGE and the tags follow. A state is the codes of the last order - 1 tags.
"""

from __future__ import annotations

from array import array
from functools import partial
from math import log2
from typing import Any, Callable, List, Sequence, Tuple

from .chains import FOLLOWERS, chains, family, history
from .counts import Context
from .decoding.viterbi import Arc, Column, State
from .memo import Memo
from .options import Options
from .packed import NO_CODE, PackedTable, code
from .words import EDGE

Candidate = Tuple[int, float, float]  # t, P(w | t), P(case | w, first, t)
Entry = Tuple[str, List[Candidate], List[Sequence[int]]]  # w, its candidates, its rows as w1
Step = Tuple[Entry, Entry]  # w1 and w

# Stands for a probability of zero: a path that needs one loses, but the rest of it still counts.
TINY = 1e-100
SLACK = 2.0  # bits that an arc may be behind, beyond the margin, before its words are looked at
CACHED_TRANSITIONS = 1 << 21


class Arcs:
    def __init__(
        self, options: Options, tables: dict[str, PackedTable], tags: list[str], size: int
    ) -> None:
        levels = chains(options)
        aware = [*levels["tag"][:2], *levels["word"][:2]] if options.word_aware else []
        self.aware = [tables[level.name] for level in aware]
        self.plain = [level for level in levels["tag"] if level not in aware]
        self.tables, self.symbols, self.size = tables, tables[FOLLOWERS.name].symbols, size
        self.history = history(options.order)
        self.labels = [EDGE, *tags]
        self.codes = list(map(code, range(len(self.labels))))
        self.added = self.codes if self.history else [""] * len(self.codes)
        self.first_state = code(0) * len(self.history)
        self.start, self.end = self.entry(EDGE, []), self.entry(EDGE, [(0, 1.0, 1.0)])
        limit = min(CACHED_TRANSITIONS // len(tags), 1 << 15)
        self.states, self.after = Memo(self._state, limit), Memo(self._after, limit)
        self.transitions = Memo(self._transitions, limit)

    def entry(self, w: str, candidates: list[Candidate]) -> Entry:
        return self.symbols.code(w), candidates, [table.rows(w) for table in self.aware[:3]]

    def scorer(self, margin: float, sparse: bool) -> Callable[[Step, Column], list[Arc]]:
        return partial(self._arcs, 2 ** -(margin + SLACK), sparse)

    def _arcs(self, share: float, sparse: bool, step: Step, column: Column) -> list[Arc]:
        """The arcs that leave a column, but for those with under `share` of the best one's odds."""
        (_, _, rows), (w, candidates, _) = step
        codes, labels, aware = self.codes, self.labels, self.aware
        # The next state drops the oldest tag and adds t. After the end, it has no tags at all.
        forget, added = (1, self.added) if candidates[0][0] else (4, [""])
        if share and len(column) == 1 == len(candidates):  # no choice, so nothing to score
            (state,), t = column, candidates[0][0]
            return [(state, state[forget:] + added[t], labels[t], 0.0)]
        if aware:
            # The levels P(t | w1, t2, t1), P(t | w1, t1), P(w | w1, t1, t) and P(w | t1, t).
            tag3, tag2, word3, word2 = aware
            (tag3_from, tag3_to), (tag2_from, tag2_to), (word3_from, word3_to) = rows
        # With many candidates, as in the textbook model, it is quicker to go by the transitions.
        by_code = {codes[x[0]]: x for x in candidates} if sparse and len(candidates) > 20 else None
        arcs: list[Arc] = []
        best = least = base = 0.0
        for state, (delta, _, _) in column.items():
            p_tags, state_key, t1_key, observed, after_t1 = self.states[state]
            kept = state[forget:]
            base = base if arcs else delta
            # How the state stands against the first, to compare rough scores without logarithms.
            odds = 2.0 ** (delta - base) if share else 0.0
            if aware:
                # A context is unseen if a shorter one is, which spares many searches below.
                row2 = tag2.keys.find(t1_key, tag2_from, tag2_to)
                row3 = tag3.keys.find(state_key, tag3_from, tag3_to) if row2 >= 0 else -1
                start2, gamma2, gamma3 = tag2.start[row2], tag2.gamma[row2], tag3.gamma[row3]
                tags2 = tag2.tokens[start2 : tag2.start[row2 + 1]]
            tried = filter(None, map(by_code.get, observed)) if by_code else candidates
            for t, p_word, p_case in tried:
                p_tag, c = p_tags[t], codes[t]
                rough = odds * p_tag * p_word * p_case
                if rough < least or (sparse and c not in observed):
                    continue
                if rough > best:
                    best, least = rough, rough * share
                if aware:
                    start, end, gamma, pair_key = after_t1[t]
                    seen = word2.tokens.find(w, start, end) if w is not NO_CODE else -1
                    p_word = word2.alpha[seen] + gamma * p_word
                    if c in tags2:
                        p_tag = tag2.alpha[start2 + tags2.find(c)] + gamma2 * p_tag
                        if row3 >= 0:
                            i = tag3.tokens.find(c, tag3.start[row3], tag3.start[row3 + 1])
                            p_tag = tag3.alpha[i] + gamma3 * p_tag
                        row = word3.keys.find(pair_key, word3_from, word3_to)
                        if seen >= 0:
                            seen = word3.tokens.find(w, word3.start[row], word3.start[row + 1])
                        p_word = word3.alpha[seen] + word3.gamma[row] * p_word
                    else:
                        p_tag *= gamma2 * gamma3
                score = log2((p_tag or TINY) * (p_word * p_case or TINY))
                arcs.append((state, kept + added[t], labels[t], score))
        # Where the sparse rule leaves no path, every transition is allowed.
        return arcs or self._arcs(share, False, step, column)

    def _state(self, state: State) -> tuple[Any, ...]:
        """P(t | state) for every t, the state's key, and what `_after` gives for its last tag."""
        known = dict(zip(self.history, self.symbols.decode(state)))
        t1 = known.get("t1", EDGE)
        known["family"] = family(t1)
        contexts = tuple([tuple(map(known.get, level.context)) for level in self.plain])
        key = self.aware[0].key.get(state, NO_CODE) if self.aware else ""
        return (self.transitions[contexts], key, *self.after[t1])

    def _after(self, t1: str) -> tuple[str, str, list[tuple[int, int, float, str]]]:
        """t1's key, the tags observed after it, and for each t the row and the key of (t1, t)."""
        followers = self.tables[FOLLOWERS.name]
        observed = followers.tokens[followers.entries(followers.row(t1))]
        if not self.aware:
            return "", observed, []
        _, tag2, word3, word2 = self.aware
        c1, rows, pairs = self.symbols.code(t1), word2.rows(t1), []
        for c in self.codes:
            row = word2.keys.find(word2.key.get(c, NO_CODE), *rows)
            key = word3.key.get(c1 + c, NO_CODE)
            pairs.append((word2.start[row], word2.start[row + 1], word2.gamma[row], key))
        return tag2.key.get(c1, NO_CODE), observed, pairs

    def _transitions(self, contexts: tuple[Context, ...]) -> Sequence[float]:
        """Chain.probability for the end and all the tags at once."""
        if not contexts:
            return [1 / self.size] * len(self.labels)
        table = self.tables[self.plain[-len(contexts)].name]
        row = table.row(*contexts[0])
        gamma, span = table.gamma[row], table.entries(row)
        p_tags = [gamma * p for p in self.transitions[contexts[1:]]]
        for t, alpha in zip(map(ord, table.tokens[span]), table.alpha[span]):
            p_tags[t] += alpha
        return array("d", p_tags)  # compact, so it stays in the processor's cache
