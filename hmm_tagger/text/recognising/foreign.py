"""Forms that no option can read. They are named, so that nobody is sent after a useless flag."""

from __future__ import annotations

import re
from typing import Sequence

from ..reading.trees import LEAF, ROOT
from ..sentences import is_markup, tokens
from .sample import MOST, SHAPE, Sample, data_of, mostly
from .with_tags import share_joined

CONVERT = "docs/other-forms.md has a few lines of Python that feed it to Tagger.train"
JSON = r'\s*(\[\s*)*(\{\s*"[^"]*"\s*:|\[\s*"[^"]*"\s*,)'
LIST = r"""\[[\[(]*["']+[^]]*["'] *,? *["']"""
ELEMENT = r"""<[\w:.-]+ [^<>]*=["'][^<>]*>|<([\w:.-]+)>[^<>\s]*</\1>|<w \w+>"""
TAGGED_ELEMENT = r"\s*\S*>[/_\t]"
LEMMA_LEAF = r"\(\s*[^\s()]+(\s+[^\s()]+){2,3}\s*\)"
TAG_IN_BRACKETS = r".+(<[^<>]+>|\[[^][]+\]|\([^()]+\)|\{[^{}]+\})"


def is_json(lines: Sequence[str]) -> bool:
    """
    >>> is_json(['{"tokens": ["The", "dog"]}'])
    True
    """
    return bool(re.match(JSON, " ".join(lines)))


def is_xml(lines: Sequence[str]) -> bool:
    """With its words inside elements. In VRT they stand between them, which we can read.

    >>> is_xml(['<w pos="DET">The</w>']), is_xml(["<s>/<s> </s>/</s>"])
    (True, False)
    """
    are_elements = (x.lstrip().startswith("<") and not re.match(TAGGED_ELEMENT, x) for x in lines)
    return mostly(are_elements) and any(re.search(ELEMENT, line) for line in lines)


def has_lemma_leaves(lines: Sequence[str]) -> bool:
    """
    >>> has_lemma_leaves(["(sn (da Los el) (nc perros perro))"])
    True
    """
    text = " ".join(lines).lstrip()
    is_tree = re.match(ROOT, text)
    return bool(is_tree) and len(re.findall(LEMMA_LEAF, text)) > len(re.findall(LEAF, text))


def has_lists(lines: Sequence[str]) -> bool:
    """
    >>> has_lists(["The dog,\\"['DT', 'NN']\\""])
    True
    """
    return mostly(re.search(LIST, line) for line in lines)


def has_tags_in_brackets(lines: Sequence[str]) -> bool:
    """
    >>> has_tags_in_brackets(["The<DT> dog<NN>"])
    True
    """
    found = [token for line in lines for token in tokens(line)]
    return mostly("/" not in x and re.fullmatch(TAG_IN_BRACKETS, x) for x in found)


def alternates(lines: Sequence[str]) -> bool:
    """
    >>> alternates(["the DT dog NN ran VBD", "we PRP all DT left VBD here RB"])
    True
    """
    rows = [tokens(line) for line in lines if "\t" not in line]
    widths = set(map(len, rows))
    if len(widths) < 2 or any(width % 2 for width in widths):
        return False
    later = [pair for row in rows for pair in zip(row[2::2], row[3::2])]
    is_tagged = mostly(word != word.upper() and tag.isupper() for word, tag in later)
    return is_tagged and len(later) >= 2 * len(lines) and share_joined(lines, "/") < MOST


DOCUMENTS = {"this is JSON": is_json, "this is XML": is_xml}
FORMS = {
    **DOCUMENTS,
    "these are trees with lemmas in their leaves": has_lemma_leaves,
    "each row seems to hold a whole sentence, as a list": has_lists,
    "each tag seems to be in brackets after its word": has_tags_in_brackets,
    "words and tags seem to alternate, with spaces between": alternates,
}


def foreign_form(sample: Sample, tagged: bool) -> str:
    """What the file seems to be, if it is one of them."""
    lines = data_of(sample)
    if tagged and not lines:  # its words may be in attributes
        lines = [line for _, line in sample[:SHAPE] if is_markup(line) and "/>" in line]
    forms = FORMS if tagged else DOCUMENTS
    return next((name for name, is_one in forms.items() if is_one(lines)), "")
