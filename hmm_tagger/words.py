"""How a word is split into the form that the model looks up, and its case."""

from unicodedata import normalize

# Words, tags and cases are never empty, so "" cannot collide with one. As a context it is the
# start of the sentence; as a predicted tag it is the end.
EDGE = ""
FIRST = "first"  # the value of the variable `first` at the start; elsewhere it is ""
CASES = ("lower", "title", "upper", "mixed", "none")


def form(word: str) -> str:
    """The word in NFC, so that accents match however they were typed."""
    return normalize("NFC", word)


def case(word: str) -> str:
    """One of CASES, by Unicode's rules. A script with no capitals has only "none"."""
    if word.islower():
        return "lower"
    if word[0].isupper():
        return "upper" if word.isupper() and len(form(word)) > 1 else "title"
    return "none" if word == word.lower() else "mixed"
