"""Open a tagged file whose format has to be detected."""

from __future__ import annotations

from typing import Iterable, Iterator

from ..errors import ReadError, UsageError, make_warner, warn
from ..text.format import Format
from ..text.layout import FileOptions, Layout
from ..text.lines import Line
from ..text.sample import MAJORITY, MAX_SHORT_FILE_LINES, Sample, is_nearly_all, select_data_lines
from ..text.sentences import Sentence, is_blank, is_joined_line, is_markup, split_tokens
from ..text.slash import SlashText, is_slash_text, measure_joined_share
from ..text.source import Source, take_sample
from .detect.other_forms import describe_unsupported_form
from .detect.rules import EXPECTED_FORMS, choose_tagged_layout
from .detect.tables import detect_headed_table
from .diagnostics.sheets import warn_if_sorted, warn_of_two_tag_columns
from .penn import Penn
from .registry import get_format
from .rows import SCORED_SHEET_COLUMNS, join_tag, split_tag

MAX_HEADER_LINES = 2  # a spreadsheet may put `sep=;` above the header


class _DetectedSource(Source):
    """A file that may be a sheet, in which a person may have sorted the rows or typed the tags."""

    def read(self) -> Iterator[Sentence]:
        for sentence in warn_if_sorted(super().read(), self.layout, self.name):
            if self.tag_parts > 1:  # a person may type ADV for ADV+_
                sentence.tags[:] = (join_tag(split_tag(x, self.tag_parts)) for x in sentence.tags)
            yield sentence


class _UnreadableForm(SlashText):
    """A form that no option can read, so that each line is a fault."""

    is_readable = False

    def __init__(self, cause: str) -> None:
        super().__init__(Layout())
        self.cause = cause

    def read(self, lines: Iterable[Line], name: str) -> Iterator[Sentence]:
        for number, line in lines:
            if words := split_tokens(line):
                fault = number, ReadError(self.cause, EXPECTED_FORMS)
                yield Sentence.at(number)._replace(words=words, faults=[fault])


def make_source(
    name: str,
    lines: Iterable[Line],
    options: FileOptions,
    trained: Layout | None = None,
    is_tagger_output: bool = False,
) -> Source:
    """Detect the layout of some tagged lines. See `choose_tagged_layout` for the arguments."""
    sample, lines = take_sample(lines)
    if not sample:
        return Source(name, SlashText(Layout()), [])
    options = with_trained_separator(sample, options, trained)
    is_plain = options.format in ("slash", "vertical") or is_slash_text(sample, options)
    if not is_plain and (cause := describe_unsupported_form(sample)):
        return Source(name, _UnreadableForm(cause), lines)
    try:
        layout = choose_tagged_layout(sample, options, name, trained, is_tagger_output)
    except UsageError as error:  # the options may suit the other files
        raise UsageError(str(error), name) from None
    if options.format == "auto":
        _warn_of_stray_line(sample, get_format(layout), name)
    if not (is_tagger_output or options.tags):
        warn_of_two_tag_columns(sample, layout, make_warner(name))
    return _DetectedSource(name, get_format(layout), lines, sample, options)


def make_sheet_or_source(name: str, lines: Iterable[Line], options: FileOptions) -> Source:
    """Detect the layout of DEV, or of a file in a folder, which may be CSV that `run` wrote.

    Such a sheet is read by its header, and the options that do not fit it are ignored.
    """
    sample, lines = take_sample(lines)
    header = [(number, line) for number, line in sample if number <= MAX_HEADER_LINES]
    layout = detect_headed_table(header, FileOptions(), None)
    if not (layout and get_format(layout).is_sheet):
        return make_source(name, lines, options)
    source = make_source(name, lines, _fit_options_to_sheet(options, layout))
    return source if source.options.tags else source._replace(tag_parts=len(options.tags))


def _fit_options_to_sheet(options: FileOptions, sheet: Layout) -> FileOptions:
    """Return only the options that name a column of the sheet, or number one that was added."""
    columns = {
        *sheet.names,
        *(i for i, name in enumerate(sheet.names, 1) if name not in SCORED_SHEET_COLUMNS),
    }
    word = options.word if options.word in columns else None
    tags = options.tags if columns.issuperset(options.tags) else ()
    return options._replace(format="auto", separator=None, word=word, tags=tags)


def with_trained_separator(
    sample: Sample, options: FileOptions, trained: Layout | None
) -> FileOptions:
    """Return the options with the model's separator, if it is unusual and the text uses it."""
    is_unusual = trained and trained.has_inline_tags and trained.separator not in "/_ "
    if options.separator or options.imply_table or not (trained and is_unusual):
        return options
    is_used = measure_joined_share(select_data_lines(sample), trained.separator) > MAJORITY
    return options._replace(separator=trained.separator) if is_used else options


def _warn_of_stray_line(sample: Sample, format: Format, name: str) -> None:
    """Warn if a few lines, unlike all the others, have decided where every sentence ends."""
    lines = [(n, line) for n, line in sample if not (is_blank(line) or is_markup(line))]
    if format.has_sentence_per_line:
        are_usual = [len(split_tokens(line)) == 1 for _, line in lines]
        cause = "this line has several tokens, so every line is read as a sentence"
        remedy = "if the file has a token a line, give each its own"
    elif isinstance(format, Penn) and not format.has_trees:
        are_usual = [is_joined_line(line, format.layout.separator) for _, line in lines]
        cause = "this line makes the file Penn text, whose sentences may span lines"
        remedy = "if each line is a sentence, tag or remove it"
    else:
        return
    if len(lines) > MAX_SHORT_FILE_LINES and is_nearly_all(are_usual) and not all(are_usual):
        number, _ = lines[are_usual.index(False)]
        warn(f"{cause}; {remedy}", name, number)
