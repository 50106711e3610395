"""CSV, with a spreadsheet's quoting.

Cells are also kept as they were written, so that those we do not fill pass through unchanged. The
standard library's `csv` cannot do that.
"""

from __future__ import annotations

import re
from collections import deque
from functools import lru_cache
from itertools import count, zip_longest
from typing import Iterable, Iterator, Pattern, Sequence

from ..errors import ReadError, TaggerError
from ..text.format import Format, OutputFormat, OutputOptions
from ..text.layout import FileOptions, Layout
from ..text.lines import BOM, MAX_LINE_CHARACTERS, PADDING, Line
from ..text.sample import is_mostly
from ..text.sentences import Sentence, split_tokens
from .rows import CONFIDENCE, ROW_NUMBER, SHEET_COLUMNS, find_named_column, get_cell
from .table import Table

SHEET = Layout("csv", ",", word=2, tags=(3,), names=SHEET_COLUMNS, sentence=1)  # what `run` creates

DELIMITERS = ",;\t"
QUOTED_CELL = r'"([^"]|"")*"'
NUMBERED_CSV_ROW = r'\s*"?\d+"?[,;]"?[^\d\s]'  # matches 1,The
MAX_ROW_LINES = 1000  # a quoted cell may span lines
FORMULA_STARTS = ("=", "+", "-", "@")  # a spreadsheet runs a cell that starts with one
SPARE_CONFIDENCE = "tagger_confidence"  # our column, in CSV that has its own `confidence`
# A spreadsheet may save a confidence as 0,12 or 12.00% or 1.20E-01.
CONFIDENCE_CELL = r"[\d.,]*(\s?%|[Ee][-+]\d+)?"


class Csv(Table):
    """A table whose delimiter is the layout's separator."""

    title = "CSV"
    quotes_cells = True
    new_layout = SHEET

    def join_records(self, lines: Iterable[Line]) -> Iterator[Line]:
        r"""A quoted cell may span several lines. After a stray quote, the next line is a row again.

        >>> lines = enumerate(['a,"two', 'lines"', 'b,"stray', "c,"], 1)
        >>> list(Csv(Layout("csv", ",")).join_records(lines))
        [(1, 'a,"two\nlines"'), (3, 'b,"stray'), (4, 'c,')]
        """
        layout, rest = self.layout, iter(lines)
        again: deque[Line] = deque()  # lines that turned out to be no part of the row above

        def take() -> Line | None:
            return again.popleft() if again else next(rest, None)

        for number, line in iter(take, None):
            row, taken = line, []
            if number > layout.preamble or number == layout.header:
                for later in iter(take, None) if self._ends_inside_quotes(row) else ():
                    taken.append(later)
                    _, text = later
                    row += "\n" + text
                    is_too_long = len(taken) >= MAX_ROW_LINES or len(row) > MAX_LINE_CHARACTERS
                    if is_too_long or ('"' in text and not self._ends_inside_quotes(row)):
                        break
            if taken and not self._is_valid_record(row):
                again.extendleft(reversed(taken))
                row = line
            yield number, row

    def _ends_inside_quotes(self, row: str) -> bool:
        try:
            self.split_raw_cells(row)
        except TaggerError as error:
            return isinstance(error, OpenQuoteError)
        return False

    def _is_valid_record(self, row: str) -> bool:
        """Return whether joined lines make a row. A word or a tag that spans lines does not."""
        try:
            found = self.split_cells(row)
        except TaggerError:
            return False
        columns = [self.layout.word, *self.layout.tags] if self.layout.tagged else []
        return not any("\n" in get_cell(found, column) for column in columns)

    def split_cells(self, line: str) -> list[str]:
        return list(map(_unquote_cell, self.split_raw_cells(line.rstrip(PADDING))))

    def split_raw_cells(self, line: str) -> list[str]:
        """The cells keep their quotes and spaces.

        >>> Csv(SHEET).split_raw_cells('1, dog," a,b"')
        ['1', ' dog', '" a,b"']
        """
        delimiter = self.layout.separator
        if '"' not in line:
            return line.split(delimiter)
        found, start = [], 0
        while start <= len(line):
            cell = _compile_cell_pattern(delimiter).match(line, start)
            assert cell, "even an empty cell matches"
            end = cell.end()
            if cell[0].lstrip(" ").startswith('"') and not cell["closed"]:
                raise OpenQuoteError("a quoted cell is never closed", "fix its quotes")
            if end < len(line) and line[end] != delimiter:
                raise ReadError("a cell goes on after its closing quote", "fix its quotes")
            found.append(cell[0])
            start = end + 1
        return found

    def is_break(self, line: str) -> bool:
        """A blank row may have a row number.

        >>> Csv(SHEET).is_break(",,")
        True
        """
        row = line.strip(PADDING).split(self.layout.separator)
        cells = zip_longest(row, self.layout.names, fillvalue="")
        return all(x.strip(PADDING) in ("", '""') or name == ROW_NUMBER for x, name in cells)

    def is_comment(self, line: str) -> bool:
        return super().is_comment(line.lstrip('"').replace(self.layout.separator, "\t"))

    def fits(self, line: str) -> bool:
        """It need only be meant as a row, since the reader reports any fault in it."""
        delimiter, line = self.layout.separator, line.strip(PADDING)
        if delimiter in split_tokens(line) and '"' not in line:
            return False  # a comma between spaces is a word
        is_lone_word = self.layout.word == 1 and (" " not in line or is_quoted([line]))
        return delimiter in line or (is_lone_word and line.count('"') % 2 == 0)

    def can_keep_lines(self, options: OutputOptions) -> bool:
        """The column of confidences needs a header."""
        return not options.confidence or self.layout.header > 0

    def create_rows(
        self, sentence: Sentence, number: int, read: Format
    ) -> tuple[list[str], Iterable[int]]:
        lines = [f"{number},{quote_cell(word, ',')}" for word in sentence.words]
        return lines, range(len(lines))

    def begin_file(self, options: OutputOptions, is_new: bool) -> str:
        """Without a byte-order mark, Excel would misread accents."""
        if is_new:
            return BOM + ",".join(self.layout.names) + "\n"
        return BOM if options.format or self.layout.has_bom else ""

    def write_tag(self, line: str, tag: str) -> str:
        """If the columns have no names, the tag gets a new one after the word."""
        if self.layout.names:
            return super().write_tag(line, tag)
        row = self.split_raw_cells(line)
        row.insert(self.layout.word, quote_cell(tag, self.layout.separator))
        return self.layout.separator.join(row)

    def fill_cells(self, line: str, cells: Sequence[str], columns: Sequence[int]) -> str:
        quoted = [quote_cell(cell, self.layout.separator) for cell in cells]
        return super().fill_cells(line, quoted, columns)

    def add_confidence_columns(
        self, sentences: Iterator[Sentence]
    ) -> tuple[OutputFormat, Iterator[Sentence]]:
        """Confidences and row numbers follow all other columns, unless the file has them."""
        layout = self.layout
        names = [*layout.names, *[""] * (max(layout.tags) - len(layout.names))]
        # We always write both columns, so a confidence with no row number is the user's own.
        is_taken = CONFIDENCE in names and (ROW_NUMBER not in names or SPARE_CONFIDENCE in names)
        wanted = SPARE_CONFIDENCE if is_taken else CONFIDENCE, ROW_NUMBER
        missing = [name for name in wanted if name not in names]
        numbers = count(1)

        def widen(line: str, cells: list[str]) -> str:
            row = self.split_raw_cells(line)
            row += [""] * (len(names) - len(row))
            row[len(names) : len(names)] = cells
            return layout.separator.join(row)

        def widen_sentence(sentence: Sentence) -> Sentence:
            lines = sentence.lines.copy()
            if 0 <= (place := layout.header - sentence.start) < len(lines):
                lines[place] = widen(lines[place], missing)
            for place in self.list_row_places(sentence):
                cells = [str(next(numbers)) if name == ROW_NUMBER else "" for name in missing]
                lines[place] = widen(lines[place], cells)
            return sentence._replace(lines=lines)

        return Csv(layout._replace(names=(*names, *missing))), map(widen_sentence, sentences)

    def write_confidences(
        self, sentence: Sentence, tags: Sequence[str], confidences: Sequence[str]
    ) -> list[str]:
        lines = self.write(sentence, tags)
        column = find_named_column(self.layout, [SPARE_CONFIDENCE, CONFIDENCE])
        for place, confidence in zip(sentence.places, confidences):
            old = get_cell(self.split_cells(lines[place]), column)
            if re.fullmatch(CONFIDENCE_CELL, old):  # or else a person has typed a note there
                lines[place] = self.fill_cells(lines[place], [confidence], [column])
        return lines


class OpenQuoteError(ReadError):
    """A row that ends inside a quoted cell, which may go on in the next line."""


@lru_cache(None)
def _compile_cell_pattern(delimiter: str) -> Pattern[str]:
    other = f"[^{re.escape(delimiter)}]"
    padding = PADDING.replace(delimiter, "")
    return re.compile(f' *"[^"]*(?:""[^"]*)*(?P<closed>"[{padding}]*)?|{other}*')


def _unquote_cell(cell: str) -> str:
    """Return a CSV cell's value, without its quotes or the space that guards it.

    >>> _unquote_cell('" =)"'), _unquote_cell('"6"" nail"')
    ('=)', '6" nail')
    """
    text = cell.strip(PADDING)
    if text.startswith('"'):
        return text[1:-1].replace('""', '"').strip(PADDING)
    return text


def quote_cell(value: str, delimiter: str) -> str:
    """Return a value as a CSV cell. A leading space stops a spreadsheet running it as a formula.

    >>> quote_cell("dog", ","), quote_cell(",", ","), quote_cell("-LRB-", ",")
    ('dog', '","', '" -LRB-"')
    """
    if value.startswith(FORMULA_STARTS):
        value = " " + value
    # A spreadsheet may separate cells at a semicolon too.
    if value.startswith(" ") or any(delimiter in value for delimiter in (delimiter, '"', ";")):
        return '"' + value.replace('"', '""') + '"'
    return value


def is_quoted(lines: Sequence[str]) -> bool:
    r"""Return whether tabs separate cells that a spreadsheet has quoted. One "word" is no proof.

    >>> is_quoted(['"The"\t"DT"']), is_quoted(["a\tDT", '"so"\tRB', "b\tNN"])
    (True, False)
    """
    rows = [[cell.strip() for cell in line.strip().split("\t")] for line in lines]
    opened = [cell for row in rows for cell in row if cell.startswith('"')]
    if not all(re.fullmatch(QUOTED_CELL, cell) for cell in opened):
        return False
    quotes = [[cell.startswith('"') for cell in row] for row in rows]
    has_whole_row = any(len(row) > 1 and all(row) for row in quotes)
    return has_whole_row or is_mostly(map(any, quotes))


def find_declared_delimiter(line: str) -> str:
    """Return the delimiter that a line such as Excel's `sep=;` declares, or else "".

    >>> find_declared_delimiter("sep=;")
    ';'
    """
    found = re.fullmatch(r' *"?sep=([^\w" ])"?[,;\s]*', line)
    return found[1] if found else ""


def list_csv_layouts(options: FileOptions) -> list[Layout]:
    """Return a CSV layout for each delimiter that the file may have."""
    delimiters = [options.separator] if options.separator else DELIMITERS
    return [
        Layout("csv", delimiter)
        for delimiter in delimiters
        if len(delimiter) == 1 and delimiter != '"'
    ]
