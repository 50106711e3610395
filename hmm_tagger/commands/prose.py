"""Read prose, for TEST and for --raw. Only a command that is given prose imports this."""

from __future__ import annotations

from typing import Iterable, Iterator

from ..paths import is_keyboard
from ..text.format import Format, UntaggedText
from ..text.layout import FileOptions, Layout
from ..text.lines import Line, LineStream
from ..text.sentences import enforce_limits
from ..tools.tokenizer.tokenizer import Tokenizer, tokenize_in_parallel


class Prose(Format):
    """Ordinary text, in paragraphs or with a sentence on each line. A tokenizer reads it."""

    keeps_spacing = True

    def __init__(self, layout: Layout, has_paragraphs: bool) -> None:
        super().__init__(layout)
        self.has_sentence_per_line = not has_paragraphs


def read_prose(
    tokenizer: Tokenizer, path: str, options: FileOptions, jobs: int = 1
) -> UntaggedText:
    """Open a file in one of the two formats of prose."""
    has_paragraphs, is_typed = options.format == "prose", is_keyboard(path)
    stream = LineStream(path, options.encoding, prose=True, wraps=has_paragraphs and not is_typed)
    lines = _split_typed_lines(stream) if has_paragraphs and is_typed else iter(stream)
    split = tokenizer.split_prose if has_paragraphs else tokenizer.split_lines
    sentences = enforce_limits(tokenize_in_parallel(split, lines, jobs), stream.name)
    return UntaggedText(stream.name, Prose(Layout(options.format), has_paragraphs), sentences)


def _split_typed_lines(lines: Iterable[Line]) -> Iterator[Line]:
    """Make each typed line a paragraph, so that it is answered at once."""
    for number, text in lines:
        yield from [(number, text), (number, "")]
