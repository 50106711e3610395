"""Collect the sentences of tagged files into a corpus."""

from __future__ import annotations

from collections import Counter
from functools import partial
from types import MappingProxyType
from typing import Callable, Collection, List, Mapping, NamedTuple, Sequence, Tuple

from ..errors import MISREAD_PAGE, TaggerError, warn
from .diagnostics.folder_checks import warn_of_mixed_tag_sets
from .diagnostics.tagged_text import (
    NO_BREAKS_WARNING,
    diagnose_corpus,
    find_placeholder_tag,
    has_wrapped_sentences,
    warn_of_case_variants,
)
from .faults import FaultLog
from .format import Format
from .layout import FileOptions, Layout
from .sentences import MAX_TAGS, MultiwordSentence, Sentence, TagSet, TooManyTagsError
from .slash import SlashText
from .source import Source

Report = Callable[[str], None]  # receives progress messages
# Returns advice on how to read a file that has faults, or "". It is told whether most of it has.
Suggest = Callable[[Source, bool], str]

MAX_CORPUS_TOKENS = 20_000_000
SENTENCES_PER_REPORT = 2000


class TaggedCorpus(List[List[Tuple[str, str]]]):
    """A list of sentences that remembers its file's name and layout."""

    layout = Layout()
    description = ""  # the layout in words
    name: str | None = None
    # The tokens of each file, and the file and line where each tag is first used.
    file_sizes: Mapping[str, int] = MappingProxyType({})
    first_uses: Mapping[str, tuple[str, int]] = MappingProxyType({})
    # The sentences that a tagger tagged, and that a person may not have checked.
    from_tagger: Collection[tuple[tuple[str, str], ...]] = ()


class _CorpusFile(NamedTuple):
    """What one file has added to a corpus."""

    source: Source
    sentences: slice  # its part of the corpus
    tokens: int

    @property
    def kind(self) -> tuple[str, str]:
        return self.source.layout.format, self.source.layout.separator


class CorpusReader:
    """Reads files one by one into a corpus, with one tag set and one log of faults."""

    def __init__(self, options: FileOptions, report: Report, suggest: Suggest) -> None:
        self.corpus, self.faults, self.tags = TaggedCorpus(), FaultLog(options.skip_bad), TagSet()
        self.files: list[_CorpusFile] = []
        self.first_uses: dict[str, tuple[str, int]] = {}
        self.placeholder: tuple[str, str, int] | None = None  # the first word that has _ for a tag
        self.sentence_warning: tuple[str, str] | None = None  # the first one, and its file
        self.options, self.report, self.suggest = options, report, suggest
        self.pairs: dict[tuple[str, str], tuple[str, str]] = {}  # one object each saves memory

    def read(self, source: Source) -> None:
        """Add the sentences of a file."""
        start, tokens_before = len(self.corpus), self.faults.kept
        suggest = partial(self.suggest, source)
        try:
            for sentence in source.sentences(self.tags):
                if self.faults.add(sentence, source.name, suggest):
                    self._add(sentence, source.name)
        except TooManyTagsError as error:
            if warning := diagnose_corpus(self.corpus, source.format):
                cause = f"over {MAX_TAGS:,} distinct tags, and {warning}"
                raise TaggerError(cause, error.path, error.line) from None
            raise
        part, tokens = slice(start, len(self.corpus)), self.faults.kept - tokens_before
        if not self.sentence_warning and (warning := self._diagnose_sentence_ends(source)):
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

    def _diagnose_sentence_ends(self, source: Source) -> str:
        """Return a warning if sentences may not end where they were taken to, or else ""."""
        if source.options.format == "auto" and has_wrapped_sentences(source.sample, source.format):
            cause = "each line is read as a sentence, but many end with no final punctuation"
            if remedy := self.suggest(source, False):
                return f"{cause}; if the sentences span lines, {remedy}"
            return f"{cause}; expected one sentence on each line; see {MISREAD_PAGE}"
        return NO_BREAKS_WARNING if source.layout.splits_at_punctuation else ""

    def sort_files(self, names: Sequence[str]) -> None:
        """Put the files that were read, and their sentences, in the order of these names."""
        places = {name: place for place, name in enumerate(names)}
        files, sentences = self.files, list(self.corpus)
        self.files, self.corpus = [], TaggedCorpus()
        for file in sorted(files, key=lambda file: places[file.source.name]):
            start = len(self.corpus)
            self.corpus += sentences[file.sentences]
            self.files.append(file._replace(sentences=slice(start, len(self.corpus))))

    def finish(self, name: str) -> TaggedCorpus:
        """Report the sentences that could not be read, and return the corpus under this name."""
        self.faults.report()
        corpus, format = self.corpus, self.choose_format()
        corpus.name, corpus.layout, corpus.first_uses = name, format.layout, self.first_uses
        corpus.description = format.describe()
        corpus.file_sizes = {file.source.name: file.tokens for file in self.files}
        sheets = [file for file in self.files if file.source.format.is_scored_sheet]
        corpus.from_tagger = {tuple(x) for file in sheets for x in corpus[file.sentences]}
        if set(self.tags) == {"_"} and format.has_standard_columns:
            cause = f"every tag in column {corpus.layout.name(corpus.layout.tags)} is _"
            raise TaggerError(f"{cause}; expected tags there; see {MISREAD_PAGE}", name)
        return corpus

    def choose_format(self) -> Format:
        """Return the format of the largest file, among those of the kind with the most tokens.

        Our own CSV counts only if there is nothing else, since it holds corrections to the corpus.
        """
        files = [x for x in self.files if x.tokens and not x.source.format.is_sheet] or self.files
        tokens: Counter[tuple[str, str]] = Counter()
        for file in files:
            tokens[file.kind] += file.tokens
        if not files:
            return SlashText(Layout())
        return max(files, key=lambda file: (tokens[file.kind], file.tokens)).source.format

    def warn_if_misread(self) -> None:
        """Warn of anything in the finished corpus that looks misread."""
        corpus, format, layout = self.corpus, self.choose_format(), self.corpus.layout
        # In FEATS, _ is a value.
        if self.placeholder and "feats" not in (layout.name(layout.tags), *self.options.tags):
            warn(*self.placeholder)
        if self.sentence_warning:
            warn(*self.sentence_warning)
        if warning := format.diagnose_sentence_marks(corpus):
            warn(warning, corpus.name)
        if warning := diagnose_corpus(corpus, format):
            warn(warning, corpus.name)
        else:  # single tags matter only if the column really holds tags
            if len(self.files) > 1:
                warn_of_mixed_tag_sets({x.source.name: corpus[x.sentences] for x in self.files})
            warn_of_case_variants(corpus, corpus.first_uses)


def check_corpus_size(size: int, name: str | None = None, line: int | None = None) -> None:
    """Refuse a corpus that has too many tokens to hold in memory."""
    if size > MAX_CORPUS_TOKENS:
        raise TaggerError(
            f"the corpus has over {MAX_CORPUS_TOKENS:,} tokens; use less of it", name, line
        )
