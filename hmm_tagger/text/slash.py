"""The assignment's format: a sentence on each line, as `The/DT dog/NN` or as bare words."""

from __future__ import annotations

from functools import partial
from typing import Iterable, Iterator, Sequence

from ..cache import Cache
from ..errors import ReadError, UsageError, format_option, make_warner, quote, warn
from .format import Format, OutputFormat, OutputOptions, UntaggedText
from .layout import FileOptions, Layout, TrainingConventions
from .lines import Line
from .sentences import Sentence, is_blank, is_markup, split_tokens, split_word_and_tag

MAX_CACHED_TOKENS = 1 << 17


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
