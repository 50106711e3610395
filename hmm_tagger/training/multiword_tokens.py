"""Counts of a treebank's multiword tokens, and of the affixes that they split off."""

from __future__ import annotations

from collections import Counter
from typing import Callable, Iterable, Iterator, NamedTuple, Sequence

from ..cache import Cache
from ..core.counts import Context, Table
from ..core.hmm import Corpus
from ..model.multiword_tokens import (
    ADJACENT,
    BEGINNINGS,
    CONTRACTED,
    ENDINGS,
    FIRST_WORD_INDEX,
    MIN_STEM_LETTERS,
    WHOLE_FORMS,
    multiword_key,
)

MIN_FORMS_WITH_AFFIX = 2
# An affix must be split off this share of the forms that have it. German -s is seldom `das`.
MIN_SPLIT_SHARE = 0.02


class _Affixes(NamedTuple):
    """The parts of a multiword token before and after its longest word, as contexts."""

    beginning: Context
    ending: Context


def _split_affixes(written: str, words: Context) -> _Affixes | None:
    """Return the token's affixes, or None if its longest word is not visible in its spelling.

    >>> _split_affixes("dirlo", ("dire", "lo"))
    _Affixes(beginning=('',), ending=('lo', 'e', 'lo'))
    """
    host = max(words, key=len)
    place = words.index(host)
    for size in range(len(host), MIN_STEM_LETTERS - 1, -1):
        before, stem, after = written.partition(host[:size])
        if stem:
            earlier, later = words[:place], words[place + 1 :]
            return _Affixes((before, *earlier), (after, host[size:], *later))
    return None


def _get_ranges(sentence: object) -> Sequence[tuple[int, int, str]]:
    """Return the start, end and form of each multiword token."""
    return getattr(sentence, "ranges", ())


def count_multiword_tokens(corpus: Corpus) -> dict[str, Table]:
    """Return the three tables of multiword tokens, or no tables if the corpus has none."""
    if not any(map(_get_ranges, corpus)):
        return {}
    keys = Cache(multiword_key)
    text = [tuple(keys[word] for word, _ in sentence) for sentence in corpus]
    whole: Counter[Context] = Counter()
    for words, sentence in zip(text, corpus):
        for start, end, form in _get_ranges(sentence):
            whole[(keys[form], *words[start:end])] += 1
    forms = {word for words in text for word in words} | {context[0] for context in whole}

    beginnings, endings = [], []
    for context, times in whole.items():
        if parts := _split_affixes(context[0], context[1:]):
            beginnings.append((parts.beginning, times))
            endings.append((parts.ending, times))
    counts = {
        WHOLE_FORMS: whole,
        BEGINNINGS: _count_productive_affixes(beginnings, forms, str.startswith),
        ENDINGS: _count_productive_affixes(endings, forms, str.endswith),
    }
    return {
        name: _add_adjacent_counts(counts[name], text, FIRST_WORD_INDEX[name]) for name in counts
    }


def _count_productive_affixes(
    affixes: list[tuple[Context, int]], forms: Iterable[str], has: Callable[[str, str], bool]
) -> Counter[Context]:
    """Count how often each affix was split off, leaving out those that only a few forms have."""
    types = Counter(affix for affix, _ in affixes)
    split_off = Counter(affix[0] for affix, _ in affixes)
    times: Counter[Context] = Counter()
    for affix, n in affixes:
        if affix[0] and types[affix] >= MIN_FORMS_WITH_AFFIX:
            times[affix] += n
    alike = {x: sum(has(form, x) for form in forms) for x in {affix[0] for affix in times}}
    common = {written for written, n in alike.items() if split_off[written] >= MIN_SPLIT_SHARE * n}
    return Counter({affix: n for affix, n in times.items() if affix[0] in common})


def _add_adjacent_counts(
    contracted: Counter[Context], text: list[Context], first_word: int
) -> Table:
    """Return each context with how often its words were one token, and how often adjacent."""
    wanted = {context[first_word:] for context in contracted} - {()}
    adjacent = Counter(_find_occurrences(wanted, text))
    return {
        context: {CONTRACTED: times, ADJACENT: max(adjacent[context[first_word:]], times)}
        for context, times in contracted.items()
        if context[first_word:]
    }


def _find_occurrences(wanted: set[Context], text: list[Context]) -> Iterator[Context]:
    for size in set(map(len, wanted)):
        for words in text:
            ngrams = zip(*(words[i:] for i in range(size)))
            yield from filter(wanted.__contains__, ngrams)
