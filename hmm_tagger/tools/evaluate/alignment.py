"""The alignment of a tagger's output with the answers, word for word."""

from __future__ import annotations

from contextlib import suppress
from itertools import product, tee, zip_longest
from typing import Iterator, NamedTuple, Sequence

from ...errors import TaggerError, quote
from ...model.normalization import normalize_form
from ...model.search import Outcome
from ...paths import display_name
from ...text.layout import FileOptions, Layout
from ...text.lines import read_lines
from ...text.readers import read_sentences
from ...text.rows import split_cells
from ...text.sentences import FaultLog, Sentence, TagSet
from ...text.tagged import Source, make_source, open_source
from ...text.writers import N_BEST_HEADING


class _ColumnChoice(NamedTuple):
    """A file as it is read for one of its columns of tags."""

    source: Source
    tags: list[str]


def open_sources(
    out: str, answer: str, options: FileOptions, trained: Layout | None
) -> tuple[Source, Source]:
    """Open OUT and ANSWER, each with the column of tags that should be scored."""
    right_source = open_source(answer, options, trained)
    pair = _open_output(out, options, trained, _first_words(right_source)), right_source
    told = options.tags or (trained and trained.format == "conllu")
    if told or all(source.layout.format != "conllu" for source in pair):
        return pair
    # CoNLL-U has several columns of tags, and a tagger copies those that it does not fill.
    pairs = list(product(*map(_list_filled_columns, pair)))
    if all(source.layout.format == "conllu" for source in pair):
        given, right = _find_differing_columns(pairs)
    else:
        given, right = max(pairs, key=_count_agreements)
    return given.source, right.source


def _open_output(
    path: str, options: FileOptions, trained: Layout | None, words: list[str]
) -> Source:
    """Open OUT as this tagger writes it, unless only the user's columns give the right `words`."""
    # We always write UTF-8, so the user's encoding is only the fallback.
    name, lines = display_name(path), read_lines(path, None, options.encoding)
    if not (options.word or options.tags):
        return make_source(name, lines, options, trained, ours=True)
    copies = tee(lines, 3)
    for is_ours, copy in zip((True, False), copies):
        with suppress(TaggerError):
            source = make_source(name, copy, options, trained, is_ours)
            if _first_words(source) == words:
                return source
    return make_source(name, copies[-1], options, trained, ours=True)


def _first_words(source: Source) -> list[str]:
    sentences = read_sentences(source.sample, source.layout, source.name)
    return next((sentence.words for sentence in sentences if sentence.words), [])


def _find_differing_columns(pairs: list[tuple[_ColumnChoice, ...]]) -> tuple[_ColumnChoice, ...]:
    alike = [
        (a, b) for a, b in pairs if name_scored_column(a.source) == name_scored_column(b.source)
    ]
    differing = [(a, b) for a, b in alike or pairs if a.tags != b.tags]
    return (differing or alike or pairs)[0]


def _count_agreements(pair: tuple[_ColumnChoice, ...]) -> int:
    given, right = pair
    return sum(a == b for a, b in zip(given.tags, right.tags))


def _list_filled_columns(source: Source) -> list[_ColumnChoice]:
    """Return a choice for each column that has tags."""
    layout, lines, found = source.layout, list(source.lines), []
    names = [name for name in ("upos", "xpos", "feats") if name in layout.names]
    for tags in [[layout.column(name)] for name in names] or [list(layout.tags)]:
        choice = source._replace(layout=layout._replace(tags=tags), lines=lines)
        sentences = read_sentences(lines, choice.layout, source.name)
        found.append(
            _ColumnChoice(choice, [tag for sentence in sentences for tag in sentence.tags])
        )
    return [choice for choice in found if set(choice.tags) - {"_"}] or found[:1]


def name_scored_column(source: Source) -> str:
    """Return the name of the column that is scored, or "" if it has none."""
    return source.layout.name(source.layout.tags) if source.layout.names else ""


def align_sentences(out: Source, answer: Source, skip_bad: bool) -> Iterator[Outcome]:
    """Yield the outcome of each sentence, and refuse files whose words differ."""
    faults = FaultLog(skip_bad)
    for given, right in zip_longest(out.sentences(TagSet()), answer.sentences(TagSet())):
        if given and given.faults:
            out.accept(given, faults)
        elif right and not answer.accept(right, faults):
            continue
        elif cause := _find_mismatch(given, right, out, answer):
            if not skip_bad:
                faults.report()  # an unreadable sentence would be the real cause
            raise cause
        else:
            yield Outcome(right.words, right.tags, _read_paths(given, out.layout), right.line_of)
    faults.report()
    if not faults.good:
        raise TaggerError("there are no tagged words to score; check the files", answer.name)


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
    rows = [map(normalize_form, split_cells(sentence.lines[i], layout)) for i in sentence.places]
    _words, *columns = zip(*rows)
    return columns
