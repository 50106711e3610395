"""What the rest of the package asks of a format. `slash.py` is the assignment's."""

from __future__ import annotations

from typing import Collection, Iterable, Iterator, NamedTuple, Sequence

from ..core.hmm import Corpus
from .layout import SLASH, Column, FileOptions, Layout, TrainingConventions
from .lines import Line
from .sentences import Sentence, enforce_limits


class OutputOptions(NamedTuple):
    """The run options that shape OUT."""

    format: str = ""  # "": the one that follows from TEST
    files: FileOptions = FileOptions()
    n_best: bool = False
    confidence: bool = False
    keep_tags: bool = False


class Format:
    """One way of writing words and tags, with the layout of one file."""

    has_sentence_per_line = False
    has_standard_columns = False  # a specification says what each column holds
    is_always_tagged = False
    keeps_spacing = False  # a sentence's one line is its text, as it was written
    quotes_cells = False
    is_readable = True

    def __init__(self, layout: Layout) -> None:
        self.layout = layout

    @property
    def is_sheet(self) -> bool:
        """Return whether it starts with the columns of the CSV that `run` creates."""
        return False

    @property
    def is_scored_sheet(self) -> bool:
        """Return whether it has the columns that `run --confidence` adds to CSV."""
        return False

    @property
    def output_format(self) -> str:
        """Return the format that this text is written in once it is tagged, unless told."""
        return SLASH

    def describe(self) -> str:
        """Return the layout in words, for the build's summary."""
        raise NotImplementedError

    def apply_options(self, options: FileOptions) -> Layout:
        """Return the layout with the user's separator and columns, or refuse them."""
        return options.apply(self.layout)

    def read(self, lines: Iterable[Line], name: str) -> Iterator[Sentence]:
        """Return the sentences in some lines of the file with this name."""
        return enforce_limits(self.split_sentences(lines), name)

    def split_sentences(self, lines: Iterable[Line]) -> Iterator[Sentence]:
        """Yield the sentences, each with the faults that were found in it."""
        raise NotImplementedError

    def choose_given_columns(
        self, wanted: Sequence[Column], conventions: TrainingConventions
    ) -> Sequence[int]:
        """Return the columns in which a text to be tagged may have tags already."""
        return ()

    def split_given_tags(
        self, sentence: Sentence, columns: Sequence[int], conventions: TrainingConventions
    ) -> Sentence:
        """Return the sentence with the tags that it has in `given`, and no longer in its words."""
        return sentence._replace(given=sentence.tags)

    def diagnose_word_column(self, words: Sequence[str]) -> str | None:
        """Return a warning if the words seem to come from the wrong cells, or else None."""
        return None

    def diagnose_sentence_marks(self, corpus: Corpus) -> str | None:
        """Return a warning if sentences are marked in a way that was not understood."""
        return None

    def watch_dropped_cells(
        self, text: UntaggedText, options: OutputOptions, is_rewritten: bool, tags: Collection[str]
    ) -> Iterator[Sentence]:
        """Return the text's sentences, with a warning if OUT will leave out a part of them."""
        return text.sentences


class UntaggedText(NamedTuple):
    """A text to be tagged, which is read as its sentences are asked for."""

    name: str
    format: Format
    sentences: Iterator[Sentence]


class OutputFormat(Format):
    """A format that tags can be written back into, and that other text can be converted to."""

    holds_confidences = False
    holds_n_best = False  # scores then replace the lines that were read
    has_tag_column_option = False  # --tag-column names a column of OUT, and not one of TEST

    @property
    def output_format(self) -> str:
        return self.layout.format

    @classmethod
    def create(cls, conventions: TrainingConventions) -> OutputFormat:
        """Return the format of a new file."""
        raise NotImplementedError

    def can_keep_lines(self, options: OutputOptions) -> bool:
        """Return whether the lines that were read have room for all that is to be written."""
        return True

    def prepare_output(
        self, read: Format, options: OutputOptions, conventions: TrainingConventions
    ) -> OutputFormat:
        """Return the format, ready for a model's tags. Warn of those that it cannot hold."""
        return self

    def convert(self, text: UntaggedText) -> Iterator[Sentence]:
        """Yield the sentences of a text in another format, laid out in this one."""
        raise NotImplementedError

    def add_confidence_columns(
        self, sentences: Iterator[Sentence]
    ) -> tuple[OutputFormat, Iterator[Sentence]]:
        """Return the format and the sentences, with room for confidences."""
        return self, sentences

    def begin_file(self, options: OutputOptions, is_new: bool) -> str:
        """Return what is written before the first sentence."""
        return ""

    def write(self, sentence: Sentence, tags: Sequence[str]) -> list[str]:
        """Return the lines of a sentence with its tags in them."""
        raise NotImplementedError

    def write_confidences(
        self, sentence: Sentence, tags: Sequence[str], confidences: Sequence[str]
    ) -> list[str]:
        """Return the lines of a sentence with its tags and their confidences."""
        raise NotImplementedError

    def write_n_best(
        self, sentence: Sentence, paths: Sequence[Sequence[str]], scores: Sequence[float]
    ) -> list[str]:
        """Return the lines of a sentence with several sequences of tags, and their scores."""
        raise NotImplementedError
