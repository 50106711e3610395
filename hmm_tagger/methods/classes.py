"""The simpler views of an unknown word. Only `word_class` knows any English."""

from __future__ import annotations

from .spelling import Contexts, Word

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
