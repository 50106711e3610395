"""Warn of the slips that people make when they correct tags by hand, often in a spreadsheet."""

from __future__ import annotations

from collections import Counter
from itertools import chain
from typing import Iterable, Iterator, Mapping

from ..core.hmm import Corpus
from ..errors import format_option, quote, warn
from .detect_tables import TAG_NAMES
from .layout import Layout
from .rows import get_cell
from .sample import Sample, split_rows

TIMES_AS_COMMON = 5  # the tag that was meant, beside a misspelling of it
MOST_WARNINGS = 5
SHORTEST_PLAIN_SWAP = 3  # letters; NP and PN may well be two tags


def warn_of_misspelt_tags(corpus: Corpus, places: Mapping[str, tuple[str, int]]) -> None:
    """Warn of each rare tag that is a common one in other capitals, or with two letters swapped.

    `places` has the file and the line where each tag first occurs.
    """
    for tag, meant in list(_find_misspelt_tags(corpus, places))[:MOST_WARNINGS]:
        cause = f"the rare tag {quote(tag)} looks like a slip for {quote(meant)}"
        warn(f"{cause}; if it is one, correct it wherever it occurs", *places[tag])


def _find_misspelt_tags(corpus: Corpus, tags: Iterable[str]) -> Iterator[tuple[str, str]]:
    anagrams: dict[str, list[str]] = {}
    for tag in tags:
        anagrams.setdefault("".join(sorted(tag.lower())), []).append(tag)
    groups = [group for group in anagrams.values() if len(group) > 1]
    if not groups:
        return
    words: dict[str, Counter[str]] = {tag: Counter() for tag in chain(*groups)}
    for word, tag in chain.from_iterable(corpus):
        if tag in words:
            words[tag][word] += 1
    counts = {tag: sum(own.values()) for tag, own in words.items()}
    for group in groups:
        for tag in group:
            for other in sorted(group, key=counts.__getitem__, reverse=True):
                is_rare = TIMES_AS_COMMON * counts[tag] <= counts[other]
                if is_rare and _is_misspelling(tag, other, bool(words[tag] & words[other])):
                    yield tag, other
                    break


def _is_misspelling(tag: str, other: str, share_a_word: bool) -> bool:
    """Return whether a tag looks like a misspelling of another that has the same letters.

    Short tags and positional ones may differ by a swap, so those must also share a word.

    >>> [_is_misspelling(tag, "NOUN", False) for tag in ("noun", "NUON", "UNNO")]
    [True, True, False]
    >>> _is_misspelling("PN", "NP", False), _is_misspelling("PN", "NP", True)
    (False, True)
    """
    changes = sum(a != b for a, b in zip(tag.lower(), other.lower()))
    is_plain = tag.isalpha() and len(tag) >= SHORTEST_PLAIN_SWAP
    return changes == 0 or (changes == 2 and (is_plain or share_a_word))


def warn_of_two_tag_columns(sample: Sample, layout: Layout, name: str) -> None:
    """Warn if the tags are read from `pos`, which `run` adds, and an earlier column has some."""
    if layout.name(layout.tags) != "pos" or not layout.header:
        return
    (used,) = layout.tags
    rows = split_rows(sample, layout)
    tags = {get_cell(row, used) for row in rows}
    for column, other in enumerate(layout.names[: used - 1], 1):
        values = {get_cell(row, column) for row in rows}
        filled = values - {"", "_"}
        if other in TAG_NAMES and filled and (filled != values or filled & tags):
            cause = f"the tags are read from the column pos, so those in {other} are ignored"
            remedy = f"to use them, give {format_option('tag_column', other)}"
            if filled != values:
                remedy = (
                    f"to use them, remove pos and fill the gaps in {other} with `run --keep-tags`"
                )
            warn(f"{cause}; {remedy}", name, layout.header)
            return
