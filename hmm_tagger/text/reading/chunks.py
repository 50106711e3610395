"""The Penn Treebank's tagged text, in [ chunks ]. A sentence may span lines."""

from __future__ import annotations

from typing import Iterable, Iterator

from ...errors import TaggerError
from ..layout import Layout
from ..lines import Line
from ..sentences import MOST_TOKENS, Sentence, has_stopped, is_joined_line, split_token, tokens

NOTICE, RULE = "*x*", "====="
BRACKETS = {"[", "]"}


def read_chunks(lines: Iterable[Line], layout: Layout) -> Iterator[Sentence]:
    """A sentence ends at a rule or at final punctuation. Blank lines also fall inside them."""
    sentence = Sentence.at(1)
    for number, line in lines:
        is_rule = line.lstrip().startswith((NOTICE, RULE))
        is_rule = is_rule and not is_joined_line(line, layout.separator)
        if is_rule or len(sentence.words) > MOST_TOKENS:
            yield sentence
            sentence = Sentence.at(number)
            continue
        for token in (token for token in tokens(line) if token not in BRACKETS):
            if has_stopped(sentence.words, token.rpartition(layout.separator)[0] or token):
                yield sentence
                sentence = Sentence.at(number)
            try:
                sentence.add(number - sentence.start, *split_token(layout.separator, token))
            except TaggerError as error:
                sentence.faults.append((number, str(error)))
    yield sentence
