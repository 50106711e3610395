"""Check a text to be tagged whose format was detected, and may be a table."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Any

from ...errors import MISREAD_PAGE, TaggerError, format_option, quote, warn
from ...text.diagnostics.already_tagged import advise_keeping
from ...text.diagnostics.untagged_text import CSV_ROW_START, Advice, TextChecks
from ...text.layout import SLASH, FileOptions, Layout, TrainingConventions, check_file_options
from ...text.sample import MAX_TITLE_LINES, MIN_EXAMPLES, Sample, is_mostly, select_data_lines
from ...text.sentences import Sentence
from ..detect.columns import holds_tags
from ..detect.guess import Guess, expects_sentences, find_rows
from ..detect.other_forms import name_document_form
from ..detect.rules import apply_options, detect_untagged_layout, refuse_title
from ..detect.tables import parse_header
from ..registry import get_format, get_table, split_rows
from .columns import LONG_SENTENCE_WARNING, MAX_SENTENCE_ROWS

TABLE_OPTIONS: list[dict[str, Any]] = [
    {"format": "vertical"},
    {"word_column": 1},
    {"format": "csv"},
]


def check_guess(
    guess: Guess,
    options: FileOptions,
    conventions: TrainingConventions,
    keep_tags: bool,
    advice: Advice,
    name: str,
) -> Advice:
    """Check the lines that a layout was guessed from. Return what later warnings may advise."""
    layout, opening = guess.layout, guess.lines[: guess.opening_size]
    if guess.rejected and _is_full_of_tags(opening, guess.rejected, conventions):
        remedy = f"if it is a table, give {format_option('format', 'vertical')}"
        warn(f"this text looks already tagged, but is read as sentences; {remedy}", name, 1)
        advice = Advice()

    sample = guess.lines[: guess.opening_size + MAX_TITLE_LINES]
    is_sentences = get_format(layout).has_sentence_per_line
    is_expected = is_sentences and expects_sentences(options, conventions)
    if options.format != SLASH and (not is_expected or _has_table_below_title(guess.lines)):
        refuse_title(sample, layout, conventions, name)
    if is_sentences and advice.format and (form := name_document_form(select_data_lines(sample))):
        warn(f"this is {form}, whose markup will be tagged too; take its text out first", name)
    if not keep_tags and _is_full_of_tags(sample, layout, conventions):
        remedy = advise_keeping() if advice.keep_tags else ""
        warn(f"this text looks already tagged, and only its words are read{remedy}", name, 1)
        advice = advice._replace(keep_tags=False)
    return advice


def _is_full_of_tags(sample: Sample, layout: Layout, conventions: TrainingConventions) -> bool:
    """Return whether a text is Penn text, or a table that has the model's tags already."""
    format = get_format(layout)
    if layout.has_inline_tags or format.has_standard_columns:
        return format.is_always_tagged
    column, *_ = layout.tags or [layout.word + 1]
    return holds_tags(split_rows(sample, layout), column, conventions.tags)


def _has_table_below_title(lines: Sample) -> bool:
    """Return whether one of the first few lines is a header, with only its rows below it."""
    for i, (number, line) in enumerate(lines[: 2 * MAX_TITLE_LINES], 1):
        if header := parse_header(line, FileOptions(), None):
            rows = list(find_rows(lines[i:], header._replace(preamble=number)))
            widths = {len(row.split(header.separator)) for row in rows}
            return widths == {len(header.names)} and not is_mostly(" " in row for row in rows)
    return False


class RowChecks(TextChecks):
    """The checks on a text that has a word in each row."""

    def check_sentence(self, sentence: Sentence) -> None:
        if not self.opening and self._is_endless(sentence):
            self.warn(LONG_SENTENCE_WARNING, sentence.start)
        if self.advice.format:
            self._warn_of_spaces_in_words(sentence)
        super().check_sentence(sentence)

    def _is_endless(self, sentence: Sentence) -> bool:
        """Return whether a sentence is very long, and nothing marks its end."""
        layout = self.format.layout
        if layout.sentence or layout.id_column or get_table(layout).is_break(sentence.lines[-1]):
            return False
        return len(sentence.words) > MAX_SENTENCE_ROWS

    def _warn_of_spaces_in_words(self, sentence: Sentence) -> None:
        layout = self.format.layout
        if self.format.quotes_cells or layout.word != 1 or layout.names:
            return
        for word, line in zip(sentence.words, sentence.line_numbers()):
            if " " in word:
                remedy = f"for a sentence on each line, give {format_option('format', 'slash')}"
                self.warn(f"{quote(word)} has spaces, and is read as one word; {remedy}", line)

    def diagnose_opening(self) -> str | None:
        return self.format.diagnose_word_column([word for x in self.opening for word in x.words])


def suggest_table_option(sample: Sample, conventions: TrainingConventions) -> str:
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
