"""The form in which a word is looked up: its Unicode form, its case and its spelling."""

from __future__ import annotations

import re
from functools import cached_property
from itertools import filterfalse
from typing import Callable, Container, Sequence
from unicodedata import combining, normalize

from ..cache import Cache
from ..core.counts import Table
from .unknown_words import Vocabulary

# The variable `first` has this value at the start of a sentence, and is "" elsewhere.
FIRST = "first"
CASES = ("lower", "title", "upper", "mixed", "none")
NO_CASE = ""  # the case of a word whose capitals are not informative
STRAY_DOT = "İ".lower()  # i and a combining dot, which only the forms of older models have
MIN_LOWER_CASE_SHARE = 0.15  # a sentence with a smaller share in lower case is a heading

# An unknown symbol is replaced by the first known one in the first group that lists it.
OPENING_QUOTES, CLOSING_QUOTES = ("``", "“", '"', "„", "«"), ("''", "”", '"', "»")
SYMBOL_GROUPS = [
    OPENING_QUOTES,
    CLOSING_QUOTES,
    ("'", "’"),
    ("`", "‘", "'", "‚", "‹"),
    ("-", "‐", "‑", "−"),
    ("--", "—", "–", "―", "‒", "---", "-"),
    ("...", "…"),
    ("(", "-LRB-"),
    (")", "-RRB-"),
    ("[", "-LSB-", "(", "-LRB-"),
    ("]", "-RSB-", ")", "-RRB-"),
    ("{", "-LCB-", "(", "-LRB-"),
    ("}", "-RCB-", ")", "-RRB-"),
]
GROUP_OF_SYMBOL = {symbol: group for group in reversed(SYMBOL_GROUPS) for symbol in group}
# The symbols that may stand for ' and - inside a word.
APOSTROPHES, HYPHENS = "'’‘ʼ´", "‐‑–"
TO_ASCII = str.maketrans(APOSTROPHES + HYPHENS, "'" * len(APOSTROPHES) + "-" * len(HYPHENS))
ANY_APOSTROPHE = re.compile(f"[{APOSTROPHES}]")

MAX_RARE_CHARACTER_SHARE = 0.01  # a rare character occurs less than once in 100 word types
# The characters of each group are one letter, as different keyboards type it.
TWIN_LETTERS = ("یيى", "کك", "șş", "ȘŞ", "țţ", "ȚŢ")
DECORATIONS = "\u0640\ufe0e\ufe0f"  # the Arabic stretching stroke, and the two styles of an emoji
# This mark is never optional. Folding the case hides how common it is in Turkish İ.
DOT_ABOVE = "\u0307"


def normalize_form(word: str) -> str:
    """Return the word in NFC, so that accents match however they were typed.

    A tab or a line break would split a line of the model file, so it becomes a visible symbol.
    """
    return normalize("NFC", word.replace("\t", "␉").replace("\n", "␊"))


def fold_case(word: str, known: Container[str] = ()) -> str:
    """Return the word in lower case.

    Turkish pairs İ with i, and I with ı, so the `known` forms may have to decide.

    >>> fold_case("İçin"), fold_case("Işık"), fold_case("It"), fold_case("ILIK", known={"ılık"})
    ('için', 'ışık', 'it', 'ılık')
    """
    usual = normalize_form(word.lower())
    if usual in known or ("I" not in word and STRAY_DOT not in usual):
        return usual
    dotted = usual.replace(STRAY_DOT, "i")
    dotless = normalize_form(normalize_form(word).replace("I", "ı").lower()).replace(STRAY_DOT, "i")
    is_turkish = "ı" in word or dotted != usual
    if dotted not in known and (is_turkish or dotless in known):
        return dotless
    return dotted


def classify_case(word: str) -> str:
    """Return the word's class in CASES. A script with no capitals has only "none"."""
    if word.islower():
        return "lower"
    if word[:1].isupper():
        return "upper" if word.isupper() and len(normalize_form(word)) > 1 else "title"
    return "none" if word == word.lower() else "mixed"


def classify_later_case(word: str) -> str:
    """Return what a word after the first shows of its sentence's use of capitals.

    A lone capital shows nothing, since even a transcript in lower case has one in "I".
    """
    return "none" if word.isupper() and len(normalize_form(word)) == 1 else classify_case(word)


def tag_family(t: str) -> str:
    """Return a tag's family. In most large tag sets related tags begin alike, as NN and NNS do."""
    return t[:2]


def is_case_informative(cases: list[str]) -> bool:
    """Return whether capitalisation is informative, given the case of each word of a sentence.

    It is not in an all-lower, all-upper or title-case sentence.
    """
    cased, lower = len(cases) - cases.count("none"), cases.count("lower")
    return cased < 2 or MIN_LOWER_CASE_SHARE * cased < lower < cased


def has_apostrophe(token: str) -> bool:
    """Return whether a token has an apostrophe. With no letter or digit, it is a quotation mark."""
    return bool(ANY_APOSTROPHE.search(token)) and any(map(str.isalnum, token.strip(APOSTROPHES)))


def _is_mark(character: str) -> bool:
    """Return whether a character may be optional. Indic vowel signs have no combining class."""
    return (combining(character) > 0 and character != DOT_ABOVE) or character in DECORATIONS


class OptionalMarks:
    """The marks that a writer may use or leave out, going by the training vocabulary.

    Hebrew vowel points and Russian stress marks are rare in a corpus, so they are optional.
    Vietnamese tone marks are common, so they are part of the spelling, as are Indic vowel signs.

    An unknown word is looked up again without its optional marks, and with any letter that is as
    rare replaced by its usual twin, such as ş for ș. If it is still unknown, the guesser gets that
    simpler spelling, but keeps any mark that usually ends a word.
    """

    def __init__(self, words: Sequence[str]) -> None:
        composed = "".join(word + "\n" for word in filterfalse(str.isascii, words))
        self.decomposed = normalize("NFD", composed)
        self.min_count = MAX_RARE_CHARACTER_SHARE * len(words)
        self.twins = {}
        for group in TWIN_LETTERS:
            counts = {letter: composed.count(letter.lower()) for letter in group}
            usual = max(group, key=counts.__getitem__)
            if counts[usual]:
                self.twins.update({ord(x): usual for x in group if counts[x] < self.min_count})
        # These are tables for `str.translate`, filled as each character is met.
        self.without_optional: Cache[int, str] = Cache(self._keep_if_essential)
        self.without_noise: Cache[int, str] = Cache(self._keep_if_informative)
        # Most words have only these characters, and need no work.
        self.untouched: set[str] = set()
        self.untouched = {x for x in set(composed) if self.remove(x) == x and not _is_mark(x)}

    def remove(self, text: str, keep_endings: bool = False) -> str:
        """Return the text in NFC, with the usual twin of each letter and no optional marks.

        With `keep_endings`, a mark stays if it usually ends a word. Such a mark is a clue to the
        tag, as the tanwin is to a Persian adverb.
        """
        if self.untouched.issuperset(text):
            return text
        table = self.without_noise if keep_endings else self.without_optional
        letters = normalize("NFD", normalize("NFC", text).translate(self.twins))
        return normalize("NFC", letters.translate(table) or letters)

    def _keep_if_essential(self, code: int) -> str:
        character = chr(code)
        is_optional = _is_mark(character) and self.decomposed.count(character) < self.min_count
        return "" if is_optional else character

    def _keep_if_informative(self, code: int) -> str:
        if self.without_optional[code]:
            return chr(code)
        at_end, anywhere = (self.decomposed.count(chr(code) + end) for end in ("\n", ""))
        return chr(code) if 2 * at_end > anywhere else ""


class SpellingVariants:
    """A map from a token that training never saw to a variant that it did see.

    The variants are curly, straight and Penn quotes; hyphens inside words; dashes; the ellipsis;
    ( and -LRB-; and Unicode's compatibility forms. Inside a word, any apostrophe is read as the
    corpus's commonest, unless a dictionary lists the word as it was typed. Alone, it is a quote.
    """

    def __init__(
        self, vocabulary: Vocabulary, form: Callable[[str], str], dictionary: Table
    ) -> None:
        self.vocabulary, self.form, self.dictionary = vocabulary, form, dictionary
        self.of = Cache(self._variant)
        self.closing = self._first_known(CLOSING_QUOTES, '"')

    def knows(self, word: str) -> bool:
        """Return whether the dictionary lists the word, or training saw it in a case that folds."""
        if self.form(word) in self.vocabulary.known:
            return True
        return bool(self.dictionary) and (normalize_form(word),) in self.dictionary

    def respell(self, words: Sequence[str]) -> list[str]:
        """Return the sentence as the training text would have spelt it."""
        found = list(map(self.of.__getitem__, words))
        if '"' in words and not self.knows('"'):
            # A straight quote closes an open one, or the sentence.
            last = max((i for i, w in enumerate(words) if w[0].isalnum()), default=0)
            is_open = False
            for i in (i for i, word in enumerate(words) if word == '"'):
                is_open = not is_open and i <= last
                found[i] = found[i] if is_open else self.closing
        return found

    def _variant(self, word: str) -> str:
        # Even a known word is respelt, since a few examples of it would hide the usual spelling's.
        if has_apostrophe(word) and (normalize_form(word),) not in self.dictionary:
            word = ANY_APOSTROPHE.sub(self.apostrophe, word)
        if self.knows(word):
            return word
        plain = self._simplify(word)
        symbols = GROUP_OF_SYMBOL.get(word) or GROUP_OF_SYMBOL.get(plain, ())
        bare = self.remove_marks(plain)
        if known := self._first_known([*symbols, plain, bare], ""):
            return known
        if known := self.by_bare_spelling.get(self.form(bare), ""):
            return self._copy_capitals(word, known)
        return self.remove_marks(plain, keep_endings=True)

    def _copy_capitals(self, word: str, known: str) -> str:
        """Return a known form in the word's capitals, if it can still be looked up in them."""
        by_case = {"title": known[:1].upper() + known[1:], "upper": known.upper()}
        return self._first_known([by_case.get(classify_case(word), known)], known)

    def remove_marks(self, text: str, keep_endings: bool = False) -> str:
        """Return the text without the marks that the training text shows to be optional."""
        return text if text.isascii() else self.marks.remove(text, keep_endings)

    def _first_known(self, words: Sequence[str], otherwise: str) -> str:
        return next(filter(self.knows, words), otherwise)

    def _simplify(self, word: str) -> str:
        """Return the word in Unicode's compatibility form, with the corpus's usual apostrophe."""
        return normalize("NFKC", word.translate(TO_ASCII)).replace("'", self.apostrophe)

    @cached_property
    def apostrophe(self) -> str:
        """Return the apostrophe that the most training tokens have."""
        words = filter(has_apostrophe, filter(ANY_APOSTROPHE.search, self.vocabulary.words))
        counts = {w: sum(self.vocabulary.tags(w).values()) for w in words}
        return max(APOSTROPHES, key=lambda symbol: sum(counts[w] for w in counts if symbol in w))

    @cached_property
    def marks(self) -> OptionalMarks:
        """Return the optional marks, which are counted when a word first needs them."""
        return OptionalMarks(self.vocabulary.words)

    @cached_property
    def by_bare_spelling(self) -> dict[str, str]:
        """Map the simplest spelling of each known word to that word, where the two differ."""
        words = [w for w in self.vocabulary.words if not (w.isascii() and w.isalnum())]
        # One long text is much quicker to convert than many short ones.
        spellings = self.remove_marks(self._simplify("\n".join(words))).split("\n")
        return {bare: w for bare, w in zip(spellings, words) if bare != w}
