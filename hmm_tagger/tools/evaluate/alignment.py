"""Align a tagger's output with the answers, word for word."""

from __future__ import annotations

from contextlib import suppress
from itertools import tee, zip_longest
from typing import Iterator, Sequence

from ...errors import TaggerError, quote
from ...formats.diagnostics.suggested_options import accept_sentence
from ...formats.registry import get_table
from ...formats.source import make_source
from ...formats.vertical import N_BEST_HEADING
from ...model.normalization import normalize_form
from ...model.search import Outcome
from ...paths import display_name
from ...text.faults import FaultLog
from ...text.layout import FileOptions, Layout, TrainingConventions
from ...text.lines import read_lines
from ...text.sentences import Sentence, TagSet
from ...text.source import Source
from .columns import choose_columns


def open_sources(
    out: str, answer: str, options: FileOptions, trained: TrainingConventions | None
) -> tuple[Source, Source]:
    """Open OUT and ANSWER, each with the column of tags that should be scored."""
    layout, model_tags = (trained.layout, trained.tags) if trained else (None, ())
    right = make_source(display_name(answer), read_lines(answer, options.encoding), options, layout)
    given = _open_output(out, options, layout, _first_words(right))
    return choose_columns(given, right, model_tags, is_chosen=bool(options.tags))


def _open_output(
    path: str, options: FileOptions, trained: Layout | None, words: list[str]
) -> Source:
    """Open OUT so that its first sentence has these `words`.

    The user's columns may describe both files, or ANSWER alone.
    """
    # We always write UTF-8, so the user's encoding is only the fallback.
    name, lines = display_name(path), read_lines(path, None, options.encoding)
    if not (options.word or options.tags):
        return make_source(name, lines, options, trained, is_tagger_output=True)
    no_columns = options._replace(word=None, tags=())
    trials = [(options, True), (options, False), (no_columns, True)]
    *copies, last_copy = tee(lines, len(trials) + 1)
    for (trial, is_tagger_output), copy in zip(trials, copies):
        with suppress(TaggerError):
            source = make_source(name, copy, trial, trained, is_tagger_output)
            if _first_words(source) == words:
                return source
    return make_source(name, last_copy, options, trained, is_tagger_output=True)


def _first_words(source: Source) -> list[str]:
    sentences = source.format.read(source.sample, source.name)
    return next((sentence.words for sentence in sentences if sentence.words), [])


def align_sentences(out: Source, answer: Source, skip_bad: bool) -> Iterator[Outcome]:
    """Yield the outcome of each sentence, and refuse files whose words differ."""
    faults = FaultLog(skip_bad)
    for given, right in zip_longest(out.sentences(TagSet()), answer.sentences(TagSet())):
        if given and given.faults:
            accept_sentence(out, given, faults)
        elif right and not accept_sentence(answer, right, faults):
            continue
        elif cause := _find_mismatch(given, right, out, answer):
            if not skip_bad:
                faults.report()  # an unreadable sentence would be the real cause
            raise cause
        else:
            yield Outcome(right.words, right.tags, _read_paths(given, out.layout), right.line_of)
    faults.report()


def _find_mismatch(
    given: Sentence, right: Sentence, out: Source, answer: Source
) -> TaggerError | None:
    remedy = "compare files of the same text"
    if not given or not right:
        longer, shorter = (out, answer) if given else (answer, out)
        cause = f"{shorter.name} ends before this sentence; {remedy}"
        return TaggerError(cause, longer.name, (given or right).line_of(0))
    for i, (a, b) in enumerate(zip_longest(given.words, right.words, fillvalue="")):
        # Slash text has _ for a space.
        if a != b and normalize_form(a).replace(" ", "_") != normalize_form(b).replace(" ", "_"):
            a, b = (quote(word) if word else "the end of a sentence" for word in (a, b))
            place = f"{answer.name}:{right.line_of(i)}"
            cause = f"found {a} where {place} has {b}; {remedy}"
            return TaggerError(cause, out.name, given.line_of(i))
    return None


def _read_paths(sentence: Sentence, layout: Layout) -> Sequence[Sequence[str]]:
    """Return the sequences of tags in a sentence. N-best output has a column for each."""
    if not any(line.startswith(N_BEST_HEADING) for line in sentence.lines[: sentence.places[0]]):
        return [sentence.tags]
    table = get_table(layout)
    rows = [map(normalize_form, table.split_cells(sentence.lines[i])) for i in sentence.places]
    _words, *columns = zip(*rows)
    return columns
