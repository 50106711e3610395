"""Text to be tagged: recognise its layout from as few lines as will do, and stream it."""

from __future__ import annotations

from itertools import chain, islice
from typing import Collection, Iterator

from ..errors import warn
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
    for line in islice(lines, SAMPLE):
        sample.append(line)
        if settles(line[1], trained, tags):  # in a pipe, the next line may be a long time coming
            break
    texts = [text for _, text in sample if tokens(text)]
    column = hints.column or (trained.column if trained.format == "vertical" else 0) or 2
    rows = [cells(text) for text in texts if not is_remark(text)]
    tagged_rows = len(rows) > 1 and all(has_tag(row, column, tags) for row in rows)
    format = hints.format
    if format == "auto":
        one_word = trained.format == "vertical" and is_vertical(rows, len(sample) > len(texts))
        conllu = any(map(is_conllu, texts))
        format = "conllu" if conllu else "vertical" if one_word or tagged_rows else "slash"
        if not texts:  # nothing to tag, so nothing that the user's options could contradict
            format = trained.format
    if format == trained.format:
        layout = hints.layout(trained)
    elif format == "slash":
        layout = hints.layout(Layout(separator=trained.separator.strip() or "/"))
    else:
        layout = hints.layout(Layout(format, "\t", 4 if format == "conllu" else 2))
    if format == "vertical" and tagged_rows:
        warn("this text is already tagged; only its words are read", name, sample[0][0])
        layout = Layout(format, "\t", column)
    sentences = read_sentences(
        chain(sample, lines), layout, format == "vertical" and tagged_rows, name
    )
    return layout, watched(sentences, layout, hints.format == "auto", tags, name)


def is_conllu(line: str) -> bool:
    """Ten fields that start with an ID, even if the tabs between them have become spaces."""
    row = tokens(line)
    numbered = len(row) >= 9 and row[0].replace("-", "").replace(".", "").isdecimal()
    return numbered and (line.count("\t") == 9 or row.count("_") >= 3)


def has_tag(row: list[str], column: int, tags: Collection[str]) -> bool:
    return len(row) >= column and row[column - 1] in tags


def settles(line: str, trained: Layout, tags: Collection[str]) -> bool:
    """Whether no later line could change our mind about the format."""
    if is_conllu(line):
        return True
    if not tokens(line) or line.lstrip().startswith("#") or is_remark(line):
        return False
    if trained.format == "vertical":
        return len(tokens(line)) > 10  # too long to be a word or a row
    row = cells(line)
    return not (has_tag(row, 2, tags) and len(row) <= 4)


def is_vertical(rows: list[list[str]], has_blank_lines: bool) -> bool:
    """A word a line. A few words may hold spaces, if blank lines show where sentences end."""
    single = sum(len(row) == 1 for row in rows)
    return single == len(rows) or (has_blank_lines and 2 * single > len(rows))


def watched(
    sentences: Iterator[Sentence], layout: Layout, guessed: bool, tags: Collection[str], name: str
) -> Iterator[Sentence]:
    """Pass the sentences on, and warn once of each sign that they are not what we take them for."""
    said: set[str] = set()
    seen = words = 0

    def say(message: str, line: int) -> None:
        if message not in said:
            said.add(message)
            warn(message, name, line)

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
