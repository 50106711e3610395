"""Map a text's quotes and full stops to those that the training corpus uses."""

from __future__ import annotations

from typing import NamedTuple, Sequence

from ...core.hmm import EDGE
from ...model.model import Model
from ...text.sentences import is_final_punctuation
from .frequencies import Frequencies
from .graphemes import find_bases

QUOTE_PAIRS = {
    "Penn": ("``", "''"),
    "straight": ('"', '"'),
    "curly": ("“", "”"),
    "guillemets": ("«", "»"),
    "German": ("„", "“"),
    "single": ("‘", "’"),
}
QUOTES = {"``", "''", *"\"“”„«»'‘’‚‹›`"}
POSSESSIVE_MARKS = ("'", "’")
DASHES = "-–—"
OPENS, CLOSES = 0, 1  # the two sides of a pair of quotes

# What people type when the keyboard lacks their script's full stop. A dot serves for any of them.
LOOK_ALIKES = {"।": ("|", "||"), "॥": ("|", "||"), "։": (":",), "።": ("::",)}
MAX_LOOK_ALIKE_RATIO = 0.5  # a look-alike must be this much rarer than the real full stop


class Spelling(NamedTuple):
    """The words of a chunk as the model should look them up."""

    words: list[str]
    given: Sequence[str]  # the tag that each word must get, or ""; empty if none must


class Punctuation:
    """A map from the quotes and full stops of a text to those of the corpus."""

    def __init__(self, model: Model, frequencies: Frequencies) -> None:
        self.lookup, self.count = model.lookup, frequencies.count

        def count_pairs(pair: tuple[str, str]) -> float:
            return min(frequencies.folded.get(quote, 0) for quote in pair)

        usual = max(QUOTE_PAIRS.values(), key=count_pairs)
        self.quotes = usual if count_pairs(usual) and model.settings.normalizes else None
        self.quote_tags = _find_quote_tags(model, usual) if self.quotes else None
        stops = [x for x in frequencies.folded if len(x) == 1 and is_final_punctuation(x)]
        self.full_stop = max(sorted(stops), key=self.count, default="")
        # A common symbol has its own counts, so only a rare one may stand for another.
        rare = MAX_LOOK_ALIKE_RATIO * self.count(self.full_stop)
        look_alikes = (".", *LOOK_ALIKES.get(self.full_stop, ()))
        self.look_alikes = {x for x in look_alikes if self.count(x) < rare}

    def respell(self, words: list[str]) -> Spelling:
        """Return the words of a chunk as the model should look them up.

        A quote becomes the corpus's usual opening or closing quote. A full stop that the corpus
        lacks becomes its usual one.
        """
        spelt, given = list(self.lookup.respell(words)), [""] * len(words)
        for i, word in enumerate(words):
            if word in QUOTES and self.quotes and len(words) > 1:
                before = find_bases("".join(words[:i]))
                after = "".join(words[i + 1 :])
                if word in POSSESSIVE_MARKS and before[-1:].isalnum():  # a possessive, as in dogs'
                    (spelt[i],) = self.lookup.respell([word])
                elif (side := _choose_side(before, after)) is not None:
                    spelt[i] = self.quotes[side]
                    if self.quote_tags and any(map(str.isalnum, before + after)):
                        given[i] = self.quote_tags[side]
            elif (is_final_punctuation(word) or word in self.look_alikes) and not self.count(word):
                spelt[i] = self.full_stop or word
        return Spelling(spelt, given if any(given) else ())

    def replace_look_alike(self, spelt: Sequence[str]) -> list[str] | None:
        """Return the words with the corpus's full stop for a last symbol that resembles it."""
        for i in reversed(range(len(spelt))):
            if spelt[i] in self.look_alikes:
                return [*spelt[:i], self.full_stop, *spelt[i + 1 :]]
            if any(map(str.isalnum, spelt[i])):
                break
        return None


def _choose_side(before: str, after: str) -> int | None:
    """Return whether a quote opens or closes, by the text on each side of it in its chunk.

    >>> [_choose_side(*chunk.split('"')) for chunk in ('"So', 'so,"', 'said--"So', '",', 'a"b')]
    [0, 1, 0, 1, None]
    """
    if not any(map(str.isalnum, after)):
        return CLOSES if before or after in (".", ",", ";", ":") else OPENS
    if not any(map(str.isalnum, before)):
        return OPENS
    if before[-1] in DASHES + "([:" and after[0].isalnum():
        return OPENS
    return CLOSES if after[0] in DASHES + ")]" else None


def _find_quote_tags(model: Model, quotes: tuple[str, str]) -> tuple[str, str] | None:
    """Return the opening and the closing tag, if the corpus gives one quote both of them.

    The opening tag is the one that more often starts a sentence, and less often ends it.
    """
    counts, followers = model.guesser.vocabulary.tags(quotes[OPENS]), model.tables["followers"]
    if quotes[OPENS] != quotes[CLOSES] or len(counts) < 2:
        return None

    def count_starts_less_ends(t: str) -> float:
        starts = followers.get((EDGE,), {}).get(t, 0)
        ends = followers.get((t,), {}).get(EDGE, 0)
        return starts - ends

    commonest = sorted(counts, key=counts.__getitem__)[-2:]
    closing, opening = sorted(commonest, key=count_starts_less_ends)
    are_even = 2 * counts[commonest[0]] > counts[commonest[1]]  # a far rarer tag is an error
    are_opposite = count_starts_less_ends(opening) > 0 > count_starts_less_ends(closing)
    return (opening, closing) if are_even and are_opposite else None
