"""The one reader and writer of tables, a word a row: vertical text, the CoNLL family, CSV, VRT."""

from __future__ import annotations

import re
from typing import Iterable, Iterator, Sequence

from ..errors import TaggerError, quote
from .layout import Layout
from .lines import MOST_CHARACTERS, Line
from .sentences import MOST_TOKENS, Range, Sentence, has_stopped, is_markup, split_token, tokens
from .spreadsheet import cell_for, raw_cells, value_of

HASHES = "###"  # between sentences, when each line is one word/TAG
COMMENT = r"# *(\S+ *=|newdoc|newpar)[^\t]*"
BLOCK = r"(?i)\s*</?(s|sent|sentence|seg|u|p|head|div|text|doc)[ >]"  # XML that parts sentences
RANGE = r"\d+[-.]\d+"  # such as 1-2, or the empty node 2.1


def cells(line: str, layout: Layout) -> list[str]:
    """The columns of a line. Where tabs part them, a word may hold spaces."""
    if layout.format == "csv":
        return list(map(value_of, raw_cells(line.rstrip(" \t"), layout.separator)))
    text = line.strip(" \t")
    if layout.joined:
        return [text]
    if "\t" not in text and layout.format != "conllu" and (layout.tags or layout.word > 1):
        return tokens(line)
    row = [cell.strip(" ") for cell in line.rstrip(" \t").split("\t")]
    # Without names to place them by, doubled tabs are just padding.
    return row if layout.names else [cell for cell in row if cell]


def is_remark(line: str) -> bool:
    """A comment or a document mark. A tab right after `%%` makes it a word, and `#` is one."""
    first = "".join(tokens(line[:100])[:1])
    if first.startswith("%%"):
        return not line.startswith(first + "\t")
    return first == "-DOCSTART-" or (first[:1] == "#" and bool(re.fullmatch(COMMENT, line.strip())))


def is_data(number: int, line: str, layout: Layout) -> bool:
    if number == layout.header or (layout.markup and is_markup(line)):
        return False
    if layout.counter == 1:
        first = "".join(tokens(line[:100])[:1])
        if first.startswith("#") or (not first.isdecimal() and re.fullmatch(RANGE, first)):
            return False
    return layout.format != "vertical" or layout.joined or not is_remark(line)


def is_break(line: str, layout: Layout) -> bool:
    text = line.strip(" \t")
    if layout.joined and text in (HASHES, HASHES + layout.separator + HASHES):
        return True
    if layout.format == "csv":
        return not text.strip(layout.separator + " ") or text == '""'
    return not text or (layout.markup and is_markup(line) and bool(re.match(BLOCK, line)))


def read_table(lines: Iterable[Line], layout: Layout, tagged: bool) -> Iterator[Sentence]:
    sentence, size = None, 0
    rows = Rows(layout, tagged)
    for number, line in lines:
        if sentence is None:
            sentence, size = Sentence.at(number), 0
        ends = is_break(line, layout)
        try:
            if not ends and is_data(number, line, layout):
                row = cells(line, layout)
                if rows.begins_anew(row, sentence):
                    yield sentence
                    sentence, size = Sentence.at(number), 0
                if not layout.header or [x.lower() for x in row] != list(layout.names):  # after cat
                    rows.add(number, row, sentence, spaced="\t" not in line)
        except TaggerError as error:
            sentence.faults.append((number, str(error)))
        sentence.lines.append(line)
        size += len(line) + 1
        if ends or size > MOST_CHARACTERS + 1 or len(sentence.words) > MOST_TOKENS:
            yield sentence
            sentence = None
    if sentence:
        yield sentence


class Rows:
    """Takes the word and the tag from each row, and makes sure that they are what they seem."""

    def __init__(self, layout: Layout, tagged: bool) -> None:
        self.layout, self.tagged = layout, tagged
        self.mark = ""  # the last value in the sentence column
        self.first: tuple[int, list[str]] = (0, [])  # the sentence's first row, and its line
        self.tags: set[str] = set()  # of the rows that were as wide as their sentence's first

    def begins_anew(self, row: list[str], sentence: Sentence) -> bool:
        layout, before = self.layout, self.mark
        self.mark = cell(row, layout.sentence) or before
        if not sentence.words or layout.format == "conllu":
            return False
        if layout.stops:
            word = row[0].rpartition(layout.separator)[0] if layout.joined and self.tagged else ""
            return has_stopped(sentence.words, word or cell(row, layout.word))
        restarts = layout.counter and cell(row, layout.counter) == cell(
            self.first[1], layout.counter
        )
        return self.mark != before or bool(restarts)

    def add(self, number: int, row: list[str], sentence: Sentence, spaced: bool) -> None:
        layout = self.layout
        if layout.format == "conllu":
            self.check_conllu(row, sentence)
        if not sentence.words:
            self.first = (number, row)
        word = cell(row, layout.word)
        if not word or "\t" in word:
            raise TaggerError(f"column {layout.word} has {quote(word)}, not a word; put one there")
        if not self.tagged:
            sentence.add(number, word)
        elif layout.joined:
            if len(tokens(word)) > 1:
                raise TaggerError("more than one token on the line; give each its own")
            sentence.add(number, *split_token(layout.separator, word))
        else:
            parts = [cell(row, column) for column in layout.tags]
            sentence.add(number, word, joined_tag(parts))
            self.check_tag(word, parts)
            self.check_width(row, parts[0], spaced)

    def check_conllu(self, row: list[str], sentence: Sentence) -> None:
        width, expected = len(self.layout.names), str(len(sentence.words) + 1)
        if len(row) != width or not all(row):
            cause = f"CoNLL-U needs {width} fields between single tabs"
            raise TaggerError(f"{cause}; write _ for an empty one")
        found = cell(row, self.layout.counter)
        if found and found != expected and not sentence.faults:
            cause = f"the ID is {quote(found)}, not {expected}"
            raise TaggerError(f"{cause}; is a line, or a blank line, missing above?")

    def check_tag(self, word: str, parts: list[str]) -> None:
        if all(parts) and (parts.count("_") < len(parts) or not self.layout.counter):
            return
        column = self.layout.name(self.layout.tags)
        if column != "feats":  # where _ is a value
            raise TaggerError(f"{quote(word)} has no tag in column {column}; add one")

    def check_width(self, row: list[str], tag: str, spaced: bool) -> None:
        """Between tabs, a last column may be optional. But no other field may pass for the tag."""
        number, first = self.first
        if len(row) == len(first):
            self.tags.add(tag)
        elif (spaced and not self.layout.names) or (
            tag not in self.tags and not self.tags.isdisjoint(row[self.layout.word :])
        ):
            cause = f"{len(row)} columns, unlike line {number}"
            raise TaggerError(f"{cause}; part each column from the next in one way")


def ranges_in(sentence: Sentence, layout: Layout) -> list[Range]:
    """Those of a CoNLL-U sentence's lines, such as `3-4 au`, that span some of its words."""
    found: list[Range] = []
    if layout.name([layout.word]) == "lemma":
        return found
    for line in sentence.lines:
        row = line.split("\t") if "-" in line else []
        numbers = re.fullmatch(r" *([1-9]\d{0,6})-(\d{1,7}) *", cell(row, layout.counter))
        form = cell(row, layout.word).strip(" ")
        if numbers and form:
            first, last = map(int, numbers.groups())
            if first < last <= len(sentence.words):
                found.append(Range(first - 1, last, form))
    return found


def cell(row: Sequence[str], column: int) -> str:
    return row[column - 1] if 0 < column <= len(row) else ""


def joined_tag(parts: Sequence[str]) -> str:
    """One tag from several columns, as NOUN+NN+Number=Sing."""
    if len(parts) == 1:
        return parts[0]
    return "+".join(part.replace("%", "%25").replace("+", "%2B") for part in parts)


def parts_of(tag: str, columns: int) -> list[str]:
    if columns == 1:
        return [tag]
    return [part.replace("%2B", "+").replace("%25", "%") for part in tag.split("+")]


def write_table(sentence: Sentence, tags: Sequence[str], layout: Layout) -> list[str]:
    """Named columns are kept, and the tag's are filled. Otherwise the tag follows the word."""
    lines = sentence.lines.copy()
    if layout.format == "vertical" and is_break(lines[-1], layout._replace(markup=False)):
        lines[-1] = lines[-1].strip(" \t") and HASHES + layout.separator + HASHES
    place = layout.header - sentence.start
    if layout.header and 0 <= place < len(lines) and max(layout.tags) > len(layout.names):
        lines[place] = filled(lines[place], ["pos"], layout)
    for place, tag in zip(sentence.places, tags):
        if layout.names:
            lines[place] = filled(lines[place], parts_of(tag, len(layout.tags)), layout)
        else:
            lines[place] = after_word(lines[place], tag, layout)
    return lines


def filled(line: str, parts: list[str], layout: Layout) -> str:
    """The other cells stay exactly as they were."""
    if layout.format == "csv":
        row = raw_cells(line, layout.separator)
        parts = [cell_for(part, layout.separator) for part in parts]
    else:
        row = line.split("\t") if "\t" in line.strip(" \t") else cells(line, layout)
    row += [""] * (max(layout.tags) - len(row))
    for column, part in zip(layout.tags, parts):
        row[column - 1] = part
    return layout.separator.join(row)


def after_word(line: str, tag: str, layout: Layout) -> str:
    if layout.format == "csv":
        row = raw_cells(line, layout.separator)
        row.insert(layout.word, cell_for(tag, layout.separator))
    else:
        row = [*cells(line, layout)[: layout.word], tag]
    return layout.separator.join(row)
