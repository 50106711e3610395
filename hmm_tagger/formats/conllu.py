"""CoNLL-U, with CoNLL-X and CoNLL-U Plus: how it is recognised, read, filled and created."""

from __future__ import annotations

import re
from typing import Iterable, Sequence
from unicodedata import normalize

from ..errors import ReadError, UsageError, format_option, quote, warn
from ..text.format import Format, OutputFormat, OutputOptions
from ..text.layout import Column, FileOptions, Layout, TrainingConventions
from ..text.sample import SETTING_COMMENT, Sample, is_non_data
from ..text.sentences import Sentence, split_tokens
from .rows import RANGE_ID, ROW_ID, TAG_NAMES, find_named_column, get_cell
from .table import UNTAGGED, Table
from .table_reader import RowReader

CONLLU = ("id", "form", "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc")
TREEBANK = Layout("conllu", "\t", 2, (4,), CONLLU, id_column=1)
BLANK_FIELDS = ["_"] * (len(CONLLU) - len(["id", "form", "misc"]))
UNIVERSAL_TAGS = (
    "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()
)
CONFIDENCE_ITEM = r"Confidence=[01]\.\d{4}"  # as we write it in CoNLL-U. Any other is a person's

CONLLU_PLUS_HEADER = r"\s*# *global\.columns"
MIN_BLANK_FIELDS = 3  # this many _ show CoNLL-U whose tabs have become spaces
MAX_CONLLU_ROW_CHARACTERS = 5000


def is_conllu(line: str) -> bool:
    """Return whether a line has an ID and nine more fields, or is the header of CoNLL-U Plus.

    Its tabs may have become spaces.

    >>> is_conllu("1 The the DET DT _ 2 det _ _"), is_conllu("# global.columns = FORM UPOS")
    (True, True)
    """
    row = split_tokens(line[:MAX_CONLLU_ROW_CHARACTERS])
    if len(row) < len(CONLLU) - 1 or not re.fullmatch(r"[-.]*\d[\d.-]*", row[0]):
        return bool(re.match(CONLLU_PLUS_HEADER, line))
    is_spaced = len(row) == len(CONLLU) and row.count("_") >= MIN_BLANK_FIELDS
    return is_spaced or line.rstrip().count("\t") == len(CONLLU) - 1


def detect_conllu_layout(sample: Sample) -> Layout:
    """Return the layout of CoNLL-U, or that of CoNLL-U Plus, which names its own columns.

    >>> Conllu(detect_conllu_layout([(1, "# global.columns = FORM UPOS")])).describe()
    'CoNLL-U, with words in column form and tags in column upos'
    """
    layout = TREEBANK
    for number, line in sample:
        if re.match(CONLLU_PLUS_HEADER, line):
            names = tuple(line.partition("=")[2].lower().split())
            layout = layout._replace(names=names, header=number)
        if layout.header or not (is_non_data(line) or line.lstrip().startswith("#")):
            break
    word = find_named_column(layout, ["form"]) or 1
    tags = find_named_column(layout, TAG_NAMES) or word + 1
    return layout._replace(word=word, tags=(tags,), id_column=find_named_column(layout, ["id"]))


class _ConlluRowReader(RowReader):
    """Also refuses the rows that the specification forbids."""

    def find_missing_break(self, number: int, row: list[str]) -> list[tuple[int, ReadError]]:
        """Both sentences are then in doubt."""
        cause = f"the ID is {quote(get_cell(row, self.layout.id_column))} again"
        return [(number, ReadError(cause, "put a blank line between sentences"))]

    def add(self, number: int, row: list[str], sentence: Sentence, is_spaced: bool) -> None:
        width, expected = len(self.layout.names), str(len(sentence.words) + 1)
        if len(row) != width or not all(row):
            filled = sum(map(bool, row))
            cause = f"CoNLL-U needs {width} fields between single tabs, and this row has {filled}"
            raise ReadError(cause, "write _ for an empty one")
        found = get_cell(row, self.layout.id_column)
        if found and found != expected and not sentence.faults:
            cause = f"the ID is {quote(found)}, not {expected}"
            raise ReadError(cause, "number the words of each sentence from 1, with no gap")
        super().add(number, row, sentence, is_spaced)


class Conllu(Table):
    """A table of ten named columns. CoNLL-U Plus names its own, in a comment."""

    title = "CoNLL-U"
    has_standard_columns = True
    has_tag_column_option = True
    row_reader = _ConlluRowReader
    new_layout = TREEBANK

    def apply_options(self, options: FileOptions) -> Layout:
        if options.separator not in (None, "\t"):
            remedy = f"drop {format_option('separator')}"
            raise UsageError(f"CoNLL-U has columns, not a separator; {remedy}")
        layout = super().apply_options(options)
        if max([layout.word, *layout.tags]) > len(layout.names):
            raise UsageError(f"this CoNLL-U has {len(layout.names)} columns; give one of them")
        return layout

    def holds_word(self, line: str) -> bool:
        """In CoNLL-U Plus, the ID may be in any column or in none, so `#` may be a word."""
        if self.layout.id_column == 1:
            return super().holds_word(line)
        row = self.split_cells(line)
        if row[0].startswith("#"):
            is_comment = re.match(SETTING_COMMENT + "|# ", row[0])
            return len(row) == len(self.layout.names) and not is_comment
        return not re.fullmatch(RANGE_ID, get_cell(row, self.layout.id_column))

    def fits(self, line: str) -> bool:
        """A row that lacks a field is refused, and must not turn the file into sentences."""
        row = self.split_cells(line)
        is_numbered_row = len(row) > 2 and bool(re.fullmatch(ROW_ID, row[0]))
        return len(row) == len(self.layout.names) or is_conllu(line) or is_numbered_row

    def choose_given_columns(
        self, wanted: Sequence[Column], conventions: TrainingConventions
    ) -> Sequence[int]:
        wanted = wanted or _choose_tag_columns(conventions, should_warn=False)
        found = [x for x in wanted if isinstance(x, int) or x in self.layout.names]
        return list(map(self.layout.column, found))

    def split_given_tags(
        self, sentence: Sentence, columns: Sequence[int], conventions: TrainingConventions
    ) -> Sentence:
        if len(columns) != 1:
            return super().split_given_tags(sentence, columns, conventions)
        (column,) = columns  # a shortcut for the usual case
        rows = (sentence.lines[place].split("\t") for place in sentence.places)
        cells = [get_cell(row, column).strip() for row in rows]
        return sentence._replace(given=["" if cell in UNTAGGED else cell for cell in cells])

    def prepare_output(
        self, read: Format, options: OutputOptions, conventions: TrainingConventions
    ) -> OutputFormat:
        """Choose the columns of tags. CoNLL-U Plus may lack some, which are then added."""
        tags = _get_named_output_columns(read.layout, options)
        tags = tags or _choose_tag_columns(conventions, should_warn=read is self)
        needed = (*tags, "misc") if options.confidence else tags
        added = [name for name in CONLLU if name in needed and name not in self.layout.names]
        wider = Conllu(self.layout._replace(names=(*self.layout.names, *added)))
        output = Conllu(wider.apply_options(FileOptions(tags=tags))._replace(added_columns=added))
        if spaced := [tag for tag in conventions.tags if " " in tag]:
            example = f"{quote(min(spaced))} is written as {quote(min(spaced).replace(' ', '_'))}"
            warn(f"CoNLL-U forbids a space in a tag, so {example}")
        return Table.prepare_output(output, read, options, conventions)

    def create_rows(
        self, sentence: Sentence, number: int, read: Format
    ) -> tuple[list[str], Iterable[int]]:
        lines = _format_sentence(sentence, number, read.keeps_spacing)
        return lines, [i for i, line in enumerate(lines) if line.partition("\t")[0].isdecimal()]

    def widen_header(self, header: str) -> str:
        return " ".join([header.rstrip(), *map(str.upper, self.layout.added_columns)])

    def write_tag(self, line: str, tag: str) -> str:
        line = super().write_tag(line, tag.replace(" ", "_"))
        if "Confidence=" in line and "misc" in self.layout.names:
            return self._drop_confidence(line)
        return line

    def _drop_confidence(self, line: str) -> str:
        """Return a row without the confidence in MISC, which was that of its old tag."""
        column = self.layout.column("misc")
        items = get_cell(self.split_cells(line), column).split("|")
        others = [item for item in items if not re.fullmatch(CONFIDENCE_ITEM, item)]
        if others == items:
            return line
        return self.fill_cells(line, ["|".join(others) or "_"], [column])

    def write_confidences(
        self, sentence: Sentence, tags: Sequence[str], confidences: Sequence[str]
    ) -> list[str]:
        lines, column = self.write(sentence, tags), self.layout.column("misc")
        for place, confidence in zip(sentence.places, confidences):
            old, item = get_cell(self.split_cells(lines[place]), column), f"Confidence={confidence}"
            misc = item if old in ("", "_") else f"{old}|{item}"
            lines[place] = self.fill_cells(lines[place], [misc], [column])
        return lines


def _get_named_output_columns(read: Layout, options: OutputOptions) -> tuple[Column, ...]:
    """Return the columns of --tag-column, unless they are only columns that TEST's tags are in."""
    tags = options.files.tags
    was_read = options.keep_tags and read.has_word_per_row and all(map(read.has_column, tags))
    return () if was_read and not set(tags) <= set(CONLLU) else tags


def _choose_tag_columns(conventions: TrainingConventions, should_warn: bool) -> tuple[Column, ...]:
    """Return the columns that the model was trained on, or else UPOS or XPOS to suit its tags."""
    trained = conventions.layout
    if trained.format == TREEBANK.format or len(trained.tags) > 1:
        names = dict(enumerate(trained.names, 1))
        return tuple(names.get(column, column) for column in trained.tags)
    others = sorted(set(conventions.tags) - set(UNIVERSAL_TAGS))
    if others and should_warn:
        cause = f"the tags go in XPOS, as {quote(others[0])} is no universal tag"
        warn(f"{cause}; to choose, give {format_option('tag_column')}")
    return ("xpos" if others else "upos",)


def _format_sentence(sentence: Sentence, number: int, is_prose: bool) -> list[str]:
    """Return a sentence's lines. For prose, its original text shows where the spaces were."""
    ranges = {x.start: x for x in sentence.ranges}
    written = sentence.lines[0] if is_prose else ""
    rows, pieces, i, offset = [], [], 0, 0
    while i < len(sentence.words):
        start, end, token = ranges.get(i) or (i, i + 1, sentence.words[i])
        offset += len(token)
        is_joined = offset < len(written) and written[offset] != " "
        offset += not is_joined
        pieces.append(_make_valid_form(token) + ("" if is_joined else " "))
        misc = "SpaceAfter=No" if is_joined else "_"
        if end > start + 1:
            rows.append(_format_row(f"{start + 1}-{end}", token, misc))
            misc = "_"
        rows += [_format_row(str(j + 1), sentence.words[j], misc) for j in range(start, end)]
        i = end
    comments = ["# newpar"] if sentence.opens_paragraph else []
    text = normalize("NFC", "".join(pieces).rstrip(" "))
    return [*comments, f"# sent_id = {number}", f"# text = {text}", *rows, ""]


def _format_row(identifier: str, word: str, misc: str) -> str:
    return "\t".join([identifier, _make_valid_form(word), *BLANK_FIELDS, misc])


def _make_valid_form(word: str) -> str:
    """Return a word as CoNLL-U requires it: in NFC, with only single spaces inside it.

    >>> _make_valid_form("cafe\\u0301\\xa0") == "café"
    True
    """
    return " ".join(normalize("NFC", word).split()) or "_"
