"""A model, assembled from its settings and count tables and ready for the decoders."""

from __future__ import annotations

from functools import cached_property, partial
from itertools import islice
from typing import Any, Iterable, Iterator, Mapping, Sequence

from ..core.counts import Counts, Table
from ..core.hmm import EDGE, HMM
from ..core.kneser_ney import Distribution, KneserNey
from .case_aware_emissions import CaseAwareEmissionModel
from .chains import (
    context_names,
    define_chains,
    history_names,
    interpolate_chain,
    smooth_chain,
    table_name,
)
from .emissions import EDGE_ENTRY, EmissionModel, WordEntry
from .forward_backward import Lattice
from .lookup import WordLookup
from .normalization import classify_case, tag_family
from .pruning import Allowed, PrunedHMM, Pruning, SparseRule
from .settings import Settings
from .smoothing import UNSEEN, Level, compute_backoff_weight
from .unknown_words import Guesser
from .word_aware_hmm import TagTransition, WordAwareHMM


class Model:
    """The smoothed levels, the HMM over them, and the lookup of words."""

    def __init__(self, settings: Settings, tables: dict[str, Table]) -> None:
        options = settings.options
        self.settings, self.tables = settings, tables
        self.tags = list(tables["emitted"][()])
        self.chains = {chain: list(names) for chain, names in define_chains(options).items()}
        self.levels: dict[str, Level] = {}
        for chain, names in self.chains.items():
            size, parameters = settings.sizes[chain], settings.parameters[chain]
            self.levels.update(smooth_chain(options, chain, names, tables, size, parameters))

        transition = _make_transition(self.levels, options.order)
        plain = HMM(transition, self.levels["w|t"], tables["followers"])
        if options.is_word_aware:
            self.hmm: PrunedHMM = WordAwareHMM(plain, options.order, settings.slack, self.levels)
        else:
            self.hmm = PrunedHMM(plain, options.order)
        self.sparse = SparseRule(plain) if settings.sparse and options.order > 1 else None

        self.guesser = Guesser(options, settings.exponents, tables)
        emission_class = CaseAwareEmissionModel if options.folds_case else EmissionModel
        self.emission_model = emission_class(plain, self.levels, self.guesser, settings, tables)
        self.lookup = WordLookup(self.emission_model, settings, tables["dictionary"])

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle a model without its caches."""
        return Model, (self.settings, self.tables)

    def with_settings(self, **settings: Any) -> Model:
        """Return a model with the same counts, and with these settings changed."""
        return Model(self.settings._replace(**settings), self.tables)

    def with_temperature(self, temperature: float) -> Model:
        """Return a model that shares this one's levels and caches, which no temperature changes."""
        model = Model.__new__(Model)
        vars(model).update(vars(self), settings=self.settings._replace(temperature=temperature))
        return model

    def with_dictionary(self, dictionary: Mapping[str, Iterable[str]]) -> Model:
        """Return a model whose dictionary has these entries, in place of any for the same words."""
        entries: Table = {(word,): dict.fromkeys(tags, 1) for word, tags in dictionary.items()}
        merged = {**self.tables["dictionary"], **entries}
        return Model(self.settings, {**self.tables, "dictionary": merged})

    def word_counts(self) -> Counts:
        """Return the counts of the training words, with the capitals that they were written in."""
        return self.tables["written"].get((), {})

    def recognizes(self, word: str) -> bool:
        """Return whether the model knows a word, in this spelling or in a variant of it."""
        variants = self.lookup.variants
        return variants.knows(variants.of[word] if self.settings.normalizes else word)

    @cached_property
    def can_give_zero(self) -> bool:
        """Return whether some level gives probability 0 to a token that it has not seen."""
        for name, level in self.levels.items():
            for context, counts in islice(level.table.items(), 1):  # λ = 0 in all rows, or in none
                has_every_tag = name == "t|" and len(counts) > len(self.tags)
                if compute_backoff_weight(level, context) == 0 and not has_every_tag:
                    return True
        return False

    def score_path(
        self, entries: Sequence[WordEntry], tags: Sequence[str]
    ) -> Iterator[tuple[float, float]]:
        """Yield the log transition and log emission at each word of a path, and at its end."""
        words, state = [EDGE_ENTRY, *entries, EDGE_ENTRY], self.hmm.start
        for i, t in enumerate([*tags, EDGE], 1):
            yield self.hmm.terms(words, i, state, t)
            state = state[1:] + (t,)

    def gives_probabilities(self, words: Sequence[str]) -> bool:
        """Return whether the score of a path through these words is log₂ P(words, tags).

        It is not if a word is guessed at or respelt, or if the capitals are left out.
        """
        lookup, vocabulary = self.lookup, self.guesser.vocabulary
        if any(self.emission_model.is_rare(vocabulary.tags(lookup.form(word))) for word in words):
            return False
        return lookup.is_cased(words) and list(lookup.respell(words)) == list(words)

    def lattice(
        self, entries: Sequence[WordEntry], pruning: Pruning, sparse: bool = True
    ) -> Lattice:
        """Build the search lattice for a sentence from its words' entries.

        If `sparse` is false, the model's sparse rule is ignored.
        """
        words = [EDGE_ENTRY, *entries, EDGE_ENTRY]
        allowed: Sequence[Allowed | None] = [None] * len(entries)
        if self.sparse and sparse:
            allowed = self.sparse.allowed([entry.scores for entry in entries])
        allowed = [*allowed, None]  # any tag may end a sentence
        step = self.hmm.step
        steps = [partial(step, pruning, tags, words, i) for i, tags in enumerate(allowed, 1)]
        return Lattice(self.hmm.start, steps)

    def probability(self, chain: str, token: str, known: Mapping[str, str]) -> float:
        """Return P(token) under one chain. A level whose context is not all `known` is skipped."""
        names = self.chains[chain][::-1]
        levels = [self.levels[name] for name in names]
        contexts = [tuple(known.get(x, UNSEEN) for x in context_names(name)) for name in names]
        return interpolate_chain(levels, token, contexts, self.settings.sizes[chain])

    def transition(self, t: str, context: Sequence[str]) -> float:
        """Return P(t | the tags before it)."""
        known = dict(zip(["t1", "t2", "t3"], reversed(context)))
        if context:
            known["family"] = tag_family(context[-1])
        if known.get("t1") == EDGE:  # at the start, the word before is known too
            known["w1"] = EDGE
        return self.probability("tag", t, known)

    def emission(self, word: str, t: str) -> float:
        """Return P(w | t) · P(case | w, t), for a word that does not start its sentence."""
        (word,) = self.lookup.respell([word])
        entry = self.lookup.later[word]
        if t not in self.tags:
            return self.hmm.emissions(entry.w, [t])[t]
        if t not in entry.scores:
            if self.lookup.dictionary_tags(word):
                return 0.0
            entry = self.emission_model.entry(entry.w, classify_case(word), "", [t])
        return entry.p_word[t] * entry.p_case[t]


def _make_transition(levels: Mapping[str, Level], order: int) -> Distribution:
    """Return P(t | state), from the levels whose contexts hold no word."""
    if "t|family" in levels:
        return TagTransition(levels, order)
    top = levels[table_name("t", *history_names(order))]
    # At order 1 a state still holds a tag. A level with no counts drops it.
    return top if order > 1 else KneserNey({}, 0.0, top)
