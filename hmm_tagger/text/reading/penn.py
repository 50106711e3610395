"""The Penn Treebank's trees, and its tagged text in [ chunks ]. A sentence may span lines."""

from __future__ import annotations

import re
from typing import Iterable, Iterator, Sequence

from ...errors import TaggerError, quote
from ..layout import Layout
from ..lines import Line
from ..sentences import MOST_TOKENS, Sentence, has_stopped, split_token, tokens

NOTICE, RULE = "*x*", "====="
LEAF = r"\(\s*(?P<tag>[^\s()]+)\s+(?P<word>[^\s()]+)\s*\)"
PART = LEAF + r"|(?P<open>\(\s*[^\s()]*)|(?P<close>\))|[^\s()]+"


def has_trees(lines: Sequence[str]) -> bool:
    text = " ".join(line[:2000] for line in lines if not line.lstrip().startswith(NOTICE)).lstrip()
    return bool(re.match(r"\(\s*[^\s()/_]*\s*\(", text) and re.search(LEAF, text))


def has_chunks(lines: Sequence[str]) -> bool:
    return any(line.lstrip().startswith(RULE) or {"[", "]"} <= set(tokens(line)) for line in lines)


def read_trees(lines: Iterable[Line], layout: Layout, tagged: bool) -> Iterator[Sentence]:
    sentence, depth = Sentence.at(1), 0
    for number, line in lines:
        for part in () if line.lstrip().startswith(NOTICE) else re.finditer(PART, line):
            sentence = sentence if depth else Sentence.at(number)
            if part["open"] or (part["close"] and depth):
                depth += 1 if part["open"] else -1
            elif not part["word"]:
                sentence.faults.append((number, f"{quote(part[0])} is not (TAG word); mend it"))
            elif part["tag"] != "-NONE-":  # a trace
                sentence.add(number, part["word"], part["tag"])
            if not depth or len(sentence.words) > MOST_TOKENS:
                yield sentence
    if depth:
        yield sentence._replace(faults=[(sentence.start, "this tree is never closed; mend it")])


def read_chunks(lines: Iterable[Line], layout: Layout, tagged: bool) -> Iterator[Sentence]:
    """A sentence ends at a rule or at final punctuation. Blank lines also fall inside them."""
    sentence = Sentence.at(1)
    for number, line in lines:
        if line.lstrip().startswith((NOTICE, RULE)) or len(sentence.words) > MOST_TOKENS:
            yield sentence
            sentence = Sentence.at(number)
            continue
        for token in (token for token in tokens(line) if token not in ("[", "]")):
            if has_stopped(sentence.words, token.rpartition(layout.separator)[0]):
                yield sentence
                sentence = Sentence.at(number)
            try:
                sentence.add(number, *split_token(layout.separator, token))
            except TaggerError as error:
                sentence.faults.append((number, str(error)))
    yield sentence
