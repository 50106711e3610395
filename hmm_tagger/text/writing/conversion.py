"""Sentences on the lines of another format than the one that they came in, ready for their tags."""

from __future__ import annotations

from typing import Iterable, Iterator
from unicodedata import normalize

from ...errors import warn_once
from ..layout import CONLLU, PROSE_FORMATS, Layout
from ..sentences import Sentence
from ..spreadsheet import cell_for

BLANK_FIELDS = ["_"] * (len(CONLLU) - len(["id", "form", "misc"]))


def converted(
    sentences: Iterable[Sentence], read: Layout, layout: Layout, name: str
) -> Iterator[Sentence]:
    """Only slash text made from a sentence a line keeps the blank lines."""
    say, number = warn_once(name), 0
    keeps_blanks = (read.format, layout.format) == ("sentences", "slash")
    for sentence in sentences:
        words = sentence.words
        if not (words or keeps_blanks):
            continue
        number += 1
        lines, places = [*words, ""], list(range(len(words)))
        if layout.format == "slash" and " " in "".join(words):
            say("a space in a word is written as _ in slash text", sentence.start)
            words = [word.replace(" ", "_") for word in words]
        elif layout.format == "csv":
            lines = [f"{number},{cell_for(word, ',')}" for word in words]
        elif layout.format == "conllu":
            lines = conllu_lines(sentence, number, read.format in PROSE_FORMATS)
            places = [i for i, line in enumerate(lines) if line.partition("\t")[0].isdecimal()]
        yield Sentence(sentence.start, lines, places, words, sentence.tags, [])


def valid_form(word: str) -> str:
    """CoNLL-U wants NFC, and white space only as single spaces inside a form.

    >>> valid_form("cafe\\u0301\\xa0") == "café"
    True
    """
    return " ".join(normalize("NFC", word).split()) or "_"


def conllu_lines(sentence: Sentence, number: int, is_prose: bool) -> list[str]:
    """The one line of a sentence of prose is its text, which shows where the spaces were."""
    ranges = {x.start: x for x in sentence.ranges}
    written = sentence.lines[0] if is_prose else ""
    rows, pieces, i, offset = [], [], 0, 0
    while i < len(sentence.words):
        start, end, token = ranges.get(i) or (i, i + 1, sentence.words[i])
        offset += len(token)
        is_joined = offset < len(written) and written[offset] != " "
        offset += not is_joined
        pieces.append(valid_form(token) + ("" if is_joined else " "))
        misc = "SpaceAfter=No" if is_joined else "_"
        if end > start + 1:
            rows.append(conllu_row(f"{start + 1}-{end}", token, misc))
            misc = "_"
        rows += [conllu_row(str(j + 1), sentence.words[j], misc) for j in range(start, end)]
        i = end
    comments = ["# newpar"] if sentence.opens_paragraph else []
    text = normalize("NFC", "".join(pieces).rstrip(" "))
    return [*comments, f"# sent_id = {number}", f"# text = {text}", *rows, ""]


def conllu_row(identifier: str, word: str, misc: str) -> str:
    return "\t".join([identifier, valid_form(word), *BLANK_FIELDS, misc])
