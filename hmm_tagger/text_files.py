"""Read a text to be tagged, and lay it out for its tags.

This is where a reader and a writer are chosen. A sentence on each line needs only `text/`, so
`formats/` is imported in the functions that meet anything else.
"""

from __future__ import annotations

from typing import Iterator, NamedTuple

from .paths import Path
from .text.diagnostics.untagged_text import Advice, TextChecks
from .text.format import OutputFormat, OutputOptions, UntaggedText
from .text.layout import SLASH, FileOptions, TrainingConventions
from .text.lines import LineStream
from .text.sample import Sample
from .text.sentences import Sentence
from .text.slash import SlashText
from .text.untagged import GivenTagOptions, has_plain_sentences


def read_untagged(
    path: Path,
    options: FileOptions,
    conventions: TrainingConventions,
    given: GivenTagOptions | None = None,
) -> UntaggedText:
    """Open a text to be tagged. Its sentences are checked as they are read.

    `given` is None for the text of --raw, whose warnings must not advise the options of `run`.
    """
    advice = Advice(format=options.format == "auto", keep_tags=True) if given else Advice()
    given = given or GivenTagOptions()
    stream = LineStream(path, options.encoding)
    if given.keep or not has_plain_sentences(stream, options, conventions):
        from .formats.untagged import read_any_text

        return read_any_text(stream, options, conventions, given, advice)

    format = SlashText(conventions.slash._replace(tagged=False))
    text = UntaggedText(stream.name, format, format.read(stream, stream.name))
    checks = TextChecks(text, conventions, given, advice, _suggest_table_option)
    return text._replace(sentences=checks.watch())


def _suggest_table_option(sample: Sample, conventions: TrainingConventions) -> str:
    from .formats.diagnostics.untagged_text import suggest_table_option

    return suggest_table_option(sample, conventions)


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
