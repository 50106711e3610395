"""Split tokens into words, as `au` into `à le`, and join the parts of words that hold spaces."""

from __future__ import annotations

from itertools import accumulate, product
from typing import Iterator, NamedTuple, Sequence

from ...cache import Cache
from ...core.counts import Context, raw_counts
from ...core.hmm import bits
from ...core.kneser_ney import KneserNey, kneser_ney
from ...model.multiword_tokens import (
    BEGINNINGS,
    ENDINGS,
    MIN_STEM_LETTERS,
    group_by_form,
    multiword_key,
)
from ...model.normalization import APOSTROPHES, normalize_form
from ...text.sentences import MultiwordToken, Sentence
from .frequencies import Frequencies
from .graphemes import split_graphemes, starts_with_mark

MAX_EXPANDED_CHARACTERS = 40  # a longer token is never split into words
# With no range lines, only a pair that the corpus often has may be taken for one written word.
MIN_PAIR_COUNT, MIN_LONG_PAIR_COUNT = 3, 15
MAX_NEEDED_PAIR_COUNT = 100  # a token that would need this many pairs is a common word
# A fused pair ends in a clitic, as `do nt` does, or has two longer words, as `can not` has.
MAX_CLITIC_LETTERS = 2
MIN_HOST_SHARE = 1 / 8  # this share of a clitic's occurrences must follow the word before it
MIN_TYPES_FOR_CLITICS = 10_000  # a smaller vocabulary lacks too many real words, such as `satin`
FUSED_PAIR_BITS = -6.0  # the cost of reading one token as two words

# The letters of the stem that are next to an affix give the odds that it is split off.
STEM_CONTEXT_LETTERS = 2
SPLIT_ODDS_EXPONENT = 2
SPLIT_DISCOUNT = 0.75
SPLIT, WHOLE = "split", "whole"

MAX_PHRASE_PARTS = 4


class Expansion(NamedTuple):
    """A sequence of words that one token may stand for."""

    words: Sequence[str]
    weight: float  # log₂ P(written so | the words)


def _copy_case(token: str, words: Sequence[str]) -> list[str]:
    """Return the words in the token's own letters if they spell it, or else in its capitals.

    >>> _copy_case("DON’T", ["do", "n't"]), _copy_case("Nel", ["in", "il"])
    (['DO', 'N’T'], ['In', 'il'])
    """
    key = multiword_key(token)
    if "".join(words) == key and len(key) == len(token):
        letters = iter(token)
        return ["".join(next(letters) for _ in word) for word in words]
    if token.isupper() and len(token) > 1:
        return [word.upper() for word in words]
    if token[0].isupper():
        return [words[0].capitalize(), *words[1:]]
    return list(words)


class Expander:
    """Lists the sequences of words that a token may stand for."""

    def __init__(self, frequencies: Frequencies) -> None:
        self.frequencies, self.count = frequencies, frequencies.count
        self.knows_clitics = len(frequencies.folded) >= MIN_TYPES_FOR_CLITICS
        self.beginnings = _AffixFinder(frequencies, BEGINNINGS)
        self.endings = _AffixFinder(frequencies, ENDINGS)

    def expand(self, token: str) -> list[Expansion]:
        """Return a token's expansions.

        The first is the token itself, unless it holds a symbol that is a word.
        """
        for symbol in self.frequencies.infixes:
            before, inside, after = token.partition(symbol)
            if before and inside and after and not self.count(token):
                return [Expansion([before + after, symbol], 0.0)]
        found = [Expansion([token], 0.0)]
        if len(token) <= MAX_EXPANDED_CHARACTERS:
            is_treebank = self.frequencies.multiword_tokens
            found += self._expand_multiword(token) if is_treebank else self._expand_fused(token)
        return found

    def _expand_multiword(self, token: str) -> Iterator[Expansion]:
        """Yield the expansions that the treebank's multiword tokens suggest."""
        key = multiword_key(token)
        weights = {x.words: x.share for x in self.frequencies.multiword_tokens.get(key, ())}
        if not weights and not self.count(token):
            weights = dict(self._split_affixes(key))
        for words, p in weights.items():
            if not any(map(starts_with_mark, words)):
                yield Expansion(_copy_case(normalize_form(token), words), bits(p))

    def _split_affixes(self, form: str) -> Iterator[tuple[tuple[str, ...], float]]:
        """Yield the words and weight of each way to split off a beginning, an ending or both.

        A new form is split as the treebank splits others: `farlo` may be `far lo`.
        """
        beginnings = [_Affix(0, (), 1.0), *self.beginnings.find(form)]
        endings = [_Affix(0, ("",), 1.0), *self.endings.find(form)]
        for beginning, ending in product(beginnings, endings):
            stem = form[beginning.size : len(form) - ending.size]
            tail, *after = ending.words
            words = (*beginning.words, stem + tail, *after)
            if len(stem) >= MIN_STEM_LETTERS and len(words) > 1:
                yield words, beginning.weight * ending.weight

    def _expand_fused(self, token: str) -> Iterator[Expansion]:
        """Yield any two words that the corpus writes apart far more often than fused."""
        min_count = max(MIN_PAIR_COUNT, 2 * self.count(token) + 1)
        if min_count >= MAX_NEEDED_PAIR_COUNT:
            return
        for size in accumulate(map(len, split_graphemes(token)[:-1])):
            first, second = token[:size], token[size:]
            if self.count(second) < min_count:
                continue
            if second[0] in APOSTROPHES:  # the 's of company's needs no evidence
                yield Expansion([first, second], 0.0)
            elif self.count(first) >= min_count and self._belong_together(first, second, min_count):
                yield Expansion([first, second], FUSED_PAIR_BITS)

    def _belong_together(self, first: str, second: str, min_count: float) -> bool:
        times = self.frequencies.count_adjacent(first, second)
        if len(second) <= MAX_CLITIC_LETTERS:
            min_times = max(min_count, MIN_HOST_SHARE * self.count(second))
            return self.knows_clitics and times >= min_times
        return len(first) > MAX_CLITIC_LETTERS and times >= max(min_count, MIN_LONG_PAIR_COUNT)


class _Affix(NamedTuple):
    size: int  # the number of its letters
    words: tuple[str, ...]
    weight: float


def _take_last_letters(stem: str) -> Context:
    return tuple(stem[-STEM_CONTEXT_LETTERS:].rjust(STEM_CONTEXT_LETTERS))


class _AffixFinder:
    """Finds the suffixes of forms, or their prefixes by reading them backwards."""

    def __init__(self, frequencies: Frequencies, name: str) -> None:
        self.forms, self.contracted = frequencies.folded, frequencies.multiword_tokens
        self.affixes = group_by_form(frequencies.model.tables, name)
        self.direction = -1 if name == BEGINNINGS else 1
        self.split_models = Cache(self._fit_split_model)

    def _orient(self, text: str) -> str:
        return text[:: self.direction]

    def _fit_split_model(self, ending: str) -> KneserNey:
        """Return P(split | the letters before the ending), estimated from the corpus's forms.

        Italian -si is a word after `ar`, and seldom after `io`.
        """
        ngrams = []
        for written in self.forms:
            stem, found, rest = self._orient(written).rpartition(ending)
            if found and not rest and len(stem) >= MIN_STEM_LETTERS:
                ngrams.append(
                    (*_take_last_letters(stem), SPLIT if written in self.contracted else WHOLE)
                )
        return kneser_ney(raw_counts(ngrams), SPLIT_DISCOUNT)

    def find(self, form: str) -> Iterator[_Affix]:
        turned = self._orient(form)
        for cut in range(MIN_STEM_LETTERS, len(form)):
            stem, ending = turned[:cut], turned[cut:]
            for affix in self.affixes.get(self._orient(ending), ()):
                p, context = self.split_models[ending].probability, _take_last_letters(stem)
                odds = p(SPLIT, context) / p(WHOLE, context)
                yield _Affix(len(ending), affix.words, affix.share * odds**SPLIT_ODDS_EXPONENT)


class PhraseJoiner:
    """Joins the parts of known words that hold spaces, as Vietnamese words do."""

    def __init__(self, frequencies: Frequencies) -> None:
        self.count = frequencies.count
        self.firsts = {word.split(" ")[0] for word in frequencies.folded if " " in word}

    def join(self, sentence: Sentence) -> Sentence:
        """Join the longest known phrases, from the left. A changed sentence loses its tags."""
        if not self.firsts:
            return sentence
        (text,) = sentence.lines
        contracted = {i for x in sentence.ranges for i in range(x.start, x.end)}
        words: list[str] = []
        moved = {}  # the new index of each word that begins a phrase, or stands alone
        i = 0
        while i < len(sentence.words):
            parts = sentence.words[i : i + MAX_PHRASE_PARTS]
            while len(parts) > 1:
                if contracted.isdisjoint(range(i, i + len(parts))) and self._is_phrase(parts, text):
                    break
                parts.pop()
            moved[i] = len(words)
            words.append(" ".join(parts))
            i += len(parts)
        if words == sentence.words:
            return sentence
        ranges = [
            MultiwordToken(moved[start], moved[start] + end - start, written)
            for start, end, written in sentence.ranges
        ]
        given = [sentence.given[i] for i in moved] if sentence.given else ()
        return sentence._replace(
            places=[0] * len(words), words=words, tags=[], ranges=ranges, given=given
        )

    def _is_phrase(self, parts: list[str], text: str) -> bool:
        phrase = " ".join(parts)
        is_first = normalize_form(parts[0].lower()) in self.firsts
        return is_first and self.count(normalize_form(phrase)) > 0 and phrase in text
