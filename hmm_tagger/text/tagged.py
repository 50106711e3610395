"""Tagged text and tag dictionaries: recognise the layout, read, and check the tags."""

from __future__ import annotations

from collections import Counter
from itertools import chain, islice
from typing import Dict, Iterable, Iterator, List, Sequence, Tuple

from ..errors import TaggerError, quote
from ..model.words import form
from .formats import HASHES, Layout, Sentence, cells, is_remark, read_sentences, tokens
from .hints import Hints
from .lines import Path, display, read_lines
from .untagged import LONG_FILE, SAMPLE, is_conllu

MOST_TAGS = 2000
HEADINGS = ("word", "token", "form", "tag", "pos", "postag", "upos", "xpos")


class TaggedCorpus(List[List[Tuple[str, str]]]):
    """A list of sentences that remembers how its file was laid out."""

    layout = Layout()


class TagSet(Dict[str, str]):
    """A tag as written -> the tag in NFC. Each is checked once, when it is first met."""

    def __missing__(self, tag: str) -> str:
        if not isinstance(tag, str) or not tag.isprintable() or not tag or tag != tag.strip():
            raise TaggerError(f"the tag {quote(tag)} is not visible text; retype it")
        if len(tag) > 2 and tag[0] == tag[-1] == '"':
            raise TaggerError(f"the tag {tag} is in a spreadsheet's quotes; export without them")
        if len(self) >= MOST_TAGS:
            raise TaggerError(f"over {MOST_TAGS:,} different tags; are word and tag swapped?")
        self[tag] = form(tag)
        return self[tag]


def read_corpus(path: Path, hints: Hints) -> TaggedCorpus:
    corpus = TaggedCorpus()
    corpus.layout, sentences = tagged_sentences(path, hints)
    corpus += (list(zip(sentence.words, sentence.tags)) for sentence in sentences)
    return corpus


def tagged_sentences(
    path: Path, hints: Hints, trained: Layout | None = None, ours: bool = False
) -> tuple[Layout, Iterator[Sentence]]:
    """The layout, and the sentences that have words.

    Tags are in the column that the model was `trained` on, unless the hints name another.
    If the file is `ours`, the tagger's output, the hints were meant for the file that it is
    compared with, and hold only where they fit.
    """
    name = display(path)
    lines = read_lines(path, None, hints.encoding) if ours else read_lines(path, hints.encoding)
    sample = list(islice(lines, SAMPLE))
    texts = [text for _, text in sample]
    if not any(map(tokens, texts)):
        sample += islice((line for line in lines if tokens(line[1])), 1)
        sample += islice(lines, SAMPLE)
        texts = [text for _, text in sample[-SAMPLE - 1 :]]
    if not any(map(tokens, texts)):
        return Layout(), iter(())
    found = recognise(texts, hints) or Layout(separator=likeliest_separator(texts, hints))
    # Our vertical output has its tags in column 2, wherever the training text had them.
    if trained and trained[:2] == found[:2] and not (ours and found.format == "vertical"):
        found = trained
    layout = found if ours and found.format != "conllu" else hints.layout(found)
    if layout.format == "vertical" and layout.separator == "\t":
        refuse_title(sample, layout.column, name)
    return layout, checked(read_sentences(chain(sample, lines), layout, True, name), name)


def checked(sentences: Iterable[Sentence], name: str) -> Iterator[Sentence]:
    tags = TagSet()
    for sentence in sentences:
        try:
            sentence.tags[:] = map(tags.__getitem__, sentence.tags)
        except TaggerError as error:
            bad = next(i for i, tag in enumerate(sentence.tags) if tag not in tags)
            raise TaggerError(str(error), name, sentence.start + sentence.places[bad]) from None
        if sentence.words:
            yield sentence


def recognise(lines: Sequence[str], hints: Hints) -> Layout | None:
    """The layout of tagged text, from its first lines; None if it does not look tagged."""
    rows = [cells(line) for line in lines if tokens(line) and not is_remark(line)]
    if hints.format == "conllu" or (hints.format == "auto" and is_numbered(lines)):
        return Layout("conllu", "\t", 4)
    separator = likeliest_separator(lines, hints)
    joined = separator != "\t" and share_joined(lines, separator) > 0.5
    if hints.format == "slash":
        return Layout("slash", separator)
    if joined:
        vertical = hints.format == "vertical" or is_token_a_line(lines, separator)
        return Layout("vertical" if vertical else "slash", separator)
    if hints.format == "vertical" or has_columns(lines, rows, hints.column or 2):
        return Layout("vertical", "\t", 2)
    return None


def is_numbered(lines: Sequence[str]) -> bool:
    """CoNLL-U, or a spoilt copy of it, whose IDs must not be taken for words."""
    rows = [tokens(line) for line in lines if tokens(line) and not line.startswith("#")]
    counts = [row[0] for row in rows if len(row) > 2 and row[0].isdecimal()]
    counting = counts[:2] == ["1", "2"] and 2 * len(counts) > len(rows)
    return counting or any(map(is_conllu, lines))


def share_joined(lines: Sequence[str], separator: str) -> float:
    """The share of tokens that could be a word and a tag with the separator between them."""
    sample = [
        token for line in lines if not line.startswith("%% ") for token in tokens(line[:2000])
    ]
    return sum(separator in token[1:-1] for token in sample) / max(len(sample), 1)


def likeliest_separator(lines: Sequence[str], hints: Hints) -> str:
    slash = share_joined(lines, "/")
    return hints.separator or ("_" if slash <= 0.5 and share_joined(lines, "_") > slash else "/")


def is_token_a_line(lines: Sequence[str], separator: str) -> bool:
    """One word/TAG a line, with ###/### or blank lines between sentences."""
    sizes = Counter(len(tokens(line)) for line in lines)
    parted = sizes[1] > max(LONG_FILE, 2 * sizes[0]) and bool(sizes[0])
    hashes = any(line.strip() == HASHES + separator + HASHES for line in lines)
    return 10 * sizes[1] >= 9 * (len(lines) - sizes[0]) and (hashes or parted)


def has_columns(lines: Sequence[str], rows: list[list[str]], column: int) -> bool:
    """Whether most lines have the same columns, and it is not just prose of even length."""
    width, n = Counter(map(len, rows)).most_common(1)[0] if rows else (0, 0)
    if width < 2 or 2 * n <= len(rows):
        return False
    tags = [row[min(column, width) - 1] for row in rows if len(row) == width]
    if 2 * sum("/" in tag[1:-1] for tag in tags) > n:
        return False  # slash text that has lost some tags
    tabs = 2 * sum("\t" in line.strip() for line in lines) > n
    capitals = 2 * sum(tag == tag.upper() for tag in tags) > n and any(map(str.isupper, tags))
    filled = "".join("x" if tokens(line) else " " for line in lines)
    return tabs or capitals or ("xx " in filled and (n == len(rows) or n > LONG_FILE))


def refuse_title(sample: Sequence[tuple[int, str]], column: int, name: str) -> None:
    """A title or a header row may have as many columns as the data, but is written unlike it."""
    data = [(n, line) for n, line in sample if len(cells(line)) >= column and not is_remark(line)]
    if len(data) > 2:
        (number, line), *others = data
        tag, tags = cells(line)[column - 1], {cells(other)[column - 1] for _, other in others}
        spaced = "\t" not in line and all("\t" in other for _, other in others)
        lower = tag != tag.upper() and all(other == other.upper() for other in tags)
        header = tag.lower() in HEADINGS and cells(line)[0].lower() in HEADINGS
        if tag not in tags and (spaced or lower or header):
            cause = f"{quote(line)} looks like a title, not data; remove it, or start it with %%"
            raise TaggerError(cause, name, number)


def is_tagged_corpus(path: Path, hints: Hints) -> bool:
    """Whether a file that is about to be replaced looks like somebody's data."""
    try:
        lines = [text for _, text in islice(read_lines(path, None, "latin-1"), SAMPLE)]
    except TaggerError:
        return False
    return any(recognise(lines, tried) for tried in (Hints(), hints._replace(format="auto")))


def read_dictionary(path: Path, encoding: str | None) -> dict[str, list[str]]:
    """A word, then its possible tags, on each line. Before a tab, the word may hold spaces."""
    dictionary: dict[str, list[str]] = {}
    tags = TagSet()
    for number, line in read_lines(path, encoding):
        if not tokens(line):
            continue
        word, *rest = cells(line)
        try:
            if not rest:
                raise TaggerError(f"{quote(word)} has no tags; list them after it")
            dictionary.setdefault(word, []).extend(tags[tag] for tag in tokens(" ".join(rest)))
        except TaggerError as error:
            raise TaggerError(str(error), display(path), number) from None
    if not dictionary:
        raise TaggerError(
            "the dictionary is empty; put a word and its tags on each line", display(path)
        )
    return dictionary
