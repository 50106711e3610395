"""Options that would read a file that failed. Each is tried before it is offered."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from functools import partial
from itertools import permutations
from typing import Any, Dict, Iterable, Iterator

from ...errors import RECIPES_PAGE, TaggerError, format_option
from ...paths import Path, display_name, is_regular_file
from ...text.diagnostics.tagged_text import are_lemmas, diagnose_corpus, has_wrapped_sentences
from ...text.faults import FaultLog
from ...text.layout import Layout, check_file_options
from ...text.lines import Line, peek_at_lines, read_lines
from ...text.sample import MAX_SAMPLE_LINES, Sample, get_first_token, is_mostly, select_data_lines
from ...text.sentences import MISSING_TAG_ADVICE, Sentence, TagSet, is_joined_line, split_tokens
from ...text.source import Source
from ..detect.rules import EXPECTED_FORMS, are_capitals, choose_tagged_layout
from ..registry import get_format, split_rows
from ..rows import TAG_NAMES, find_usual_width, get_cell
from ..vertical import VERTICAL

Trial = Dict[str, Any]  # options, by their names in the library

MAX_TRIED_COLUMNS = 5
MAX_TRIED_SEPARATORS = 8
# A column in lower case holds tags only if it has far fewer distinct values than there are words.
MAX_LOWER_CASE_TAGS_PER_TYPE = 1 / 5
BRACKETS = "<>[](){}"
FIELD_OF_OPTION = {"word_column": "word", "tag_column": "tags"}


def accept_sentence(source: Source, sentence: Sentence, faults: FaultLog) -> bool:
    """Count a sentence in the log, and return whether it was read without a fault."""
    return faults.add(sentence, source.name, partial(suggest_remedy, source))


def suggest_remedy(source: Source, is_mostly_bad: bool) -> str:
    """Return advice on how to read a file that has faults, or "" if there is none."""
    if not source.format.is_readable:
        return ""
    if found := _suggest_options(source, is_mostly_bad):
        return found
    if not is_mostly_bad or not source.format.has_sentence_per_line:
        return ""
    lines = select_data_lines(source.sample)
    after_tabs = [split_tokens(line.partition("\t")[2]) for line in lines]
    most_tokens_after_tab = max(map(len, after_tabs), default=0)
    has_tag_column = most_tokens_after_tab == 1
    has_joined_tags = any(is_joined_line(line, source.layout.separator) for line in lines)
    return MISSING_TAG_ADVICE if has_tag_column or has_joined_tags else EXPECTED_FORMS


def _suggest_options(source: Source, is_mostly_bad: bool) -> str:
    """Return advice on options that read the whole file with no warning, or else ""."""
    trials: list[Trial] = []
    if source.options.format == "auto" and has_wrapped_sentences(source.sample, source.format):
        trials.append({"format": "penn"})
    if is_mostly_bad:  # if most lines can be read, the layout is right
        trials += _list_trials(source.sample, source.layout)
    for trial in trials:
        with suppress(TaggerError):
            if options := _try_options(source, trial):
                return "give " + " ".join(map(format_option, options, options.values()))
    return ""


def _list_trials(sample: Sample, layout: Layout) -> Iterator[Trial]:
    """Yield the sets of options that are worth trying, simplest first."""
    first = "".join(map(get_first_token, select_data_lines(sample)[:1]))
    symbols = [c for c in dict.fromkeys(first) if not c.isalnum() and c.isprintable()]
    if layout.has_inline_tags:
        yield from ({"separator": x} for x in symbols[:MAX_TRIED_SEPARATORS] if x not in BRACKETS)
    # If only some words have a tag in the chosen column, joining it to UPOS keeps those tags.
    cells = {get_cell(row, column) for row in split_rows(sample, layout) for column in layout.tags}
    if layout.name(layout.tags) == "xpos" and cells - {"_"}:
        yield {"tag_column": "upos,xpos"}
    yield from ({"tag_column": name} for name in TAG_NAMES if name in layout.names)
    if not get_format(layout).has_standard_columns:
        table = VERTICAL if layout.has_inline_tags else layout
        width = min(find_usual_width(split_rows(sample, table)), MAX_TRIED_COLUMNS)
        for word, tag in permutations(range(1, width + 1), 2):
            yield {"word_column": word, "tag_column": tag}


def _try_options(source: Source, trial: Trial) -> Trial | None:
    """Return the options if they read the file, with --skip-bad if they need that too."""
    changes = check_file_options(**trial)._asdict()
    fields = [FIELD_OF_OPTION.get(name, name) for name in trial]
    options = source.options._replace(**{field: changes[field] for field in fields})
    layout = choose_tagged_layout(source.sample, options, source.name)
    is_guess = "word_column" in trial
    if not _reads_well(source.sample, layout, is_guess):
        return None
    faults = _count_faults(source, layout)
    if faults.bad and (is_guess or faults.bad >= faults.good or faults.is_mostly_bad):
        return None
    return {**trial, "skip_bad": True} if faults.bad and not options.skip_bad else trial


def _count_faults(source: Source, layout: Layout) -> FaultLog:
    """Read the whole file again, in another layout. Of a pipe, only the sample is left."""
    lines: Iterable[Line] = source.sample
    if os.path.isfile(source.name):
        lines = read_lines(source.name, source.options.encoding, "latin-1")
    faults = FaultLog(skip=True)
    for sentence in source._replace(format=get_format(layout), lines=lines).sentences(TagSet()):
        faults.add(sentence, source.name)
    return faults


def _reads_well(sample: Sample, layout: Layout, is_guess: bool) -> bool:
    """Return whether what a layout reads from the sample looks like words and their tags."""
    sentences = [x for x in get_format(layout).read(sample, "") if x.words and not x.faults]
    tags = TagSet()
    corpus = [list(zip(x.words, map(tags.__getitem__, x.tags))) for x in sentences]
    pairs = [pair for sentence in corpus for pair in sentence]
    if not pairs or diagnose_corpus(corpus, get_format(layout)):
        return False
    if layout.has_inline_tags and is_mostly(layout.separator in word[1:] for word, _ in pairs):
        return False
    return _look_like_tags(pairs, is_guess)


def _look_like_tags(pairs: list[tuple[str, str]], is_guess: bool) -> bool:
    """Return whether the second item of each pair looks like a tag, and the first like a word.

    >>> [_look_like_tags([("The", x), ("dog", "NN")], True) for x in ("DT", "DT>")]
    [True, False]
    """
    words, tags = map(list, zip(*pairs))
    has_half_bracket = any(re.fullmatch(r"\w+[>\])}]", tag) for tag in tags)
    if has_half_bracket or are_lemmas(pairs):
        return False
    if not any(tag[0].isalpha() for tag in tags) or is_mostly(map(str.isdecimal, words)):
        return False
    is_few = len(set(tags)) <= MAX_LOWER_CASE_TAGS_PER_TYPE * len(set(words))
    return not is_guess or is_few or (are_capitals(tags) and not are_capitals(words))


def refuse_parallel_files(first: Path, second: Path, encoding: str | None) -> None:
    """Raise an error if two files line up token for token, as a text and its tags would."""
    if not all(path != "-" and is_regular_file(path) for path in (first, second)):
        return
    first_rows, second_rows = (_read_token_rows(path, encoding) for path in (first, second))
    if not first_rows or list(map(len, first_rows)) != list(map(len, second_rows)):
        return
    pairs = [pair for rows in zip(first_rows, second_rows) for pair in zip(*rows)]
    is_tagged_copy = is_mostly(b.startswith(a) or a.startswith(b) for a, b in pairs)
    if not is_tagged_copy and not any(
        is_mostly("/" in x[1:-1] for x in own) for own in zip(*pairs)
    ):
        cause = f"this is not tagged text, and lines up token for token with {display_name(second)}"
        remedy = f"for words and tags in separate files, see {RECIPES_PAGE}"
        raise TaggerError(f"{cause}; {remedy}", display_name(first))


def _read_token_rows(path: Path, encoding: str | None) -> list[list[str]]:
    lines = peek_at_lines(path, MAX_SAMPLE_LINES, encoding) or []
    return [row for _, line in lines if (row := split_tokens(line))]
