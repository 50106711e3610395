"""List the few ways to segment a whitespace-delimited chunk into words. Viterbi chooses one."""

from __future__ import annotations

from functools import partial
from itertools import accumulate, islice, product
from operator import itemgetter
from typing import Iterator, NamedTuple, Sequence
from unicodedata import normalize

from ...cache import Cache
from ...core.hmm import EDGE
from ...model.chains import is_word_aware
from ...model.model import Model
from ...text.sentences import is_final_punctuation
from .frequencies import Frequencies
from .graphemes import find_bases, split_graphemes
from .multiword_tokens import Expander, Expansion
from .word_splitting import WordSplitter

MOST_SEGMENTATIONS = 4
MOST_TRIED = 64  # a chunk of many multiword tokens has too many combinations
ROUGH_MARGIN = 12.0  # bits: out of context, a segmentation may be this far behind the best
LONGEST_SHORT_FORM = 5  # letters of a new word that may keep its full stop
FEWEST_SENTENCES = 20
CACHED_CHUNKS = 1 << 16

QUOTE_PAIRS = [("``", "''"), ('"', '"'), ("“", "”"), ("«", "»"), ("„", "“"), ("‘", "’")]
QUOTES = {"``", "''", *"\"“”„«»'‘’‚‹›`"}
APOSTROPHES = ("'", "’")


class Chunk(NamedTuple):
    """A Chunk is the text between two spaces."""

    line: int
    text: str  # "" for a blank line
    in_brackets: bool = False  # it has a ) that closes a (


class Token(NamedTuple):
    """A Token is what was written, and the words that it stands for."""

    written: str
    words: Sequence[str]  # more than one, if it is a multiword token


class Segmentation(NamedTuple):
    """A Segmentation is one way to split a chunk into tokens and words."""

    tokens: Sequence[Token]
    spelt: Sequence[str]  # all their words, as the model looks them up
    weight: float  # bits, beside what the HMM gives those words


def knows_word_contexts(model: Model) -> bool:
    """Return whether a model knows what follows each word, from enough text to be trusted."""
    sentences = sum(model.tables["followers"].get((EDGE,), {}).values())
    return is_word_aware(model.settings.options) and sentences >= FEWEST_SENTENCES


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
    """A Segmenter proposes the segmentations of each chunk, and caches them."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.frequencies = frequencies = Frequencies(model)
        self.splitter, self.expander = WordSplitter(frequencies), Expander(frequencies)
        self.outside_brackets = Cache(partial(self._segment, in_brackets=False), CACHED_CHUNKS)
        self.inside_brackets = Cache(partial(self._segment, in_brackets=True))
        self.remove_marks = model.lookup.variants.remove_marks if model.settings.adapts else str

        def pairs_seen(pair: tuple[str, str]) -> float:
            return min(frequencies.folded.get(quote, 0) for quote in pair)

        usual = max(QUOTE_PAIRS, key=pairs_seen)
        self.quotes = usual if pairs_seen(usual) and model.settings.adapts else None
        final_symbols = [
            token for token in frequencies.folded if len(token) == 1 and is_final_punctuation(token)
        ]
        short_forms = (x for x in frequencies.folded if x.endswith(".") and x[:-1].isalpha())
        self.has_short_forms = knows_word_contexts(model) and any(short_forms)
        self.full_stop = max(sorted(final_symbols), key=frequencies.count, default=None)

    def segment(self, chunk: Chunk) -> list[Segmentation]:
        """Return the segmentations of a chunk."""
        return (self.inside_brackets if chunk.in_brackets else self.outside_brackets)[chunk.text]

    def _segment(self, chunk: str, in_brackets: bool) -> list[Segmentation]:
        """Return the best few segmentations.

        If there are several, new words pay for their letters.
        """
        plain = chunk if chunk.isascii() else self._simplify(chunk)
        tokens = self.splitter.split(plain)
        if in_brackets:
            tokens = _detach_bracket(tokens)
        found = [x for cut in self._list_splits(plain, tokens) for x in self._expand_tokens(cut)]
        if plain != chunk:
            found = [self._restore_spelling(x, chunk) for x in found]
        if len(found) == 1:
            return found
        scores = list(map(self._score_out_of_context, found))
        least = max(scores) - ROUGH_MARGIN
        ranked = sorted(zip(scores, found), key=itemgetter(0), reverse=True)
        return [
            self._add_spelling_scores(x)
            for score, x in ranked[:MOST_SEGMENTATIONS]
            if score >= least
        ]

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
        tokens = []
        for own, (plain, words) in zip(written, segmentation.tokens):
            tokens.append(Token(own, _cut_alike(own, words) if "".join(words) == plain else words))
        return self._make_segmentation(tokens, segmentation.weight)

    def _make_segmentation(self, tokens: list[Token], weight: float) -> Segmentation:
        words = [word for token in tokens for word in token.words]
        return Segmentation(tokens, self.respell(words), weight)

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
            is_short = len(word) <= LONGEST_SHORT_FORM and self.has_short_forms
            if count(word + ".") or is_initial or is_short:
                yield [*before, word + ".", *after[1:]]

    def _expand_tokens(self, tokens: list[str]) -> Iterator[Segmentation]:
        """Yield a segmentation for each choice of what the tokens stand for."""
        choices = product(*map(self.expander.expand, tokens))
        for choice in islice(choices, MOST_TRIED):
            weight = sum(expansion.weight for expansion in choice)
            yield self._make_segmentation(self._pair_tokens(tokens, choice), weight)

    def _pair_tokens(self, tokens: list[str], choice: Sequence[Expansion]) -> list[Token]:
        """Pair tokens with words. If the corpus has no multiword tokens, each word is a token."""
        if self.expander.multiword_tokens:
            return [Token(token, x.words) for token, x in zip(tokens, choice)]
        return [Token(word, [word]) for x in choice for word in x.words]

    def respell(self, words: list[str]) -> list[str]:
        """Return the words as the model should look them up.

        A quote becomes the corpus's usual opening or closing quote. Final punctuation that the
        corpus lacks becomes its usual full stop.
        """
        spelt = list(self.model.lookup.respell(words))
        before = ""  # the part of the chunk before the word
        for i, word in enumerate(words):
            if word in QUOTES and self.quotes and len(words) > 1:
                after = "".join(words[i + 1 :])
                spelt[i] = self._choose_quote(before, after) or spelt[i]
                if word in APOSTROPHES and before[-1:].isalnum():  # as in dogs'
                    (spelt[i],) = self.model.lookup.respell([word])
            elif is_final_punctuation(word) and not self.frequencies.count(word):
                spelt[i] = self.full_stop or word
            before += word
        return spelt

    def _choose_quote(self, before: str, after: str) -> str | None:
        """Return the opening or the closing quote, by the text on each side of it in its chunk."""
        opening, closing = self.quotes or (None, None)
        if not any(map(str.isalnum, after)):
            return closing if before else opening
        return None if any(map(str.isalnum, before)) else opening
