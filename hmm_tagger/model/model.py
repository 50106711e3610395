"""A trained model: its tables smoothed, and joined into an HMM that the decoders can search."""

from __future__ import annotations

from functools import partial
from typing import Any, Mapping, Sequence

from ..core.counts import Context, Counts, Table
from ..core.hmm import EDGE, HMM
from ..core.kneser_ney import Distribution, KneserNey
from .chains import chains_of, context_of, is_word_aware, name_of, past_of, smoothed
from .emissions import EDGE_ENTRY, Emitter, Entry, Lookup
from .forward_backward import Lattice
from .normalization import case, family
from .pruning import Allowed, PrunedHMM, Pruning, SparseRule
from .settings import Settings
from .unknown_words import Guesser
from .word_aware_hmm import Transition, WordAwareHMM

UNKNOWN = "\n"  # no table has a line break, so a level that needs this item backs off


class Model:
    def __init__(self, settings: Settings, tables: dict[str, Table]) -> None:
        options = settings.options
        self.settings, self.tables = settings, tables
        self.tags = list(tables["emitted"][()])
        self.chains = {chain: list(names) for chain, names in chains_of(options).items()}
        self.levels: dict[str, KneserNey] = {}
        for chain, names in self.chains.items():
            size, parameters = settings.sizes[chain], settings.parameters[chain]
            self.levels.update(smoothed(options, names, tables, size, parameters))

        transition = transition_of(self.levels, options.order)
        plain = HMM(transition, self.levels["w|t"], tables["followers"])
        self.hmm: PrunedHMM
        if is_word_aware(options):
            self.hmm = WordAwareHMM(plain, options.order, settings.slack, self.levels)
        else:
            self.hmm = PrunedHMM(plain, options.order)
        self.sparse = SparseRule(plain) if settings.sparse and options.order > 1 else None

        self.guesser = Guesser(options, settings.exponents, tables)
        self.emitter = Emitter(plain, self.levels, self.guesser, settings.reach, tables)
        self.lookup = Lookup(self.emitter, settings, tables["dictionary"])

    def __reduce__(self) -> tuple[Any, ...]:
        """A model travels to a worker without its caches."""
        return Model, (self.settings, self.tables)

    def but(self, **settings: Any) -> Model:
        """The same counts with other settings."""
        return Model(self.settings._replace(**settings), self.tables)

    def written(self) -> Counts:
        """The words of the tagged training text, as they were written."""
        return self.tables["written"].get((), {})

    def lattice(self, entries: Sequence[Entry], pruning: Pruning, sparse: bool = True) -> Lattice:
        """Of a sentence that has been looked up. `sparse` is whether to obey the model's rule."""
        words = [EDGE_ENTRY, *entries, EDGE_ENTRY]
        anything: Allowed = {}
        allowed = [anything] * len(entries)
        if self.sparse and sparse:
            allowed = self.sparse.allowed([entry.scores for entry in entries])
        allowed.append(anything)  # any tag may end a sentence
        step = self.hmm.step
        steps = [partial(step, pruning, tags, words, i) for i, tags in enumerate(allowed, 1)]
        return Lattice(self.hmm.start, steps)

    def probability(self, chain: str, token: str, known: Mapping[str, str]) -> float:
        """From the levels of a chain whose contexts are all `known`."""
        p = 1 / self.settings.sizes[chain]
        for name in reversed(self.chains[chain]):
            context = tuple(known.get(item, UNKNOWN) for item in context_of(name))
            p = self.levels[name].interpolate(token, context, p)
        return p

    def transition(self, t: str, context: Sequence[str]) -> float:
        """P(t | the tags before it)."""
        known = dict(zip(["t1", "t2", "t3"], reversed(context)))
        if context:
            known["family"] = family(context[-1])
        if known.get("t1") == EDGE:  # then the word before is known too
            known["w1"] = EDGE
        return self.probability("tag", t, known)

    def emission(self, word: str, t: str) -> float:
        """P(w | t) · P(case | w, t), away from the start of a sentence."""
        (word,) = self.lookup.spelt([word])
        entry = self.lookup.later[word]
        if t not in self.tags:
            return self.hmm.emissions(entry.w, [t])[t]
        if t not in entry.scores:
            if self.lookup.listed(word):
                return 0.0
            entry = self.emitter.entry(entry.w, case(word), "", [t])
        return entry.p_word[t] * entry.p_case[t]


class Unigram:
    """At order 1, the state is no part of the context."""

    def __init__(self, level: KneserNey) -> None:
        self.level = level

    def probability(self, t: str, state: Context) -> float:
        return self.level.probability(t, ())


def transition_of(levels: Mapping[str, KneserNey], order: int) -> Distribution:
    """P(t | state), from the levels that need no word."""
    if "t|family" in levels:
        return Transition(levels, order)
    top = levels[name_of("t", *past_of(order))]
    return top if order > 1 else Unigram(top)
