"""Text to be tagged: recognise its layout from as few lines as will do, and stream it."""

from __future__ import annotations

from itertools import chain, islice
from typing import Collection, Iterator

from ..errors import warn, warn_once
from .formats import Layout, Sentence, cells, is_remark, read_sentences, tokens
from .hints import Hints
from .lines import Line, Path, display, read_lines

SAMPLE = 200  # lines
LONG_FILE = 20  # lines: with no more than this, one-word sentences are no surprise


def read_untagged(
    path: Path, hints: Hints, trained: Layout, tags: Collection[str]
) -> tuple[Layout, Iterator[Sentence]]:
    """The layout to write in, and the sentences. `trained` and `tags` are the model's."""
    name, lines = display(path), read_lines(path, hints.encoding)
    sample: list[Line] = []
    rows: list[list[str]] = []
    for number, line in islice(lines, SAMPLE):
        sample.append((number, line))
        if tokens(line) and not is_remark(line):
            rows.append(cells(line))
        if settles(line, rows, trained, tags):  # in a pipe, the next line may be slow to come
            break
    texts = [line for _, line in sample]
    column = hints.column or (trained.column if trained.format == "vertical" else 0) or 2
    tag_column = has_tag_column(texts, rows, column, trained, tags)
    format = hints.format
    if format == "auto":
        vertical = tag_column or (trained.format == "vertical" and is_word_a_line(texts, rows))
        format = "conllu" if any(map(is_conllu, texts)) else "vertical" if vertical else "slash"
        format = format if rows else trained.format
    tagged = tag_column and format == "vertical"
    if tagged:
        warn("this text is already tagged; only its words are read", name, 1)
        layout = Layout(format, "\t", column)
    elif format == trained.format:
        layout = hints.layout(trained)
    elif format == "slash":
        layout = hints.layout(Layout(separator=trained.separator.strip() or "/"))
    else:
        layout = hints.layout(Layout(format, "\t", 4 if format == "conllu" else 2))
    sentences = read_sentences(chain(sample, lines), layout, tagged, name)
    return layout, watched(sentences, layout, hints.format == "auto", tags, name)


def is_conllu(line: str) -> bool:
    """Its usual comment, or ten fields that start with an ID, even if tabs have become spaces."""
    if line.startswith("# sent_id"):
        return True
    row = tokens(line)
    numbered = len(row) >= 9 and row[0].replace("-", "").replace(".", "").isdecimal()
    return numbered and (line.count("\t") == 9 or row.count("_") >= 3)


def settles(line: str, rows: list[list[str]], trained: Layout, tags: Collection[str]) -> bool:
    """Whether this line shows the format well enough to start."""
    row = cells(line)
    if not row:  # the end of a sentence, if there has been a word a line
        return len(rows) > 2 and all(len(row) == 1 for row in rows)
    if is_conllu(line):
        return True
    if row[0].startswith("#") or is_remark(line):
        return False
    if trained.format == "vertical":
        return len(row) > 10  # too long to be a word or a row
    return not (1 < len(row) <= 4 and row[1] in tags)


def has_tag_column(
    lines: list[str], rows: list[list[str]], column: int, trained: Layout, tags: Collection[str]
) -> bool:
    """Whether it is vertical text with its tags still on, and not short sentences like "Yes ."."""
    found = [row[column - 1] for row in rows if len(row) >= column and row[column - 1] in tags]
    laid_out = trained.format == "vertical" or any("\t" in line or not line for line in lines)
    lettered = sum(any(map(str.isalpha, tag)) for tag in found)
    return laid_out and len(found) > 0.8 * len(rows) and 2 * lettered > len(rows) > 1


def is_word_a_line(lines: list[str], rows: list[list[str]]) -> bool:
    """A few words may hold spaces, if blank lines show where sentences end."""
    single = sum(len(row) == 1 for row in rows)
    return single == len(rows) or (2 * single > len(rows) and not all(map(tokens, lines)))


def watched(
    sentences: Iterator[Sentence], layout: Layout, guessed: bool, tags: Collection[str], name: str
) -> Iterator[Sentence]:
    """Pass the sentences on, and warn once of each sign that they are not what we take them for."""
    say, seen, words = warn_once(name), 0, 0
    separators = {"/", "_", layout.separator}
    for sentence in sentences:
        if sentence.words and seen <= SAMPLE:
            seen, words = seen + 1, words + len(sentence.words)
            if any(looks_tagged(sentence.words, separator, tags) for separator in separators):
                say("this text looks already tagged; give the untagged file", sentence.start)
            if guessed and layout.format == "slash" and words == seen > LONG_FILE:
                say(
                    "each line is tagged as a one-word sentence; try --format vertical",
                    sentence.start,
                )
        if guessed and layout.format == "vertical":
            for place, word in zip(sentence.places, sentence.words):
                if " " in word:
                    message = (
                        "a line with spaces is read as one word; if that is wrong, give --format"
                    )
                    say(message, sentence.start + place)
        yield sentence


def looks_tagged(words: list[str], separator: str, tags: Collection[str]) -> bool:
    return all(separator in word[1:] and word.rpartition(separator)[2] in tags for word in words)
