"""Read TRAIN or DEV, from a file or a folder.

This is where a reader is chosen. Plain word/TAG text needs only `text/`, so `formats/` is imported
in the functions that meet anything else.
"""

from __future__ import annotations

from .errors import NotTextError
from .paths import Path, display_name, list_files
from .text.diagnostics.folder_checks import (
    find_format_of_opening,
    is_tagged_text,
    report_other_files,
)
from .text.layout import FileOptions, Layout
from .text.lines import peek_at_lines, read_lines
from .text.sample import MAX_SHAPE_LINES, Sample
from .text.slash import SlashText, is_plain_corpus
from .text.source import Source, take_sample
from .text.tagged import CorpusReader, Report, TaggedCorpus


def read_corpus(
    path: Path, options: FileOptions, report: Report = lambda message: None, is_dev: bool = False
) -> TaggedCorpus:
    """Return the sentences of a tagged file or folder, and warn of anything that looks misread."""
    paths, reader = list_files(path), CorpusReader(options, report, _suggest_remedy)
    if len(paths) == 1:
        reader.read(open_source(paths[0], options, may_be_sheet=is_dev))
    else:
        _read_folder(reader, paths, options, display_name(path))
    corpus = reader.finish(display_name(path))

    _check_sheets(reader, options, is_dev)
    reader.warn_if_misread()
    return corpus


def open_source(path: Path, options: FileOptions, may_be_sheet: bool) -> Source:
    """Open a tagged file. With `may_be_sheet`, CSV that `run` wrote is read by its own header."""
    name = display_name(path)
    sample, lines = take_sample(read_lines(path, options.encoding))
    if not sample:
        return Source(name, SlashText(Layout()), lines)
    if is_plain_corpus(sample, options):
        return Source(name, SlashText(Layout(markup=True)), lines, sample, options)

    from .formats.source import make_sheet_or_source, make_source

    if may_be_sheet:
        return make_sheet_or_source(name, lines, options)
    return make_source(name, lines, options)


def _read_folder(reader: CorpusReader, paths: list[Path], options: FileOptions, name: str) -> None:
    """Read the files that are tagged text, and report the others."""
    openings: dict[Path, Sample] = {}  # the first lines of each file that does not look tagged
    for path in paths:
        try:
            source = open_source(path, options, may_be_sheet=True)
        except NotTextError as error:
            if not options.skip_bad:
                raise
            lines_before = min((error.line or 1) - 1, MAX_SHAPE_LINES)
            openings[path] = peek_at_lines(path, lines_before, options.encoding) or []
            continue
        if is_tagged_text(source):
            reader.read(source)
        else:
            openings[path] = source.sample[:MAX_SHAPE_LINES]

    if not reader.corpus:  # the faults will say why nothing can be read, and which option may help
        for path in openings:
            reader.read(open_source(path, options, may_be_sheet=True))
        return
    formats, others = [reader.choose_format(), SlashText(Layout(markup=True))], []
    for path, opening in openings.items():
        # A file whose annotation stops early is still tagged text, with faults.
        if format := find_format_of_opening(opening, formats, reader.tags):
            reader.read(open_source(path, options, may_be_sheet=True)._replace(format=format))
        else:
            others.append(display_name(path))
    reader.sort_files(list(map(display_name, paths)))
    if others:
        report_other_files(others, name, options.skip_bad)


def _suggest_remedy(source: Source, is_mostly_bad: bool) -> str:
    from .formats.diagnostics.suggested_options import suggest_remedy

    return suggest_remedy(source, is_mostly_bad)


def _check_sheets(reader: CorpusReader, options: FileOptions, is_dev: bool) -> None:
    """Check the options that were ignored, because they did not fit CSV that `run` wrote."""
    format = reader.choose_format()
    if format.is_sheet and not is_dev:
        format.apply_options(options)  # there is no other corpus, so they have to fit
    for source in (file.source for file in reader.files):
        if source.format.is_sheet and options.tags and not source.options.tags:
            from .formats.diagnostics.sheets import warn_of_unread_corrections

            warn_of_unread_corrections(source.layout, options.tags, source.name)
