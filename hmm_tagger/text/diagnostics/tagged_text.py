"""Warn if the words, the tags or the sentences of a corpus look misread."""

from __future__ import annotations

import re
from collections import Counter
from itertools import chain, groupby, islice, permutations
from typing import Collection, Mapping, Sequence, Tuple

from ...core.hmm import Corpus
from ...errors import format_option, quote, warn
from ..detect.columns import are_lemmas
from ..detect.sample import (
    MAJORITY,
    MAX_SHORT_FILE_LINES,
    MIN_EXAMPLES,
    Sample,
    is_mostly,
    is_nearly_all,
)
from ..layout import TREES, Layout
from ..sentences import (
    Sentence,
    collect_tags,
    ends_sentence,
    is_blank,
    is_final_punctuation,
    is_joined_line,
    is_markup,
    split_tokens,
)

Pairs = Sequence[Tuple[str, str]]

MAX_CHECKED_TOKENS = 5000
# Statistics mean nothing in a text with fewer tokens, or fewer different words, than these.
MIN_CHECKED_TOKENS = 100
FEW_TAGS, MANY_TAGS = 50, 100
MIN_CHECKED_TYPES = 5
MAX_TAGS_PER_TYPE = 0.7  # no real tag set is so near to the size of the vocabulary
# To suggest three fields, half of the words and this many more must hold the separator.
SPARE_TOKENS = 5
MAX_HALF_BRACKET_SHARE = 1 / 1000
MAX_REPEAT_SHARE = 0.8  # if more words repeat the one before, the column is wrong
MAX_FOREIGN_TAG_SHARE = 1 / 3  # if more tokens have unknown tags, the tag set may differ
MAX_SENTENCE_ROWS = 100  # a longer sentence suggests that blank lines are missing
MIN_PHRASE_TOKENS = 4  # a cell with this many tokens holds running text

UNMARKED_WARNING = (
    "no sentence is marked, so final punctuation ends each; to choose, add blank lines"
)
ENDLESS_WARNING = (
    f"over {MAX_SENTENCE_ROWS} rows make one sentence; put a blank line after each sentence"
)
SWAPPED_WARNING = "there are far more tags than words; are they swapped?"
MIN_COUNT_RATIO = 5  # a common tag is at least this many times as common as a rare one
MAX_CASE_WARNINGS = 5


def diagnose_corpus(corpus: Corpus, layout: Layout) -> str | None:
    """Return a warning if the words or the tags look like something else, or else None."""
    pairs = list(islice(chain.from_iterable(corpus), MAX_CHECKED_TOKENS))
    words, tags = {word for word, _ in pairs}, {tag for _, tag in pairs}
    if len(tags) > max(2 * len(words), FEW_TAGS):
        return SWAPPED_WARNING
    warning = _diagnose_three_fields(pairs, layout) or _diagnose_half_brackets(pairs)
    if warning is None and not layout.joined:
        warning = _diagnose_word_column(pairs, layout)
    if warning or len(pairs) < MIN_CHECKED_TOKENS or len(words) < MIN_CHECKED_TYPES:
        return warning
    wrong = f"is that the wrong {'field' if layout.joined else 'column'}"
    if len(tags) == 1 and all(tag in tags for sentence in corpus for _, tag in sentence):
        return f"every word has the tag {quote(min(tags))}; {wrong}?"
    if are_lemmas(pairs) or len(tags) > max(MAX_TAGS_PER_TYPE * len(words), MANY_TAGS):
        return f"there are nearly as many tags as words; {wrong}, such as a lemma?"
    return None


def _diagnose_three_fields(pairs: Pairs, layout: Layout) -> str | None:
    """Return a warning if tokens seem to have three fields, as in dogs/NNS/dog."""
    held = [word for word, _ in pairs if layout.joined and layout.separator in word[1:-1]]
    if len(held) <= MAJORITY * len(pairs) + SPARE_TOKENS:
        return None
    cause = f"most words hold the separator, as {quote(held[0])} does"
    return f"{cause}; if a token has three fields, keep only word{layout.separator}TAG"


def _diagnose_half_brackets(pairs: Pairs) -> str | None:
    """Return a warning if brackets that group tokens have been read as parts of them.

    >>> _diagnose_half_brackets([("[the", "DT"), ("dog", "NN]NP")])[:43]
    "'[the' and 'NN]NP' each hold half a pair of"
    """
    odd = (x for pair in pairs for x in pair if not x.isalnum())
    closed = [x for x in odd if re.match(r"[^[({]*\w[])}]", x)]
    opened = [word for word, _ in pairs if word[0] in "[({" and word[1:].isalnum()]
    if min(len(opened), len(closed)) <= MAX_HALF_BRACKET_SHARE * len(pairs):
        return None
    cause = f"{quote(opened[0])} and {quote(closed[0])} each hold half a pair of brackets"
    return f"{cause}; if they group tokens, remove them"


def _diagnose_word_column(pairs: Pairs, layout: Layout) -> str | None:
    """Return a warning if a table's column of words is quoted, or holds something else."""
    words = [word for word, _ in pairs]
    if '""""' in words:
        is_csv = layout.format == "vertical" and not layout.spaced and '"' not in words
        remedy = f"give {format_option('format', 'csv')}" if is_csv else "export without them"
        return f"a quote is in a spreadsheet's quotes; {remedy}"
    if is_mostly(map(is_running_text, words)):
        return describe_running_text(layout)
    repeats = [a == b for a, b in zip(words, words[1:])]
    if MAX_REPEAT_SHARE * len(words) >= MIN_CHECKED_TOKENS and is_mostly(repeats, MAX_REPEAT_SHARE):
        cause = f"the words repeat, as {quote(words[0])} does"
        return f"{cause}; if that is the wrong column, give {format_option('word_column')}"
    return None


def is_running_text(cell: str) -> bool:
    """Return whether a cell holds a phrase or a sentence, rather than a word.

    >>> [is_running_text(x) for x in ("A cat sleeps.", "the dog on a mat", "New York")]
    [True, True, False]
    """
    size = len(split_tokens(cell)) if " " in cell else 1
    return size >= MIN_PHRASE_TOKENS or (size > 1 and is_final_punctuation(cell[-1]))


def describe_running_text(layout: Layout) -> str:
    cause = (
        f"column {layout.name([layout.word])} holds whole sentences, and each is taken for a word"
    )
    if layout.tagged:
        return f"{cause}; put a word and its tag in each row, or see docs/other-forms.md"
    return f"{cause}; save that column alone as plain text, and tag it as prose"


def diagnose_sentence_marks(corpus: Corpus, layout: Layout) -> str | None:
    """Return a warning if a table marks its sentences in a way that was not understood."""
    if not layout.by_row:
        return None
    pairs = Counter(islice(chain.from_iterable(corpus), MAX_CHECKED_TOKENS))
    for (word, tag), n in pairs.items():
        if word == tag and n > 1 and is_markup(word):
            cause = f"{quote(word)} is read as a word, with itself as its tag"
            return f"{cause}; if it separates sentences, put a blank line in its place"
    return (
        ENDLESS_WARNING
        if is_mostly(len(sentence) > MAX_SENTENCE_ROWS for sentence in corpus)
        else None
    )


def has_wrapped_sentences(sample: Sample, layout: Layout) -> bool:
    """Return whether lines of slash text end a sentence just where a blank line follows."""
    if layout.format != "slash":
        return False
    lines = [line for _, line in sample]
    groups = [list(group) for is_gap, group in groupby(lines, is_blank) if not is_gap]

    def ends(line: str) -> bool:
        words = [token.rpartition(layout.separator)[0] or token for token in split_tokens(line)]
        return ends_sentence(words, following="word")

    inner = [line for group in groups for line in group[:-1]]
    if len(groups) < MIN_EXAMPLES or not is_mostly(ends(group[-1]) for group in groups):
        return False
    return is_mostly(not ends(line) for line in inner)


def warn_of_stray_line(sample: Sample, layout: Layout, name: str) -> None:
    """Warn if a few lines, unlike all the others, have decided where every sentence ends."""
    if layout.format not in ("slash", "penn") or layout.separator == TREES.separator:
        return
    lines = [
        (number, line) for number, line in sample if split_tokens(line) and not is_markup(line)
    ]
    if layout.format == "penn":
        are_usual = [is_joined_line(line, layout.separator) for _, line in lines]
        cause = "this line makes the file Penn text, whose sentences may span lines"
        remedy = "if each line is a sentence, tag or remove it"
    else:
        are_usual = [len(split_tokens(line)) == 1 for _, line in lines]
        cause = "this line has several tokens, so every line is read as a sentence"
        remedy = "if the file has a token a line, give each its own"
    if len(lines) > MAX_SHORT_FILE_LINES and is_nearly_all(are_usual) and not all(are_usual):
        number, _ = lines[are_usual.index(False)]
        warn(f"{cause}; {remedy}", name, number)


def is_another_tag_set(counts: Counter[str], known: Collection[str]) -> bool:
    """Return whether most of the counted tags, and many of their tokens, are not `known`."""
    lacking = [tag for tag in counts if tag not in known]
    share = sum(counts[tag] for tag in lacking) / max(sum(counts.values()), 1)
    is_most = len(counts) > 2 and len(lacking) > MAJORITY * len(counts)
    return bool(known) and is_most and share > MAX_FOREIGN_TAG_SHARE


def warn_if_tag_sets_differ(corpus: Corpus, dev: Corpus, name: str | None) -> None:
    """Warn if DEV has another tag set than the training text."""
    known = collect_tags(corpus)
    counts = Counter(tag for sentence in dev for _, tag in sentence)
    if is_another_tag_set(counts, known):
        commonest = next(tag for tag, _ in counts.most_common() if tag not in known)
        cause = f"most tags of DEV are not in the training text, such as {quote(commonest)}"
        warn(f"{cause}; is it another tag set, or is there a column of lemmas?", name)


def warn_of_case_variants(corpus: Corpus, first_uses: Mapping[str, tuple[str, int]]) -> None:
    """Warn of each rare tag that differs from a common one only in case."""
    pairs = [
        (tag, other)
        for _, variants in groupby(sorted(first_uses, key=str.lower), str.lower)
        for tag, other in permutations(variants, 2)
    ]
    counts = Counter(tag for sentence in corpus for _, tag in sentence) if pairs else Counter()
    rare = {tag: other for tag, other in pairs if MIN_COUNT_RATIO * counts[tag] <= counts[other]}
    letters = "".join(first_uses.keys() - rare.keys())
    if letters not in (letters.lower(), letters.upper()):
        return  # the other tags use both cases, so case tells tags apart
    for tag, other in islice(rare.items(), MAX_CASE_WARNINGS):
        cause = f"the rare tag {quote(tag)} differs from {quote(other)} only in case"
        warn(f"{cause}, and is learnt as a tag of its own", *first_uses[tag])


def find_placeholder_tag(sentence: Sentence, name: str) -> tuple[str, str, int] | None:
    """Return a warning, with its file and line, if a word has only the placeholder _ for a tag."""
    for i, (word, tag) in enumerate(zip(sentence.words, sentence.tags)):
        if tag == "_" and any(map(str.isalnum, word)):
            cause = f"words such as {quote(word)} look untagged, and _ is read as their tag"
            return f"{cause}; tag them, or remove their sentences", name, sentence.line_of(i)
    return None
