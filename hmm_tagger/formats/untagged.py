"""Read a text to be tagged whose format has to be detected."""

from __future__ import annotations

from typing import Iterable, Iterator

from ..errors import TaggerError, format_option, warn
from ..text.diagnostics.tagged_text import NO_BREAKS_WARNING
from ..text.diagnostics.untagged_text import Advice, TextChecks
from ..text.format import UntaggedText
from ..text.layout import FileOptions, Layout, TrainingConventions
from ..text.lines import LineStream
from ..text.sentences import Sentence
from ..text.untagged import GivenTagOptions
from .detect.guess import guess_layout
from .diagnostics.sheets import warn_if_sorted
from .diagnostics.untagged_text import RowChecks, check_guess, suggest_table_option
from .given_tags import reuse_tag_column
from .kept_tags import TagKeeper
from .registry import get_format, get_table


def read_any_text(
    stream: LineStream,
    options: FileOptions,
    conventions: TrainingConventions,
    given: GivenTagOptions,
    advice: Advice,
) -> UntaggedText:
    """Guess the layout of a text, read its sentences, and check them as they go by."""
    name = stream.name
    guess = guess_layout(stream, options, conventions, given.keep)
    advice = check_guess(guess, options, conventions, given.keep, advice, name)
    layout = guess.layout._replace(has_bom=stream.has_bom)
    if given.keep:
        layout = reuse_tag_column(guess.lines, layout, options, given.columns)
    if layout.splits_at_punctuation:
        warn(NO_BREAKS_WARNING, name)

    format = get_format(layout)
    is_guessed_table = options.are_guessed and layout.has_word_per_row
    sentences = _refuse_faults(format.read(stream, name), layout, is_guessed_table, name)
    sentences = iter(warn_if_sorted(sentences, layout, name))
    if given.keep:
        sentences = TagKeeper(format, given.columns, conventions, guess.lines, name).keep(sentences)

    text = UntaggedText(name, format, sentences)
    kind = RowChecks if layout.has_word_per_row else TextChecks
    checks = kind(text, conventions, given, advice, suggest_table_option)
    return text._replace(sentences=checks.watch())


def _refuse_faults(
    sentences: Iterable[Sentence], layout: Layout, is_guessed_table: bool, name: str
) -> Iterator[Sentence]:
    """Yield the sentences, but stop at a fault, or at a row where tagging would lose text."""
    table = get_table(layout)
    for sentence in sentences:
        for line, error in sentence.faults:
            raise TaggerError(str(error), name, line)
        for i, place in enumerate(sentence.places if is_guessed_table else ()):
            if table.would_lose_text(sentence.lines[place]):
                cause = "the first lines look like a table, but this one does not fit it"
                remedy = f"fix it, or give {format_option('format', 'slash')} for a sentence a line"
                raise TaggerError(f"{cause}; {remedy}", name, sentence.line_of(i))
        yield sentence
