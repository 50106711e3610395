"""Read a tagged file by a model's layout, and tag its words with that model."""

from __future__ import annotations

from contextlib import suppress
from itertools import tee
from typing import Collection, Iterator

from ...errors import TaggerError
from ...formats.detect.rules import choose_tagged_layout, detect_tagged_layout
from ...formats.diagnostics.suggested_options import accept_sentence
from ...formats.registry import get_format
from ...formats.rows import WORD_NAMES, find_named_column, get_cell
from ...formats.source import make_source, with_trained_separator
from ...model.model import Model
from ...model.search import Outcome, Search, tag_gold
from ...paths import display_name
from ...text.diagnostics.unknown_share import UnknownShareCheck
from ...text.faults import FaultLog
from ...text.layout import FileOptions, Layout, TrainingConventions
from ...text.lines import read_lines
from ...text.sample import MAJORITY, Sample
from ...text.sentences import Sentence, TagSet
from ...text.source import Source, take_sample
from .columns import are_from_tag_set, choose_models_column


def open_answer(path: str, options: FileOptions, trained: TrainingConventions) -> Source:
    """Open ANSWER as `build` would, or by the training text's columns if it has the same shape."""
    sample, lines = take_sample(read_lines(path, options.encoding))
    options = with_trained_separator(sample, options, trained.layout)
    as_trained = _add_trained_columns(sample, options, trained.layout)
    if as_trained != options and _finds_models_tags(sample, as_trained, options, trained.tags):
        options = as_trained
    answer = make_source(display_name(path), lines, options)
    return answer if options.tags else choose_models_column(answer, trained.tags)


def _add_trained_columns(sample: Sample, options: FileOptions, trained: Layout) -> FileOptions:
    """Return the options, with the training text's columns for any that were not given.

    The options stay as they are if those columns do not apply to the sample.
    """
    if trained.has_inline_tags or not sample:
        return options
    names = dict(enumerate(trained.names, 1))
    word, *tags = (names.get(column) or column for column in (trained.word, *trained.tags))
    as_trained = options._replace(word=options.word or word, tags=options.tags or tuple(tags))
    with suppress(TaggerError):  # the file lacks those columns
        layout = choose_tagged_layout(sample, as_trained, name="")
        if options.word or _has_same_shape(sample, as_trained, layout, trained):
            return as_trained
    return options


def _has_same_shape(sample: Sample, options: FileOptions, layout: Layout, trained: Layout) -> bool:
    """Return whether the column of words that `layout` takes from training holds words here too."""
    named = find_named_column(layout, WORD_NAMES)
    if get_cell(trained.names, trained.word):  # the column is found by its name
        # If the header has a better name for words, training must have passed that over too.
        return named in (0, layout.word) or get_cell(layout.names, named) in trained.names
    if named:
        return named == layout.word
    detected = detect_tagged_layout(sample, options._replace(word=None)) or layout
    # Models of version 1.5 and earlier know only of a plain counter before the words.
    has_same_counter = trained.id_column in (layout.counter, detected.id_column)
    has_same_numbers = has_same_counter and trained.sentence == layout.sentence
    return has_same_numbers and detected.word <= layout.word  # the columns before it are numbers


def _finds_models_tags(
    sample: Sample, as_trained: FileOptions, as_given: FileOptions, known: Collection[str]
) -> bool:
    """Return whether the training text's columns hold the model's tags, and not just by chance."""
    tags, other_tags = _read_tags(sample, as_trained), _read_tags(sample, as_given)
    found = sum(tag in known for tag in tags)
    found_elsewhere = sum(tag in known for tag in other_tags)
    return are_from_tag_set(tags, known) and found > MAJORITY * found_elsewhere


def _read_tags(sample: Sample, options: FileOptions) -> list[str]:
    """Return the tags that these options read from the sample, if they can read it at all."""
    with suppress(TaggerError):
        format = get_format(choose_tagged_layout(sample, options, name=""))
        return [tag for sentence in format.read(sample, name="") for tag in sentence.tags]
    return []


def tag_answer(
    model: Model, answer: Source, search: Search, skip_bad: bool, check: UnknownShareCheck
) -> Iterator[Outcome]:
    """Tag the words of each sentence, and yield its outcome."""
    sentences, copies = tee(check.check_file(_read_good_sentences(answer, skip_bad), answer.name))
    gold = (list(zip(x.words, x.tags)) for x in copies)
    for outcome, sentence in zip(tag_gold(model, gold, search), sentences):
        yield outcome._replace(line_of=sentence.line_of)


def _read_good_sentences(answer: Source, skip_bad: bool) -> Iterator[Sentence]:
    faults = FaultLog(skip_bad)
    for sentence in answer.sentences(TagSet()):
        if accept_sentence(answer, sentence, faults):
            yield sentence
    faults.report()
