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
SENTENCE_MARKS = ("<s>", "</s>")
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
    pairs = list(islice(chain.from_iterable(corpus), MAX_CHECKED_TOKENS))
    counts = Counter(word for word, _ in pairs)
    for word, tag in dict.fromkeys(pairs):
        if counts[word] > 1 and is_markup(word) and _is_sentence_mark(word, tag, corpus):
            cause = f"{quote(word)} is read as a word, with the tag {quote(tag)}"
            return f"{cause}; if it separates sentences, put a blank line in its place"
    return (
        LONG_SENTENCE_WARNING
        if is_mostly(len(sentence) > MAX_SENTENCE_ROWS for sentence in corpus)
        else None
    )


def _is_sentence_mark(word: str, tag: str, corpus: Corpus) -> bool:
    """Return whether a word in angle brackets may separate sentences, as `<UNK>` does not."""
    if word == tag or word.lower() in SENTENCE_MARKS:
        return True
    edges = (dict([sentence[0], sentence[-1]]) for sentence in corpus)
    return is_mostly(word in first_and_last for first_and_last in edges)
