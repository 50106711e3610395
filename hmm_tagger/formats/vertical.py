"""Vertical text: a word on each line, with its tag after a tab, spaces or a separator."""

from __future__ import annotations

import re
from typing import Iterable, Sequence

from ..text.format import Format, OutputOptions
from ..text.layout import Layout, TrainingConventions
from ..text.lines import PADDING
from ..text.sample import is_annotation_line
from ..text.sentences import Sentence, is_blank, split_tokens
from .diagnostics.columns import diagnose_word_column
from .rows import ROW_ID
from .table import Table

VERTICAL = Layout("vertical", "\t", tags=(2,))
WORDS = Layout("vertical", "\t", tagged=False)  # with no column of tags, only a tab ends the word
SHAKTI = Layout("vertical", "\t", word=2, tags=(3,), has_chunk_rows=True, compound_id_column=1)

HASHES = "###"  # separates sentences when each line is one word/TAG
GROUP_ROW = r"\s*\d[\d.]*\s+\(\(\s|\s*\)\)\s*$"  # matches 1 (( NP, and ))
N_BEST_HEADING = "%% scores"  # starts a sentence of n-best output


class Vertical(Table):
    """The table of TnT, CoNLL-2000, VRT and the like, or one word/TAG token on each line."""

    holds_n_best = True
    new_layout = WORDS

    @property
    def splits_at_spaces(self) -> bool:
        """It is not if the row may be just one word."""
        layout = self.layout
        has_tags = layout.tags and (layout.tagged or not layout.names)
        return bool(has_tags or layout.space_separated_width or layout.word > 1)

    def describe(self) -> str:
        if self.layout.has_inline_tags:
            return f"word{self.layout.separator}TAG, a token a line"
        return super().describe()

    def split_cells(self, line: str) -> list[str]:
        r"""Where tabs separate the cells, a word may hold spaces.

        >>> [Vertical(VERTICAL).split_cells(x) for x in ("New York\tNNP", "York  NNP")]
        [['New York', 'NNP'], ['York', 'NNP']]
        """
        text = line.strip(PADDING)
        if self.layout.has_inline_tags:
            return [text]
        if "\t" not in text and self.splits_at_spaces:
            return split_tokens(line)
        return super().split_cells(line)

    def is_break(self, line: str) -> bool:
        return super().is_break(line) or (HASHES in line and self._is_hashes(line))

    def _is_hashes(self, line: str) -> bool:
        """Return whether a line is the mark between sentences of word/TAG tokens.

        >>> Vertical(Layout("vertical", "/"))._is_hashes("###/###")
        True
        """
        marks = HASHES, HASHES + self.layout.separator + HASHES
        return self.layout.has_inline_tags and line.strip(PADDING) in marks

    def holds_word(self, line: str) -> bool:
        if self.layout.has_chunk_rows and re.match(GROUP_ROW, line):
            return False
        if not self.layout.has_inline_tags and is_annotation_line(line):
            return False
        return super().holds_word(line)

    def fits(self, line: str) -> bool:
        layout, row = self.layout, self.split_cells(line)
        numbers = [] if layout.names or layout.has_chunk_rows else row[: layout.word - 1]
        if not all(re.fullmatch(ROW_ID, x) for x in numbers):
            return False
        if "\t" in line.strip(PADDING):
            return True
        return len(split_tokens(line)) == (layout.space_separated_width or 1)

    def would_lose_text(self, line: str) -> bool:
        layout, row = self.layout, self.split_cells(line)
        if layout.added_columns or len(row) <= layout.word:
            return super().would_lose_text(line)
        width = max(layout.space_separated_width, len(layout.names))
        is_narrow = "\t" not in line and len(row) <= width
        return not (is_narrow or self.fits(line))

    def split_given_tags(
        self, sentence: Sentence, columns: Sequence[int], conventions: TrainingConventions
    ) -> Sentence:
        """Where a whole row is taken for the word, a tag may also follow a separator or a space."""
        layout = self.layout
        if layout.has_inline_tags:
            separator, given = layout.separator, [""] * len(sentence.words)
        else:
            separator = " "
            given = list(super().split_given_tags(sentence, columns, conventions).given)
        words, lines = sentence.words.copy(), sentence.lines.copy()
        for i, (token, place) in enumerate(zip(sentence.words, sentence.places)):
            if separator in token and not given[i] and not layout.names:
                words[i], given[i] = conventions.split_token(token, separator)
                lines[place] = lines[place].replace(token, words[i], 1)
        return sentence._replace(words=words, lines=lines, given=given)

    def diagnose_word_column(self, words: Sequence[str]) -> str | None:
        may_be_csv = not self.layout.space_separated_width
        return diagnose_word_column(words, self.layout, may_be_csv)

    def may_drop_words(self, options: OutputOptions, is_rewritten: bool) -> bool:
        if self.layout.has_inline_tags:
            return False
        if not self.layout.names:  # the tag takes the place of the later columns
            return not self.layout.tags  # another warning says that a tagged table loses them
        return super().may_drop_words(options, is_rewritten)

    def create_rows(
        self, sentence: Sentence, number: int, read: Format
    ) -> tuple[list[str], Iterable[int]]:
        return [*sentence.words, ""], range(len(sentence.words))

    def write(self, sentence: Sentence, tags: Sequence[str]) -> list[str]:
        lines, last = super().write(sentence, tags), sentence.lines[-1]
        if is_blank(last):
            lines[-1] = ""
        elif self._is_hashes(last):
            lines[-1] = HASHES + self.layout.separator + HASHES
        return lines

    def write_tag(self, line: str, tag: str) -> str:
        """If the columns have no names, the tag follows the word, in place of any later cells."""
        if self.layout.names:
            return super().write_tag(line, tag)
        return self.layout.separator.join([*self.split_cells(line)[: self.layout.word], tag])

    def split_raw_cells(self, line: str) -> list[str]:
        is_spaced = "\t" not in line.strip(PADDING) and self.splits_at_spaces
        return self.split_cells(line) if is_spaced else super().split_raw_cells(line)

    def write_confidences(
        self, sentence: Sentence, tags: Sequence[str], confidences: Sequence[str]
    ) -> list[str]:
        return [*map("\t".join, zip(sentence.words, tags, confidences)), ""] if tags else []

    def write_n_best(
        self, sentence: Sentence, paths: Sequence[Sequence[str]], scores: Sequence[float]
    ) -> list[str]:
        """A line of scores comes first, and then each word with its tag in each path."""
        head = "\t".join([N_BEST_HEADING, *map("{:.3f}".format, scores)])
        return [head, *map("\t".join, zip(sentence.words, *paths)), ""] if sentence.words else []


def has_chunk_rows(lines: Sequence[str]) -> bool:
    r"""Return whether the lines are in the Shakti Standard Format, which groups rows into chunks.

    >>> has_chunk_rows(["1\t((\tNP", "1.1\tdogs\tNN", "\t))"])
    True
    """
    marks = [line for line in lines if re.match(GROUP_ROW, line)]
    return any("\t((\t" in line for line in marks) and any("))" in line for line in marks)
