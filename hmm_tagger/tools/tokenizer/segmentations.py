"""List the few ways to segment a whitespace-delimited chunk into words. Viterbi chooses one."""

from __future__ import annotations

import re
from functools import partial
from itertools import accumulate, islice, product
from operator import itemgetter
from typing import Iterator, NamedTuple, Sequence
from unicodedata import normalize

from ...cache import Cache
from ...core.hmm import EDGE
from ...model.model import Model
from ...model.normalization import APOSTROPHES, has_apostrophe
from .frequencies import Frequencies
from .graphemes import find_bases, split_graphemes
from .multiword_tokens import Expander, Expansion
from .punctuation import Punctuation
from .word_splitting import WordSplitter

MAX_SEGMENTATIONS = 4
MAX_TRIED_COMBINATIONS = 64  # a chunk of many multiword tokens has too many combinations
# Out of context, a segmentation may be this many bits behind the best.
ROUGH_MARGIN = 12.0
MAX_ABBREVIATION_LETTERS = 5  # a new word this short may keep its full stop
MIN_TRAINING_SENTENCES = 20
MAX_CACHED_CHUNKS = 1 << 16
LOOK_ALIKE_BITS = -3.0  # the cost of reading another symbol as the corpus's full stop
# Where a symbol may be an apostrophe. At the start of a word, ‘ opens a quotation.
BESIDE_LETTER = re.compile(rf"(?<=\w)[{APOSTROPHES}]|(?!‘)[{APOSTROPHES}](?=\w)")
BETWEEN_LETTERS = re.compile(rf"(?<=\w)[{APOSTROPHES}](?=\w)")


class Chunk(NamedTuple):
    """The text between two spaces."""

    line: int
    text: str  # "" for a blank line
    in_brackets: bool = False  # it has a ) that closes a (


class Token(NamedTuple):
    """What was written, and the words that it stands for."""

    written: str
    words: Sequence[str]  # more than one, if it is a multiword token


class Segmentation(NamedTuple):
    """One way to split a chunk into tokens and words."""

    tokens: Sequence[Token]
    spelt: Sequence[str]  # all their words, as the model looks them up
    given: Sequence[str]  # the tag that each of them must get, or ""; empty if none must
    weight: float  # bits that are added to what the HMM gives the words


def knows_word_contexts(model: Model) -> bool:
    """Return whether a model has word-conditioned contexts, from enough text to be trusted."""
    sentences = sum(model.tables["followers"].get((EDGE,), {}).values())
    return model.settings.options.is_word_aware and sentences >= MIN_TRAINING_SENTENCES


def _detach_bracket(tokens: list[str]) -> list[str]:
    """Split what would be an emoticon after a word, since its bracket closes an open one.

    >>> _detach_bracket(["think", ";)"]), _detach_bracket([";)"])
    (['think', ';', ')'], [';)'])
    """
    found = tokens[:1]
    for token in tokens[1:]:
        found += list(token) if token in (";)", ":)") else [token]
    return found


def _cut_alike(text: str, parts: Sequence[str]) -> list[str]:
    """Cut a text into pieces with as many grapheme clusters as these parts have.

    If the parts were cut inside a cluster, they are returned as they are.
    """
    clusters = split_graphemes(text)
    ends = list(accumulate(len(find_bases(part)) for part in parts))
    if ends[-1] != len(clusters):
        return list(parts)
    return ["".join(clusters[start:end]) for start, end in zip([0, *ends], ends)]


class Segmenter:
    """Lists the segmentations of each chunk, and caches them."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.frequencies = frequencies = Frequencies(model)
        self.splitter, self.expander = WordSplitter(frequencies), Expander(frequencies)
        self.outside_brackets = Cache(partial(self._segment, in_brackets=False), MAX_CACHED_CHUNKS)
        self.inside_brackets = Cache(partial(self._segment, in_brackets=True))
        self.remove_marks = model.lookup.variants.remove_marks if model.settings.normalizes else str
        self.punctuation = Punctuation(model, frequencies)
        short_forms = (x for x in frequencies.folded if x.endswith(".") and x[:-1].isalpha())
        self.has_short_forms = knows_word_contexts(model) and any(short_forms)

    def segment(self, chunk: Chunk) -> list[Segmentation]:
        """Return the segmentations of a chunk."""
        return (self.inside_brackets if chunk.in_brackets else self.outside_brackets)[chunk.text]

    def _segment(self, chunk: str, in_brackets: bool) -> list[Segmentation]:
        """Return the best few segmentations.

        Among several, a new word's spelling is scored too.
        """
        plain = self._respell_apostrophes(chunk if chunk.isascii() else self._simplify(chunk))
        tokens = self.splitter.split(plain)
        if in_brackets:
            tokens = _detach_bracket(tokens)
        found = [x for cut in self._list_splits(plain, tokens) for x in self._expand_tokens(cut)]
        if plain != chunk:
            found = [self._restore_spelling(x, chunk) for x in found]
        if self.punctuation.look_alikes:
            found += list(self._read_as_full_stop(found))
        if len(found) == 1:
            return found
        scores = list(map(self._score_out_of_context, found))
        threshold = max(scores) - ROUGH_MARGIN
        ranked = sorted(zip(scores, found), key=itemgetter(0), reverse=True)
        return [
            self._add_spelling_scores(x)
            for score, x in ranked[:MAX_SEGMENTATIONS]
            if score >= threshold
        ]

    def _respell_apostrophes(self, chunk: str) -> str:
        """Return a chunk with the corpus's usual apostrophe in each of its words."""
        if not self.model.settings.unifies_apostrophes or not has_apostrophe(chunk):
            return chunk
        usual = self.model.lookup.variants.apostrophe
        # If the usual one cannot close a quotation, one at the edge of a word may be a quote.
        return (BESIDE_LETTER if usual in "'’" else BETWEEN_LETTERS).sub(usual, chunk)

    def _simplify(self, chunk: str) -> str:
        """Return a chunk in NFC, and without its optional marks unless a known token has them."""
        composed = normalize("NFC", chunk)
        if self.remove_marks(composed) == composed:
            return composed
        for token in self.splitter.split(composed):
            if self.remove_marks(token) != token and token.lower() in self.frequencies.folded:
                return composed
        bare = "".join(map(self.remove_marks, split_graphemes(composed)))
        return bare if len(find_bases(bare)) == len(find_bases(composed)) else composed

    def _restore_spelling(self, segmentation: Segmentation, chunk: str) -> Segmentation:
        """Return the segmentation of a simplified chunk, in the chunk's own characters."""
        written = _cut_alike(chunk, [token.written for token in segmentation.tokens])
        tokens = [
            Token(own, _cut_alike(own, words) if "".join(words) == plain else words)
            for own, (plain, words) in zip(written, segmentation.tokens)
        ]
        return self._make_segmentation(tokens, segmentation.weight)

    def _make_segmentation(self, tokens: list[Token], weight: float) -> Segmentation:
        words = [word for token in tokens for word in token.words]
        return Segmentation(tokens, *self.punctuation.respell(words), weight)

    def _read_as_full_stop(self, segmentations: list[Segmentation]) -> Iterator[Segmentation]:
        """Yield a second reading of each segmentation that ends in a look-alike of a full stop."""
        for x in segmentations:
            if spelt := self.punctuation.replace_look_alike(x.spelt):
                yield x._replace(spelt=spelt, weight=x.weight + LOOK_ALIKE_BITS)

    def _score_out_of_context(self, segmentation: Segmentation) -> float:
        return segmentation.weight + sum(map(self.frequencies.log_probability, segmentation.spelt))

    def _add_spelling_scores(self, segmentation: Segmentation) -> Segmentation:
        prices = map(self.frequencies.score_spelling, segmentation.spelt)
        return segmentation._replace(weight=segmentation.weight + sum(prices))

    def _list_splits(self, chunk: str, tokens: list[str]) -> Iterator[list[str]]:
        """Yield the best split, and the same with its last full stop detached or attached."""
        yield tokens
        places = [i for i, token in enumerate(tokens) if token[0].isalnum()]
        if "." not in chunk or not places:
            return
        i, count = places[-1], self.frequencies.count
        before, word, after = tokens[:i], tokens[i], tokens[i + 1 :]
        if word.endswith("."):
            if "." not in word[:-1] or count(word[:-1]):  # U.S only if the corpus has it
                yield [*before, word[:-1], ".", *after]
        elif after[:1] == ["."]:
            is_initial = len(word) == 1 and word.isalpha()
            is_short = len(word) <= MAX_ABBREVIATION_LETTERS and self.has_short_forms
            if count(word + ".") or is_initial or is_short:
                yield [*before, word + ".", *after[1:]]

    def _expand_tokens(self, tokens: list[str]) -> Iterator[Segmentation]:
        """Yield a segmentation for each choice of what the tokens stand for."""
        choices = product(*map(self.expander.expand, tokens))
        for choice in islice(choices, MAX_TRIED_COMBINATIONS):
            weight = sum(expansion.weight for expansion in choice)
            yield self._make_segmentation(self._pair_tokens(tokens, choice), weight)

    def _pair_tokens(self, tokens: list[str], choice: Sequence[Expansion]) -> list[Token]:
        """Pair tokens with words. If the corpus has no multiword tokens, each word is a token."""
        if self.frequencies.multiword_tokens:
            return [Token(token, x.words) for token, x in zip(tokens, choice)]
        return [Token(word, [word]) for x in choice for word in x.words]
