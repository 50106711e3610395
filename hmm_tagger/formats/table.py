"""What vertical text, CoNLL-U and CSV share: one word in each row, and tags in columns."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Collection, Iterable, Iterator, Sequence

from ..core.hmm import Corpus
from ..errors import ReadError, TaggerError, UsageError, format_option, make_warner, quote
from ..text.format import Format, OutputFormat, OutputOptions, UntaggedText
from ..text.layout import Column, Layout, TrainingConventions
from ..text.lines import MAX_LINE_CHARACTERS, PADDING, Line
from ..text.sample import MAX_SHAPE_LINES, Sample, get_first_token, is_comment
from ..text.sentences import MAX_SENTENCE_TOKENS, Sentence, is_blank, is_markup
from .diagnostics.columns import diagnose_sentence_marks, diagnose_word_column
from .rows import (
    CONFIDENCE,
    RANGE_ID,
    ROW_NUMBER,
    SHEET_COLUMNS,
    TAG_NAMES,
    WORD_NAMES,
    Rows,
    find_named_column,
    get_cell,
    join_tag,
    split_tag,
)
from .table_reader import RowReader, find_multiword_tokens

# The XML elements that separate sentences.
BLOCK_ELEMENT = r"(?i)\s*</?(s|sent|sentence|seg|u|p|head|div|text|doc)[ >]"
UNTAGGED = ("", "_")
MAY_HOLD_RANGE = re.compile(r"[-.](?<=\d.)\d")  # a quick test, before a line is split into cells


class Table(OutputFormat):
    """A table whose cells are between tabs, and whose sentences end at blank lines."""

    title = "a table"
    holds_confidences = True
    row_reader = RowReader
    new_layout: Layout  # that of a file which we create

    @property
    def is_sheet(self) -> bool:
        return tuple(self.layout.names[: len(SHEET_COLUMNS)]) == SHEET_COLUMNS

    @property
    def is_scored_sheet(self) -> bool:
        return CONFIDENCE in self.layout.names and ROW_NUMBER in self.layout.names

    @property
    def splits_at_spaces(self) -> bool:
        """Return whether a row with no tab is split at spaces."""
        return False

    def describe(self) -> str:
        layout = self.layout
        word, tags = layout.name([layout.word]), layout.name(layout.tags)
        return f"{self.title}, with words in column {word} and tags in column {tags}"

    # One line.

    def join_records(self, lines: Iterable[Line]) -> Iterable[Line]:
        """Return each row as one line."""
        return lines

    def split_cells(self, line: str) -> list[str]:
        """Return the values of a line's cells."""
        row = [cell.strip(PADDING) for cell in line.rstrip(PADDING).split("\t")]
        # Without names to place them by, doubled tabs are just padding.
        return row if self.layout.names else [cell for cell in row if cell]

    def is_break(self, line: str) -> bool:
        """Return whether a line ends a sentence."""
        if is_blank(line):
            return True
        return self.layout.markup and is_markup(line) and bool(re.match(BLOCK_ELEMENT, line))

    def is_data(self, number: int, line: str) -> bool:
        """Return whether a line holds a word, and is no header, markup, comment or range."""
        if number <= self.layout.preamble or (self.layout.markup and is_markup(line)):
            return False
        return self.holds_word(line)

    def holds_word(self, line: str) -> bool:
        """Return whether a line below the header is neither a comment nor a range."""
        counter = self.layout.id_column
        first = get_first_token(line) if counter == 1 else ""
        if first.startswith("#") or (counter and not first.isdecimal() and self._is_range(line)):
            return False
        return "#" not in line or not self.is_comment(line)

    def _is_range(self, line: str) -> bool:
        """Return whether a row's counter is a range such as 1-2, or an empty node such as 2.1."""
        if not MAY_HOLD_RANGE.search(line):
            return False
        with suppress(ReadError):  # reading the row will report it
            cell = get_cell(self.split_cells(line), self.layout.id_column)
            return bool(re.fullmatch(RANGE_ID, get_first_token(cell)))
        return False

    def is_comment(self, line: str) -> bool:
        """Return whether a line is a `#` and then text."""
        return is_comment(line, self.layout.space_separated_width)

    def fits(self, line: str) -> bool:
        """Return whether a line is written as a row would be, if the table is only a guess."""
        raise NotImplementedError

    def would_lose_text(self, line: str) -> bool:
        """Return whether the tag would be written over a cell that the guess did not foresee."""
        if not self.layout.added_columns:
            return False
        row = self.split_cells(line)
        return any(get_cell(row, column) for column in self.layout.tags)

    # Reading.

    def read(self, lines: Iterable[Line], name: str) -> Iterator[Sentence]:
        sentences = super().read(lines, name)
        if self.layout.id_column:
            return (x._replace(ranges=find_multiword_tokens(x, self.layout)) for x in sentences)
        return sentences

    def split_sentences(self, lines: Iterable[Line]) -> Iterator[Sentence]:
        """Every line is kept in one of the sentences, for the output."""
        sentence, size = None, 0
        rows = self.row_reader(self.layout)
        for number, line in self.join_records(lines):
            if sentence is None:
                sentence, size = Sentence.at(number), 0
            ends = self.is_break(line)
            try:
                if not ends and self.is_data(number, line):
                    row = self.split_cells(line)
                    if rows.starts_sentence(row, sentence):
                        faults = rows.find_missing_break(number, row)
                        yield sentence._replace(faults=sentence.faults + faults)
                        sentence, size = Sentence.at(number)._replace(faults=faults), 0
                    if not rows.is_heading(row, sentence):
                        rows.add(number, row, sentence, is_spaced="\t" not in line)
            except ReadError as error:
                sentence.faults.append((number, error))
            sentence.lines.append(line)
            size += len(line) + 1
            if ends or size > MAX_LINE_CHARACTERS + 1 or len(sentence.words) > MAX_SENTENCE_TOKENS:
                yield sentence
                sentence = None
        if sentence:
            yield sentence

    def split_row_groups(self, sample: Sample) -> list[Rows]:
        """Return the cells of the first data rows, in the groups that blank lines separate."""
        groups: list[list[list[str]]] = [[]]
        size = 0
        for number, line in self.join_records(sample):
            if size == MAX_SHAPE_LINES:
                break
            if self.is_break(line):
                groups.append([])
            elif self.is_data(number, line):
                with suppress(TaggerError):
                    groups[-1].append(self.split_cells(line))
                    size += 1
        return [group for group in groups if group]

    def list_row_places(self, sentence: Sentence) -> list[int]:
        """Return the index of each of a sentence's rows: its words, and a blank one after them."""
        last = len(sentence.lines) - 1
        is_below_header = sentence.start + last > self.layout.preamble
        if is_below_header and self.is_break(sentence.lines[last]):
            return [*sentence.places, last]
        return sentence.places

    def choose_given_columns(
        self, wanted: Sequence[Column], conventions: TrainingConventions
    ) -> Sequence[int]:
        if self.layout.added_columns:
            return [find_named_column(self.layout, TAG_NAMES)]
        return self.layout.tags or [self.layout.word + 1]

    def split_given_tags(
        self, sentence: Sentence, columns: Sequence[int], conventions: TrainingConventions
    ) -> Sentence:
        """A word is tagged unless its cell is empty or `_`."""
        given = []
        for place in sentence.places:
            row = self.split_cells(sentence.lines[place])
            parts = [get_cell(row, column) or "_" for column in columns]
            given.append("" if set(parts) <= {"_"} else join_tag(parts))
        return sentence._replace(given=given)

    # Checks.

    def diagnose_word_column(self, words: Sequence[str]) -> str | None:
        return diagnose_word_column(words, self.layout, may_be_csv=False)

    def diagnose_sentence_marks(self, corpus: Corpus) -> str | None:
        return diagnose_sentence_marks(corpus, self.layout)

    def may_drop_words(self, options: OutputOptions, is_rewritten: bool) -> bool:
        """Return whether OUT leaves out later columns, any of which may hold the words."""
        layout = self.layout
        is_word_known = options.files.word or layout.name([layout.word]) in WORD_NAMES
        return is_rewritten and layout.has_word_per_row and not is_word_known

    def watch_dropped_cells(
        self, text: UntaggedText, options: OutputOptions, is_rewritten: bool, tags: Collection[str]
    ) -> Iterator[Sentence]:
        """The warning names the first unread cell that is none of the model's `tags`."""
        if not self.may_drop_words(options, is_rewritten):
            yield from text.sentences
            return
        word, warn_once = self.layout.word, make_warner(text.name, only_first=True)
        for sentence in text.sentences:
            read = {*self.layout.tags, word + bool(sentence.given)}
            for place, line in zip(sentence.places, sentence.line_numbers()):
                row = self.split_cells(sentence.lines[place])
                for column, cell in enumerate(row[word:], word + 1):
                    if cell and column not in read and cell not in tags:
                        left_out = f"later cells such as {quote(cell)} are left out"
                        warn_once(f"only column {word} is tagged, and {left_out}", line)
            yield sentence

    # Writing.

    @classmethod
    def create(cls, conventions: TrainingConventions) -> OutputFormat:
        return cls(cls.new_layout)

    def prepare_output(
        self, read: Format, options: OutputOptions, conventions: TrainingConventions
    ) -> OutputFormat:
        """Refuse columns that the tags do not fit. In the model's own, a missing part becomes _."""
        columns = len(self.layout.tags)
        if columns <= 1 or columns == len(conventions.layout.tags):
            return self
        if misfits := [tag for tag in conventions.tags if tag.count("+") + 1 != columns]:
            cause = f"the tag {quote(min(misfits))} does not fill {columns} columns"
            raise UsageError(f"{cause}; name one for each part with {format_option('tag_column')}")
        return self

    def convert(self, text: UntaggedText) -> Iterator[Sentence]:
        sentences = (sentence for sentence in text.sentences if sentence.words)
        for number, sentence in enumerate(sentences, 1):
            lines, places = self.create_rows(sentence, number, text.format)
            yield sentence._replace(lines=lines, places=list(places))

    def create_rows(
        self, sentence: Sentence, number: int, read: Format
    ) -> tuple[list[str], Iterable[int]]:
        """Return the lines of the sentence with this number, and the index of each word's line."""
        raise NotImplementedError

    def write(self, sentence: Sentence, tags: Sequence[str]) -> list[str]:
        lines = sentence.lines.copy()
        header = self.layout.header - sentence.start
        if self.layout.added_columns and 0 <= header < len(lines):
            lines[header] = self.widen_header(lines[header])
        for place, tag in zip(sentence.places, tags):
            lines[place] = self.write_tag(lines[place], tag)
        return lines

    def widen_header(self, header: str) -> str:
        """Return the header with the names of the columns that are added."""
        return self.fill_cells(header, self.layout.added_columns, self.layout.tags)

    def write_tag(self, line: str, tag: str) -> str:
        """Return a row with its tag."""
        return self.fill_cells(line, split_tag(tag, len(self.layout.tags)), self.layout.tags)

    def fill_cells(self, line: str, cells: Sequence[str], columns: Sequence[int]) -> str:
        """Return the row with these columns filled. The other cells stay exactly as they were."""
        row = self.split_raw_cells(line)
        row += [""] * (max(columns) - len(row))
        for column, cell in zip(columns, cells):
            row[column - 1] = cell
        return self.layout.separator.join(row)

    def split_raw_cells(self, line: str) -> list[str]:
        """Return a row's cells as they were written."""
        return line.split("\t")
