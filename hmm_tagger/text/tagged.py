"""Tagged text, from a file or a folder, and tag dictionaries."""

from __future__ import annotations

from itertools import chain, dropwhile, islice
from typing import Callable, Dict, Iterable, Iterator, List, NamedTuple, Sequence, Tuple

from ..errors import TaggerError, UsageError, option, quote, warn
from ..model.words import form
from .checks import FORMS, UNMARKED, doubt_about, other_separator, unreadable
from .layout import PROSE_FORMATS, Hints, Layout
from .lines import Line, read_lines
from .paths import Path, display, files_in
from .reading.readers import read_sentences
from .recognising.columns import TAG_NAMES, rows_of
from .recognising.formats import SAMPLE, recognise, title_in, with_stops
from .rows import cell
from .sentences import Contracted, Sentence

Report = Callable[[str], None]  # is told of progress

MOST_TAGS = 2000
MOST_TOKENS = 20_000_000  # in a corpus
PLACES = 5  # of faults, in a message


class TaggedCorpus(List[List[Tuple[str, str]]]):
    """A list of sentences that remembers its file, and how that was laid out."""

    layout = Layout()
    name: str | None = None


class TooMany(TaggerError):
    """A limit was passed, which leaving out a sentence would not mend."""


class TagSet(Dict[str, str]):
    """A tag as written -> the tag in NFC. Each is checked once, when it is first met."""

    def __missing__(self, tag: str) -> str:
        if not isinstance(tag, str) or not tag.isprintable() or not tag or tag != tag.strip():
            raise TaggerError(f"the tag {quote(tag)} is not visible text; retype it")
        if len(tag) > 2 and tag[0] == tag[-1] == '"':
            raise TaggerError(f"the tag {tag} is in a spreadsheet's quotes; export without them")
        if len(self) >= MOST_TAGS:
            remedy = "are word and tag swapped, or too many columns joined?"
            raise TooMany(f"over {MOST_TAGS:,} different tags; {remedy}")
        self[tag] = form(tag)
        return self[tag]


class Source(NamedTuple):
    """A tagged file whose layout is known."""

    name: str
    layout: Layout
    lines: Iterable[Line]
    remedy: str = ""  # if it turns out that most of it cannot be read

    def sentences(self, tags: TagSet) -> Iterator[Sentence]:
        """Those that have words or faults."""
        for sentence in read_sentences(self.lines, self.layout, True, self.name):
            try:
                sentence.tags[:] = map(tags.__getitem__, sentence.tags)
            except TaggerError as error:
                line = sentence.line_of([tag in tags for tag in sentence.tags].index(False))
                if isinstance(error, TooMany):
                    raise TooMany(str(error), self.name, line) from None
                sentence.faults.append((line, str(error)))
            if sentence.words or sentence.faults:
                yield sentence


def opened(path: Path, hints: Hints, trained: Layout | None = None) -> Source:
    return source_of(display(path), read_lines(path, hints.encoding), hints, trained)


def source_of(
    name: str, lines: Iterable[Line], hints: Hints, trained: Layout | None, ours: bool = False
) -> Source:
    """Tags are in the columns that a model was `trained` on, unless the hints name others.

    If the file is `ours`, the tagger's output, the hints were meant for the file that it is
    compared with, and hold only where they fit.
    """
    if hints.format in PROSE_FORMATS:
        raise UsageError(f"prose has no tags; drop {option('format', hints.format)}")
    lines = dropwhile(lambda line: not line[1].strip(" \t"), lines)
    sample = list(islice(lines, SAMPLE))
    texts = [text for _, text in sample]
    if not sample:
        return Source(name, Layout(), [])
    if hints.format in ("auto", "csv") and (cause := unreadable(texts)):
        raise TaggerError(cause, name, sample[0][0])
    plain = hints._replace(word=None, tags=())
    layout = recognise(sample, plain if ours else hints) or Layout(markup=True)
    # Unless its columns have names, our output has each tag right after its word.
    if ours and not layout.names:
        hints, trained = plain._replace(separator=None), None
    if trained and trained[:3] == layout[:3] and tuple(trained.names) in ((), layout.names):
        layout = layout._replace(tags=trained.tags or layout.tags)
    layout = with_stops(sample, hints.applied(layout), tagged=True)
    if title := title_in(sample, layout):
        raise TaggerError(
            f"{quote(title[1])} looks like a title, not data; remove it", name, title[0]
        )
    return Source(name, layout, chain(sample, lines), remedy_for(sample, layout))


def remedy_for(sample: Sequence[Line], layout: Layout) -> str:
    """An option that would read the sample, if the layout cannot."""
    if layout.format == "slash":
        sign = other_separator([text for _, text in sample])
        return f"give {option('separator', sign)}" if sign else f"give tagged text: {FORMS}"
    rows = rows_of(sample, layout)

    def is_filled(column: int) -> bool:
        return all(cell(row, column) not in ("", "_") for row in rows)

    others = [name for name in TAG_NAMES if name in layout.names and is_filled(layout.column(name))]
    if others and not all(map(is_filled, layout.tags)):
        return f"give {option('tag_column', others[0])}"
    return ""


class Faults:
    """The sentences that cannot be read. One message at the end tells of them all."""

    def __init__(self, skip: bool) -> None:
        self.skip, self.good, self.bad = skip, 0, 0
        self.first: list[tuple[Source, int, str]] = []

    def passes(self, sentence: Sentence, source: Source) -> bool:
        self.good += not sentence.faults
        self.bad += bool(sentence.faults)
        if sentence.faults and self.bad <= PLACES:
            self.first.append((source, *sentence.faults[0]))
        if self.bad > SAMPLE and not self.good:
            self.report()  # there is no need to read on
        return not sentence.faults

    def report(self) -> None:
        if not self.bad:
            return
        source, line, cause = self.first[0]
        places = [f"line {n}" if x is source else f"{x.name}:{n}" for x, n, _ in self.first]
        where = ", ".join(places) + " and more" * (self.bad > PLACES)
        some = f"{self.bad:,} sentence{'s' * (self.bad > 1)}"
        if self.skip and self.good:
            return warn(f"left out {some} that could not be read, at {where}", source.name)
        if self.good >= self.bad:
            cause += f" ({some} cannot be read, at {where})" * (self.bad > 1)
            cause += f", or leave out {some} with {option('skip_bad', True)}"
        elif source.remedy:
            cause = f"{cause.rpartition('; ')[0]}; {source.remedy}"
        raise TaggerError(cause, source.name, line)


def read_corpus(
    path: Path, hints: Hints, trained: Layout | None = None, report: Report = lambda message: None
) -> TaggedCorpus:
    sources = (opened(file, hints, trained) for file in files_in(path))
    return gathered(sources, display(path), hints, report)


def gathered(
    sources: Iterable[Source], name: str, hints: Hints, report: Report = lambda message: None
) -> TaggedCorpus:
    corpus, faults, tags, size = TaggedCorpus(), Faults(hints.skip_bad), TagSet(), 0
    corpus.name, unmarked = name, None
    shared: dict[tuple[str, str], tuple[str, str]] = {}  # one object for each pair saves memory
    try:
        for source in sources:
            corpus.layout = corpus.layout if corpus else source.layout
            unmarked = unmarked or (source.name if source.layout.stops else None)
            for sentence in source.sentences(tags):
                if faults.passes(sentence, source):
                    pairs = list(zip(sentence.words, sentence.tags))
                    pairs = list(map(shared.setdefault, pairs, pairs))
                    corpus.append(Contracted(pairs, sentence.ranges) if sentence.ranges else pairs)
                    size = checked_size(size + len(pairs), source.name, sentence.start)
                    if len(corpus) % 2000 == 0:
                        report(f"reading: {size:,} tokens")
    except TooMany as error:
        doubt = doubt_about(corpus, corpus.layout)
        cause = f"over {MOST_TAGS:,} different tags, and {doubt}"
        raise (TaggerError(cause, error.path, error.line) if doubt else error) from None
    faults.report()
    if set(tags) == {"_"} and corpus.layout.format == "conllu":
        raise TaggerError(f"the tags are all _; change {option('tag_column')}", corpus.name)
    if unmarked:
        warn(UNMARKED, unmarked)
    if doubt := doubt_about(corpus, corpus.layout):
        warn(doubt, corpus.name)
    return corpus


def checked_size(size: int, name: str | None = None, line: int | None = None) -> int:
    if size > MOST_TOKENS:
        raise TaggerError(f"the corpus has over {MOST_TOKENS:,} tokens; use less of it", name, line)
    return size
