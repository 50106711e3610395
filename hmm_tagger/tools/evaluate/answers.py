"""Read a tagged file by a model's layout, and tag its words with that model."""

from __future__ import annotations

from contextlib import suppress
from itertools import chain, islice, tee
from typing import Iterator

from ...errors import TaggerError
from ...formats.detect.rules import choose_tagged_layout
from ...formats.diagnostics.suggested_options import accept_sentence
from ...formats.registry import get_format
from ...formats.source import make_source
from ...model.model import Model
from ...model.search import Outcome, Search, tag_gold
from ...paths import display_name
from ...text.faults import FaultLog
from ...text.layout import FileOptions, Layout, TrainingConventions
from ...text.lines import read_lines
from ...text.sample import MAX_SAMPLE_LINES, Sample
from ...text.sentences import Sentence, TagSet
from ...text.source import Source
from .columns import are_from_tag_set, choose_models_column


def open_answer(path: str, options: FileOptions, trained: TrainingConventions) -> Source:
    """Open ANSWER with the columns that the options name, or else those of the model's tags."""
    lines = read_lines(path, options.encoding)
    sample = list(islice(lines, MAX_SAMPLE_LINES))
    as_trained = _add_trained_columns(options, trained.layout)
    if _finds_models_tags(sample, as_trained, trained):
        options = as_trained
    answer = make_source(display_name(path), chain(sample, lines), options, trained.layout)
    return answer if options.tags else choose_models_column(answer, trained.tags)


def _add_trained_columns(options: FileOptions, trained: Layout) -> FileOptions:
    """Return the options, with the training text's columns in place of any that were not given."""
    if trained.has_inline_tags:
        return options
    names = dict(enumerate(trained.names, 1))
    word, *tags = (names.get(column) or column for column in (trained.word, *trained.tags))
    return options._replace(word=options.word or word, tags=options.tags or tuple(tags))


def _finds_models_tags(sample: Sample, options: FileOptions, trained: TrainingConventions) -> bool:
    with suppress(TaggerError):  # the file lacks those columns
        layout = choose_tagged_layout(sample, options, name="")
        tags = [tag for x in get_format(layout).read(sample, name="") for tag in x.tags]
        return are_from_tag_set(tags, trained.tags)
    return False


def tag_answer(model: Model, answer: Source, search: Search, skip_bad: bool) -> Iterator[Outcome]:
    """Tag the words of each sentence, and yield its outcome."""
    sentences, copies = tee(_read_good_sentences(answer, skip_bad))
    gold = (list(zip(x.words, x.tags)) for x in copies)
    for outcome, sentence in zip(tag_gold(model, gold, search), sentences):
        yield outcome._replace(line_of=sentence.line_of)


def _read_good_sentences(answer: Source, skip_bad: bool) -> Iterator[Sentence]:
    faults = FaultLog(skip_bad)
    for sentence in answer.sentences(TagSet()):
        if accept_sentence(answer, sentence, faults):
            yield sentence
    faults.report()
