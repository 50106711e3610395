"""Check the files of a folder against each other."""

from __future__ import annotations

from typing import Collection, Mapping, Sequence

from ...core.hmm import Corpus
from ...errors import TaggerError, warn
from ..faults import list_first_few
from ..format import Format
from ..sample import MAJORITY, MAX_SHAPE_LINES, Sample, is_mostly, select_data_lines
from ..slash import measure_joined_share
from ..source import Source
from .tagged_text import MIN_TAGS_IN_SET, count_tags, describe_other_tag_set, is_another_tag_set


def is_tagged_text(source: Source) -> bool:
    """Return whether a file is tagged text, perhaps with faults, and not a README or a licence."""
    layout = source.layout
    if not source.format.is_readable:
        return False
    if source.format.has_sentence_per_line:
        lines = select_data_lines(source.sample)
        return not lines or measure_joined_share(lines, layout.separator) > MAJORITY
    if layout.has_inline_tags or layout.names:
        return True
    # Prose with tabs or even lines can pass for a table, but most of its rows then have faults.
    sentences = list(source.format.read(source.sample[:MAX_SHAPE_LINES], source.name))
    faults = sum(len(x.faults) for x in sentences)
    return faults <= sum(len(x.words) for x in sentences if not x.faults)


def find_format_of_opening(
    opening: Sample, formats: Sequence[Format], tags: Collection[str]
) -> Format | None:
    """Return a format in which a file starts with a whole sentence that has the corpus's `tags`.

    A README may quote such a sentence, but does not start with one.
    """
    for format in formats:
        sentences = (x for x in format.split_sentences(opening) if x.words or x.faults)
        first = next(sentences, None)
        if first and not first.faults and is_mostly(tag in tags for tag in first.tags):
            return format
    return None


def report_other_files(names: Sequence[str], folder: str, skip: bool) -> None:
    """Refuse a folder that has these files, which are not tagged text. With `skip`, only warn."""
    listed = list_first_few(names)
    if skip:
        return warn(f"left out the files that are not tagged text: {listed}", folder)
    remedy = "give the training file itself, or a folder of training files alone"
    raise TaggerError(f"some files are not tagged text: {listed}; {remedy}", folder)


def warn_of_mixed_tag_sets(files: Mapping[str, Corpus]) -> None:
    """Warn of the first file whose tag set differs from that of the largest.

    A small file shows only a part of a tag set. So the known tags grow with each file that fits
    them, and the files that did not fit are tried again.
    """
    counts = {name: count_tags(sentences) for name, sentences in files.items()}
    others = [name for name in counts if len(counts[name]) >= MIN_TAGS_IN_SET]
    if len(others) < 2:
        return
    known = set(counts[max(others, key=lambda name: sum(counts[name].values()))])
    while fitting := {name for name in others if not is_another_tag_set(counts[name], known)}:
        known.update(*(counts[name] for name in fitting))
        others = [name for name in others if name not in fitting]
    if others:
        first = others[0]
        warn(describe_other_tag_set(counts[first], known, "this file", "the others"), first)
