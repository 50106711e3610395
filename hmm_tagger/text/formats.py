"""The formats of text: how each is read into sentences, and written back with tags."""

from __future__ import annotations

from sys import intern
from typing import Callable, Iterable, Iterator, NamedTuple, Sequence

from ..errors import TaggerError, quote
from .lines import MOST_CHARACTERS, Line

MOST_TOKENS = 1_000_000  # in a sentence
LONGEST_TOKEN = 100_000
HASHES = "###"  # between sentences, when each line is one word/TAG
SCORES = "%% scores"  # starts a sentence of n-best output


class Layout(NamedTuple):
    format: str = "slash"
    separator: str = "/"  # between word and tag; a tab stands for columns
    column: int = 0  # of the tag, from 1, where there are columns


class Sentence(NamedTuple):
    """Some lines of a file. Blank lines and comments give sentences with no words."""

    start: int  # the number of its first line
    lines: list[str]
    places: Sequence[int]  # for each word, the index of its line
    words: list[str]
    tags: list[str]  # empty if the text is untagged


def tokens(line: str) -> list[str]:
    """Split at spaces and tabs only: `split()` would also split at U+00A0 and others."""
    if line.isprintable():  # then it has no white space but the space
        return line.split()
    return [token for token in line.replace("\t", " ").split(" ") if token]


def cells(line: str) -> list[str]:
    """The columns of a line. Where tabs part them, a word may hold spaces."""
    if "\t" not in line.strip(" \t"):
        return tokens(line)
    return [cell for cell in (cell.strip(" ") for cell in line.split("\t")) if cell]


def is_remark(line: str) -> bool:
    """In vertical text: a comment or a document mark. A tab right after `%%` makes it a word."""
    first = "".join(tokens(line)[:1])
    return first == "-DOCSTART-" or (first.startswith("%%") and not line.startswith(first + "\t"))


def split_token(token: str, separator: str) -> tuple[str, str]:
    word, _, tag = token.rpartition(separator)
    if not word or not tag:
        remedy = "remove chunk brackets" if token in ("[", "]") else "tag or remove it"
        raise TaggerError(
            f"{quote(token)} is not word{separator}TAG; {remedy}, or give --format or --separator"
        )
    return intern(word), tag  # one object for each word saves memory, and time in counting


def read_slash(
    lines: Iterable[Line], layout: Layout, tagged: bool, name: str
) -> Iterator[Sentence]:
    for number, line in lines:
        words, tags = tokens(line), []
        if tagged and words:
            try:
                words, tags = map(list, zip(*[split_token(w, layout.separator) for w in words]))
            except TaggerError as error:
                raise TaggerError(str(error), name, number) from None
        yield Sentence(number, [line], [0] * len(words), words, tags)


def write_slash(sentence: Sentence, tags: Sequence[str], layout: Layout) -> list[str]:
    return [" ".join(map(layout.separator.join, zip(sentence.words, tags)))]


def read_rows(lines: Iterable[Line], layout: Layout, tagged: bool, name: str) -> Iterator[Sentence]:
    """A word a line, and a blank line after each sentence: vertical text and CoNLL-U."""
    parse = ROWS[layout.format]
    ends = ("",) if layout.separator == "\t" else ("", HASHES, HASHES + layout.separator + HASHES)
    places: list[int] = []
    sentence, size = None, 0
    for number, line in lines:
        if sentence is None:
            places, size = [], 0
            sentence = Sentence(number, [], places, [], [])
        sentence.lines.append(line)
        size += len(line) + 1
        if size > MOST_CHARACTERS or len(places) > MOST_TOKENS:
            raise too_long(name, sentence.start)
        if line.strip(" \t") in ends:
            yield sentence
            sentence = None
            continue
        try:
            found = parse(line, layout, tagged, sentence)
        except TaggerError as error:
            raise TaggerError(str(error), name, number) from None
        if found:
            places.append(number - sentence.start)
            sentence.words.append(found[0])
            sentence.tags.extend(found[1:] if tagged else ())
    if sentence:
        yield sentence


def too_long(name: str, number: int) -> TaggerError:
    limits = f"{MOST_TOKENS:,} tokens or {MOST_CHARACTERS:,} characters"
    return TaggerError(f"the sentence has over {limits}; mark where sentences end", name, number)


def vertical_row(
    line: str, layout: Layout, tagged: bool, sentence: Sentence
) -> tuple[str, str] | None:
    if layout.separator != "\t":
        word = line.strip(" \t")
        if tagged and len(tokens(word)) > 1:
            raise TaggerError("more than one token on the line; mend it, or give --format slash")
        return split_token(word, layout.separator) if tagged else (word, "")
    if is_remark(line):
        return None
    if not tagged:
        return line.strip(" \t").split("\t")[0].rstrip(" "), ""
    row = cells(line)
    if len(row) < layout.column:
        raise TaggerError(
            f"{quote(line)} has no tag in column {layout.column}; add one, or give --tag-column"
        )
    # With a column too many or too few, some other field would be taken for the tag.
    if sentence.places and len(row) != len(cells(sentence.lines[sentence.places[0]])):
        first = sentence.start + sentence.places[0]
        raise TaggerError(f"{len(row)} columns, unlike line {first}; put one tab between columns")
    return row[0], row[layout.column - 1]


def write_vertical(sentence: Sentence, tags: Sequence[str], layout: Layout) -> list[str]:
    lines = [line.strip(" \t") for line in sentence.lines]
    if lines[-1] == HASHES and layout.separator != "\t":
        lines[-1] += layout.separator + HASHES
    for place, word, tag in zip(sentence.places, sentence.words, tags):
        lines[place] = word + layout.separator + tag
    return lines


def conllu_row(
    line: str, layout: Layout, tagged: bool, sentence: Sentence
) -> tuple[str, str] | None:
    if line.lstrip(" ").startswith("#"):
        return None
    row = [field.strip(" ") for field in line.rstrip(" \t").split("\t")]
    if len(row) != 10 or not all(row):
        raise TaggerError("CoNLL-U needs 10 fields between single tabs, with _ for an empty one")
    expected = str(len(sentence.words) + 1)
    if row[0] != expected:
        first, _, last = row[0].replace(".", "-").partition("-")
        if first.isdecimal() and last.isdecimal():
            return None  # a range such as 1-2, or an empty node such as 2.1
        raise TaggerError(
            f"the ID is {quote(row[0])}, not {expected}; is a line, or a blank line, missing above?"
        )
    if tagged and row[layout.column - 1] == "_":
        raise TaggerError(f"column {layout.column} has _, not a tag; fill it, or give --tag-column")
    return row[1], row[layout.column - 1]


def write_conllu(sentence: Sentence, tags: Sequence[str], layout: Layout) -> list[str]:
    lines = sentence.lines.copy()
    for place, tag in zip(sentence.places, tags):
        row = lines[place].split("\t")
        row[layout.column - 1] = tag
        lines[place] = "\t".join(row)
    return lines


class Format(NamedTuple):
    read: Callable[[Iterable[Line], Layout, bool, str], Iterator[Sentence]]
    write: Callable[[Sentence, Sequence[str], Layout], list[str]]


ROWS = {"vertical": vertical_row, "conllu": conllu_row}
FORMATS = {
    "slash": Format(read_slash, write_slash),
    "vertical": Format(read_rows, write_vertical),
    "conllu": Format(read_rows, write_conllu),
}


def read_sentences(
    lines: Iterable[Line], layout: Layout, tagged: bool, name: str
) -> Iterator[Sentence]:
    for sentence in FORMATS[layout.format].read(lines, layout, tagged, name):
        if len(sentence.words) > MOST_TOKENS:
            raise too_long(name, sentence.start)
        if sum(map(len, sentence.lines)) > LONGEST_TOKEN:
            for place, word in zip(sentence.places, sentence.words):
                if len(word) > LONGEST_TOKEN:
                    cause = f"a token has over {LONGEST_TOKEN:,} characters; tokenise the text"
                    raise TaggerError(cause, name, sentence.start + place)
        yield sentence
