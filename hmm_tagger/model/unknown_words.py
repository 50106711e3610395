"""Guess the tags of rare and unknown words from features of their spelling.

The features come first, then the strategies that `--unknown` chooses among, and then the guesser,
which runs Kneser-Ney over each feature. Only the feature `_extract_word_class` knows any English.
"""

from __future__ import annotations

from bisect import bisect_left
from functools import lru_cache, partial
from itertools import groupby
from operator import mul
from typing import Callable, Iterable, Mapping, NamedTuple, Sequence, Tuple
from unicodedata import category

from ..core.counts import Counts, Table
from ..core.kneser_ney import KneserNey, Uniform
from .settings import Options
from .smoothing import Level, compute_backoff_weight, make_fractional_kneser_ney

Contexts = Tuple[str, ...]  # a feature's values, the most specific first

# A feature counts a longer word, or a longer ending, as having this many letters.
MAX_SHAPE_LENGTH, MAX_ENDING_LENGTH = 6, 4
AFFIX_LENGTHS = (4, 3, 2, 1)  # the most specific context comes first
MIN_SHARED_LETTERS = 3  # a word must begin with this many letters of its relative


NUMBER_WORDS = frozenset(
    """zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen
    fifteen sixteen seventeen eighteen nineteen twenty thirty forty fifty sixty seventy eighty
    ninety hundred thousand million billion trillion dozen""".split()
)
ENGLISH_SUFFIXES = {
    "noun": ("ion", "ment", "ness", "ity", "ism", "ist", "ship", "hood", "nce", "er", "or"),
    "adjective": ("ful", "ous", "ble", "ive", "less", "ish", "ic", "al", "ary"),
    "verb": ("ize", "ise", "ify", "ate"),
    "adverb": ("ly", "wards"),
    "past": ("ed",),
    "gerund": ("ing",),
    "plural": ("s",),
}
ENGLISH_PREFIXES = ("un", "non", "anti", "dis", "re", "over", "pre")

MAX_CACHED_RATIOS = 1 << 19  # bounds the numbers in each level's cache
MAX_CACHED_CONTEXTS = 1 << 12  # bounds the entries in each level's cache


class Vocabulary:
    """The training words in alphabetical order, with their tags."""

    def __init__(self, lexicon: Table) -> None:
        self.words, self.lexicon = sorted([w for (w,) in lexicon]), lexicon
        self.known = set(self.words)

    def tags(self, w: str) -> Counts:
        """Return how often a word was seen with each tag."""
        return self.lexicon.get((w,), {})

    def nearest(self, w: str) -> tuple[int, str]:
        """Return the longest prefix length that w shares with another word, and that word."""
        i = bisect_left(self.words, w)
        j = i + 1 if self.words[i : i + 1] == [w] else i
        before = self.words[i - 1] if i else ""
        after = self.words[j] if j < len(self.words) else ""
        m, n = _measure_common_prefix(w, before), _measure_common_prefix(w, after)
        return (m, before) if (m, len(after)) > (n, len(before)) else (n, after)


class Word(NamedTuple):
    """The input to a spelling feature."""

    form: str
    first: bool  # it starts its sentence
    tags: Counts  # the tags that it was seen with
    vocabulary: Vocabulary


def _extract_suffixes(word: Word) -> Contexts:
    return tuple([word.form[-n:] for n in AFFIX_LENGTHS])


def _extract_prefixes(word: Word) -> Contexts:
    return tuple([word.form[:n] for n in AFFIX_LENGTHS])


def _extract_shape(word: Word) -> Contexts:
    """Return the runs of letters, digits and symbols, and the length: "b-52s" is "a-0a 5"."""
    w = word.form
    length = min(len(w), MAX_SHAPE_LENGTH)
    if w.isalpha() and w.islower():  # a shortcut for the commonest shape
        return (f"a {length}",)
    runs = "".join(kind for kind, _ in groupby(map(_classify_character, w)))
    return (f"{runs} {length}",)


def _classify_character(character: str) -> str:
    if character.isupper():
        return "A"
    if character.isdigit():
        return "0"
    # The vowel signs of Indic scripts are combining marks, which isalpha() leaves out.
    return "a" if category(character)[0] in "LM" else character


def _extract_relative(word: Word) -> Contexts:
    """Return how the word differs from the nearest known one: "blogs" is the noun "blog" + "s"."""
    stem, other = word.vocabulary.nearest(word.form)
    if stem < MIN_SHARED_LETTERS:
        return "", "", ""
    tag = _find_main_tag(word.vocabulary.tags(other))
    own_ending, other_ending = word.form[stem:], other[stem:]
    lost = min(len(other_ending), MAX_ENDING_LENGTH)
    gained = min(len(own_ending), MAX_ENDING_LENGTH)
    by_letters = f"{tag} {other_ending} {own_ending}"
    by_lengths = f"{tag} {lost} {gained}"
    return by_letters, by_lengths, tag


def _extract_usual_tag(word: Word) -> Contexts:
    """Return the tag that the word has had most often, which predicts the others it may take."""
    return (_find_main_tag(word.tags),)


def _find_main_tag(tags: Counts) -> str:
    return max(tags, key=tags.__getitem__) if tags else ""


def _measure_common_prefix(a: str, b: str) -> int:
    n = 0
    for x, y in zip(a, b):
        if x != y:
            break
        n += 1
    return n


def _classify_spelling(word: Word) -> str:
    """Return the class that digits, punctuation or capitals give a word, or "" for a plain one."""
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


def _extract_word_class(word: Word) -> Contexts:
    w = word.form
    ending = next((name for name, endings in ENGLISH_SUFFIXES.items() if w.endswith(endings)), "")
    return (
        _classify_spelling(word)
        or ending
        or ("prefixed" if w.startswith(ENGLISH_PREFIXES) else ""),
    )


def _extract_suffix_class(word: Word) -> Contexts:
    """Return the suffixes of 4, 3 and 2 letters, and then the word's class."""
    kind = _classify_spelling(word)
    suffixes = [f"{kind} {word.form[-n:]}" for n in (4, 3, 2)]
    return (*suffixes, *_extract_word_class(word))


def _extract_long_suffixes(word: Word) -> Contexts:
    return tuple(word.form[-n:] for n in (5, 4, 3, 2, 1))


class SpellingFeature(NamedTuple):
    """A map from a word to a back-off chain of contexts that predict its tag."""

    name: str  # names its tables, and appears in reports
    contexts: Callable[[Word], Contexts]
    min_counts: tuple[int, ...]  # the count that each of its contexts needs in order to be kept
    discount: float = 0.5  # never 0
    exponent: float = 1.0  # its weight in the product; tuned, when there are several features

    def table_names(self) -> list[str]:
        """Return the names of its tables. "t|suffix-0" is for the longest suffix, and so on."""
        return [f"t|{self.name}-{depth}" for depth in range(len(self.min_counts))]


class UnknownWordStrategy(NamedTuple):
    """One configuration of the guesser."""

    features: tuple[SpellingFeature, ...] = ()
    rare: int | None = 1  # the default of --rare
    by_type: bool = False  # each word and tag counts once, however often it was seen
    coverage: float = 1.0  # the open tags are the commonest, which have this share of rare words
    unigram: bool = False  # open tags keep the shares that they have among all words
    max_guessed_count: int | None = 0  # guess for words seen at most this often; None: never
    shortlist: bool = False  # only the best guesses become candidates


STRATEGIES = {
    "spelling": UnknownWordStrategy(
        (
            SpellingFeature("suffix", _extract_suffixes, (2, 2, 1, 1), 0.8, 0.8),
            SpellingFeature("prefix", _extract_prefixes, (2, 2, 1, 1), 0.9, 0.4),
            SpellingFeature("shape", _extract_shape, (1,), 0.5, 0.4),
            SpellingFeature("relative", _extract_relative, (2, 1, 1), 0.9, 0.5),
            SpellingFeature("usual_tag", _extract_usual_tag, (1,), 0.7, 0.4),
        ),
        rare=50,
        by_type=True,
        coverage=0.995,
        max_guessed_count=100,
        shortlist=True,
    ),
    "smoothed": UnknownWordStrategy(rare=None, max_guessed_count=None),
    "uniform": UnknownWordStrategy(rare=None, unigram=True),
    "open-class": UnknownWordStrategy(coverage=0.95, unigram=True),
    "single": UnknownWordStrategy(),
    "classes": UnknownWordStrategy(
        (SpellingFeature("word_class", _extract_word_class, (1,), 0.5),)
    ),
    "suffix-classes": UnknownWordStrategy(
        (SpellingFeature("suffix_class", _extract_suffix_class, (5, 10, 20, 1), 0.5),)
    ),
    "affix": UnknownWordStrategy(
        (SpellingFeature("affix", _extract_long_suffixes, (1, 1, 1, 1, 1), 0.01),)
    ),
}


class Ratios(NamedTuple):
    """P(t | a feature's contexts) / P(t) for each tag, kept as `common` · own[t].

    With the λs gathered into `common`, a level changes `own` only for the few tags that it saw.
    """

    common: float
    own: list[float]
    powers: list[float]  # own ^ exponent


FeatureModel = Callable[..., Ratios]  # takes a feature's contexts, the most specific first


class Guesser:
    """P(t | spelling) ∝ P(t) · Π (P(t | feature) / P(t)) ^ exponent.

    Its lists are in the order of `tags`.
    """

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
        self.feature_models: dict[SpellingFeature, FeatureModel] = {}
        for feature, exponent in zip(self.strategy.features, exponents):
            levels = [_make_level(tables[name], feature, options) for name in feature.table_names()]
            self.feature_models[feature] = _make_feature_model(
                levels, self.tags, self.prior, exponent
            )

    def weights(self, word: Word) -> list[float]:
        """Return P(t | spelling) for each tag, not yet divided by its sum."""
        weights: Iterable[float] = self.prior
        for feature, feature_model in self.feature_models.items():
            weights = map(mul, weights, feature_model(*feature.contexts(word)).powers)
        return list(weights)


def _make_level(table: Table, feature: SpellingFeature, options: Options) -> Level:
    unused = Uniform(0)  # each step is given its `lower`
    if options.fractional:
        return make_fractional_kneser_ney(table, unused, size=0, d=feature.discount, strength=0.0)
    return KneserNey(table, feature.discount, unused)


def _make_feature_model(
    levels: list[Level], tags: list[str], prior: list[float], exponent: float
) -> FeatureModel:
    """Return the function from a feature's contexts to its ratios.

    Each level has a cache, so words with the same suffix, shape and so on share the work.
    """
    places = {t: i for i, t in enumerate(tags)}
    ones = [1.0] * len(tags)

    def refine_ratios(level: Level, shorter: FeatureModel, seen: str, *rest: str) -> Ratios:
        context, below = (seen,), shorter(*rest)
        if context not in level.table:
            return below
        common = compute_backoff_weight(level, context) * below.common
        own, powers = below.own.copy(), below.powers.copy()
        for t in level.table[context]:
            i = places[t]
            lower = prior[i] * below.common * own[i]
            own[i] = level.interpolate(t, context, lower) / (prior[i] * common)
            powers[i] = own[i] ** exponent
        return Ratios(common, own, powers)

    cache_size = min(MAX_CACHED_RATIOS // len(tags), MAX_CACHED_CONTEXTS)
    feature_model: FeatureModel = lru_cache(1)(partial(Ratios, 1.0, ones, ones))
    for level in reversed(levels):
        feature_model = lru_cache(cache_size)(partial(refine_ratios, level, feature_model))
    return feature_model
