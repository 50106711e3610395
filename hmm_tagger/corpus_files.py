"""Read TRAIN or DEV, from a file or a folder.

This is where a reader is chosen. Plain word/TAG text needs only `text/`, so `formats/` is imported
in the functions that meet anything else.
"""

from __future__ import annotations

from .paths import Path, display_name, list_files
from .text.diagnostics.folder_checks import is_tagged_text, report_other_files
from .text.layout import FileOptions, Layout
from .text.lines import read_lines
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
    others = []
    for path in paths:
        source = open_source(path, options, may_be_sheet=True)
        if is_tagged_text(source):
            reader.read(source)
        else:
            others.append(path)
    if reader.corpus and others:
        return report_other_files(list(map(display_name, others)), name, options.skip_bad)
    for path in others:  # their faults will say why nothing can be read, and which option may help
        reader.read(open_source(path, options, may_be_sheet=True))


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
