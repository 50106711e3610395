"""How a file is laid out, and the options that override what is detected."""

from __future__ import annotations

from typing import Callable, Collection, NamedTuple, Sequence, Union
from unicodedata import normalize

from ..checks import check_boolean, check_choice, make_option_error
from ..errors import UsageError, format_option, quote
from .encodings import check_encoding

Column = Union[int, str]  # a number from 1, or a name in lower case

SLASH = "slash"  # the assignment's format
OUTPUT_FORMATS = (SLASH, "vertical", "conllu", "csv")
TAGGED_FORMATS = (*OUTPUT_FORMATS, "penn")
PROSE_FORMATS = ("prose", "sentences")
FORMATS = (*TAGGED_FORMATS, *PROSE_FORMATS)
MAX_COLUMN_DIGITS = 4
UNNAMED_COLUMNS = {"upos": 4, "xpos": 5}  # with no header, these are where CoNLL-U has them


class Layout(NamedTuple):
    """Where the words, the tags and the sentence boundaries of a file are.

    Vertical text, CoNLL-U and CSV are all tables. Columns count from 1, and 0 means none.
    A model stores this record. Its properties are what must be known without loading the format.
    """

    # A pickle holds these fields by position, so add any new one at the end.
    format: str = SLASH
    separator: str = "/"  # between a word and its tag, or columns; a tab also stands for spaces
    word: int = 1
    tags: Sequence[int] = ()  # the columns of tags; several are joined into one tag
    names: Sequence[str] = ()  # the columns' names, from a header or the format's specification
    header: int = 0  # the line that holds the columns' names
    id_column: int = 0  # a column that numbers each sentence's words
    sentence: int = 0  # a column whose value changes with the sentence
    markup: bool = False  # lines of XML are not data
    splits_at_punctuation: bool = False  # nothing else marks where sentences end
    has_sentence_labels: bool = False  # a line above each sentence holds its ID
    has_chunk_rows: bool = False  # rows of (( and )) group the words
    preamble: int = 0  # the last line above the data, a header included
    space_separated_width: int = 0  # how many columns there are, if spaces separate them
    tagged: bool = True  # False: tags are to be written, and not read
    added_columns: Sequence[str] = ()  # the names of those that the output adds for its tags
    has_bom: bool = False  # the file starts with a byte-order mark
    compound_id_column: int = 0  # IDs such as 3_1, which number a word but mark no sentence

    @property
    def counter(self) -> int:
        """Return the column that numbers the words, by IDs of either kind."""
        return self.id_column or self.compound_id_column

    @property
    def has_inline_tags(self) -> bool:
        """Return whether a token is word/TAG, rather than a row of columns."""
        return self.format != "csv" and self.separator != "\t"

    @property
    def has_word_per_row(self) -> bool:
        """Return whether it is vertical text or CSV. Unlike CoNLL-U, their sentence ends vary."""
        return self.format in ("vertical", "csv")

    def column(self, which: Column) -> int:
        """Return the number of a column that is given by its number or its name."""
        if isinstance(which, int):
            return which
        if which in self.names:
            return self.names.index(which) + 1
        if not self.names and which in UNNAMED_COLUMNS:
            return UNNAMED_COLUMNS[which]
        choices = f"choose from {', '.join(filter(None, self.names))}, or " if self.names else ""
        raise UsageError(f"the file has no column {quote(which)}; {choices}give a number")

    def has_column(self, which: Column) -> bool:
        """Return whether a number or a name is that of a named column, other than the word's."""
        numbers = range(1, len(self.names) + 1)
        return which in (*self.names, *numbers) and which != self.word

    def name(self, columns: Sequence[int]) -> str:
        """Return some columns as an option would give them."""
        names = dict(enumerate(self.names, 1))
        return ",".join(names.get(column) or str(column) for column in columns)

    def is_like(self, other: Layout) -> bool:
        """Return whether its tags are likely to be in the same columns as the other's."""
        is_same_kind = self.format == other.format and self.separator == other.separator
        return is_same_kind and self.word == other.word and tuple(other.names) in ((), self.names)


class TrainingConventions(NamedTuple):
    """What a model's training text shows about the text to expect."""

    layout: Layout
    tags: Collection[str]
    knows: Callable[[str], bool]  # whether training saw a word

    @property
    def has_word_per_row(self) -> bool:
        """Return whether the training text had a word on each row."""
        return self.layout.has_word_per_row

    @property
    def slash(self) -> Layout:
        """Return the layout of slash text with the model's separator."""
        own = self.layout.has_inline_tags and self.layout.format != "penn"
        return Layout(separator=self.layout.separator if own else "/")

    def is_tagged(self, token: str, separator: str = "") -> bool:
        """Return whether a token ends in a tag of the model, after this separator or its own."""
        return self.split_token(token, separator or self.slash.separator) != (token, "")

    def split_token(self, token: str, separator: str) -> tuple[str, str]:
        """Return a token's word and its tag, which is "" unless it is a tag of the model."""
        word, _, tag = token.rpartition(separator)
        return (word, tag) if word and normalize("NFC", tag) in self.tags else (token, "")


class FileOptions(NamedTuple):
    """The options that describe the files to be read."""

    format: str = "auto"
    separator: str | None = None
    word: Column | None = None
    tags: tuple[Column, ...] = ()
    encoding: str | None = None
    skip_bad: bool = False

    @property
    def are_guessed(self) -> bool:
        """Return whether both the format and the column of words are left to detection."""
        return self.format == "auto" and not self.word

    @property
    def imply_table(self) -> bool:
        """Return whether the options make sense only for a table."""
        return bool(self.word or self.tags or self.separator == "\t")

    def apply(self, layout: Layout) -> Layout:
        """Return a detected layout with the user's separator and columns in it."""
        layout = layout._replace(separator=self.separator or layout.separator)
        if layout.has_inline_tags and (self.word or self.tags):
            flag = format_option("tag_column" if self.tags else "word_column")
            raise UsageError(f"word{layout.separator}TAG text has no columns; drop {flag}")
        tags = tuple(map(layout.column, self.tags)) or layout.tags
        word = layout.column(self.word or layout.word)
        if word in tags or layout.id_column in tags:
            raise UsageError(f"that column holds no tags; change {format_option('tag_column')}")
        id_column = 0 if layout.id_column == word else layout.id_column
        return layout._replace(word=word, tags=tags, id_column=id_column)


def check_file_options(
    format: str | None = None,
    separator: str | None = None,
    word_column: Column | None = None,
    tag_column: Column | Sequence[Column] | None = None,
    encoding: str | None = None,
    skip_bad: bool = False,
    formats: Sequence[str] = TAGGED_FORMATS,
) -> FileOptions:
    """Return the file options, checked and in a normal form. `formats` are those allowed."""
    if format in PROSE_FORMATS and format not in formats:
        raise UsageError(f"prose has no tags; drop {format_option('format', format)}")
    format = check_choice("format", format, ["auto", *formats], "auto")
    separator = "\t" if separator == "\\t" else separator
    if separator is not None and not is_separator(separator):
        raise make_option_error("separator", separator, "give a visible symbol, such as / or _")
    if format == "csv" and separator and (len(separator) > 1 or separator == '"'):
        raise make_option_error("separator", separator, "for CSV, give one symbol, such as ;")
    if not isinstance(tag_column, (list, tuple)):
        tag_column = [] if tag_column is None else str(tag_column).split(",")
    tags = tuple(_parse_column("tag_column", x) for x in tag_column)
    word = None if word_column is None else _parse_column("word_column", word_column)
    return FileOptions(
        format, separator, word, tags, check_encoding(encoding), check_boolean("skip_bad", skip_bad)
    )


def is_separator(symbol: object) -> bool:
    """Return whether a value is a tab, or visible text with no space."""
    if not isinstance(symbol, str):
        return False
    return symbol == "\t" or (symbol.isprintable() and symbol.split() == [symbol])


def _parse_column(name: str, value: object) -> Column:
    text = str(value).strip().lower()
    is_number = text.lstrip("-").isdecimal()
    is_in_range = text.isdecimal() and len(text) <= MAX_COLUMN_DIGITS and int(text) > 0
    if not text or (is_number and not is_in_range):
        raise make_option_error(name, value, "give a number from 1, or a column's name")
    return int(text) if text.isdecimal() else text
