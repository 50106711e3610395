"""Warn if the words, the tags or the sentences of a corpus look misread."""

from __future__ import annotations

import re
from collections import Counter
from itertools import chain, groupby, islice, permutations
from operator import eq
from typing import Collection, Mapping, Sequence, Tuple

from ...core.hmm import Corpus
from ...errors import MISREAD_PAGE, RECIPES_PAGE, quote, warn
from ..format import Format
from ..layout import Layout
from ..sample import MAJORITY, MIN_EXAMPLES, Sample, is_mostly
from ..sentences import (
    Sentence,
    collect_tags,
    ends_sentence,
    has_letter,
    is_blank,
    split_tokens,
)

Pairs = Sequence[Tuple[str, str]]

MAX_CHECKED_TOKENS = 5000
# Statistics mean nothing in a text with fewer tokens, or fewer distinct words, than these.
MIN_CHECKED_TOKENS = 100
MAX_SMALL_TAG_SET, MAX_MEDIUM_TAG_SET = 50, 100
MIN_CHECKED_TYPES = 5
MAX_TAGS_PER_TYPE = 0.7  # no real tag set is so near to the size of the vocabulary
# More words than this share, and a few spare ones, should not hold the separator.
MAX_SEPARATOR_SHARE, SPARE_TOKENS = 0.03, 4
MAX_HALF_BRACKET_SHARE = 1 / 1000
MAX_REPEAT_SHARE = 0.8  # if more words repeat the one before, the column is wrong
MIN_TAGS_IN_SET = 3  # fewer tags say nothing about a tag set
MAX_NEW_TAG_SHARE = 1 / 3  # if more tokens have unknown tags, the tag set may differ
LEMMA_PREFIX_LETTERS = 2  # a lemma begins with this many letters of its word

NO_BREAKS_WARNING = (
    "no sentence breaks found, so splitting at final punctuation; add blank lines to set them"
)
OPENS_BRACKET = r"[\[({]+['\"]?[^\W_]+['\"]?,?"  # matches [the and ('the',
CLOSES_BRACKET = r"[^[({]*\w['\"]?[])}]"  # matches NN]NP and 'DT')
MIN_COUNT_RATIO = 5  # a common tag is at least this many times as common as a rare one
MAX_CASE_WARNINGS = 5


def diagnose_corpus(corpus: Corpus, format: Format) -> str | None:
    """Return a warning if the words or the tags look like something else, or else None."""
    pairs, layout = _list_first_pairs(corpus), format.layout
    words = [word for word, _ in pairs]
    if len(words) >= MIN_CHECKED_TOKENS and set(words) == {"_"}:
        return "every word is _, so there is no text to learn from; give a file that has the words"
    if layout.has_inline_tags:
        warning = _diagnose_separators(words, layout.separator)
    else:
        warning = format.diagnose_word_column(words)
    return warning or _diagnose_half_brackets(pairs) or _diagnose_counts(corpus, pairs, layout)


def _list_first_pairs(corpus: Corpus) -> Pairs:
    return list(islice(chain.from_iterable(corpus), MAX_CHECKED_TOKENS))


def diagnose_swapped_pairs(corpus: Corpus) -> str | None:
    """Return a warning if a caller's pairs have far more tags than words, or else None."""
    pairs = _list_first_pairs(corpus)
    if not _has_far_more_tags(pairs):
        return None
    return f"{_describe_counts(pairs)}; expected far fewer tags than words, and (word, tag) pairs"


def _has_far_more_tags(pairs: Pairs) -> bool:
    words, tags = {word for word, _ in pairs}, {tag for _, tag in pairs}
    return len(tags) > max(2 * len(words), MAX_SMALL_TAG_SET)


def _describe_counts(pairs: Pairs) -> str:
    words, tags = {word for word, _ in pairs}, {tag for _, tag in pairs}
    word, tag = map(quote, pairs[0])
    sizes = f"distinct words: {len(words):,}, distinct tags: {len(tags):,}"
    return f"the first word is {word}, with the tag {tag} (in {len(pairs):,} tokens, {sizes})"


def _diagnose_counts(corpus: Corpus, pairs: Pairs, layout: Layout) -> str | None:
    """Return a warning if the words and tags are not distributed as they are in any real corpus."""
    words, tags = [word for word, _ in pairs], {tag for _, tag in pairs}
    types = len(set(words))
    is_large = len(pairs) >= MIN_CHECKED_TOKENS
    is_varied = is_large and types >= MIN_CHECKED_TYPES
    if _has_far_more_tags(pairs) or len(tags) > max(MAX_TAGS_PER_TYPE * types, MAX_MEDIUM_TAG_SET):
        expected = "far fewer tags than words"
    elif (
        is_large
        and not layout.has_inline_tags
        and is_mostly(map(eq, words, words[1:]), MAX_REPEAT_SHARE)
    ):
        expected = "words that change from row to row"
    elif is_varied and len(tags) == 1 and collect_tags(corpus) == tags:
        expected = "more than one tag"
    elif is_varied and are_lemmas(pairs):
        expected = "tags that do not begin as their words do"
    else:
        return None
    return f"{_describe_counts(pairs)}; expected {expected}; see {MISREAD_PAGE}"


def are_lemmas(pairs: Sequence[tuple[str, str]]) -> bool:
    """Return whether most of the supposed tags begin as their words do.

    >>> are_lemmas([("Cats", "cat"), ("ran", "run"), ("home", "home")])
    True
    """
    lettered = [(word, tag) for word, tag in pairs if word.isalpha()]
    alike = [
        word == tag or (tag and word.lower().startswith(tag[:LEMMA_PREFIX_LETTERS]))
        for word, tag in lettered
    ]
    return len(alike) >= MIN_EXAMPLES and is_mostly(alike)


def _diagnose_separators(words: Sequence[str], separator: str) -> str | None:
    """Return a warning if many words hold the separator, as they do if tags hold it too.

    Dates and addresses hold slashes, so they do not count.
    """
    held = [word for word in words if separator in word[1:-1]]
    suspects = [word for word in held if has_letter(word) and 2 * separator not in word]
    if len(suspects) <= MAX_SEPARATOR_SHARE * len(words) + SPARE_TOKENS:
        return None
    cause = f"{len(held) / len(words):.0%} of the words hold the separator, as {quote(suspects[0])}"
    expected = f"a token is split at its last {separator}, so no tag can hold one"
    return f"{cause} does; {expected}; see {MISREAD_PAGE}"


def _diagnose_half_brackets(pairs: Pairs) -> str | None:
    """Return a warning if brackets around tokens have been read as parts of them.

    >>> _diagnose_half_brackets([("[the", "DT"), ("dog", "NN]NP")])[:43]
    "'[the' and 'NN]NP' each hold half a pair of"
    """
    odd = (x for pair in pairs for x in pair if not x.isalnum())
    closed = [x for x in odd if re.match(CLOSES_BRACKET, x)]
    opened = [word for word, _ in pairs if word[0] in "[({" and re.fullmatch(OPENS_BRACKET, word)]
    if min(len(opened), len(closed)) <= MAX_HALF_BRACKET_SHARE * len(pairs):
        return None
    cause = f"{quote(opened[0])} and {quote(closed[0])} each hold half a pair of brackets"
    return f"{cause}; expected bare words and tags; for (word, tag) pairs, see {RECIPES_PAGE}"


def has_wrapped_sentences(sample: Sample, format: Format) -> bool:
    """Return whether lines of slash text end a sentence just where a blank line follows."""
    if not format.has_sentence_per_line:
        return False
    lines, separator = [line for _, line in sample], format.layout.separator
    groups = [list(group) for is_gap, group in groupby(lines, is_blank) if not is_gap]

    def ends(line: str) -> bool:
        words = [token.rpartition(separator)[0] or token for token in split_tokens(line)]
        return ends_sentence(words, following="word")

    inner = [line for group in groups for line in group[:-1]]
    if len(groups) < MIN_EXAMPLES or not is_mostly(ends(group[-1]) for group in groups):
        return False
    return is_mostly(not ends(line) for line in inner)


def is_another_tag_set(counts: Counter[str], known: Collection[str]) -> bool:
    """Return whether most of the counted tags, and many of their tokens, are not `known`."""
    lacking = [tag for tag in counts if tag not in known]
    share = sum(counts[tag] for tag in lacking) / max(sum(counts.values()), 1)
    is_most = len(counts) >= MIN_TAGS_IN_SET and len(lacking) > MAJORITY * len(counts)
    return bool(known) and is_most and share > MAX_NEW_TAG_SHARE


def warn_if_tag_sets_differ(corpus: Corpus, dev: Corpus, name: str | None) -> None:
    """Warn if DEV has another tag set than the training text."""
    known, counts = collect_tags(corpus), count_tags(dev)
    if is_another_tag_set(counts, known):
        warn(describe_other_tag_set(counts, known, "DEV", "the training text"), name)


def describe_other_tag_set(
    counts: Counter[str], known: Collection[str], own: str, other: str
) -> str:
    """Return the warning that the counted tags of one text are not the `known` tags of another."""
    commonest = next(tag for tag, _ in counts.most_common() if tag not in known)
    cause = f"most tags of {own} are not in {other}, such as {quote(commonest)}"
    return f"{cause}; expected one tag set in both; see {MISREAD_PAGE}"


def count_tags(corpus: Corpus) -> Counter[str]:
    """Return how often each tag occurs."""
    return Counter(tag for sentence in corpus for _, tag in sentence)


def warn_of_case_variants(corpus: Corpus, first_uses: Mapping[str, tuple[str, int]]) -> None:
    """Warn of each rare tag that differs from a common one only in case."""
    pairs = [
        (tag, other)
        for _, variants in groupby(sorted(first_uses, key=str.lower), str.lower)
        for tag, other in permutations(variants, 2)
    ]
    counts = count_tags(corpus if pairs else [])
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
