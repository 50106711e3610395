"""Guess the tag of a symbol that training never saw, such as an emoji, by its Unicode category.

The spelling features cannot do this, since the suffix, the prefix and the shape are all new.
The tags of the corpus's rare symbols are counted by category, such as "currency symbol". That backs
off to the class "symbol", and then to all symbols and punctuation.
"""

from __future__ import annotations

from functools import cached_property
from unicodedata import category

from ..core.counts import Context, Counts, Table, raw_counts
from ..core.kneser_ney import KneserNey, Uniform
from .tables import total_counts
from .unknown_words import Vocabulary

CATEGORY_DISCOUNT = 0.5
# A commoner symbol, such as a quote, has a tag of its own that a new symbol will not get.
MAX_RARE_SYMBOL_COUNT = 50
MIN_EXPECTED_COUNT = 0.5  # a symbol that Baum-Welch gave less of a tag is no example of that tag
MODIFIERS = ("Mn", "Mc", "Me", "Cf")  # marks and joiners, which say nothing of the tag
NEW_EMOJI = {"Cn": "So"}  # an emoji that is newer than this Python is unassigned


def _list_categories(w: str) -> Context:
    """Return the Unicode categories of a word's characters, and then their major classes.

    >>> _list_categories("€€"), _list_categories("->")
    (('Sc', 'S'), ('Pd Sm', 'P S'))
    """
    minor = {NEW_EMOJI.get(name, name) for name in map(category, w) if name not in MODIFIERS}
    major = {name[0] for name in minor}
    return " ".join(sorted(minor)), " ".join(sorted(major))


def _is_symbol(w: str) -> bool:
    return not w.isalnum() and not any(map(str.isalnum, w))


class SymbolGuesser:
    """P(t | categories), estimated from the training words that are symbols."""

    def __init__(self, vocabulary: Vocabulary, partial_types: bool) -> None:
        self.vocabulary = vocabulary
        self.min_count = MIN_EXPECTED_COUNT if partial_types else 0

    @cached_property
    def characters(self) -> set[str]:
        """Return every character of the training words."""
        return set("".join(self.vocabulary.words))

    @cached_property
    def table(self) -> Table:
        """Return how many distinct rare symbols had each tag, by their categories."""
        pairs = ((w, t) for w, t, n in self._list_examples() if n >= self.min_count)
        return raw_counts((*_list_categories(w), t) for w, t in pairs)

    def drops_examples(self) -> bool:
        """Return whether some symbol has too small an expected count of a tag to be an example."""
        return any(n < self.min_count for _, _, n in self._list_examples())

    def _list_examples(self) -> list[tuple[str, str, float]]:
        """Return each rare symbol with each of its tags, and the count of that pair."""
        tags = self.vocabulary.tags
        symbols = list(filter(_is_symbol, self.vocabulary.words))
        rare = [w for w in symbols if sum(tags(w).values()) <= MAX_RARE_SYMBOL_COUNT] or symbols
        return [(w, t, n) for w in rare for t, n in tags(w).items()]

    @cached_property
    def levels(self) -> list[KneserNey]:
        """Return the back-off chain, from all symbols up to those of the same categories."""
        by_class = total_counts(self.table)
        # The lowest level has no discount, so no other tag gets a share.
        levels = [KneserNey(total_counts(by_class), 0.0, Uniform(0))]
        for table in (by_class, self.table):
            levels.append(KneserNey(table, CATEGORY_DISCOUNT, levels[-1]))
        return levels

    def guess(self, w: str) -> Counts:
        """Return P(t | categories) for a symbol with a new character, or {} for any other word."""
        if not _is_symbol(w) or self.characters.issuperset(w) or not self.table:
            return {}
        lowest, _, highest = self.levels
        context = _list_categories(w)
        return {t: highest.probability(t, context) for t in lowest.table[()]}
