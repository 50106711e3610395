"""The Penn Treebank's two forms: tagged text with [ chunks ], and trees. Both are only read."""

from __future__ import annotations

import re
from typing import Iterable, Iterator, Sequence

from ..errors import ReadError, quote
from ..text.format import Format
from ..text.layout import Layout
from ..text.lines import MAX_LINE_CHARACTERS, Line
from ..text.sentences import (
    MAX_SENTENCE_TOKENS,
    Sentence,
    ends_sentence,
    is_blank,
    is_joined_line,
    is_markup,
    split_tokens,
    split_word_and_tag,
)
from ..text.slash import CHUNK_BRACKETS

PENN_NOTICE, PENN_RULE = "*x*", "====="

LEAF = r"\(\s*(?P<tag>[^\s()]+)\s+(?P<word>[^\s()]+)\s*\)"
TREE_PART = LEAF + r"|(?P<open>\(\s*[^\s()]*)|(?P<close>\))|[^\s()]+"
TREE_OPENING = r"(?P<indent>\s*)\(\s*(?P<label>[^\s()]*)"
TREE_ROOT = r"\(\s*[^\s()/_]*\s*\("  # how a file of trees begins
MAX_TREE_BLOCKS = 5000  # a tree whose inner lines are not indented has many blocks


TREES = Layout("penn", " ")


class Penn(Format):
    """Text whose sentences may span lines. In trees, a space separates a tag from its word."""

    is_always_tagged = True

    @property
    def has_trees(self) -> bool:
        """Return whether the text is trees, and not tagged text."""
        return self.layout.separator == TREES.separator

    def describe(self) -> str:
        return "Penn text"

    def split_sentences(self, lines: Iterable[Line]) -> Iterator[Sentence]:
        return _read_trees(lines) if self.has_trees else _read_chunks(lines, self.layout)


def has_trees(lines: Sequence[str]) -> bool:
    """Return whether the lines begin a Penn tree.

    >>> has_trees(["( (S (NP (DT The)"])
    True
    """
    text = " ".join(
        line for line in lines if not line.lstrip().startswith((PENN_NOTICE, "#"))
    ).lstrip()
    return bool(re.match(TREE_ROOT, text) and re.search(LEAF, text))


def has_chunks(lines: Sequence[str], separator: str) -> bool:
    """Return whether some line has the brackets or the rules of Penn tagged text.

    >>> has_chunks(["[ The/DT dog/NN ]"], "/"), has_chunks(["=====/SYM"], "/")
    (True, False)
    """
    odd = [line for line in lines if not is_joined_line(line, separator)]
    return any(
        line.lstrip().startswith(PENN_RULE) or CHUNK_BRACKETS.issubset(split_tokens(line))
        for line in odd
    )


def _read_chunks(lines: Iterable[Line], layout: Layout) -> Iterator[Sentence]:
    """Yield the sentences of Penn tagged text, whose [ chunks ] may span lines.

    A sentence ends at a rule or at final punctuation. Blank lines may fall inside it.
    """
    sentence = Sentence.at(1)
    for number, line in lines:
        is_rule = line.lstrip().startswith((PENN_NOTICE, PENN_RULE))
        is_rule = is_rule and not is_joined_line(line, layout.separator)
        if is_rule or len(sentence.words) > MAX_SENTENCE_TOKENS:
            yield sentence
            sentence = Sentence.at(number)
            continue
        for token in (token for token in split_tokens(line) if token not in CHUNK_BRACKETS):
            if ends_sentence(sentence.words, token.rpartition(layout.separator)[0] or token):
                yield sentence
                sentence = Sentence.at(number)
            try:
                sentence.add(number - sentence.start, *split_word_and_tag(layout.separator, token))
            except ReadError as error:
                sentence.faults.append((number, error))
    yield sentence


class _Block:
    """A line that opens a bracket at the margin, with the lines indented below it."""

    def __init__(self, label: str, after_blank: bool) -> None:
        self.label, self.after_blank = label, after_blank
        self.lines: list[Line] = []
        self.depth = self.size = 0  # the brackets that it leaves open, and its characters

    def add(self, number: int, line: str) -> None:
        self.lines.append((number, line))
        self.depth += line.count("(") - line.count(")")
        self.size += len(line)


def _read_trees(lines: Iterable[Line]) -> Iterator[Sentence]:
    """Yield the words and tags of each tree. One that is never closed does not swallow the next."""
    for group in _group_blocks(_split_blocks(lines)):
        yield from _parse_trees([line for block in group for line in block.lines])


def _split_blocks(lines: Iterable[Line]) -> Iterator[_Block]:
    block, margin, after_blank = _Block("", False), MAX_LINE_CHARACTERS, False
    for number, line in lines:
        text = line.lstrip()
        is_aside = block.depth == 0 and (text.startswith("#") or is_markup(text))
        if is_blank(line) or is_aside or text.startswith(PENN_NOTICE):
            after_blank = True
            continue
        opening = re.match(TREE_OPENING, line)
        if opening:
            indent, label = len(opening["indent"]), opening["label"]
            is_another = block.depth == 0 and label == block.label
            if indent <= margin or is_another:
                yield block
                block, margin = _Block(label, after_blank), indent
        if block.size > MAX_LINE_CHARACTERS:
            yield block
            block = _Block("", False)
        block.add(number, line)
        after_blank = False
    yield block


def _group_blocks(blocks: Iterable[_Block]) -> Iterator[list[_Block]]:
    """Yield the blocks of each tree. It has several only if its inner lines are not indented."""
    waiting: list[_Block] = []
    depth, is_indented = 0, True
    for block in blocks:
        is_hopeless = len(waiting) > MAX_TREE_BLOCKS and block.label == waiting[0].label
        if is_hopeless or len(waiting) > MAX_SENTENCE_TOKENS:
            yield from _regroup_blocks(waiting, is_indented)
            waiting, depth = [], 0
        waiting.append(block)
        depth += block.depth
        if depth > 0:
            continue
        if is_indented and _closes_by_chance(waiting):
            yield from ([one] for one in waiting)
        else:
            is_indented = is_indented and len(waiting) == 1
            yield waiting
        waiting, depth = [], 0
    yield from _regroup_blocks(waiting, is_indented)


def _closes_by_chance(blocks: list[_Block]) -> bool:
    """Return whether a tree with a ) too many has made up for an earlier one with too few."""
    root, last, between = blocks[0], blocks[-1], blocks[1:-1]
    if root is last or root.label != last.label:
        return False
    has_words = any(re.search(LEAF, line) for _, line in root.lines)
    trees = sum(x.depth == 0 and x.label == root.label for x in between)
    are_apart = last.after_blank or not root.label or trees > len(between) - trees
    return has_words and are_apart


def _regroup_blocks(blocks: list[_Block], is_indented: bool) -> list[list[_Block]]:
    """Split blocks whose brackets do not balance into trees.

    Each block begins a tree. If inner lines are not indented, only those with the root's label do.
    """
    is_indented = is_indented and all(block.depth >= 0 for block in blocks)
    groups: list[list[_Block]] = []
    for block in blocks:
        if is_indented or block.label == blocks[0].label:
            groups.append([])
        groups[-1].append(block)
    return groups


def _parse_trees(lines: list[Line]) -> list[Sentence]:
    """Return the sentences in some lines. After a ) too many, none of them can be trusted."""
    sentences: list[Sentence] = []
    depth = 0
    for number, line in lines:
        for part in re.finditer(TREE_PART, line):
            if part["close"] and not depth:
                words = [word for x in lines for _, word in re.findall(LEAF, x[1])]
                fault = number, ReadError("this tree has a ) too many", "fix it")
                return [Sentence.at(number)._replace(words=words, faults=[fault])]
            is_junk = not part.lastgroup
            if not depth and not (is_junk and sentences and not sentences[-1].words):
                sentences.append(Sentence.at(number))
            sentence = sentences[-1]
            depth += bool(part["open"]) - bool(part["close"])
            if is_junk:
                error = ReadError(f"{quote(part[0])} is not (TAG word)", "fix it")
                sentence.faults.append((number, error))
            elif part["word"] and part["tag"] != "-NONE-":  # -NONE- marks a trace
                sentence.add(number - sentence.start, part["word"], part["tag"])
    if depth:
        error = ReadError("this tree is never closed", "fix it")
        sentences[-1].faults.insert(0, (sentences[-1].start, error))
    return sentences
