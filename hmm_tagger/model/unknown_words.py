"""Five views of a word's spelling, none tied to a language or a script."""

from __future__ import annotations

from bisect import bisect_left
from functools import lru_cache, partial
from itertools import groupby
from operator import mul
from typing import Callable, Iterable, Mapping, NamedTuple, Sequence, Tuple
from unicodedata import category

from ..core.counts import Counts, Table
from ..core.hmm import EDGE
from ..core.kneser_ney import KneserNey, Uniform
from .settings import Options
from .smoothing import fractional_kneser_ney

Contexts = Tuple[str, ...]  # what a view sees: the most specific context first

LONG_WORD, LONG_ENDING = 6, 4  # letters; longer ones count as this long
SHORTEST_SHARED_STEM = 3  # letters that a word shares with a relative


NUMBER_WORDS = frozenset(
    """zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen
    fifteen sixteen seventeen eighteen nineteen twenty thirty forty fifty sixty seventy eighty
    ninety hundred thousand million billion trillion dozen""".split()
)
ENDINGS = {
    "noun": ("ion", "ment", "ness", "ity", "ism", "ist", "ship", "hood", "nce", "er", "or"),
    "adjective": ("ful", "ous", "ble", "ive", "less", "ish", "ic", "al", "ary"),
    "verb": ("ize", "ise", "ify", "ate"),
    "adverb": ("ly", "wards"),
    "past": ("ed",),
    "gerund": ("ing",),
    "plural": ("s",),
}
BEGINNINGS = ("un", "non", "anti", "dis", "re", "over", "pre")

CACHED_RATIOS = 1 << 19  # for each view
CACHED_CONTEXTS = 1 << 12  # for each of its levels


class Vocabulary:
    """The training words in alphabetical order, with their tags."""

    def __init__(self, lexicon: Table) -> None:
        self.words, self.lexicon = sorted([w for (w,) in lexicon]), lexicon
        self.known = set(self.words)

    def tags(self, w: str) -> Counts:
        return self.lexicon.get((w,), {})

    def nearest(self, w: str) -> tuple[int, str]:
        """The other word that shares the longest beginning with w, after that length."""
        i = bisect_left(self.words, w)
        j = i + 1 if self.words[i : i + 1] == [w] else i
        before = self.words[i - 1] if i else ""
        after = self.words[j] if j < len(self.words) else ""
        m, n = shared_length(w, before), shared_length(w, after)
        return (m, before) if (m, len(after)) > (n, len(before)) else (n, after)


class Word(NamedTuple):
    """All that a view may look at."""

    form: str
    first: bool  # it starts its sentence
    tags: Counts  # those it was seen with
    vocabulary: Vocabulary


def suffix(word: Word) -> Contexts:
    w = word.form
    return w[-4:], w[-3:], w[-2:], w[-1:]


def prefix(word: Word) -> Contexts:
    w = word.form
    return w[:4], w[:3], w[:2], w[:1]


def shape(word: Word) -> Contexts:
    """Runs of letters and digits, and the length: "b-52s" is "a-0a 5"."""
    w = word.form
    length = min(len(w), LONG_WORD)
    if w.isalpha() and w.islower():  # nearly every word, so it skips the loop
        return (f"a {length}",)
    runs = "".join(kind for kind, _ in groupby(map(kind_of, w)))
    return (f"{runs} {length}",)


def kind_of(character: str) -> str:
    if character.isupper():
        return "A"
    if character.isdigit():
        return "0"
    return "a" if is_letter(character) else character


def relative(word: Word) -> Contexts:
    """How the word differs from the nearest known one: "blogs" is the noun "blog" and "s"."""
    stem, other = word.vocabulary.nearest(word.form)
    if stem < SHORTEST_SHARED_STEM:
        return "", "", ""
    tag = main_tag(word.vocabulary.tags(other))
    mine, theirs = word.form[stem:], other[stem:]
    lost, gained = min(len(theirs), LONG_ENDING), min(len(mine), LONG_ENDING)
    by_letters = f"{tag} {theirs} {mine}"
    by_lengths = f"{tag} {lost} {gained}"
    return by_letters, by_lengths, tag


def usual_tag(word: Word) -> Contexts:
    """Which tags a word goes on to take, given the one that it has mostly had so far."""
    return (main_tag(word.tags),)


def main_tag(tags: Counts) -> str:
    tag: str = max(tags, key=tags.__getitem__) if tags else ""
    return tag


def is_letter(character: str) -> bool:
    # The vowel signs of Indic scripts, and the like, are marks, which isalpha() leaves out.
    return category(character)[0] in "LM"


def shared_length(a: str, b: str) -> int:
    n = 0
    for x, y in zip(a, b):
        if x != y:
            break
        n += 1
    return n


def written_class(word: Word) -> str:
    """The class that digits, punctuation and capitals give; "" for a plain word."""
    w = word.form
    if any(map(str.isdigit, w)):
        return "digits and letters" if any(map(str.isalpha, w)) else "digits"
    if not any(map(str.isalpha, w)):
        return "punctuation"
    if NUMBER_WORDS.issuperset(w.lower().split("-")):
        return "number word"
    if w[0].isupper():
        return "capitals" if w.isupper() else "first word" if word.first else "capitalised"
    return ""


def word_class(word: Word) -> Contexts:
    w = word.form
    ending = next((name for name, endings in ENDINGS.items() if w.endswith(endings)), "")
    return (written_class(word) or ending or ("prefixed" if w.startswith(BEGINNINGS) else ""),)


def suffix_class(word: Word) -> Contexts:
    """Suffixes of 4, 3 and 2 letters, and then the word's class."""
    kind = written_class(word)
    suffixes = [f"{kind} {word.form[-n:]}" for n in (4, 3, 2)]
    return (*suffixes, *word_class(word))


def affix(word: Word) -> Contexts:
    return tuple(word.form[-n:] for n in (5, 4, 3, 2, 1))


class View(NamedTuple):
    contexts: Callable[[Word], Contexts]
    least: tuple[int, ...]  # for each of its contexts, the count that it needs in order to be kept
    discount: float = 0.5  # never 0
    exponent: float = 1.0  # its say in the product; tuned, when there are several views

    @property
    def name(self) -> str:
        return self.contexts.__name__

    def names(self) -> list[str]:
        """Of its tables: "t|suffix-0" is for the longest suffix, and so on."""
        return [f"t|{self.name}-{depth}" for depth in range(len(self.least))]


class Strategy(NamedTuple):
    views: tuple[View, ...] = ()
    rare: int | None = 1  # the default of --rare
    by_type: bool = False  # each word and tag counts once, however often it was seen
    coverage: float = 1.0  # the open tags are the commonest, which have this share of rare words
    unigram: bool = False  # open tags keep the shares that they have among all words
    up_to: int = 0  # guess for words seen at most this often
    shortlist: bool = False  # only the best guesses become candidates


STRATEGIES = {
    "spelling": Strategy(
        (
            View(suffix, (2, 2, 1, 1), 0.8, 0.8),
            View(prefix, (2, 2, 1, 1), 0.9, 0.4),
            View(shape, (1,), 0.5, 0.4),
            View(relative, (2, 1, 1), 0.9, 0.5),
            View(usual_tag, (1,), 0.7, 0.4),
        ),
        rare=50,
        by_type=True,
        coverage=0.995,
        up_to=100,
        shortlist=True,
    ),
    "smoothed": Strategy(rare=None, up_to=-1),
    "uniform": Strategy(rare=None, unigram=True),
    "open-class": Strategy(coverage=0.95, unigram=True),
    "single": Strategy(),
    "classes": Strategy((View(word_class, (1,), 0.5),)),
    "suffix-classes": Strategy((View(suffix_class, (5, 10, 20, 1), 0.5),)),
    "affix": Strategy((View(affix, (1, 1, 1, 1, 1), 0.01),)),
}


class Ratios(NamedTuple):
    """P(t | a view's contexts) / P(t) is `common` · own[t].

    With the λs gathered into `common`, a level changes `own` only for the few tags that it saw.
    """

    common: float
    own: list[float]
    powers: list[float]  # own ^ exponent


Opinion = Callable[..., Ratios]  # of a view's contexts, the most specific first


class Guesser:
    """P(t | spelling) ∝ P(t) · Π (P(t | view) / P(t)) ^ exponent, as lists in the order of tags."""

    def __init__(
        self, options: Options, exponents: Sequence[float], tables: Mapping[str, Table]
    ) -> None:
        self.strategy = STRATEGIES[options.unknown]
        self.vocabulary = Vocabulary(tables["lexicon"])
        counts = tables["open"][()]
        if self.strategy.unigram:
            counts = {t: tables["emitted"][()][t] for t in counts}
        total = sum(counts.values())
        self.tags = list(counts)
        self.prior = [count / total for count in counts.values()]
        self.opinions: dict[View, Opinion] = {}
        for view, exponent in zip(self.strategy.views, exponents):
            levels = [level_of(tables[name], view, options) for name in view.names()]
            self.opinions[view] = opinion_of(levels, self.tags, self.prior, exponent)

    def weights(self, word: Word) -> list[float]:
        """P(t | spelling), not yet divided by its sum."""
        weights: Iterable[float] = self.prior
        for view, opinion in self.opinions.items():
            weights = map(mul, weights, opinion(*view.contexts(word)).powers)
        return list(weights)


def level_of(table: Table, view: View, options: Options) -> KneserNey:
    unused = Uniform(0)  # each step is given its `lower`
    if options.fractional:
        return fractional_kneser_ney(table, unused, size=0, d=view.discount, strength=0.0)
    return KneserNey(table, view.discount, unused)


def opinion_of(
    levels: list[KneserNey], tags: list[str], prior: list[float], exponent: float
) -> Opinion:
    """Each level has a cache, so words with the same ending, shape and so on share the work."""
    places = {t: i for i, t in enumerate(tags)}
    ones = [1.0] * len(tags)

    def refined(level: KneserNey, shorter: Opinion, seen: str, *rest: str) -> Ratios:
        context, below = (seen,), shorter(*rest)
        if context not in level.table:
            return below
        common = level.interpolate(EDGE, context, below.common)  # no word has this tag: λ · common
        own, powers = below.own.copy(), below.powers.copy()
        for t in level.table[context]:
            i = places[t]
            lower = prior[i] * below.common * own[i]
            own[i] = level.interpolate(t, context, lower) / (prior[i] * common)
            powers[i] = own[i] ** exponent
        return Ratios(common, own, powers)

    room = min(CACHED_RATIOS // len(tags), CACHED_CONTEXTS)
    opinion: Opinion = lru_cache(1)(partial(Ratios, 1.0, ones, ones))
    for level in reversed(levels):
        opinion = lru_cache(room)(partial(refined, level, opinion))
    return opinion
