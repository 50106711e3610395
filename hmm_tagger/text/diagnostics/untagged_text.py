"""Warn if a text that is to be tagged looks misread."""

from __future__ import annotations

import re
from contextlib import suppress
from itertools import chain, islice, takewhile
from typing import Any, Callable, Iterable, Iterator, NamedTuple, Sequence

from ...errors import MISREAD_PAGE, TaggerError, format_option, make_warner, quote
from ...formats.detect.rules import apply_options, detect_untagged_layout
from ...formats.diagnostics.columns import (
    LONG_SENTENCE_WARNING,
    MAX_SENTENCE_ROWS,
)
from ...formats.registry import get_format, get_table
from ..layout import Layout, TrainingConventions, check_file_options
from ..sample import (
    MAX_SAMPLED_CHARACTERS,
    MAX_SHAPE_LINES,
    MAX_SHORT_FILE_LINES,
    MIN_EXAMPLES,
    Sample,
    is_non_data,
)
from ..sentences import Sentence, is_final_punctuation

PUNCTUATION = ".,;:!?\"'()[]“”‘’«»…"
MAX_CHECKED_WORDS = 1000  # only the start of a long sentence is checked
MAX_ATTACHED_SHARE = 1 / 50  # if more words have punctuation attached, the text is prose
CSV_ROW_START = r'"?\w[^\s,;]*[,;]"?[^\s\d]'  # matches 1,The
# The opening is checked after each of these numbers of sentences, so a pipe gets an early warning.
CHECKPOINTS = (1, 4, 20, MAX_SHAPE_LINES)
TABLE_OPTIONS: list[dict[str, Any]] = [
    {"format": "vertical"},
    {"word_column": 1},
    {"format": "csv"},
]


class _Excerpt(NamedTuple):
    """The start of one sentence, in the opening of a text."""

    line: int
    text: str  # its first line
    words: list[str]


def warn_if_misread(
    sentences: Iterable[Sentence],
    layout: Layout,
    is_guessed: bool,
    conventions: TrainingConventions,
    name: str,
    warn_if_tagged: Callable[[Sentence], bool],
) -> Iterator[Sentence]:
    """Yield the sentences to be tagged, and warn once if they look misread.

    `is_guessed` is true if the format was detected, and an option could override it. The checks
    stop once `warn_if_tagged` finds tags, since those would explain any other warning.
    """
    warn_once = make_warner(name, only_first=True)
    opening: list[_Excerpt] = []

    def judge_opening() -> None:
        if warning := _diagnose_opening(opening, layout, is_guessed, conventions):
            warn_once(warning, opening[0].line)

    rest = iter(sentences)
    for sentence in rest:
        if sentence.words and warn_if_tagged(sentence):
            yield sentence
            yield from rest
            return
        if layout.has_word_per_row and sentence.words:
            if not opening and _is_endless(sentence, layout):
                warn_once(LONG_SENTENCE_WARNING, sentence.start)
            if is_guessed:
                _warn_of_spaces_in_words(sentence, layout, warn_once)
        if len(opening) < MAX_SHAPE_LINES and _is_data(sentence, layout):
            text = "".join(sentence.lines[:1])[:MAX_SAMPLED_CHARACTERS]
            opening.append(_Excerpt(sentence.start, text, sentence.words[:MAX_CHECKED_WORDS]))
            if len(opening) in CHECKPOINTS:
                judge_opening()
        yield sentence
    judge_opening()


def _is_data(sentence: Sentence, layout: Layout) -> bool:
    """Return whether a sentence has words, and could not be a comment above a table."""
    is_comment = get_format(layout).has_sentence_per_line and is_non_data(sentence.lines[0])
    return bool(sentence.words) and not is_comment


def _is_endless(sentence: Sentence, layout: Layout) -> bool:
    """Return whether a table's sentence is very long, and nothing marks its end."""
    is_marked = (
        layout.sentence or layout.id_column or get_table(layout).is_break(sentence.lines[-1])
    )
    return len(sentence.words) > MAX_SENTENCE_ROWS and not is_marked


def _warn_of_spaces_in_words(
    sentence: Sentence, layout: Layout, warn_at: Callable[..., None]
) -> None:
    if get_format(layout).quotes_cells or layout.word != 1 or layout.names:
        return
    for word, line in zip(sentence.words, sentence.line_numbers()):
        if " " in word:
            remedy = f"for a sentence on each line, give {format_option('format', 'slash')}"
            warn_at(f"{quote(word)} has spaces, and is read as one word; {remedy}", line)


def _diagnose_opening(
    opening: Sequence[_Excerpt], layout: Layout, is_guessed: bool, conventions: TrainingConventions
) -> str | None:
    if layout.has_word_per_row:
        return get_format(layout).diagnose_word_column([word for x in opening for word in x.words])
    if not get_format(layout).has_sentence_per_line or not is_guessed or not opening:
        return None
    if _are_csv_rows(opening) or _are_even_rows(opening, conventions):
        cause = f"lines such as {quote(opening[0].text)} look like a table's rows"
        remedy = _suggest_table_option([(x.line, x.text) for x in opening], conventions)
        return f"{cause}, but each is tagged as a sentence; {remedy}"
    if is_untokenized([x.words for x in opening], conventions.knows):
        return describe_attached_punctuation()
    return None


def _are_csv_rows(opening: Sequence[_Excerpt]) -> bool:
    """Return whether a few lines in a row start as CSV would."""
    signs = "".join("," if re.match(CSV_ROW_START, x.words[0]) else " " for x in opening)
    return "," * MIN_EXAMPLES in signs


def _are_even_rows(opening: Sequence[_Excerpt], conventions: TrainingConventions) -> bool:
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


def _suggest_table_option(sample: Sample, conventions: TrainingConventions) -> str:
    """Return an option that reads one word from each line, with the first words that it reads."""
    for trial in TABLE_OPTIONS:
        with suppress(TaggerError):
            words = _read_words(sample, trial, conventions)
            if words and not any(" " in word or re.match(CSV_ROW_START, word) for word in words):
                examples = ", ".join(map(quote, words[:MIN_EXAMPLES]))
                ((option, value),) = trial.items()
                return f"to tag the words {examples} and so on, give {format_option(option, value)}"
    return f"see {MISREAD_PAGE}"


def _read_words(
    sample: Sample, trial: dict[str, Any], conventions: TrainingConventions
) -> list[str]:
    """Return the words that some options read from the lines, or none if any line has a fault."""
    options = check_file_options(**trial)
    layout = detect_untagged_layout(sample, options, conventions)
    sentences = list(get_format(apply_options(sample, layout, options)).read(sample, name=""))
    return [] if any(x.faults for x in sentences) else [w for x in sentences for w in x.words]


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
