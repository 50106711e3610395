"""A trained model: the core's HMM, with candidate lists below it and word-aware levels above."""

from __future__ import annotations

from functools import lru_cache
from math import inf
from typing import Any, Collection, Mapping, NamedTuple, Sequence

from ..core.cache import Cache
from ..core.counts import TAG, Table
from ..core.hmm import HMM, SparseRule
from ..core.kneser_ney import Chain
from ..core.viterbi import Lattice
from ..methods.smoothers import SMOOTHERS, Parameters
from ..methods.strategies import STRATEGIES
from .candidates import Emitter, Entry
from .contexts import Chains, upper_levels, variables_of
from .guesser import Guesser
from .rescoring import Rescorer
from .variants import Variants
from .words import FIRST, NO_CASE, capitals_speak, case, form

TAG_SLACK = 2.0  # bits that a word's tag may be behind, beyond the margin, out of context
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
    slack: float  # and the arcs that are this much further behind before the upper levels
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

        self.variables = variables_of(settings.chains)
        self.form = self.variables["w"].value
        order = 1 + max(back for of, back, _ in self.variables.values() if of == TAG)
        sparse = SparseRule(tables["followers"]) if settings.sparse else None
        self.hmm = HMM(self.lower["tag"], self.lower["word"], order, sparse, self.variables)
        self.rescorer = Rescorer(self.hmm, self.upper, self.variables, settings.slack)

        strategy, cases = STRATEGIES[settings.options["unknown"]], self.lower.get("case")
        guesser = Guesser(strategy, settings.exponents, tables)
        self.emitter = Emitter(self.hmm, cases, guesser, settings.margin + TAG_SLACK, tables)
        tags_a_word = 16 if strategy.shortlist and cases else max(len(self.tags), 16)
        self.entry = lru_cache(CACHED_CANDIDATES // tags_a_word)(self._entry)
        self.dictionary, self.case = tables["dictionary"], Cache(case)
        self.variants = Variants(self.emitter.vocabulary)

    def but(self, **settings: Any) -> Model:
        """The same counts with other settings."""
        return Model(self.settings._replace(**settings), self.tables)

    def _entry(self, word: str, capitals: str, first: str = "") -> Entry:
        return self.emitter.entry(self.form(word), capitals, first, self.listed(word))

    def listed(self, word: str) -> Collection[str]:
        """The tags that the dictionary allows a word, if it has the word."""
        return self.dictionary.get((form(word),), ()) if self.dictionary else ()

    def read(self, words: Sequence[str]) -> tuple[Sequence[str], list[str]]:
        """The words as the model looks them up, and the case of each."""
        words = self.variants.familiar(words) if self.settings.adapts else words
        cases = list(map(self.case.__getitem__, words))
        mute = self.settings.adapts and not capitals_speak(cases)
        return words, [NO_CASE] * len(words) if mute else cases

    def entries(self, words: Sequence[str], cases: Sequence[str]) -> list[Entry]:
        first = [self.entry(words[0], cases[0], FIRST)] if words else []
        return [*first, *map(self.entry, words[1:], cases[1:])]

    def lattice(self, words: Sequence[str], margin: float = inf, quick: bool = False) -> Lattice:
        """If `quick`, the scores need only be right relative to each other."""
        words, cases = self.read(words)
        entries = self.entries(words, cases)
        if self.upper:
            return self.rescorer.lattice(words, entries, NO_CASE not in cases, margin, quick)
        return self.hmm.lattice([scores for scores, _, _ in entries], margin)

    def transition(self, t: str, context: Sequence[str]) -> float:
        """P(t | the tags before it). No table has a line break, so a missing tag backs off."""
        state = ("\n",) * len(self.hmm.start) + tuple(context)
        return self.hmm.tags.probability(t, self.hmm.known[state[len(context) :]])

    def emission(self, word: str, t: str) -> float:
        """P(w | t) · P(case | w, t), away from the start of a sentence."""
        (word,), (capitals,) = self.read([word])
        scores, p_word, p_case = self.entry(word, capitals)
        if t not in self.tags:
            return self.hmm.emissions(self.form(word), [t])[t]
        if t not in scores:
            if self.listed(word):
                return 0.0
            _, p_word, p_case = self.emitter.entry(self.form(word), capitals, "", [t])
        return p_word[t] * p_case[t]
