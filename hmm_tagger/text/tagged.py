"""Read tagged text from a file or a folder."""

from __future__ import annotations

from collections import Counter
from functools import partial
from operator import itemgetter
from types import MappingProxyType
from typing import Callable, List, Mapping, NamedTuple, Tuple

from ..errors import MISREAD_PAGE, TaggerError, warn
from ..formats.diagnostics.sheets import warn_of_unread_corrections
from ..formats.diagnostics.suggested_options import suggest_remedy
from ..formats.registry import get_format
from ..paths import Path, display_name, list_files
from .diagnostics.folder_checks import is_tagged_text, report_other_files, warn_of_mixed_tag_sets
from .diagnostics.tagged_text import (
    NO_BREAKS_WARNING,
    diagnose_corpus,
    find_placeholder_tag,
    has_wrapped_sentences,
    warn_of_case_variants,
)
from .faults import FaultLog
from .layout import FileOptions, Layout
from .sentences import MAX_TAGS, MultiwordSentence, Sentence, TagSet, TooManyTagsError
from .source import Source, open_source

Report = Callable[[str], None]  # receives progress messages

MAX_CORPUS_TOKENS = 20_000_000
SENTENCES_PER_REPORT = 2000


class TaggedCorpus(List[List[Tuple[str, str]]]):
    """A list of sentences that remembers its file's name and layout."""

    layout = Layout()
    name: str | None = None
    # The tokens of each file, and the file and line where each tag is first used.
    file_sizes: Mapping[str, int] = MappingProxyType({})
    first_uses: Mapping[str, tuple[str, int]] = MappingProxyType({})


def accept_sentence(source: Source, sentence: Sentence, faults: FaultLog) -> bool:
    """Count a sentence in the log, and return whether it was read without a fault."""
    return faults.add(sentence, source.name, partial(suggest_remedy, source))


class _CorpusFile(NamedTuple):
    """What one file has added to a corpus."""

    source: Source
    sentences: slice  # its part of the corpus
    tokens: int


class _CorpusReader:
    """Reads files one by one into a corpus, with one tag set and one log of faults."""

    def __init__(self, options: FileOptions, report: Report) -> None:
        self.corpus, self.faults, self.tags = TaggedCorpus(), FaultLog(options.skip_bad), TagSet()
        self.files: list[_CorpusFile] = []
        self.first_uses: dict[str, tuple[str, int]] = {}
        self.placeholder: tuple[str, str, int] | None = None  # the first word that has _ for a tag
        self.sentence_warning: tuple[str, str] | None = None  # the first one, and its file
        self.report = report
        self.pairs: dict[tuple[str, str], tuple[str, str]] = {}  # one object each saves memory

    def read(self, source: Source) -> None:
        """Add the sentences of a file."""
        start, tokens_before = len(self.corpus), self.faults.kept
        try:
            for sentence in source.sentences(self.tags):
                if accept_sentence(source, sentence, self.faults):
                    self._add(sentence, source.name)
        except TooManyTagsError as error:
            if warning := diagnose_corpus(self.corpus, get_format(source.layout)):
                cause = f"over {MAX_TAGS:,} distinct tags, and {warning}"
                raise TaggerError(cause, error.path, error.line) from None
            raise
        part, tokens = slice(start, len(self.corpus)), self.faults.kept - tokens_before
        if not self.sentence_warning and (warning := diagnose_sentence_ends(source)):
            self.sentence_warning = warning, source.name
        source = source._replace(lines=(), sample=())  # a folder may have thousands of samples
        self.files.append(_CorpusFile(source, part, tokens))

    def _add(self, sentence: Sentence, name: str) -> None:
        if "_" in self.tags and not self.placeholder:
            self.placeholder = find_placeholder_tag(sentence, name)
        if not all(map(self.first_uses.__contains__, sentence.tags)):
            for tag, line in zip(sentence.tags, sentence.line_numbers()):
                self.first_uses.setdefault(tag, (name, line))
        pairs = list(zip(sentence.words, sentence.tags))
        pairs = list(map(self.pairs.setdefault, pairs, pairs))
        self.corpus.append(MultiwordSentence(pairs, sentence.ranges) if sentence.ranges else pairs)
        check_corpus_size(self.faults.kept, name, sentence.start)
        if len(self.corpus) % SENTENCES_PER_REPORT == 0:
            self.report(f"reading: {self.faults.kept:,} tokens")


def read_corpus(
    path: Path, options: FileOptions, report: Report = lambda message: None, is_dev: bool = False
) -> TaggedCorpus:
    """Return the sentences of a tagged file or folder, and warn of anything that looks misread."""
    paths, reader = list_files(path), _CorpusReader(options, report)
    if len(paths) == 1:
        reader.read(open_source(paths[0], options, may_be_output_csv=is_dev))
    else:
        _read_folder(reader, paths, options, display_name(path))
    reader.faults.report()

    corpus, files = reader.corpus, reader.files
    corpus.name, corpus.first_uses = display_name(path), reader.first_uses
    corpus.file_sizes = {file.source.name: file.tokens for file in files}
    corpus.layout = _choose_corpus_layout([(file.source.layout, file.tokens) for file in files])
    if get_format(corpus.layout).is_sheet and not is_dev:
        get_format(corpus.layout).apply_options(
            options
        )  # there is no other corpus, so refuse options that do not fit
    if set(reader.tags) == {"_"} and get_format(corpus.layout).has_standard_columns:
        cause = f"every tag in column {corpus.layout.name(corpus.layout.tags)} is _"
        raise TaggerError(f"{cause}; expected tags there; see {MISREAD_PAGE}", corpus.name)
    _warn_if_misread(reader, options)
    return corpus


def _read_folder(reader: _CorpusReader, paths: list[Path], options: FileOptions, name: str) -> None:
    """Read the files that are tagged text, and report the others."""
    others = []
    for path in paths:
        source = open_source(path, options, may_be_output_csv=True)
        if is_tagged_text(source):
            reader.read(source)
        else:
            others.append(path)
    if reader.corpus and others:
        return report_other_files(list(map(display_name, others)), name, options.skip_bad)
    for path in others:  # their faults will say why nothing can be read, and which option may help
        reader.read(open_source(path, options, may_be_output_csv=True))


def _warn_if_misread(reader: _CorpusReader, options: FileOptions) -> None:
    corpus, layout = reader.corpus, reader.corpus.layout
    for source in (file.source for file in reader.files):
        if get_format(source.layout).is_sheet and options.tags and not source.options.tags:
            warn_of_unread_corrections(source.layout, options.tags, source.name)
    # In FEATS, _ is a value.
    if reader.placeholder and "feats" not in (layout.name(layout.tags), *options.tags):
        warn(*reader.placeholder)
    if reader.sentence_warning:
        warn(*reader.sentence_warning)
    if warning := get_format(layout).diagnose_sentence_marks(corpus):
        warn(warning, corpus.name)
    if warning := diagnose_corpus(corpus, get_format(layout)):
        warn(warning, corpus.name)
    else:  # single tags matter only if the column really holds tags
        if len(reader.files) > 1:
            warn_of_mixed_tag_sets({x.source.name: corpus[x.sentences] for x in reader.files})
        warn_of_case_variants(corpus, corpus.first_uses)


def diagnose_sentence_ends(source: Source) -> str:
    """Return a warning if sentences may not end where they were taken to, or else ""."""
    if source.options.format == "auto" and has_wrapped_sentences(
        source.sample, get_format(source.layout)
    ):
        cause = "each line is read as a sentence, but many end with no final punctuation"
        if remedy := suggest_remedy(source, is_mostly_bad=False):
            return f"{cause}; if the sentences span lines, {remedy}"
        return f"{cause}; expected one sentence on each line; see {MISREAD_PAGE}"
    return NO_BREAKS_WARNING if source.layout.splits_at_punctuation else ""


def _choose_corpus_layout(sizes: list[tuple[Layout, int]]) -> Layout:
    """Return the layout of the largest file in the format with the most tokens.

    Our own CSV counts only if there is nothing else, since it holds corrections to the corpus.
    """
    sizes = [(layout, n) for layout, n in sizes if n and not get_format(layout).is_sheet] or sizes
    tokens: Counter[tuple[str, str]] = Counter()
    for layout, n in sizes:
        tokens[layout.format, layout.separator] += n
    largest_first = (layout for layout, _ in sorted(sizes, key=itemgetter(1), reverse=True))
    return max(largest_first, key=lambda x: tokens[x.format, x.separator], default=Layout())


def check_corpus_size(size: int, name: str | None = None, line: int | None = None) -> None:
    """Refuse a corpus that has too many tokens to hold in memory."""
    if size > MAX_CORPUS_TOKENS:
        raise TaggerError(
            f"the corpus has over {MAX_CORPUS_TOKENS:,} tokens; use less of it", name, line
        )
