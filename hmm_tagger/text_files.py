"""Read a text to be tagged, and lay it out for its tags, each by the format that it has."""

from __future__ import annotations

from typing import Iterator, NamedTuple

from .text.format import OutputFormat, OutputOptions, UntaggedText
from .text.layout import SLASH, TrainingConventions
from .text.sentences import Sentence
from .text.slash import SlashText


class Output(NamedTuple):
    """A text that is laid out as it will be written, but has no tags yet."""

    format: OutputFormat
    opening: str  # what comes before the first sentence
    sentences: Iterator[Sentence]


def get_output_class(name: str) -> type[OutputFormat]:
    """Return the class that writes the format with this name."""
    if name == SLASH:
        return SlashText
    from .formats.registry import TABLES

    return TABLES[name]


def lay_out(text: UntaggedText, options: OutputOptions, conventions: TrainingConventions) -> Output:
    """Return the text in the format of OUT. It keeps its own lines if that format is its own."""
    read = text.format
    kind = get_output_class(options.format or read.output_format)
    output = read if isinstance(read, kind) and read.can_keep_lines(options) else None
    is_new = output is None
    output = (output or kind.create(conventions)).prepare_output(read, options, conventions)

    has_scores = options.n_best or options.confidence
    is_rewritten = is_new or (has_scores and output.holds_n_best)
    sentences = read.watch_dropped_cells(text, options, is_rewritten, conventions.tags)
    if is_new:
        sentences = output.convert(text._replace(sentences=sentences))
    if options.confidence:
        output, sentences = output.add_confidence_columns(sentences)
    return Output(output, output.begin_file(options, is_new), sentences)
