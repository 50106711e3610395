"""Warn if a table's column of words, or its sentences, look misread."""

from __future__ import annotations

import re
from collections import Counter
from itertools import chain, islice
from typing import Sequence

from ...core.hmm import Corpus
from ...errors import MISREAD_PAGE, RECIPES_PAGE, format_option, quote
from ...text.diagnostics.tagged_text import MAX_CHECKED_TOKENS
from ...text.layout import Layout
from ...text.sample import is_mostly
from ...text.sentences import is_final_punctuation, is_markup, split_tokens

MAX_SENTENCE_ROWS = 100  # a longer sentence suggests that blank lines are missing
MIN_PHRASE_TOKENS = 4  # a cell with this many tokens holds running text
QUOTED_SYMBOL = r'""""|"[^"]*[,;][^"]*"'  # a symbol or a number in CSV's quotes
LONG_SENTENCE_WARNING = (
    f"over {MAX_SENTENCE_ROWS} rows make one sentence; put a blank line after each sentence"
)


def diagnose_word_column(words: Sequence[str], layout: Layout, may_be_csv: bool) -> str | None:
    """Return a warning if a table's words are in CSV's quotes or are sentences, or else None."""
    for word in words:
        if word[0] == '"' and re.fullmatch(QUOTED_SYMBOL, word):
            # CSV has no bare quote, so with one of those the file cannot be read as CSV.
            is_csv = may_be_csv and '"' not in words
            remedy = f"give {format_option('format', 'csv')}" if is_csv else f"see {MISREAD_PAGE}"
            return f"the word {word} is in a spreadsheet's quotes; {remedy}"
    if not is_mostly(map(_is_running_text, words)):
        return None
    example = quote(next(filter(_is_running_text, words)))
    cause = f"column {layout.name([layout.word])} holds whole sentences, such as {example}"
    page = RECIPES_PAGE if layout.tagged else MISREAD_PAGE
    return f"{cause}; expected one word in each row; see {page}"


def _is_running_text(cell: str) -> bool:
    """Return whether a cell holds a phrase or a sentence, rather than a word.

    >>> [_is_running_text(x) for x in ("A cat sleeps.", "the dog on a mat", "New York")]
    [True, True, False]
    """
    size = len(split_tokens(cell)) if " " in cell else 1
    return size >= MIN_PHRASE_TOKENS or (size > 1 and is_final_punctuation(cell[-1]))


def diagnose_sentence_marks(corpus: Corpus, layout: Layout) -> str | None:
    """Return a warning if a table marks its sentences in a way that was not understood."""
    if not layout.has_word_per_row:
        return None
    pairs = Counter(islice(chain.from_iterable(corpus), MAX_CHECKED_TOKENS))
    for (word, tag), n in pairs.items():
        if word == tag and n > 1 and is_markup(word):
            cause = f"{quote(word)} is read as a word, with itself as its tag"
            return f"{cause}; if it separates sentences, put a blank line in its place"
    return (
        LONG_SENTENCE_WARNING
        if is_mostly(len(sentence) > MAX_SENTENCE_ROWS for sentence in corpus)
        else None
    )
