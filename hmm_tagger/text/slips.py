"""Warnings of the slips that people make when they correct tags, often in a spreadsheet."""

from __future__ import annotations

from collections import Counter
from itertools import chain, islice, permutations
from typing import Callable, Collection, Mapping

from ..core.hmm import Corpus
from ..errors import format_option, quote, warn
from .detect.sample import Sample, split_rows
from .detect.tables import TAG_NAMES
from .layout import Layout
from .rows import get_cell

MIN_COUNT_RATIO = 5  # the tag that was meant is this many times as common as its misspelling
MAX_SLIP_WARNINGS = 5
MIN_PLAIN_SWAP_LETTERS = 3  # NP and PN may well be two tags


def warn_of_misspelt_tags(corpus: Corpus, places: Mapping[str, tuple[str, int]]) -> None:
    """Warn of each rare tag that is a common one in other capitals, or with two letters swapped.

    `places` has the file and the line where each tag first occurs.
    """
    for tag, meant in islice(_find_misspelt_tags(corpus, places).items(), MAX_SLIP_WARNINGS):
        cause = f"the rare tag {quote(tag)} looks like a slip for {quote(meant)}"
        warn(f"{cause}; if it is one, correct it wherever it occurs", *places[tag])


def _find_misspelt_tags(corpus: Corpus, tags: Collection[str]) -> dict[str, str]:
    """Map each rare tag that looks like a slip to the tag that was meant."""
    anagrams: dict[str, list[str]] = {}
    for tag in tags:
        anagrams.setdefault("".join(sorted(tag.lower())), []).append(tag)
    pairs = [pair for group in anagrams.values() for pair in permutations(group, 2)]
    words: dict[str, Counter[str]] = {tag: Counter() for tag, _ in pairs}
    for word, tag in chain.from_iterable(corpus if pairs else ()):
        if tag in words:
            words[tag][word] += 1
    counts = {tag: sum(own.values()) for tag, own in words.items()}
    pairs = [(tag, other) for tag, other in pairs if MIN_COUNT_RATIO * counts[tag] <= counts[other]]

    # If the tags that are not in doubt use both cases, then case tells tags apart.
    letters = "".join(set(tags) - {tag for tag, _ in pairs})
    fold = str.lower if letters in (letters.lower(), letters.upper()) else str
    return {
        tag: other
        for tag, other in sorted(pairs, key=lambda pair: counts[pair[1]])  # the commonest wins
        if _is_misspelling(fold(tag), fold(other), bool(words[tag] & words[other]))
    }


def _is_misspelling(tag: str, other: str, share_a_word: bool) -> bool:
    """Return whether a tag looks like a misspelling of another that has the same letters.

    Short tags and positional ones may differ by a swap, so those must also share a word.

    >>> [_is_misspelling(tag, "NOUN", False) for tag in ("NOUN", "NUON", "UNNO")]
    [True, True, False]
    >>> _is_misspelling("PN", "NP", False), _is_misspelling("PN", "NP", True)
    (False, True)
    """
    changes = sum(a != b for a, b in zip(tag, other))
    is_plain = tag.isalpha() and len(tag) >= MIN_PLAIN_SWAP_LETTERS
    is_swap = changes == 2 and sorted(tag) == sorted(other)
    return changes == 0 or (is_swap and (is_plain or share_a_word))


def warn_of_two_tag_columns(sample: Sample, layout: Layout, warn_at: Callable[..., None]) -> None:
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
            remedy = f"give {format_option('tag_column', other)}"
            if filled != values:
                remedy = f"remove pos and fill the gaps in {other} with `run --keep-tags`"
            return warn_at(f"{cause}; to use them, {remedy}", layout.header)
