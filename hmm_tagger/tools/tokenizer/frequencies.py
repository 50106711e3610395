"""Estimate a word's probability out of context: by its count, or by its letters if it is new."""

from __future__ import annotations

import re
from collections import Counter
from functools import cached_property
from itertools import chain
from operator import add
from typing import Iterator

from ...cache import Cache
from ...core.counts import raw_counts
from ...core.hmm import EDGE, bits
from ...core.kneser_ney import KneserNey, kneser_ney
from ...model.emissions import GUESS_WEIGHT
from ...model.forward_backward import combine_by_key
from ...model.model import Model
from ...model.multiword_tokens import WHOLE_FORMS, MultiwordAnalysis, group_by_form

LETTER_ORDER, LETTER_DISCOUNT = 4, 0.75
MAX_LETTER_MODEL_TYPES = 6000  # more would be slower, and would choose the same splits
INITIAL_COUNT = 4  # a new initial is as likely as a word that was seen this often
DIGIT = re.compile(r"\d")


def _list_letter_ngrams(word: str) -> Iterator[tuple[str, ...]]:
    """Return the N-grams of a word's letters, in lower case and with all digits alike.

    >>> ["".join(ngram) for ngram in _list_letter_ngrams("B52s")]
    ['b', 'b0', 'b00', 'b00s', '00s']
    """
    letters = [*[EDGE] * (LETTER_ORDER - 1), *DIGIT.sub("0", word.lower()), EDGE]
    return zip(*(letters[i:] for i in range(LETTER_ORDER)))


def _find_infixes(multiword_tokens: dict[str, list[MultiwordAnalysis]]) -> set[str]:
    """Return the symbols that are written inside a word, as in Armenian ի՞նչ for ինչ and ՞."""
    found = set()
    for written, own in multiword_tokens.items():
        for word, *_, symbol in (x.words for x in own if len(x.words) > 1):
            is_inner_symbol = not symbol.isalnum() and symbol in written[1:-1]
            if is_inner_symbol and written.replace(symbol, "") == word:
                found.add(symbol)
    return found


class Frequencies:
    """A model's counts of tokens, and a language model of their letters."""

    def __init__(self, model: Model) -> None:
        self.model, self.variants = model, model.lookup.variants
        # The words and the multiword tokens, as they were written.
        self.tokens = Counter(model.word_counts())
        self.multiword_tokens = group_by_form(model.tables, WHOLE_FORMS)
        for written, multiword_tokens in self.multiword_tokens.items():
            self.tokens[written] += round(sum(x.times for x in multiword_tokens))
        self.infixes = _find_infixes(self.multiword_tokens)
        self.folded = combine_by_key(((x.lower(), n) for x, n in self.tokens.items()), add)
        counts = list(self.folded.values())
        self.total = sum(counts) + 1
        self.p_new = (counts.count(1) + 1) / self.total  # Good and Turing's estimate
        self.log_letters = Cache(self._log_letters)

    def count(self, token: str) -> float:
        """Return how often a token was seen, in any case and with any spelling of its symbols."""
        n = self.folded.get(token.lower(), 0)
        if n or (token.isalnum() and token.isascii()):
            return n
        return self.folded.get(self.model.lookup.form(self.variants.of[token]).lower(), 0)

    def count_adjacent(self, first: str, second: str) -> float:
        """Return how often one word followed another, if the model has counted that."""
        table, tags = self.model.tables.get("w|w1 t1 t", {}), self.model.guesser.vocabulary.tags
        w1, w = self.model.lookup.form(first), self.model.lookup.form(second)
        rows = (table.get((w1, t1, t), {}) for t1 in tags(w1) for t in tags(w))
        return sum(row.get(w, 0) for row in rows)

    @cached_property
    def letters(self) -> KneserNey:
        """Return P(a letter | the three before it), estimated from the corpus's word types."""
        types = sorted(self.folded)
        sample = types[:: len(types) // MAX_LETTER_MODEL_TYPES + 1]
        ngrams = chain.from_iterable(map(_list_letter_ngrams, sample))
        return kneser_ney(raw_counts(ngrams), LETTER_DISCOUNT)

    def _log_letters(self, word: str) -> float:
        steps = (self.letters.probability(x[-1], x[:-1]) for x in _list_letter_ngrams(word))
        return sum(map(bits, steps))

    def log_probability(self, word: str) -> float:
        """Return log₂ P(word), for a known word or a new one."""
        seen = self.model.guesser.vocabulary.tags(self.model.lookup.form(word))
        if seen:
            return bits(sum(seen.values()) / self.total)
        if word[0].isalpha() and word[1:] == ".":
            return bits(INITIAL_COUNT / self.total)
        return bits(self.p_new) + self.log_letters[word]

    def score_spelling(self, word: str) -> float:
        """Return the bits to add to the guesser's score for a new word's spelling.

        That score treats all new words as equally likely, so the fewest words would always win.
        """
        if self.variants.knows(word):
            return 0.0
        return self.log_probability(word) - bits(GUESS_WEIGHT / self.total)
