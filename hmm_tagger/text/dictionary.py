"""Read a tag dictionary: a word and its tags on each line, or the pairs of some tagged text."""

from __future__ import annotations

import os
from collections import Counter
from itertools import chain, islice
from typing import Collection, Iterable, Iterator, NamedTuple, Sequence

from ..errors import TaggerError, quote, warn
from ..paths import Path, display_name, list_files
from .detect import are_capitals, detect_layout, measure_joined_share
from .diagnostics import is_another_tag_set
from .layout import VERTICAL, FileOptions, Layout
from .lines import Line, read_lines
from .rows import get_cell, get_first_token, split_cells
from .sample import MOST, NEARLY_ALL, SAMPLE, split_rows
from .sentences import FaultLog, TagSet, is_markup, split_tokens
from .tagged import Source, make_source, open_source, with_trained_separator

MOST_NAMED = 5  # tags, in a warning


class DictionaryEntry(NamedTuple):
    """A DictionaryEntry is a word, one tag that it may take, and the place that says so."""

    word: str
    tag: str
    file: str | None = None
    line: int | None = None


def read_dictionary(path: Path, encoding: str | None, trained: Layout) -> list[DictionaryEntry]:
    """Return the first entry for each pair in a file or folder.

    Tagged text is expected to have its tags where the `trained` text has them.
    """
    name, options = display_name(path), FileOptions(encoding=encoding)
    lines = read_lines(path, encoding)
    sample = [] if os.path.isdir(path) else list(islice(lines, SAMPLE))
    entries: Iterable[DictionaryEntry]
    if os.path.isdir(path):
        entries = _read_tagged_entries(
            open_source(file, options, trained) for file in list_files(path)
        )
    elif _is_running_tagged_text(
        sample, detect_layout(sample, with_trained_separator(sample, options, trained))
    ):
        entries = _read_tagged_entries([make_source(name, chain(sample, lines), options, trained)])
    else:
        entries = _read_listed_entries(chain(sample, lines), name)
    first: dict[tuple[str, str], DictionaryEntry] = {}
    for entry in entries:
        first.setdefault((entry.word, entry.tag), entry)
    if not first:
        raise TaggerError("the dictionary is empty; put a word and its tags on each line", name)
    return list(first.values())


def warn_of_new_tags(entries: Iterable[DictionaryEntry], known: Collection[str], name: str) -> None:
    """Warn once of the tags that the training text lacks, and say where they are."""
    new: dict[str, DictionaryEntry] = {}
    counts: Counter[str] = Counter()
    for entry in entries:
        counts[entry.tag] += 1
        if known and entry.tag not in known:
            new.setdefault(entry.tag, entry)
    if not new:
        return
    named = list(new.values())[:MOST_NAMED]
    places = ", ".join(f"{quote(entry.tag)} on line {entry.line}" for entry in named)
    places += " and more" * (len(new) > MOST_NAMED)
    if is_another_tag_set(counts, known):
        cause = f"most tags of the dictionary are not in the training text: {places}"
        warn(f"{cause}; is it another tag set, or is there a column of lemmas?", name)
    else:
        cause = f"the dictionary has tags that the training text lacks: {places}"
        remedy = "if they are lemmas or typing slips, remove them"
        warn(f"{cause}; {remedy}", named[0].file, named[0].line)


def _is_running_tagged_text(sample: Sequence[Line], layout: Layout | None) -> bool:
    """Return whether a file is tagged text, rather than a list of words and their tags."""
    if layout is None:
        return False
    if layout.format in ("slash", "vertical") and layout.joined:
        firsts = [get_first_token(line) for _, line in sample if not is_markup(line)]
        return measure_joined_share(firsts, layout.separator) > MOST
    if layout.format != "vertical" or layout.names:
        return True
    # Running text repeats itself, where a dictionary has no need to.
    rows = [tuple(row) for row in split_rows(sample, layout)]
    if layout.word > 1:  # the numbers count the words of a text, or are the dictionary's words
        has_repeats = len({row[0] for row in rows}) < len(rows)
        return has_repeats or not are_capitals([get_cell(row, layout.word) for row in rows])
    return not rows or len(set(rows)) < NEARLY_ALL * len(rows)


def _read_tagged_entries(sources: Iterable[Source]) -> Iterator[DictionaryEntry]:
    faults, tags = FaultLog(None), TagSet()
    for source in sources:
        for sentence in source.sentences(tags):
            if source.accept(sentence, faults):
                for word, tag, line in zip(sentence.words, sentence.tags, sentence.line_numbers()):
                    yield DictionaryEntry(word, tag, source.name, line)
    faults.report()


def _read_listed_entries(lines: Iterable[Line], name: str) -> Iterator[DictionaryEntry]:
    """Yield the entries of lines such as `run NN VB`. Before a tab, the word may hold spaces."""
    tags = TagSet()
    for number, line in lines:
        word, *rest = split_cells(line, VERTICAL) or [""]
        try:
            if word and not rest:
                raise TaggerError(f"{quote(word)} has no tags; list them after it")
            for tag in split_tokens(" ".join(rest)):
                yield DictionaryEntry(word, tags[tag], name, number)
        except TaggerError as error:
            raise TaggerError(str(error), name, number) from None
