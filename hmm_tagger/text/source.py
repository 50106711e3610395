"""Open one tagged file, and detect its layout."""

from __future__ import annotations

from itertools import chain, dropwhile, islice
from typing import Iterable, Iterator, NamedTuple

from ..errors import ReadError, UsageError, make_warner, warn
from ..formats.detect.other_forms import describe_unsupported_form
from ..formats.detect.rules import (
    EXPECTED_FORMS,
    choose_tagged_layout,
    is_slash_text,
    measure_joined_share,
)
from ..formats.detect.tables import detect_headed_table
from ..formats.diagnostics.sheets import warn_if_sorted, warn_of_two_tag_columns
from ..formats.penn import Penn
from ..formats.registry import get_format
from ..formats.rows import SCORED_SHEET_COLUMNS, join_tag, split_tag
from ..paths import Path, display_name
from .format import Format
from .layout import FileOptions, Layout
from .lines import Line, read_lines
from .sample import (
    MAJORITY,
    MAX_SAMPLE_LINES,
    MAX_SHORT_FILE_LINES,
    Sample,
    is_nearly_all,
    select_data_lines,
)
from .sentences import (
    Sentence,
    TagSet,
    TooManyTagsError,
    is_blank,
    is_joined_line,
    is_markup,
    split_tokens,
)

MAX_HEADER_LINES = 2  # a spreadsheet may put `sep=;` above the header


class Source(NamedTuple):
    """An open tagged file whose layout is known."""

    name: str
    layout: Layout
    lines: Iterable[Line]
    sample: Sample = ()
    options: FileOptions = FileOptions()
    unsupported_format: str = ""  # why the file cannot be read, if no option would help
    tag_parts: int = 1  # how many parts each tag must have, if one column holds joined tags

    def sentences(self, tags: TagSet) -> Iterator[Sentence]:
        """Yield the sentences that have words or faults."""
        if self.unsupported_format:
            yield from self._report_each_line()
            return
        sentences = get_format(self.layout).read(self.lines, self.name)
        for sentence in warn_if_sorted(sentences, self.layout, self.name):
            if self.tag_parts > 1:  # a person may type ADV for ADV+_
                sentence.tags[:] = (join_tag(split_tag(x, self.tag_parts)) for x in sentence.tags)
            try:
                sentence.tags[:] = map(tags.__getitem__, sentence.tags)
            except (ReadError, TooManyTagsError) as error:
                line = sentence.line_of([tag in tags for tag in sentence.tags].index(False))
                if isinstance(error, TooManyTagsError):
                    raise TooManyTagsError(str(error), self.name, line) from None
                sentence.faults.append((line, error))
            if sentence.words or sentence.faults:
                yield sentence

    def _report_each_line(self) -> Iterator[Sentence]:
        """Yield a fault for each line of a form that cannot be read."""
        for number, line in self.lines:
            if words := split_tokens(line):
                fault = number, ReadError(self.unsupported_format, EXPECTED_FORMS)
                yield Sentence.at(number)._replace(words=words, faults=[fault])


def open_source(
    path: Path, options: FileOptions, trained: Layout | None = None, may_be_output_csv: bool = False
) -> Source:
    """Open a tagged file, and detect its layout.

    DEV, or a file in a folder, may be CSV that `run` wrote. With `may_be_output_csv`, such a file
    is read by its header, and the options that do not fit it are ignored.
    """
    lines = read_lines(path, options.encoding)
    header = list(islice(lines, MAX_HEADER_LINES)) if may_be_output_csv else []
    name, lines = display_name(path), chain(header, lines)
    layout = detect_headed_table(header, FileOptions(), None)
    if not (layout and get_format(layout).is_sheet):
        return make_source(name, lines, options, trained)
    source = make_source(name, lines, _fit_options_to_sheet(options, layout), trained)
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


def make_source(
    name: str,
    lines: Iterable[Line],
    options: FileOptions,
    trained: Layout | None,
    is_tagger_output: bool = False,
) -> Source:
    """Detect the layout of some tagged lines. See `choose_tagged_layout` for the arguments."""
    lines = dropwhile(lambda line: is_blank(line[1]), lines)
    sample = list(islice(lines, MAX_SAMPLE_LINES))
    lines = chain(sample, lines)
    if not sample:
        return Source(name, Layout(), [])
    options = with_trained_separator(sample, options, trained)
    is_plain = options.format in ("slash", "vertical") or is_slash_text(sample, options)
    if not is_plain and (form := describe_unsupported_form(sample)):
        return Source(name, Layout(), lines, unsupported_format=form)
    try:
        layout = choose_tagged_layout(sample, options, name, trained, is_tagger_output)
    except UsageError as error:  # the options may suit the other files
        raise UsageError(str(error), name) from None
    if options.format == "auto":
        _warn_of_stray_line(sample, get_format(layout), name)
    if not (is_tagger_output or options.tags):
        warn_of_two_tag_columns(sample, layout, make_warner(name))
    return Source(name, layout, lines, sample, options)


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
