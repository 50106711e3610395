"""Warn if a text that is to be tagged looks misread."""

from __future__ import annotations

import re
from itertools import chain, islice, takewhile
from typing import Callable, Iterable, Iterator, NamedTuple, Sequence

from ...errors import format_option, make_warner, quote
from ..format import UntaggedText
from ..layout import TrainingConventions
from ..sample import (
    MAX_SAMPLED_CHARACTERS,
    MAX_SHAPE_LINES,
    MAX_SHORT_FILE_LINES,
    MIN_EXAMPLES,
    Sample,
    is_non_data,
)
from ..sentences import Sentence, is_final_punctuation
from ..untagged import GivenTagOptions
from .already_tagged import SCORING_ADVICE, AlreadyTaggedCheck

PUNCTUATION = ".,;:!?\"'()[]“”‘’«»…"
MAX_CHECKED_WORDS = 1000  # only the start of a long sentence is checked
MAX_ATTACHED_SHARE = 1 / 50  # if more words have punctuation attached, the text is prose
CSV_ROW_START = r'"?\w[^\s,;]*[,;]"?[^\s\d]'  # matches 1,The
# The opening is checked after each of these numbers of sentences, so a pipe gets an early warning.
CHECKPOINTS = (1, 4, 20, MAX_SHAPE_LINES)


class Excerpt(NamedTuple):
    """The start of one sentence, in the opening of a text."""

    line: int
    text: str  # its first line
    words: list[str]


class Advice(NamedTuple):
    """Which options a warning may advise. It may not contradict an earlier warning, or the user."""

    format: bool = False  # --format, and the options that imply one
    keep_tags: bool = False


# Returns advice on how to read some lines as a table.
SuggestTable = Callable[[Sample, TrainingConventions], str]


class TextChecks:
    """Watches the sentences of a text go by, and warns once if they look misread."""

    def __init__(
        self,
        text: UntaggedText,
        conventions: TrainingConventions,
        given: GivenTagOptions,
        advice: Advice,
        suggest_table: SuggestTable,
    ) -> None:
        self.text, self.format, self.conventions = text, text.format, conventions
        self.advice, self.suggest_table = advice, suggest_table
        self.expects_tags = given.keep
        columns = text.format.choose_given_columns(given.columns, conventions)
        self.tag_check = AlreadyTaggedCheck(text.format, columns, conventions, text.name)
        self.warn = make_warner(text.name, only_first=True)
        self.opening: list[Excerpt] = []

    def watch(self) -> Iterator[Sentence]:
        """Yield the sentences. The checks stop at tags, which would explain any other warning."""
        sentences = self.text.sentences
        for sentence in sentences:
            if sentence.words and self._warn_if_tagged(sentence):
                yield sentence
                yield from sentences
                return
            if sentence.words:
                self.check_sentence(sentence)
            yield sentence
        self._check_opening()

    def _warn_if_tagged(self, sentence: Sentence) -> bool:
        """Return whether there was a warning that advises --keep-tags."""
        if self.expects_tags:
            return False
        if self.advice.keep_tags and self.tag_check.warn_if_partly_tagged(sentence):
            return True
        self.tag_check.warn_if_all_tagged(sentence, SCORING_ADVICE if self.advice.keep_tags else "")
        return False

    def check_sentence(self, sentence: Sentence) -> None:
        """Add a sentence to the opening, unless that is full or it may be a comment on a table."""
        if len(self.opening) == MAX_SHAPE_LINES:
            return
        if self.format.has_sentence_per_line and is_non_data(sentence.lines[0]):
            return
        text = "".join(sentence.lines[:1])[:MAX_SAMPLED_CHARACTERS]
        self.opening.append(Excerpt(sentence.start, text, sentence.words[:MAX_CHECKED_WORDS]))
        if len(self.opening) in CHECKPOINTS:
            self._check_opening()

    def _check_opening(self) -> None:
        if self.opening and (warning := self.diagnose_opening()):
            self.warn(warning, self.opening[0].line)

    def diagnose_opening(self) -> str | None:
        """Return a warning if the first lines look like a table or like prose, or else None."""
        opening, conventions = self.opening, self.conventions
        if not (self.format.has_sentence_per_line and self.advice.format):
            return None
        if _are_csv_rows(opening) or _are_even_rows(opening, conventions):
            cause = f"lines such as {quote(opening[0].text)} look like a table's rows"
            remedy = self.suggest_table([(x.line, x.text) for x in opening], conventions)
            return f"{cause}, but each is tagged as a sentence; {remedy}"
        if is_untokenized([x.words for x in opening], conventions.knows):
            return describe_attached_punctuation()
        return None


def _are_csv_rows(opening: Sequence[Excerpt]) -> bool:
    """Return whether a few lines in a row start as CSV would."""
    signs = "".join("," if re.match(CSV_ROW_START, x.words[0]) else " " for x in opening)
    return "," * MIN_EXAMPLES in signs


def _are_even_rows(opening: Sequence[Excerpt], conventions: TrainingConventions) -> bool:
    """Return whether the first lines are equally wide, and have some other sign of a table."""
    width = len(opening[0].words)
    rows = list(takewhile(lambda x: len(x.words) == width, opening))
    steps = [after.line - before.line for before, after in zip(rows, rows[1:])]
    has_groups = any(a == 1 < b for a, b in zip(steps, steps[1:]))  # two rows, and then a gap
    if width == 1:
        has_full_stop = any(is_final_punctuation(x.words[0]) for x in rows[MIN_EXAMPLES - 1 :])
        return has_groups or has_full_stop or len(rows) > MAX_SHORT_FILE_LINES
    has_tabs = all("\t" in x.text.strip() for x in rows[:MIN_EXAMPLES])
    if has_tabs and len(rows) >= MIN_EXAMPLES:
        return True
    return len(rows) >= 2 * MIN_EXAMPLES and (has_groups or conventions.has_word_per_row)


def is_untokenized(sentences: Iterable[list[str]], knows: Callable[[str], bool]) -> bool:
    """Return whether the first sentences have their punctuation attached to their words."""
    starts = (words[:MAX_CHECKED_WORDS] for words in islice(sentences, MAX_SHAPE_LINES))
    words = list(chain.from_iterable(starts))
    symbols = [word for word in words if not word.isalnum()]
    alone = sum(not word.strip(PUNCTUATION) for word in symbols)
    attached = sum(has_attached_punctuation(word, knows) for word in symbols)
    return attached > max(alone, MAX_ATTACHED_SHARE * len(words), 1)


def has_attached_punctuation(word: str, knows: Callable[[str], bool]) -> bool:
    """Return whether a word is unknown, but is a known one with punctuation attached."""
    return not knows(word) and knows(word.strip(PUNCTUATION))


def describe_attached_punctuation() -> str:
    """Return the warning for text that has not been tokenized."""
    remedy = f"if this is prose, give {format_option('format', 'prose')}"
    return f"punctuation is attached to words; {remedy}"
