"""Warn if a text that is to be tagged looks misread."""

from __future__ import annotations

import re
from itertools import islice
from typing import Callable, Collection, Iterable, Iterator

from ...errors import format_option, make_warner, quote
from ..detect.sample import (
    MAJORITY,
    MAX_SHORT_FILE_LINES,
    MIN_EXAMPLES,
    SHAPE_LINES,
    is_non_data,
)
from ..layout import Layout, TrainingConventions
from ..rows import is_break, split_cells
from ..sentences import (
    Sentence,
    is_final_punctuation,
)
from .tagged_text import ENDLESS_WARNING, MAX_SENTENCE_ROWS, describe_running_text, is_running_text

PUNCTUATION = ".,;:!?\"'()[]“”‘’«»…"
MAX_WATCHED_WORDS = 1000  # only the start of a long sentence is checked
MAX_ATTACHED_SHARE = 1 / 50  # if more words have punctuation attached, the text is prose
QUOTED_SYMBOL = r'""""|"[^"]*[,;][^"]*"'  # a symbol or a number in CSV's quotes
CSV_ROW_START = r'"?\w[^\s,;]*[,;]"?[^\s\d]'  # matches 1,The


class _TextStatistics:
    """Counts over the sentences that have been read so far."""

    def __init__(self) -> None:
        self.sentences = self.words = 0
        self.alone = 0  # punctuation that is a token
        self.attached = 0  # new words that are known ones with punctuation
        self.tabbed = 0  # words in lines with tabs
        self.phrases = 0  # words that are running text
        self.packed = 0  # lines in a row, up to the last, that start as CSV would
        self.group = 0  # sentences since the last blank line
        self.has_break = False  # a blank line has followed several sentences

    def is_untokenized(self) -> bool:
        return self.attached > max(self.alone, MAX_ATTACHED_SHARE * self.words, 1)

    def add(self, sentence: Sentence, knows: Callable[[str], bool]) -> None:
        words = sentence.words
        symbols = [word for word in words[:MAX_WATCHED_WORDS] if not word.isalnum()]
        self.sentences += 1
        self.group += 1
        self.words += len(words)
        self.alone += sum(not word.strip(PUNCTUATION) for word in symbols)
        self.attached += sum(has_attached_punctuation(word, knows) for word in symbols)
        self.phrases += sum(map(is_running_text, symbols))
        if "\t" in "".join(sentence.lines).strip():
            self.tabbed += len(words)
        self.packed = self.packed + 1 if re.match(CSV_ROW_START, words[0]) else 0


def warn_if_misread(
    sentences: Iterable[Sentence],
    layout: Layout,
    guessed: bool,
    conventions: TrainingConventions,
    name: str,
    warn_if_tagged: Callable[[Sentence], bool],
) -> Iterator[Sentence]:
    """Yield the sentences to be tagged, and warn once of each sign that they are misread.

    `guessed` says whether we chose the format, and the user could choose another.
    Once `warn_if_tagged` finds tags to keep, they explain any other sign, so the checks stop.
    """
    warn_at, statistics = make_warner(name), _TextStatistics()
    rest = iter(sentences)
    for sentence in rest:
        words = sentence.words
        if words and warn_if_tagged(sentence):
            yield sentence
            yield from rest
            return
        if not words:
            statistics.has_break = statistics.has_break or statistics.group > 1
            statistics.group = 0
        elif statistics.sentences <= SHAPE_LINES and not (
            layout.format == "slash" and is_non_data(sentence.lines[0])  # a comment above a table
        ):
            statistics.add(sentence, conventions.knows)
            if layout.format != "slash":
                warning = _diagnose_table(statistics, sentence, layout, guessed)
            else:
                warning = _diagnose_lines(statistics, sentence, conventions) if guessed else None
            if warning:
                warn_at(warning, sentence.start)
        if guessed and layout.format == "vertical" and layout.word == 1 and not layout.names:
            for line in (n for n, word in zip(sentence.line_numbers(), words) if " " in word):
                remedy = f"if that is wrong, give {format_option('format', 'slash')}"
                warn_at(f"a line with spaces is read as one word; {remedy}", line)
        yield sentence


def warn_of_dropped_cells(
    sentences: Iterable[Sentence], layout: Layout, tags: Collection[str], name: str
) -> Iterator[Sentence]:
    """Yield a table's sentences, and warn of the first unread cell that is none of the `tags`."""
    warn_once = make_warner(name, only_first=True)
    for sentence in sentences:
        read = {*layout.tags, layout.word + bool(sentence.given)}
        for place, line in zip(sentence.places, sentence.line_numbers()):
            row = split_cells(sentence.lines[place], layout)
            for column, cell in enumerate(row[layout.word :], layout.word + 1):
                if cell and column not in read and cell not in tags:
                    cause = f"only column {layout.word} is tagged"
                    warn_once(f"{cause}, and later cells such as {quote(cell)} are left out", line)
        yield sentence


def _diagnose_table(
    n: _TextStatistics, sentence: Sentence, layout: Layout, guessed: bool
) -> str | None:
    if not layout.by_row:
        return None
    has_columns = layout.format == "csv" or layout.names or layout.word > 1
    has_quoted = any(re.fullmatch(QUOTED_SYMBOL, word) for word in sentence.words if word[0] == '"')
    if guessed and has_quoted and layout.format == "vertical" and not layout.spaced:
        return (
            f"a word is in a spreadsheet's quotes; for CSV, give {format_option('format', 'csv')}"
        )
    if has_columns and n.phrases > MAJORITY * n.words:
        return describe_running_text(layout)
    is_marked = layout.sentence or layout.counter or is_break(sentence.lines[-1], layout)
    return (
        ENDLESS_WARNING
        if n.sentences == 1 and n.words > MAX_SENTENCE_ROWS and not is_marked
        else None
    )


def _diagnose_lines(
    n: _TextStatistics, sentence: Sentence, conventions: TrainingConventions
) -> str | None:
    vertical = format_option("format", "vertical")
    if n.packed >= MIN_EXAMPLES:
        return "this looks like CSV, but each row is tagged as a sentence; name a column `word`"
    if n.words == n.sentences:
        is_sentence_end = n.sentences >= MIN_EXAMPLES and is_final_punctuation(sentence.words[0])
        if n.sentences > MAX_SHORT_FILE_LINES or n.has_break or is_sentence_end:
            return f"each line is tagged as a one-word sentence; try {vertical}"
    if n.words == len(sentence.words) * n.sentences:
        cause = "this looks like a table, but each row is tagged as a sentence"
        if n.tabbed == n.words and n.sentences >= MIN_EXAMPLES:
            return f"{cause}; to tag its first column, try {vertical}"
        if (n.has_break or conventions.by_row) and n.sentences >= 2 * MIN_EXAMPLES:
            return f"{cause}; to tag its first column, try {format_option('word_column', 1)}"
    return describe_attached_punctuation() if n.is_untokenized() else None


def is_untokenized(sentences: Iterable[list[str]], knows: Callable[[str], bool]) -> bool:
    """Return whether the first sentences have their punctuation attached to their words."""
    statistics = _TextStatistics()
    for words in islice(sentences, SHAPE_LINES):
        statistics.add(Sentence.at(0)._replace(words=words), knows)
    return statistics.is_untokenized()


def has_attached_punctuation(word: str, knows: Callable[[str], bool]) -> bool:
    """Return whether a word is unknown, but is a known one with punctuation attached."""
    return not knows(word) and knows(word.strip(PUNCTUATION))


def describe_attached_punctuation() -> str:
    """Return the warning for text that has not been tokenized."""
    return (
        f"punctuation is attached to words; "
        f"if this is prose, give {format_option('format', 'prose')}"
    )
