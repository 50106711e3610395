"""The reading of tagged text from a file or a folder."""

from __future__ import annotations

from collections import Counter
from functools import partial
from operator import itemgetter
from typing import Callable, List, Tuple

from ..errors import TaggerError, format_option, quote, warn
from ..paths import Path, display_name, list_files
from .diagnostics.suggested_options import suggest_remedy
from .diagnostics.tagged_text import (
    UNMARKED_WARNING,
    diagnose_corpus,
    diagnose_sentence_marks,
    has_wrapped_sentences,
    warn_of_misspelt_tags,
)
from .faults import FaultLog
from .layout import FileOptions, Layout
from .sentences import (
    MAX_TAGS,
    MultiwordSentence,
    Sentence,
    TagSet,
    TooManyTagsError,
)
from .source import SHEET_COLUMNS, Source, open_source

Report = Callable[[str], None]  # receives progress messages

MAX_CORPUS_TOKENS = 20_000_000
SENTENCES_PER_REPORT = 2000


class TaggedCorpus(List[List[Tuple[str, str]]]):
    """A list of sentences that remembers its file's name and layout."""

    layout = Layout()
    name: str | None = None


def _warn_of_unread_corrections(sheet: Source, options: FileOptions) -> None:
    """Warn if a sheet lacks the user's column of tags, and has another that a person added."""
    added = [name for name in sheet.layout.names if name and name not in SHEET_COLUMNS]
    if options.tags and not sheet.options.tags and added:
        wanted = ",".join(map(str, options.tags))
        cause = f"the tags are read from the column tag, as there is no column {wanted}"
        remedy = f"if they are in {' or '.join(added)}, copy them into tag"
        warn(f"{cause}; {remedy}", sheet.name, sheet.layout.header)


def accept_sentence(source: Source, sentence: Sentence, faults: FaultLog) -> bool:
    """Count a sentence in the log, and return whether it was read without a fault."""
    return faults.add(sentence, source.name, partial(suggest_remedy, source))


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
                if accept_sentence(source, sentence, faults):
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
