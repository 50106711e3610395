"""Recognise the forms that no option can read, and that would otherwise pass for another."""

from __future__ import annotations

import re
from typing import Sequence

from ...errors import quote
from ...text.sample import MAJORITY, MAX_SHAPE_LINES, Sample, is_mostly, select_data_lines
from ...text.sentences import is_markup, split_tokens
from ...text.slash import measure_joined_share
from ..penn import LEAF, TREE_ROOT

JSON_START = r'\s*(\[\s*)*(\{\s*"[^"]*"\s*:|\[\s*"[^"]*"\s*,)'
QUOTED_LIST = r"""\[[\[(]*["']+[^]]*["'] *,? *["']"""
ELEMENT = r"""<[\w:.-]+ [^<>]*=["'][^<>]*>|<([\w:.-]+)>[^<>\s]*</\1>|<w \w+>"""
TAGGED_ELEMENT = r"\s*\S*>[/_\t]"
LEMMA_LEAF = r"\(\s*[^\s()]+(\s+[^\s()]+){2,3}\s*\)"
TAG_IN_BRACKETS = r".+(<[^<>]+>|\[[^][]+\]|\([^()]+\)|\{[^{}]+\})"


def _is_json(lines: Sequence[str]) -> bool:
    """Return whether the lines begin a JSON object, or a list of strings.

    >>> _is_json(['{"tokens": ["The", "dog"]}'])
    True
    """
    return bool(re.match(JSON_START, " ".join(lines)))


def _is_xml(lines: Sequence[str]) -> bool:
    """Return whether the words are inside XML elements. In VRT, which we read, they are not.

    >>> _is_xml(['<w pos="DET">The</w>']), _is_xml(["<s>/<s> </s>/</s>"])
    (True, False)
    """
    are_elements = (x.lstrip().startswith("<") and not re.match(TAGGED_ELEMENT, x) for x in lines)
    return is_mostly(are_elements) and any(re.search(ELEMENT, line) for line in lines)


def _has_lemma_leaves(lines: Sequence[str]) -> bool:
    """Return whether the lines are trees whose leaves have a lemma after the word.

    >>> _has_lemma_leaves(["(sn (da Los el) (nc perros perro))"])
    True
    """
    text = " ".join(lines).lstrip()
    is_tree = re.match(TREE_ROOT, text)
    return bool(is_tree) and len(re.findall(LEMMA_LEAF, text)) > len(re.findall(LEAF, text))


def _has_lists(lines: Sequence[str]) -> bool:
    """Return whether most lines hold a list of quoted strings.

    >>> _has_lists(["The dog,\\"['DT', 'NN']\\""])
    True
    """
    return is_mostly(re.search(QUOTED_LIST, line) for line in lines)


def _has_tags_in_brackets(lines: Sequence[str]) -> bool:
    """Return whether most tokens end with something in brackets.

    >>> _has_tags_in_brackets(["The<DT> dog<NN>"])
    True
    """
    found = [token for line in lines for token in split_tokens(line)]
    return is_mostly("/" not in x and re.fullmatch(TAG_IN_BRACKETS, x) for x in found)


def _has_alternating_tags(lines: Sequence[str]) -> bool:
    """Return whether words and tags take turns along each line.

    >>> _has_alternating_tags(["the DT dog NN ran VBD", "we PRP all DT left VBD here RB"])
    True
    """
    rows = [split_tokens(line) for line in lines if "\t" not in line]
    widths = set(map(len, rows))
    if len(widths) < 2 or any(width % 2 for width in widths):
        return False
    later = [pair for row in rows for pair in zip(row[2::2], row[3::2])]
    is_tagged = is_mostly(word != word.upper() and tag.isupper() for word, tag in later)
    return (
        is_tagged and len(later) >= 2 * len(lines) and measure_joined_share(lines, "/") < MAJORITY
    )


def name_document_form(lines: Sequence[str]) -> str:
    """Return "JSON" or "XML" if the lines are that, or else ""."""
    if _is_json(lines):
        return "JSON"
    return "XML" if _is_xml(lines) else ""


def describe_unsupported_form(sample: Sample) -> str:
    """Return why tagged text cannot be read, if it has one of those forms, or else ""."""
    lines = select_data_lines(sample)
    if not lines:  # its words may be in attributes
        lines = [line for _, line in sample[:MAX_SHAPE_LINES] if is_markup(line) and "/>" in line]
    if form := name_document_form(lines):
        return f"this is {form}"
    signs = (_has_lemma_leaves, _has_lists, _has_tags_in_brackets, _has_alternating_tags)
    if any(has_sign(lines) for has_sign in signs):
        return f"{quote(lines[0])} is not in a format that can be read"
    return ""
