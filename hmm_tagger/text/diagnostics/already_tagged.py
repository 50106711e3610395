"""Warn if a text that is to be tagged has tags already."""

from __future__ import annotations

from typing import NamedTuple, Sequence

from ...errors import format_option, make_warner, quote
from ..format import Format
from ..layout import TrainingConventions
from ..sentences import Sentence, has_letter, split_tokens

SCORING_ADVICE = "; to score the model on fully tagged text, run `evaluate TEST --model MODEL`"


def advise_keeping() -> str:
    """Return the end of a warning about tags that are not kept."""
    return f"{SCORING_ADVICE}; to keep its tags, give {format_option('keep_tags', True)}"


def is_tagged_row(line: str, conventions: TrainingConventions) -> bool:
    """Return whether a line is a word and then one of the model's tags."""
    row = split_tokens(line)
    return len(row) == 2 and row[1] in conventions.tags and has_letter(row[1])


def is_stray_row(sentence: Sentence, format: Format, conventions: TrainingConventions) -> bool:
    """Return whether a line that was read as a sentence is a word, a tab and a tag."""
    if not format.has_sentence_per_line or "\t" not in sentence.lines[0]:
        return False
    return is_tagged_row(sentence.lines[0], conventions)


class _Example(NamedTuple):
    word: str
    tag: str
    line: int


class AlreadyTaggedCheck:
    """Looks for tags in the sentences of one file."""

    def __init__(
        self, format: Format, columns: Sequence[int], conventions: TrainingConventions, name: str
    ) -> None:
        self.format, self.layout, self.columns = format, format.layout, columns
        self.conventions, self.warn = conventions, make_warner(name)
        self.example: _Example | None = None
        self.has_gap = False  # some word of a table has no tag

    def warn_if_partly_tagged(self, sentence: Sentence) -> bool:
        """Warn, and return True, if the text so far has tags that --keep-tags would keep."""
        if is_stray_row(sentence, self.format, self.conventions):
            word, tag = sentence.words
            self.example = _Example(word, tag, sentence.start)
        elif self._may_hold_tag(sentence):
            self._find_example(sentence)
        # A named column that is full is meant to be replaced. Gaps show that a person filled it.
        if not self.example or (self.layout.names and not self.has_gap):
            return False
        word, tag, line = self.example
        cause = f"this text looks already tagged in places, as {quote(word)} has {quote(tag)}"
        self.warn(cause + advise_keeping(), line)
        return True

    def warn_if_all_tagged(self, sentence: Sentence, advice: str) -> None:
        """Warn if every token of a sentence ends in a separator and a tag of the model."""
        for separator in ("/", "_", self.layout.separator):
            if separator not in sentence.words[0]:
                continue
            if all(self.conventions.is_tagged(x, separator) for x in sentence.words):
                cause = "this text looks already tagged; give the untagged file"
                self.warn(cause + advice, sentence.start)

    def _may_hold_tag(self, sentence: Sentence) -> bool:
        layout, text = self.layout, "".join(sentence.lines)
        if layout.names or self.format.is_always_tagged:
            return bool(layout.names)
        return layout.separator in text or (layout.has_word_per_row and " " in text)

    def _find_example(self, sentence: Sentence) -> None:
        found = self.format.split_given_tags(sentence, self.columns, self.conventions)
        is_feats = self.layout.name(self.columns) == "feats"  # in FEATS, _ is a value
        self.has_gap = self.has_gap or ("" in found.given and not is_feats)
        if self.example or not any(found.given):
            return
        # Other tags in CoNLL-U are another tag set, which is meant to be replaced.
        takes_any_tag = self.layout.names and not self.format.has_standard_columns
        for i, (token, word, tag) in enumerate(zip(sentence.words, found.words, found.given)):
            is_word = token != word and self.conventions.knows(token)  # CD/DVD may be a known word
            is_plain = tag in self.conventions.tags and has_letter(tag) and not is_word
            if is_plain or (tag and takes_any_tag):
                self.example = _Example(word, tag, sentence.line_of(i))
                return
