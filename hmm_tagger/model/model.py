"""A trained model: the core's HMM, with candidate lists below it and word-aware levels above."""

from __future__ import annotations

from functools import partial
from math import inf
from typing import Any, Collection, Mapping, NamedTuple, Sequence

from ..cache import Cache
from ..engine.counts import EDGE, TAG, Counts, Table
from ..engine.hmm import HMM, SparseRule
from ..engine.kneser_ney import Chain
from ..engine.viterbi import Lattice
from ..methods.smoothers import SMOOTHERS, Parameters
from ..methods.strategies import STRATEGIES
from .candidates import Emitter, Entry
from .contexts import Chains, known_at, upper_levels, variables_of
from .guesser import Guesser
from .rescoring import Rescorer
from .variants import Variants
from .words import FIRST, NO_CASE, capitals_speak, case, form

CACHED_CANDIDATES = 1 << 19


class Settings(NamedTuple):
    """All of a model but its counts."""

    options: dict[str, Any]  # those that it was built with
    chains: Chains
    sizes: dict[str, int]  # |T| + 1, by chain
    parameters: dict[str, Parameters]  # of the smoother's rule, by chain
    exponents: list[float]  # of the guesser's views
    sparse: bool  # try only the transitions that were observed
    margin: float  # Viterbi drops the states that are this many bits behind
    slack: list[float]  # and arcs this much further behind, at a common word and at a rare one
    reach: float  # a word's candidates are at most this many bits behind its best
    temperature: float  # of confidences
    adapts: bool  # to capitals that say nothing, and to other spellings of a sign


class Model:
    def __init__(self, settings: Settings, tables: Mapping[str, Table]) -> None:
        self.settings, self.tables, self.tags = settings, tables, list(tables["emitted"][()])
        smoother = SMOOTHERS[settings.options["smoothing"]]
        self.upper: dict[str, Chain] = {}
        self.lower: dict[str, Chain] = {}
        for name, levels in settings.chains.items():
            size, n = settings.sizes[name], upper_levels(name, levels)
            layers = smoother.layers(levels, tables, size, settings.parameters[name])
            self.lower[name] = Chain(layers[n:], size)
            if n:
                self.upper[name] = Chain(layers[:n], size)

        variables = variables_of(settings.chains)
        cached = {x.value: Cache(x.value).__getitem__ for x in variables.values()}  # w1 shares w's
        self.variables = {name: x._replace(value=cached[x.value]) for name, x in variables.items()}
        self.form = self.variables["w"].value
        order = 1 + max(back for of, back, _ in self.variables.values() if of == TAG)
        sparse = SparseRule(tables["followers"]) if settings.sparse else None
        self.hmm = HMM(self.lower["tag"], self.lower["word"], order, sparse, self.variables)
        self.rescorer = Rescorer(self.hmm, self.upper, self.variables, settings.slack)

        strategy, cases = STRATEGIES[settings.options["unknown"]], self.lower.get("case")
        guesser = Guesser(strategy, settings.exponents, tables)
        self.emitter = Emitter(self.hmm, cases, guesser, settings.reach, tables)
        tags_a_word = 24 if strategy.shortlist and cases else max(len(self.tags), 24)
        room = CACHED_CANDIDATES // tags_a_word
        self.first = Cache(partial(self.entry, FIRST, True), room // 4)
        self.later = Cache(partial(self.entry, "", True), room)
        self.uncased = Cache(partial(self.entry, "", False), room // 2)
        self.dictionary, self.case = tables["dictionary"], Cache(case)
        self.variants = Variants(self.emitter.vocabulary, self.form)

    def but(self, **settings: Any) -> Model:
        """The same counts with other settings."""
        return Model(self.settings._replace(**settings), self.tables)

    def written(self) -> Counts:
        """The words of the tagged training text, as they were written."""
        return self.tables["written"].get((), {})

    def entry(self, first: str, cased: bool, word: str) -> Entry:
        capitals = self.case[word] if cased else NO_CASE
        return self.emitter.entry(self.form(word), capitals, first, self.listed(word))

    def listed(self, word: str) -> Collection[str]:
        """The tags that the dictionary allows a word, if it has the word."""
        return self.dictionary.get((form(word),), ()) if self.dictionary else ()

    def read(self, words: Sequence[str]) -> tuple[Sequence[str], bool, list[Entry]]:
        """The words as the model looks them up, whether their capitals count, and their entries."""
        if self.settings.adapts:
            words = self.variants.familiar(words)
            if not capitals_speak(list(map(self.case.__getitem__, words))):
                return words, False, list(map(self.uncased.__getitem__, words))
        first = [self.first[words[0]]] if words else []
        return words, True, [*first, *map(self.later.__getitem__, words[1:])]

    def lattice(self, words: Sequence[str], margin: float = inf, quick: bool = False) -> Lattice:
        """If `quick`, the scores need only be right relative to each other."""
        words, cased, entries = self.read(words)
        if self.upper:
            return self.rescorer.lattice(words, entries, cased, margin, quick)
        return self.hmm.lattice([scores for scores, _, _ in entries], margin)

    def transition(self, t: str, context: Sequence[str]) -> float:
        """P(t | the tags before it). No table has a line break, so a missing tag backs off."""
        known = self.hmm.known[(("\n",) * len(self.hmm.start) + tuple(context))[len(context) :]]
        p = self.hmm.tags.probability(t, known)
        if "tag" in self.upper and known.get("t1") == EDGE:  # then the words before are known too
            return self.upper["tag"].probability(t, {**known_at(self.variables, [], 0), **known}, p)
        return p

    def emission(self, word: str, t: str) -> float:
        """P(w | t) · P(case | w, t), away from the start of a sentence."""
        (word,), _, _ = self.read([word])
        scores, p_word, p_case = self.later[word]
        if t not in self.tags:
            return self.hmm.emissions(self.form(word), [t])[t]
        if t not in scores:
            if self.listed(word):
                return 0.0
            _, p_word, p_case = self.emitter.entry(self.form(word), case(word), "", [t])
        return p_word[t] * p_case[t]
