"""Warn once if a text is mostly unknown words, or is not segmented."""

from __future__ import annotations

from typing import Callable, Iterable, Iterator
from unicodedata import category

from ...errors import MISREAD_PAGE, make_warner, quote
from ..layout import TrainingConventions
from ..sample import MIN_EXAMPLES
from ..sentences import Sentence, has_letter

# A text is judged by its first words. Only those with a letter count.
MIN_JUDGED_WORDS, MAX_JUDGED_WORDS = 200, 2000
# Warn if the share of unknown words is over expected + this · (1 − expected).
MAX_UNKNOWN_EXCESS = 0.45
MAX_CASELESS_LETTERS = 40  # no word in a script without capitals is longer


class UnknownShareCheck:
    """Checks the texts that one model tags, and warns at most once."""

    def __init__(self, conventions: TrainingConventions, expected: Callable[[], float]) -> None:
        """Start a check. `expected` returns the share of unknown words that training predicts."""
        self.conventions, self.expected = conventions, expected
        self.warn = make_warner(only_first=True)

    def check_file(self, sentences: Iterable[Sentence], name: str) -> Iterator[Sentence]:
        """Yield the sentences of one file, and warn if its first words do not suit the model."""
        words: list[str] = []
        rest = iter(sentences)
        for sentence in rest:
            for word in sentence.words[:MAX_JUDGED_WORDS]:
                # Another warning reports the tokens that are word/TAG.
                if word.isalpha() or (has_letter(word) and not self.conventions.is_tagged(word)):
                    words.append(word)
                if len(word) > MAX_CASELESS_LETTERS and _is_unsegmented(word):
                    cause = f"{quote(word)} is read as one word"
                    remedy = "text that is written without spaces must be segmented first"
                    self.warn(f"{cause}; {remedy}", sentence.start, name)
            yield sentence
            if len(words) >= MAX_JUDGED_WORDS:
                break
        self._check_unknown_share(words, name)
        yield from rest

    def _check_unknown_share(self, words: list[str], name: str) -> None:
        if len(words) < MIN_JUDGED_WORDS:
            return
        unknown = [word for word in words if not self.conventions.knows(word)]
        share = len(unknown) / len(words)
        if share <= MAX_UNKNOWN_EXCESS:  # no expected share could make this one suspect
            return
        expected = self.expected()
        if share > expected + MAX_UNKNOWN_EXCESS * (1 - expected):
            cause = f"{share:.0%} of the words are unknown to the model, where about {expected:.0%}"
            examples = ", ".join(map(quote, unknown[:MIN_EXAMPLES]))
            self.warn(
                f"{cause} would be usual; the first are {examples}; see {MISREAD_PAGE}", name=name
            )


def _is_unsegmented(word: str) -> bool:
    """Return whether a token has more letters without case than any one word has."""
    return sum(category(character) == "Lo" for character in word) > MAX_CASELESS_LETTERS
