"""The assignment's format: a sentence on each line, as `The/DT dog/NN` or as bare words."""

from __future__ import annotations

from functools import partial
from typing import Iterable, Iterator, Sequence

from ..cache import Cache
from ..errors import ReadError, UsageError, format_option, make_warner, quote, warn
from .format import Format, OutputFormat, OutputOptions, UntaggedText
from .layout import FileOptions, Layout, TrainingConventions
from .lines import Line
from .sample import MAX_SAMPLED_CHARACTERS, MAX_SHAPE_LINES, Sample, is_nearly_all
from .sentences import (
    Sentence,
    is_blank,
    is_joined_line,
    is_markup,
    split_tokens,
    split_word_and_tag,
)

MAX_CACHED_TOKENS = 1 << 17
CHUNK_BRACKETS = {"[", "]"}  # in Penn tagged text, these are no tokens


class SlashText(OutputFormat):
    """Tokens between spaces. In a tagged one, the tag follows the last separator."""

    has_sentence_per_line = True

    def describe(self) -> str:
        return f"word{self.layout.separator}TAG, a sentence a line"

    def apply_options(self, options: FileOptions) -> Layout:
        if options.separator == "\t":
            raise UsageError(f"a tab separates tokens; try {format_option('format', 'vertical')}")
        return super().apply_options(options)

    def split_sentences(self, lines: Iterable[Line]) -> Iterator[Sentence]:
        layout = self.layout
        pairs = Cache(partial(split_word_and_tag, layout.separator), MAX_CACHED_TOKENS)
        for number, line in lines:
            words = [] if layout.markup and is_markup(line) else split_tokens(line)
            tags, faults = [], []
            if layout.tagged and words:
                try:
                    words, tags = map(list, zip(*map(pairs.__getitem__, words)))
                except ReadError as error:
                    faults.append((number, error))
            yield Sentence(number, [line], [0] * len(words), words, tags, faults)

    def split_given_tags(
        self, sentence: Sentence, columns: Sequence[int], conventions: TrainingConventions
    ) -> Sentence:
        """A token is tagged if it ends in the separator and a tag of the model."""
        separator = self.layout.separator
        words, given = sentence.words.copy(), [""] * len(sentence.words)
        for i, token in enumerate(sentence.words):
            if separator in token:
                words[i], given[i] = conventions.split_token(token, separator)
        return sentence._replace(words=words, given=given)

    @classmethod
    def create(cls, conventions: TrainingConventions) -> OutputFormat:
        return cls(conventions.slash)

    def prepare_output(
        self, read: Format, options: OutputOptions, conventions: TrainingConventions
    ) -> OutputFormat:
        separator = self.layout.separator
        if read.layout.has_inline_tags:
            separator = options.files.separator or separator
        if awkward := [tag for tag in conventions.tags if separator in tag or " " in tag]:
            remedy = f"give {format_option('output_format', 'vertical')}"
            warn(f"the tag {quote(min(awkward))} will not read back from slash text; {remedy}")
        return SlashText(self.layout._replace(separator=separator))

    def convert(self, text: UntaggedText) -> Iterator[Sentence]:
        """Blank lines are kept only if the text had a sentence on each line too."""
        warn_at = make_warner(text.name)
        for sentence in text.sentences:
            words = sentence.words
            if " " in "".join(words):
                warn_at("a space in a word is written as _ in slash text", sentence.start)
                words = [word.replace(" ", "_") for word in words]
            if words or text.format.has_sentence_per_line:
                yield sentence._replace(lines=[], words=words)

    def write(self, sentence: Sentence, tags: Sequence[str]) -> list[str]:
        if not sentence.words and not is_blank("".join(sentence.lines)):
            return sentence.lines  # a line of markup passes through
        return [" ".join(map(self.layout.separator.join, zip(sentence.words, tags)))]


def is_slash_text(sample: Sample, options: FileOptions) -> bool:
    """Return whether every token is word/TAG. Such text is never taken for another format."""
    if options.format != "auto" or options.imply_table or options.separator not in (None, "/"):
        return False
    lines = [line for _, line in sample if not (is_blank(line) or is_markup(line))]
    return bool(lines) and all(is_joined_line(line, "/") for line in lines)


def is_plain_corpus(sample: Sample, options: FileOptions) -> bool:
    """Return whether tagged text is plainly sentences of word/TAG tokens, and needs no detection.

    >>> [is_plain_corpus([(1, x)], FileOptions()) for x in ("A/DT dog/NN", "dog/NN", "dog NN")]
    [True, False, False]
    """
    if not is_slash_text(sample, options):
        return False
    lines = [line[:MAX_SAMPLED_CHARACTERS] for _, line in sample if not is_markup(line)]
    may_be_rows = has_single_tokens(lines[:MAX_SHAPE_LINES]) or has_single_tokens(lines)
    return not may_be_rows


def has_single_tokens(lines: Iterable[str]) -> bool:
    """Return whether nearly all the lines that are not blank hold just one token."""
    return is_nearly_all(len(tokens) == 1 for tokens in map(split_tokens, lines) if tokens)


def measure_joined_share(lines: Sequence[str], separator: str) -> float:
    """Return the share of tokens that could be a word and a tag with the separator between them."""
    found = [token for line in lines for token in split_tokens(line[:MAX_SAMPLED_CHARACTERS])]
    found = [token for token in found if token not in CHUNK_BRACKETS and token.strip("=")]
    joined = sum(separator in token[1:-1] for token in found)
    return joined / max(len(found), 1)
