"""An open tagged file, and its sentences with their tags checked."""

from __future__ import annotations

from itertools import chain, dropwhile, islice
from typing import Iterable, Iterator, NamedTuple

from ..errors import ReadError
from .format import Format
from .layout import FileOptions, Layout
from .lines import Line
from .sample import MAX_SAMPLE_LINES, Sample
from .sentences import Sentence, TagSet, TooManyTagsError, is_blank


class Source(NamedTuple):
    """An open tagged file whose format is known."""

    name: str
    format: Format
    lines: Iterable[Line]
    sample: Sample = ()
    options: FileOptions = FileOptions()
    tag_parts: int = 1  # how many parts each tag must have, if one column holds joined tags

    @property
    def layout(self) -> Layout:
        """Return where the file's words and tags are."""
        return self.format.layout

    def read(self) -> Iterator[Sentence]:
        """Return all the sentences, as the format reads them."""
        return self.format.read(self.lines, self.name)

    def sentences(self, tags: TagSet) -> Iterator[Sentence]:
        """Yield the sentences that have words or faults, and add their tags to the tag set."""
        for sentence in self.read():
            try:
                sentence.tags[:] = map(tags.__getitem__, sentence.tags)
            except (ReadError, TooManyTagsError) as error:
                line = sentence.line_of([tag in tags for tag in sentence.tags].index(False))
                if isinstance(error, TooManyTagsError):
                    raise TooManyTagsError(str(error), self.name, line) from None
                sentence.faults.append((line, error))
            if sentence.words or sentence.faults:
                yield sentence


def take_sample(lines: Iterable[Line]) -> tuple[Sample, Iterator[Line]]:
    """Return the first lines of a file, and all of its lines. Leading blank ones are dropped."""
    lines = dropwhile(lambda line: is_blank(line[1]), lines)
    sample = list(islice(lines, MAX_SAMPLE_LINES))
    return sample, chain(sample, lines)
