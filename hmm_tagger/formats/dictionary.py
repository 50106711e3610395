"""Read a tag dictionary, which has a word and its tags on each line, or is tagged text."""

from __future__ import annotations

import re
from contextlib import suppress
from itertools import chain, islice
from typing import Collection, Iterable, Iterator, NamedTuple, Sequence

from ..errors import RECIPES_PAGE, TaggerError, quote, warn
from ..paths import Path, display_name, list_files
from ..text.faults import FaultLog, list_first_few
from ..text.layout import FileOptions, Layout
from ..text.lines import Line, read_lines
from ..text.sample import (
    MAJORITY,
    MAX_SAMPLE_LINES,
    NEARLY_ALL,
    Sample,
    get_first_token,
    is_mostly,
    is_non_data,
    select_data_lines,
)
from ..text.sentences import TagSet, is_markup, split_tokens
from ..text.slash import has_single_tokens, measure_joined_share
from ..text.source import Source
from .csv import DELIMITERS, list_csv_layouts
from .detect.rules import are_capitals, choose_tagged_layout, detect_tagged_layout
from .detect.tables import is_preamble
from .diagnostics.suggested_options import accept_sentence
from .registry import get_format, get_table, split_rows
from .rows import TAG_NAMES, WORD_NAMES, find_named_column, get_cell
from .source import make_source, with_trained_separator
from .vertical import VERTICAL

BLANK_ROW = re.compile(r'\s*(""|[,;])*\s*')
# In a list of tags, this share of the cells after the first tag are known tags. Lemmas seldom are.
MIN_KNOWN_SHARE = 0.25
LEMMA_ADVICE = f"for a dictionary that has lemmas too, see {RECIPES_PAGE}"


class DictionaryEntry(NamedTuple):
    """A word, one tag that it may take, and the file and line that list them."""

    word: str
    tag: str
    file: str | None = None
    line: int | None = None


def read_dictionary(
    path: Path, options: FileOptions, trained: Layout, known: Collection[str]
) -> list[DictionaryEntry]:
    """Return the first entry for each pair in a file or folder.

    `known` are the tags of the `trained` text. Tagged text should have its tags where that has.
    A separator or columns among the `options` apply to a file that they can read as tagged text.
    """
    first: dict[tuple[str, str], DictionaryEntry] = {}
    for file in list_files(path):
        for entry in _read_file(file, options, trained, known, is_in_folder=file != path):
            first.setdefault((entry.word, entry.tag), entry)
    if not first:
        cause = "the dictionary is empty; put a word and its tags on each line"
        raise TaggerError(cause, display_name(path))
    return list(first.values())


def _read_file(
    path: Path, options: FileOptions, trained: Layout, known: Collection[str], is_in_folder: bool
) -> Iterator[DictionaryEntry]:
    """Return the entries of a list of words and their tags, or the pairs of a tagged text."""
    name, rest = display_name(path), read_lines(path, options.encoding)
    sample = list(islice(rest, MAX_SAMPLE_LINES))
    header = _find_header_of_list(sample)
    sample = [line for line in sample if line != header]
    if _is_described_by(options, sample):
        return _read_tagged_entries(make_source(name, chain(sample, rest), options))
    options = FileOptions(encoding=options.encoding)
    layout = detect_tagged_layout(sample, with_trained_separator(sample, options, trained))
    preamble = layout.preamble if layout else 0
    if layout and _has_numerals_for_words(sample, layout, known):
        preamble, layout = layout.header - 1, None
    below_header = [(n, line) for n, line in sample if n > preamble]
    parser = _LineParser(select_data_lines(below_header), layout, known)
    is_list = header or parser.is_list
    if layout and not is_list and (is_in_folder or _is_running_text(sample, layout, known)):
        return _read_tagged_entries(make_source(name, chain(sample, rest), options, trained))
    return parser.read_entries(chain(below_header, rest), name)


def _is_described_by(options: FileOptions, sample: Sample) -> bool:
    """Return whether a separator or columns were given, and read the sample as tagged text.

    If they do not, they may be meant for DEV alone.
    """
    if not sample or not (options.separator or options.imply_table):
        return False
    with suppress(TaggerError):
        layout = choose_tagged_layout(sample, options, name="")
        sentences = [x for x in get_format(layout).read(sample, name="") if x.words or x.faults]
        is_read = is_mostly(not sentence.faults for sentence in sentences)
        return is_read and not _may_be_list(sample, layout, options)
    return False


def _may_be_list(sample: Sample, layout: Layout, options: FileOptions) -> bool:
    """Return whether the lines may be words with several tags, of which a layout reads just one."""
    if layout.names:
        return False
    if layout.has_inline_tags:
        return layout.separator in DELIMITERS and has_single_tokens(select_data_lines(sample))
    widths = set(map(len, split_rows(sample, layout)))
    return len(widths) > 1 or not (options.word or options.tags)


def _has_numerals_for_words(sample: Sample, layout: Layout, known: Collection[str]) -> bool:
    """Return whether what looks like a header above row numbers is a list's first entry.

    The numbers are then words of the list, as the tags right after them show.
    """
    if not layout.header or layout.word == 1 or find_named_column(layout, WORD_NAMES):
        return False
    cells = [get_cell(row, layout.word) for row in split_rows(sample, layout)]
    return is_mostly(cell in known for cell in cells) if known else are_capitals(cells)


def _find_header_of_list(sample: Sequence[Line]) -> Line | None:
    """Return the first line of data, if it names a column of words and numbered columns of tags.

    >>> _find_header_of_list([(1, "word,tag1,tag2"), (2, "run,NN,VB")])
    (1, 'word,tag1,tag2')
    """
    data = (x for x in sample if not is_preamble(x[1]))
    for number, line in islice(data, 1):
        word, *others = re.findall(r"[^\W\d_]+", line.lower()) or [""]
        are_tags = others and all(name in TAG_NAMES for name in others)
        if word in WORD_NAMES and are_tags and any(map(str.isdecimal, line)):
            return number, line
    return None


class _LineParser:
    """Parses lines such as `run NN VB` or `run,NN,VB`. The known tags show the separator."""

    def __init__(self, lines: list[str], detected: Layout | None, known: Collection[str]) -> None:
        self.known = known
        is_csv = detected and get_format(detected).quotes_cells
        usual = Layout("csv", detected.separator) if detected and is_csv else VERTICAL

        def count_votes(layout: Layout) -> int:
            rows = (self._split_row(line, layout) for line in lines)
            return sum(self._count_known(row) for row in rows if not row[0].endswith((",", ";")))

        layouts = [usual, VERTICAL, *list_csv_layouts(FileOptions())]
        self.layouts = sorted(layouts, key=count_votes, reverse=True)

        # A reader of tagged text would lose the later tags, or miss the separator.
        rows = [self._split_entry(line) for line in lines if not self._is_blank(line)]
        later = [cell in known for word, *cells in rows for cell in cells[1:] if cell != word]
        is_misread = is_mostly(later, MIN_KNOWN_SHARE) or self.layouts[0] != usual
        self.is_list = is_misread and is_mostly(get_cell(row, 2) in known for row in rows)

    def read_entries(self, lines: Iterable[Line], name: str) -> Iterator[DictionaryEntry]:
        """Yield the entries of the lines, leaving out blank rows and comments."""
        tags = TagSet()
        for number, line in lines:
            word, *listed = row = self._split_entry(line)
            is_comment = self.known and is_non_data(line) and get_cell(row, 2) not in self.known
            if is_comment or self._is_blank(line):
                continue
            if not listed:
                raise TaggerError(f"{quote(word)} has no tags; list them after it", name, number)
            try:
                yield from (DictionaryEntry(word, tags[tag], name, number) for tag in listed)
            except TaggerError as error:
                raise TaggerError(str(error), name, number) from None

    def _is_blank(self, line: str) -> bool:
        """Return whether a line has only empty cells. In `,;,` the word and its tag are commas."""
        return bool(BLANK_ROW.fullmatch(line)) and len(self._split_entry(line)) == 1

    def _split_entry(self, line: str) -> list[str]:
        """Return a line's word and tags, by the separator that finds the most known tags."""
        rows = (self._split_row(line, layout) for layout in self.layouts)
        return max(rows, key=lambda row: (self._count_known(row), len(row) > 1))

    def _count_known(self, row: list[str]) -> int:
        return sum(tag in self.known for tag in row[1:])

    def _split_row(self, line: str, layout: Layout) -> list[str]:
        """Return a line's word and tags under one separator. A cell may hold several tags."""
        with suppress(TaggerError, ValueError):  # a stray quote, or no cell
            word, *cells = get_table(layout).split_cells(line)
            if word and "\t" not in word:
                return [word, *chain.from_iterable(map(self._split_tags, cells))]
        return [line]

    def _split_tags(self, cell: str) -> list[str]:
        """Return the tags in a cell. A tag may itself hold a comma, a semicolon or a space."""
        if cell in self.known:
            return [cell]
        tags: list[str] = []
        for token in split_tokens(cell):
            parts = re.findall("[^,;]+", token)
            is_several = token not in self.known and any(part in self.known for part in parts)
            tags += parts if is_several else [token]
        return tags


def warn_of_new_tags(entries: Iterable[DictionaryEntry], known: Collection[str]) -> None:
    """Warn once of the tags that the training text lacks, and say where they are."""
    new: dict[str, DictionaryEntry] = {}
    for entry in entries:
        if known and entry.tag not in known:
            new.setdefault(entry.tag, entry)
    if not new:
        return
    first, *_ = new.values()
    places = list_first_few([f"{quote(tag)} on line {entry.line}" for tag, entry in new.items()])
    cause = f"the dictionary has tags that the training text lacks, and they are learnt: {places}"
    warn(f"{cause}; {LEMMA_ADVICE}", first.file, first.line)


def _is_running_text(sample: Sequence[Line], layout: Layout, known: Collection[str]) -> bool:
    """Return whether a file looks like tagged text, rather than a list of words and their tags."""
    if layout.has_inline_tags and not get_format(layout).is_always_tagged:
        firsts = [get_first_token(line) for _, line in sample if not is_markup(line)]
        return measure_joined_share(firsts, layout.separator) > MAJORITY
    rows = [tuple(filter(None, row)) for row in split_rows(sample, layout)]
    has_third_column = (
        get_format(layout).quotes_cells and known and all(len(row) > 2 for row in rows)
    )
    if not layout.has_word_per_row or layout.names or has_third_column:
        return True
    # Running text repeats itself, where a dictionary has no need to.
    if layout.word > 1:  # the numbers count the words of a text, or are the dictionary's words
        has_repeats = len({row[0] for row in rows}) < len(rows)
        return has_repeats or not are_capitals([get_cell(row, layout.word) for row in rows])
    return not rows or len(set(rows)) < NEARLY_ALL * len(rows)


def _read_tagged_entries(source: Source) -> Iterator[DictionaryEntry]:
    faults = FaultLog(None)
    for sentence in source.sentences(TagSet()):
        if accept_sentence(source, sentence, faults):
            for word, tag, line in zip(sentence.words, sentence.tags, sentence.line_numbers()):
                yield DictionaryEntry(word, tag, source.name, line)
    faults.report()
