"""The few ways to read a run of characters between spaces. Viterbi will choose one."""

from __future__ import annotations

from itertools import islice, product
from operator import itemgetter
from typing import Iterator, NamedTuple, Sequence

from ...cache import Cache
from ...core.hmm import EDGE
from ...model.chains import is_word_aware
from ...model.model import Model
from ...text.sentences import is_final_punctuation
from .frequencies import Frequencies
from .multiword_tokens import Expander, Expansion
from .word_splitting import Cutter

MOST_READINGS = 4
MOST_TRIED = 64  # a run of many contractions has too many combinations
ROUGH_MARGIN = 12.0  # bits: out of context, a reading may be this far behind the best
LONGEST_SHORT_FORM = 5  # letters of a new word that may keep its full stop
FEWEST_SENTENCES = 20
CACHED_RUNS = 1 << 16

QUOTE_PAIRS = [("``", "''"), ('"', '"'), ("“", "”"), ("«", "»"), ("„", "“"), ("‘", "’")]
QUOTES = {"``", "''", *"\"“”„«»'‘’‚‹›`"}
APOSTROPHES = ("'", "’")


class Token(NamedTuple):
    written: str
    words: Sequence[str]  # more than one, if it is a contraction


class Reading(NamedTuple):
    tokens: Sequence[Token]
    spelt: Sequence[str]  # all their words, as the model looks them up
    weight: float  # bits, beside what the HMM gives those words


def sees_words(model: Model) -> bool:
    """Whether it knows what follows each word, and from enough text to be trusted."""
    sentences = sum(model.tables["followers"].get((EDGE,), {}).values())
    return is_word_aware(model.settings.options) and sentences >= FEWEST_SENTENCES


class Readings:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.frequencies = frequencies = Frequencies(model)
        self.cutter, self.expander = Cutter(frequencies), Expander(frequencies)
        self.of = Cache(self.readings, CACHED_RUNS)

        def pairs_seen(pair: tuple[str, str]) -> float:
            return min(frequencies.folded.get(quote, 0) for quote in pair)

        usual = max(QUOTE_PAIRS, key=pairs_seen)
        self.quotes = usual if pairs_seen(usual) and model.settings.adapts else None
        stops = [
            token for token in frequencies.folded if len(token) == 1 and is_final_punctuation(token)
        ]
        short_forms = (x for x in frequencies.folded if x.endswith(".") and x[:-1].isalpha())
        self.has_short_forms = sees_words(model) and any(short_forms)
        self.full_stop = max(sorted(stops), key=frequencies.count, default=None)

    def readings(self, run: str) -> list[Reading]:
        """With more than one, new words pay for their letters, and hopeless readings go."""
        found = [x for cut in self.cuts(run) for x in self.expanded(cut)]
        if len(found) == 1:
            return found
        scores = list(map(self.rough_score, found))
        least = max(scores) - ROUGH_MARGIN
        ranked = sorted(zip(scores, found), key=itemgetter(0), reverse=True)
        return [self.priced(x) for score, x in ranked[:MOST_READINGS] if score >= least]

    def rough_score(self, reading: Reading) -> float:
        return reading.weight + sum(map(self.frequencies.log_probability, reading.spelt))

    def priced(self, reading: Reading) -> Reading:
        prices = map(self.frequencies.price, reading.spelt)
        return reading._replace(weight=reading.weight + sum(prices))

    def cuts(self, run: str) -> Iterator[list[str]]:
        """The best cut, and the same with its last full stop detached, or attached."""
        tokens = self.cutter.tokens(run)
        yield tokens
        places = [i for i, token in enumerate(tokens) if token[0].isalnum()]
        if "." not in run or not places:
            return
        i, count = places[-1], self.frequencies.count
        before, word, after = tokens[:i], tokens[i], tokens[i + 1 :]
        if word.endswith("."):
            if "." not in word[:-1] or count(word[:-1]):  # U.S only if the corpus has it
                yield [*before, word[:-1], ".", *after]
        elif after[:1] == ["."]:
            is_initial = len(word) == 1 and word.isalpha()
            is_short = len(word) <= LONGEST_SHORT_FORM and self.has_short_forms
            if count(word + ".") or is_initial or is_short:
                yield [*before, word + ".", *after[1:]]

    def expanded(self, tokens: list[str]) -> Iterator[Reading]:
        """A reading for each choice of what the tokens stand for."""
        choices = product(*map(self.expander.expansions, tokens))
        for choice in islice(choices, MOST_TRIED):
            words = [word for expansion in choice for word in expansion.words]
            weight = sum(expansion.weight for expansion in choice)
            yield Reading(self.tokens_of(tokens, choice), self.spelt(words), weight)

    def tokens_of(self, tokens: list[str], choice: Sequence[Expansion]) -> list[Token]:
        """A corpus with no ranges has no contractions, only words with no space between."""
        if self.expander.contractions:
            return [Token(token, x.words) for token, x in zip(tokens, choice)]
        return [Token(word, [word]) for x in choice for word in x.words]

    def spelt(self, words: list[str]) -> list[str]:
        """A quote stands for the corpus's usual one on its side, and a new stop for its usual."""
        spelt = list(self.model.lookup.respell(words))
        before = ""  # the part of the run before the word
        for i, word in enumerate(words):
            if word in QUOTES and self.quotes and len(words) > 1:
                after = "".join(words[i + 1 :])
                spelt[i] = self.quote(before, after) or spelt[i]
                if word in APOSTROPHES and before[-1:].isalnum():  # as in dogs'
                    (spelt[i],) = self.model.lookup.respell([word])
            elif is_final_punctuation(word) and not self.frequencies.count(word):
                spelt[i] = self.full_stop or word
            before += word
        return spelt

    def quote(self, before: str, after: str) -> str | None:
        """Going by the text of its run on each side of it."""
        opening, closing = self.quotes or (None, None)
        if not any(map(str.isalnum, after)):
            return closing if before else opening
        return None if any(map(str.isalnum, before)) else opening
