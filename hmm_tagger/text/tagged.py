"""The reading of tagged text from a file or a folder."""

from __future__ import annotations

import os
from collections import Counter
from itertools import chain, dropwhile, islice
from operator import itemgetter
from typing import Callable, Iterable, Iterator, List, NamedTuple, Tuple

from ..errors import TaggerError, UsageError, format_option, make_warner, quote, warn
from ..paths import Path, display_name, list_files
from .detect.formats import (
    CONVERSION_ADVICE,
    READABLE_FORMS,
    choose_tagged_layout,
    describe_unsupported_form,
    is_slash_text,
    measure_joined_share,
)
from .detect.sample import MAJORITY, SAMPLE_LINES, Sample, select_data_lines
from .detect.tables import detect_headed_table
from .diagnostics.sheets import warn_if_sorted, warn_of_two_tag_columns
from .diagnostics.suggested_options import suggest_options
from .diagnostics.tagged_text import (
    UNMARKED_WARNING,
    diagnose_corpus,
    diagnose_sentence_marks,
    has_wrapped_sentences,
    warn_of_misspelt_tags,
    warn_of_stray_line,
)
from .layout import CONFIDENCE, ROW_NUMBER, SHEET, FileOptions, Layout
from .lines import Line, read_lines
from .readers import read_sentences
from .rows import join_tag, split_tag
from .sentences import (
    MAX_TAGS,
    Fault,
    FaultLog,
    MultiwordSentence,
    Sentence,
    TagSet,
    TooManyTagsError,
    is_blank,
    split_tokens,
)

Report = Callable[[str], None]  # receives progress messages

SHEET_COLUMNS = (*SHEET.names, CONFIDENCE, ROW_NUMBER)  # those that `run` writes
MAX_CORPUS_TOKENS = 20_000_000
MAX_HEADER_LINES = 2  # a spreadsheet may put `sep=;` above the header
SENTENCES_PER_REPORT = 2000


class TaggedCorpus(List[List[Tuple[str, str]]]):
    """A list of sentences that remembers its file's name and layout."""

    layout = Layout()
    name: str | None = None


class Source(NamedTuple):
    """An open tagged file whose layout is known."""

    name: str
    layout: Layout
    lines: Iterable[Line]
    sample: Sample = ()
    options: FileOptions = FileOptions()
    foreign: str = ""  # what the file is, if it is a form that we cannot read
    tag_parts: int = 1  # how many parts each tag must have, if one column holds joined tags

    def sentences(self, tags: TagSet) -> Iterator[Sentence]:
        """Yield the sentences that have words or faults."""
        if self.foreign:
            yield from self._report_each_line()
            return
        sentences = read_sentences(self.lines, self.layout, self.name)
        for sentence in warn_if_sorted(sentences, self.layout, self.name):
            if self.tag_parts > 1:  # a person may type ADV for ADV+_
                sentence.tags[:] = (join_tag(split_tag(x, self.tag_parts)) for x in sentence.tags)
            try:
                sentence.tags[:] = map(tags.__getitem__, sentence.tags)
            except TaggerError as error:
                line = sentence.line_of([tag in tags for tag in sentence.tags].index(False))
                if isinstance(error, TooManyTagsError):
                    raise TooManyTagsError(str(error), self.name, line) from None
                sentence.faults.append((line, str(error)))
            if sentence.words or sentence.faults:
                yield sentence

    def _report_each_line(self) -> Iterator[Sentence]:
        """Yield a fault for each line, so that a stray file in a folder can be left out."""
        for number, line in self.lines:
            if words := split_tokens(line):
                fault = number, f"{self.foreign}; {CONVERSION_ADVICE}"
                yield Sentence.at(number)._replace(words=words, faults=[fault])

    def _remedy(self, is_mostly_bad: bool) -> str:
        """Return advice on how to read this file, or "" if there is none."""
        if self.foreign:
            return ""
        found = suggest_options(self, is_mostly_bad)
        is_untagged = is_mostly_bad and self.layout.format == "slash"
        return found or (f"give tagged text: {READABLE_FORMS}" if is_untagged else "")

    def count_faults(self, layout: Layout) -> FaultLog:
        """Read the whole file again, in another layout. Of a pipe, only the sample is left."""
        lines: Iterable[Line] = self.sample
        if os.path.isfile(self.name):
            lines = read_lines(self.name, self.options.encoding, "latin-1")
        trial, faults = self._replace(layout=layout, lines=lines), FaultLog(skip=True)
        for sentence in trial.sentences(TagSet()):
            trial.accept(sentence, faults)
        return faults

    def accept(self, sentence: Sentence, faults: FaultLog) -> bool:
        """Count a sentence in the log, and return whether it was read without a fault."""
        if not sentence.faults:
            faults.keep(len(sentence.words))
            return True
        line, cause = sentence.faults[0]
        size = max(len(sentence.words), len(sentence.faults))
        faults.lose(size, Fault(cause, self.name, line, self._remedy))
        return False


def open_source(
    path: Path, options: FileOptions, trained: Layout | None = None, may_be_sheet: bool = False
) -> Source:
    """Open a tagged file, and detect its layout.

    With `may_be_sheet`, the options describe a corpus that our own CSV may have joined.
    """
    lines = read_lines(path, options.encoding)
    header = list(islice(lines, MAX_HEADER_LINES)) if may_be_sheet else []
    name, lines = display_name(path), chain(header, lines)
    layout = detect_headed_table(header, FileOptions(), None)
    if not (layout and layout.is_sheet):
        return make_source(name, lines, options, trained)
    source = make_source(name, lines, _fit_options_to_sheet(options, layout), trained)
    return source if source.options.tags else source._replace(tag_parts=len(options.tags))


def _fit_options_to_sheet(options: FileOptions, sheet: Layout) -> FileOptions:
    """Return only the options that name a column of the sheet, or number one that was added."""
    columns = {
        *sheet.names,
        *(i for i, name in enumerate(sheet.names, 1) if name not in SHEET_COLUMNS),
    }
    word = options.word if options.word in columns else None
    tags = options.tags if columns.issuperset(options.tags) else ()
    return options._replace(format="auto", separator=None, word=word, tags=tags)


def _warn_of_unread_corrections(sheet: Source, options: FileOptions) -> None:
    """Warn if a sheet lacks the user's column of tags, and has another that a person added."""
    added = [name for name in sheet.layout.names if name and name not in SHEET_COLUMNS]
    if options.tags and not sheet.options.tags and added:
        wanted = ",".join(map(str, options.tags))
        cause = f"the tags are read from the column tag, as there is no column {wanted}"
        remedy = f"if they are in {' or '.join(added)}, copy them into tag"
        warn(f"{cause}; {remedy}", sheet.name, sheet.layout.header)


def make_source(
    name: str,
    lines: Iterable[Line],
    options: FileOptions,
    trained: Layout | None,
    ours: bool = False,
) -> Source:
    """Detect the layout of some tagged lines. See `choose_tagged_layout` for the arguments."""
    lines = dropwhile(lambda line: is_blank(line[1]), lines)
    sample = list(islice(lines, SAMPLE_LINES))
    lines = chain(sample, lines)
    if not sample:
        return Source(name, Layout(), [])
    options = with_trained_separator(sample, options, trained)
    is_plain = options.format in ("slash", "vertical") or is_slash_text(sample, options)
    if not is_plain and (form := describe_unsupported_form(sample, tagged=True)):
        return Source(name, Layout(), lines, foreign=form)
    try:
        layout = choose_tagged_layout(sample, options, name, trained, ours)
    except UsageError as error:  # the options may suit the other files
        raise UsageError(str(error), name) from None
    if options.format == "auto":
        warn_of_stray_line(sample, layout, name)
    if not (ours or options.tags):
        warn_of_two_tag_columns(sample, layout, make_warner(name))
    return Source(name, layout, lines, sample, options)


def with_trained_separator(
    sample: Sample, options: FileOptions, trained: Layout | None
) -> FileOptions:
    """Return the options with the model's separator, if it is unusual and the text uses it."""
    is_unusual = trained and trained.joined and trained.separator not in "/_ "
    if options.separator or options.imply_table or not (trained and is_unusual):
        return options
    is_used = measure_joined_share(select_data_lines(sample), trained.separator) > MAJORITY
    return options._replace(separator=trained.separator) if is_used else options


def read_corpus(
    path: Path, options: FileOptions, report: Report = lambda message: None, is_dev: bool = False
) -> TaggedCorpus:
    """Return the sentences of a tagged file or folder, and warn of anything that looks misread."""
    files = list_files(path)
    corpus, faults, tags = TaggedCorpus(), FaultLog(options.skip_bad), TagSet()
    corpus.name, unmarked, gap = display_name(path), None, None
    sheets = []
    sizes: list[tuple[Layout, int]] = []  # the layout and the tokens of each file
    shared: dict[tuple[str, str], tuple[str, str]] = {}  # one object for each pair saves memory
    places: dict[str, tuple[str, int]] = {}  # where each tag first occurs
    try:
        for file in files:
            source = open_source(file, options, may_be_sheet=is_dev or len(files) > 1)
            before = faults.kept
            if source.layout.is_sheet:
                sheets.append(source)
            unmarked = unmarked or _diagnose_sentence_ends(source)
            for sentence in source.sentences(tags):
                if source.accept(sentence, faults):
                    if "_" in tags and not gap:
                        gap = _find_gap(sentence, source)
                    if not all(map(places.__contains__, sentence.tags)):
                        for tag, line in zip(sentence.tags, sentence.line_numbers()):
                            places.setdefault(tag, (source.name, line))
                    pairs = list(zip(sentence.words, sentence.tags))
                    pairs = list(map(shared.setdefault, pairs, pairs))
                    corpus.append(
                        MultiwordSentence(pairs, sentence.ranges) if sentence.ranges else pairs
                    )
                    check_corpus_size(faults.kept, source.name, sentence.start)
                    if len(corpus) % SENTENCES_PER_REPORT == 0:
                        report(f"reading: {faults.kept:,} tokens")
            sizes.append((source.layout, faults.kept - before))
    except TooManyTagsError as error:
        warning = diagnose_corpus(corpus, source.layout)
        cause = f"over {MAX_TAGS:,} different tags, and {warning}"
        raise (TaggerError(cause, error.path, error.line) if warning else error) from None
    faults.report()
    corpus.layout = _choose_corpus_layout(sizes)
    if corpus.layout.is_sheet and not is_dev:
        options.apply(corpus.layout)  # there is no other corpus, so refuse options that do not fit
    for sheet in sheets:
        _warn_of_unread_corrections(sheet, options)
    if set(tags) == {"_"} and corpus.layout.format == "conllu":
        raise TaggerError(f"the tags are all _; change {format_option('tag_column')}", corpus.name)
    if gap and "feats" not in (corpus.layout.name(corpus.layout.tags), *options.tags):
        warn(*gap)
    if unmarked:
        warn(*unmarked)
    if warning := diagnose_sentence_marks(corpus, corpus.layout):
        warn(warning, corpus.name)
    if warning := diagnose_corpus(corpus, corpus.layout):
        warn(warning, corpus.name)
    else:  # slips matter only if the column really holds tags
        warn_of_misspelt_tags(corpus, places)
    return corpus


def _diagnose_sentence_ends(source: Source) -> tuple[str, str] | None:
    """Return a warning, with its file, if sentences may not end where they were taken to."""
    if source.options.format == "auto" and has_wrapped_sentences(source.sample, source.layout):
        cause = "each line is read as a sentence, but the sentences seem to span lines"
        return f"{cause}; if they do, give {format_option('format', 'penn')}", source.name
    return (UNMARKED_WARNING, source.name) if source.layout.stops else None


def _choose_corpus_layout(sizes: list[tuple[Layout, int]]) -> Layout:
    """Return the layout of the largest file in the format with the most tokens.

    Our own CSV counts only if there is nothing else, since it holds corrections to the corpus.
    """
    sizes = [(layout, n) for layout, n in sizes if n and not layout.is_sheet] or sizes
    tokens: Counter[tuple[str, str]] = Counter()
    for layout, n in sizes:
        tokens[layout.format, layout.separator] += n
    largest_first = (layout for layout, _ in sorted(sizes, key=itemgetter(1), reverse=True))
    return max(largest_first, key=lambda x: tokens[x.format, x.separator], default=Layout())


def _find_gap(sentence: Sentence, source: Source) -> tuple[str, str, int] | None:
    """Return a warning, with its file and line, if a word has only the placeholder _ for a tag.

    In FEATS, _ is a value, so the caller must not give that warning.
    """
    for i, (word, tag) in enumerate(zip(sentence.words, sentence.tags)):
        if tag == "_" and any(map(str.isalnum, word)):
            cause = f"words such as {quote(word)} look untagged, and _ is read as their tag"
            return f"{cause}; tag them, or remove their sentences", source.name, sentence.line_of(i)
    return None


def check_corpus_size(size: int, name: str | None = None, line: int | None = None) -> None:
    """Refuse a corpus that has too many tokens to hold in memory."""
    if size > MAX_CORPUS_TOKENS:
        raise TaggerError(
            f"the corpus has over {MAX_CORPUS_TOKENS:,} tokens; use less of it", name, line
        )
