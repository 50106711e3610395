"""How likely a word is out of context: by its count, or if it is new, by its letters."""

from __future__ import annotations

import re
from collections import Counter
from functools import cached_property
from itertools import chain
from typing import Iterator

from ...cache import Cache
from ...core.counts import raw_counts
from ...core.hmm import EDGE, bits
from ...core.kneser_ney import KneserNey, kneser_ney
from ...model.emissions import GUESS_WEIGHT
from ...model.model import Model
from ...model.multiword_tokens import WHOLE_FORMS, MultiwordAnalysis, group_by_form

LETTER_ORDER, LETTER_DISCOUNT = 4, 0.75
MOST_TYPES = 6000  # that the letter model counts: more would be slower, and choose the same
INITIAL_COUNT = 4  # a new initial is as likely as a word that was seen this often
DIGIT = re.compile(r"\d")


def letter_ngrams(word: str) -> Iterator[tuple[str, ...]]:
    """With all digits alike.

    >>> ["".join(ngram) for ngram in letter_ngrams("B52s")]
    ['b', 'b0', 'b00', 'b00s', '00s']
    """
    letters = [*[EDGE] * (LETTER_ORDER - 1), *DIGIT.sub("0", word.lower()), EDGE]
    return zip(*(letters[i:] for i in range(LETTER_ORDER)))


def infixes_in(contractions: dict[str, list[MultiwordAnalysis]]) -> set[str]:
    """The signs that range lines lift out of words, as Armenian's ի՞նչ is ինչ and ՞."""
    found = set()
    for written, own in contractions.items():
        for word, *_, sign in (x.words for x in own if len(x.words) > 1):
            is_inner_sign = not sign.isalnum() and sign in written[1:-1]
            if is_inner_sign and written.replace(sign, "") == word:
                found.add(sign)
    return found


class Frequencies:
    def __init__(self, model: Model) -> None:
        self.model, self.variants = model, model.lookup.variants
        self.tokens = Counter(model.word_counts())  # the words, and the contractions, as written
        self.contractions = group_by_form(model.tables, WHOLE_FORMS)
        for written, contractions in self.contractions.items():
            self.tokens[written] += round(sum(x.times for x in contractions))
        self.infixes = infixes_in(self.contractions)
        self.folded: dict[str, float] = {}
        for token, n in self.tokens.items():
            key = token.lower()
            self.folded[key] = self.folded.get(key, 0) + n
        counts = list(self.folded.values())
        self.total = sum(counts) + 1
        self.p_new = (counts.count(1) + 1) / self.total  # Good and Turing's estimate
        self.log_letters = Cache(self._log_letters)

    def count(self, token: str) -> float:
        """In any case, and in any spelling of its signs."""
        n = self.folded.get(token.lower(), 0)
        if n or (token.isalnum() and token.isascii()):
            return n
        return self.folded.get(self.model.lookup.form(self.variants.of[token]).lower(), 0)

    def adjacent(self, first: str, second: str) -> float:
        """How often one word followed another, if the model has counted that."""
        table, tags = self.model.tables.get("w|w1 t1 t", {}), self.model.guesser.vocabulary.tags
        w1, w = self.model.lookup.form(first), self.model.lookup.form(second)
        rows = (table.get((w1, t1, t), {}) for t1 in tags(w1) for t in tags(w))
        return sum(row.get(w, 0) for row in rows)

    @cached_property
    def letters(self) -> KneserNey:
        """P(a letter | the three before it), over the different words of the corpus."""
        types = sorted(self.folded)
        sample = types[:: len(types) // MOST_TYPES + 1]
        ngrams = chain.from_iterable(map(letter_ngrams, sample))
        return kneser_ney(raw_counts(ngrams), LETTER_DISCOUNT)

    def _log_letters(self, word: str) -> float:
        steps = (self.letters.probability(x[-1], x[:-1]) for x in letter_ngrams(word))
        return sum(map(bits, steps))

    def log_probability(self, word: str) -> float:
        seen = self.model.guesser.vocabulary.tags(self.model.lookup.form(word))
        if seen:
            return bits(sum(seen.values()) / self.total)
        if word[0].isalpha() and word[1:] == ".":
            return bits(INITIAL_COUNT / self.total)
        return bits(self.p_new) + self.log_letters[word]

    def price(self, word: str) -> float:
        """What a new word must pay, in bits, beyond the guesser's score.

        That score treats all new words as equally likely, so the fewest words would always win.
        """
        if self.variants.knows(word):
            return 0.0
        return self.log_probability(word) - bits(GUESS_WEIGHT / self.total)
