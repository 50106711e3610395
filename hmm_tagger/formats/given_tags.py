"""Read the tags that TEST already has, to keep them or to warn of them.

In slash text, a token is tagged if it ends in the separator and a tag of the model. In a table, a
word is tagged unless its cell is empty or `_`.
"""

from __future__ import annotations

from typing import NamedTuple, Sequence

from ..errors import format_option, make_warner, quote, warn
from ..text.layout import Column, FileOptions, Layout, TrainingConventions
from ..text.sample import Sample, is_mostly, is_non_data
from ..text.sentences import Sentence, has_letter, split_tokens
from .detect.columns import holds_tags
from .registry import get_format, split_rows
from .rows import TAG_NAMES, find_named_column

SCORING_ADVICE = "; to score the model on fully tagged text, run `evaluate TEST --model MODEL`"


class GivenTagOptions(NamedTuple):
    """The options about the tags that are already in TEST."""

    keep: bool = False
    columns: tuple[Column, ...] = ()  # the columns to read; `FileOptions.tags` are those to write


def is_partly_tagged_table(sample: Sample, conventions: TrainingConventions) -> bool:
    r"""Return whether the lines are single words, of which some have a tag in a second column.

    >>> conventions = TrainingConventions(Layout(), {"VBP"}, knows=bool)
    >>> is_partly_tagged_table([(1, "They"), (2, "can\tVBP")], conventions)
    True
    """
    lines = [line.strip() for _, line in sample if not is_non_data(line)]
    tokens = [token for line in lines for token in split_tokens(line)]
    if any(map(conventions.is_tagged, tokens)):
        return False
    has_cell = ["\t" in line or _is_tagged_row(line, conventions) for line in lines]
    are_rows = (cell or " " not in line for cell, line in zip(has_cell, lines))
    return any(has_cell) and is_mostly(are_rows)


def _is_tagged_row(line: str, conventions: TrainingConventions) -> bool:
    row = split_tokens(line)
    return len(row) == 2 and row[1] in conventions.tags and has_letter(row[1])


def warn_if_tagged_table(
    sample: Sample, layout: Layout, conventions: TrainingConventions, name: str, result: str
) -> bool:
    """Warn, and return True, if a text is trees or a table that is already full of tags.

    `result` says what is done with that text.
    """
    is_tagged = get_format(layout).is_always_tagged
    if not layout.has_inline_tags and not get_format(layout).has_standard_columns:
        column, *_ = layout.tags or [layout.word + 1]
        is_tagged = holds_tags(split_rows(sample, layout), column, conventions.tags)
    if is_tagged:
        warn(f"this text looks already tagged, {result}", name, 1)
    return is_tagged


def advise_keeping() -> str:
    """Return the end of a warning about tags that are not kept."""
    return f"{SCORING_ADVICE}; to keep its tags, give {format_option('keep_tags', True)}"


def reuse_tag_column(
    sample: Sample, layout: Layout, options: FileOptions, wanted: Sequence[Column]
) -> Layout:
    """Return the layout of a table whose own column of tags is to be read, and then filled.

    Ignore any `wanted` columns that the table lacks, unless they are also output columns.
    """
    if layout.has_inline_tags or get_format(layout).has_standard_columns:
        return layout
    width = max(map(len, split_rows(sample, layout)), default=0)
    # Columns that have names, even blank ones, keep their places when a cell is empty.
    named = layout._replace(names=layout.names or ("",) * width)
    is_wanted = options.tags or all(map(named.has_column, wanted))
    columns = tuple(map(layout.column, wanted)) if is_wanted else ()
    if layout.names:
        columns = columns or (find_named_column(layout, TAG_NAMES),)
        return layout if 0 in columns else layout._replace(tags=columns, added_columns=())
    if get_format(layout).quotes_cells or columns or width > layout.word + 1:
        columns = columns or tuple(layout.tags) or (layout.word + 1,)
        return layout._replace(tags=columns, names=("",) * max(width, *columns))
    return layout


class GivenTags:
    """Reads the tags that the sentences of one file already have."""

    def __init__(
        self, layout: Layout, wanted: Sequence[Column], conventions: TrainingConventions, name: str
    ) -> None:
        self.layout, self.conventions, self.name = layout, conventions, name
        self.format = get_format(layout)
        self.columns = self.format.choose_given_columns(wanted, conventions)
        self.example: tuple[str, str, int] | None = None  # a word, its tag and its line
        self.warn = make_warner(name)
        self.has_gap = False  # some word of a table has no tag

    def split(self, sentence: Sentence) -> Sentence:
        """Return the sentence with its tags in `given`, and no longer in its words."""
        return self.format.split_given_tags(sentence, self.columns, self.conventions)

    def is_stray_row(self, sentence: Sentence) -> bool:
        """Return whether a line that was read as a sentence is a word, a tab and a tag."""
        if not get_format(self.layout).has_sentence_per_line or "\t" not in sentence.lines[0]:
            return False
        return _is_tagged_row(sentence.lines[0], self.conventions)

    def warn_if_tagged(self, sentence: Sentence, can_keep: bool) -> bool:
        """Warn if the text so far looks tagged. Return whether --keep-tags would keep its tags."""
        layout, text = self.layout, "".join(sentence.lines)
        if can_keep and self.is_stray_row(sentence):
            word, tag = sentence.words
            self.example = word, tag, sentence.start
        elif can_keep and (
            layout.names or (not get_format(layout).is_always_tagged and self._may_hold_tag(text))
        ):
            self._find_example(sentence)
        # A named column that is full is meant to be replaced. Gaps show that a person filled it.
        if self.example and (self.has_gap or not layout.names):
            word, tag, line = self.example
            cause = f"this text looks already tagged in places, as {quote(word)} has {quote(tag)}"
            self.warn(cause + advise_keeping(), line)
            return True
        for separator in ("/", "_", layout.separator):
            may_be_tagged = separator in sentence.words[0]
            if may_be_tagged and all(
                self.conventions.is_tagged(x, separator) for x in sentence.words
            ):
                cause = "this text looks already tagged; give the untagged file"
                self.warn(cause + (SCORING_ADVICE if can_keep else ""), sentence.start)
        return False

    def _may_hold_tag(self, text: str) -> bool:
        return self.layout.separator in text or (self.layout.has_word_per_row and " " in text)

    def _find_example(self, sentence: Sentence) -> None:
        found = self.split(sentence)
        is_feats = self.layout.name(self.columns) == "feats"  # in FEATS, _ is a value
        self.has_gap = self.has_gap or ("" in found.given and not is_feats)
        if self.example or not any(found.given):
            return
        for i, (token, word, tag) in enumerate(zip(sentence.words, found.words, found.given)):
            is_word = token != word and self.conventions.knows(token)  # CD/DVD may be a known word
            is_plain = tag in self.conventions.tags and has_letter(tag) and not is_word
            # Other tags in CoNLL-U are another tag set, which is meant to be replaced.
            if is_plain or (
                tag and self.layout.names and not get_format(self.layout).has_standard_columns
            ):
                self.example = word, tag, sentence.line_of(i)
                return
