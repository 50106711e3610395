"""Watch text go by to be tagged, and warn once of each sign that it is not what we take it for."""

from __future__ import annotations

import re
from typing import Callable, Collection, Iterable, Iterator

from ..errors import option, warn_once
from .doubts import ENDLESS, LONG_SENTENCE, is_running_text, running_text
from .layout import Habits, Layout
from .rows import cells, is_break
from .sample import LONG_FILE, MOST, SHAPE, is_aside
from .sentences import Sentence, is_stop

SIGNS = ".,;:!?\"'()[]“”‘’«»…"
MOST_WATCHED = 1000  # words of a sentence
ATTACHED = 1 / 50  # of the words of prose, at least, have punctuation attached
FEWEST_ROWS = 3  # that look like a table
QUOTED = r'""""|"[^"]*[,;][^"]*"'  # as CSV quotes a sign, or a number
CELLS = r'"?\w[^\s,;]*[,;]"?[^\s\d]'  # 1,The


class Tally:
    """Of the sentences so far."""

    def __init__(self) -> None:
        self.sentences = self.words = 0
        self.alone = 0  # punctuation that is a token
        self.attached = 0  # new words that are known ones with punctuation
        self.tabbed = 0  # words in lines with tabs
        self.phrases = 0  # words that are running text
        self.packed = 0  # lines in a row, up to the last, that start as CSV would
        self.run = 0  # sentences since the last blank line
        self.has_break = False  # a blank line has ended a run of several

    def pass_blank(self) -> None:
        self.has_break, self.run = self.has_break or self.run > 1, 0

    def add(self, sentence: Sentence, knows: Callable[[str], bool]) -> None:
        words = sentence.words
        signs = [word for word in words[:MOST_WATCHED] if not word.isalnum()]
        self.sentences += 1
        self.run += 1
        self.words += len(words)
        self.alone += sum(not word.strip(SIGNS) for word in signs)
        self.attached += sum(has_attached_sign(word, knows) for word in signs)
        self.phrases += sum(map(is_running_text, signs))
        if "\t" in "".join(sentence.lines).strip():
            self.tabbed += len(words)
        self.packed = self.packed + 1 if re.match(CELLS, words[0]) else 0


def watched(
    sentences: Iterable[Sentence], layout: Layout, guessed: bool, habits: Habits, name: str
) -> Iterator[Sentence]:
    """`guessed` is whether the format was our choice, and one that the user could change."""
    say, tally = warn_once(name), Tally()
    for sentence in sentences:
        words = sentence.words
        if not words:
            tally.pass_blank()
        elif tally.sentences <= SHAPE and not is_comment_line(sentence, layout):
            tally.add(sentence, habits.knows)
            if any(looks_tagged(words, sign, habits.tags) for sign in ("/", "_", layout.separator)):
                say("this text looks already tagged; give the untagged file", sentence.start)
            if layout.format != "slash":
                doubt = doubt_about_table(tally, sentence, layout, guessed)
            else:
                doubt = doubt_about_lines(tally, sentence, habits) if guessed else None
            if doubt:
                say(doubt, sentence.start)
        if guessed and layout.format == "vertical" and not layout.tags and not layout.joined:
            for place, line in zip(sentence.places, sentence.line_numbers()):
                if len(cells(sentence.lines[place], layout)) > layout.word:
                    loss = "and the tag takes the place of later ones"
                    say(f"only column {layout.word} is read, {loss}", line)
        if guessed and layout.format == "vertical" and layout.word == 1 and not layout.names:
            for line in (n for n, word in zip(sentence.line_numbers(), words) if " " in word):
                remedy = f"if that is wrong, give {option('format', 'slash')}"
                say(f"a line with spaces is read as one word; {remedy}", line)
        yield sentence


def is_comment_line(sentence: Sentence, layout: Layout) -> bool:
    """It is tagged like any other, but must not hide that the lines after it are a table."""
    return layout.format == "slash" and is_aside(sentence.lines[0])


def doubt_about_table(n: Tally, sentence: Sentence, layout: Layout, guessed: bool) -> str | None:
    if not layout.by_row:
        return None
    has_columns = layout.format == "csv" or layout.names or layout.word > 1
    has_quoted = any(re.fullmatch(QUOTED, word) for word in sentence.words if word[0] == '"')
    if guessed and has_quoted and layout.format == "vertical" and not layout.spaced:
        return f"a word is in a spreadsheet's quotes; for CSV, give {option('format', 'csv')}"
    if has_columns and n.phrases > MOST * n.words:
        return running_text(layout)
    is_marked = layout.sentence or layout.counter or is_break(sentence.lines[-1], layout)
    return ENDLESS if n.sentences == 1 and n.words > LONG_SENTENCE and not is_marked else None


def doubt_about_lines(n: Tally, sentence: Sentence, habits: Habits) -> str | None:
    vertical = option("format", "vertical")
    if n.packed >= FEWEST_ROWS:
        return "this looks like CSV, but each row is tagged as a sentence; name a column `word`"
    if n.words == n.sentences:
        has_stopped = n.sentences >= FEWEST_ROWS and is_stop(sentence.words[0])
        if n.sentences > LONG_FILE or n.has_break or has_stopped:
            return f"each line is tagged as a one-word sentence; try {vertical}"
    if n.words == len(sentence.words) * n.sentences:
        cause = "this looks like a table, but each row is tagged as a sentence"
        if n.tabbed == n.words and n.sentences >= FEWEST_ROWS:
            return f"{cause}; to tag its first column, try {vertical}"
        if (n.has_break or habits.by_row) and n.sentences >= 2 * FEWEST_ROWS:
            return f"{cause}; to tag its first column, try {option('word_column', 1)}"
    if n.attached > max(n.alone, ATTACHED * n.words, 1):
        return attached_punctuation()
    return None


def has_attached_sign(word: str, knows: Callable[[str], bool]) -> bool:
    return not knows(word) and knows(word.strip(SIGNS))


def attached_punctuation() -> str:
    return f"punctuation is attached to words; if this is prose, give {option('format', 'prose')}"


def looks_tagged(words: list[str], separator: str, tags: Collection[str]) -> bool:
    for word in words:
        _, _, tag = word.rpartition(separator)
        if separator not in word[1:] or tag not in tags:
            return False
    return True
