"""Find options that would read a file that failed. Each is tried before it is offered."""

from __future__ import annotations

import re
from itertools import islice, permutations
from typing import Any, Iterator

from ..core.hmm import Corpus
from ..errors import TaggerError, format_option
from ..paths import Path, display_name, is_regular_file
from .detect import (
    CONVERT,
    are_capitals,
    choose_tagged_layout,
)
from .detect_columns import are_lemmas
from .detect_tables import TAG_NAMES
from .diagnostics import diagnose_corpus
from .layout import VERTICAL, FileOptions, Layout
from .lines import read_lines
from .readers import read_sentences
from .rows import get_first_token
from .sample import SAMPLE, Sample, find_usual_width, is_mostly, select_data_lines, split_rows
from .sentences import TagSet, split_tokens

MOST_COLUMNS = 5  # that are tried as word and tag
MOST_SYMBOLS = 8  # that are tried as the separator
RECURRING = 1 / 5  # a column in lower case holds tags if it has this few types per word type
BRACKETS = "<>[](){}"
FIELDS = {"word_column": "word", "tag_column": "tags"}


def suggest_options(sample: Sample, layout: Layout, options: FileOptions) -> str:
    """Return advice on options that read the sample with no fault and no warning, or else ""."""
    for trial in _list_trials(sample, layout):
        if _reads_well(sample, _apply_trial(options, trial), is_guess="word_column" in trial):
            return "give " + " ".join(format_option(name, value) for name, value in trial.items())
    return ""


def _list_trials(sample: Sample, layout: Layout) -> Iterator[dict[str, Any]]:
    """Yield the sets of options that are worth trying, simplest first."""
    first = "".join(map(get_first_token, select_data_lines(sample)[:1]))
    symbols = [c for c in dict.fromkeys(first) if not c.isalnum() and c.isprintable()]
    if layout.joined:
        yield from (
            {"separator": symbol} for symbol in symbols[:MOST_SYMBOLS] if symbol not in BRACKETS
        )
    yield from ({"tag_column": name} for name in TAG_NAMES if name in layout.names)
    if layout.format != "conllu":
        table = VERTICAL if layout.joined else layout
        width = min(find_usual_width(split_rows(sample, table)), MOST_COLUMNS)
        for word, tag in permutations(range(1, width + 1), 2):
            yield {"word_column": word, "tag_column": tag}


def _apply_trial(options: FileOptions, trial: dict[str, Any]) -> FileOptions:
    changes = {FIELDS.get(name, name): value for name, value in trial.items()}
    if "tags" in changes:
        changes["tags"] = (changes["tags"],)
    return options._replace(**changes)


def _reads_well(sample: Sample, options: FileOptions, is_guess: bool) -> bool:
    """Return whether the options read the sample well. Guessed columns must also look right."""
    try:
        layout = choose_tagged_layout(sample, options, "")
        corpus = _read_sample(sample, layout)
    except TaggerError:
        return False
    pairs = [pair for sentence in corpus for pair in sentence]
    if not pairs or diagnose_corpus(corpus, layout):
        return False
    if layout.joined and is_mostly(layout.separator in word[1:] for word, _ in pairs):
        return False
    return _look_like_tags(pairs, is_guess)


def _read_sample(sample: Sample, layout: Layout) -> Corpus:
    sentences = list(read_sentences(sample, layout, ""))
    if len(sample) == SAMPLE and len(sentences) > 1:
        del sentences[-1]  # which may be cut short
    if any(sentence.faults for sentence in sentences):
        return []
    tags = TagSet()
    return [list(zip(x.words, map(tags.__getitem__, x.tags))) for x in sentences if x.words]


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
    is_few = len(set(tags)) <= RECURRING * len(set(words))
    return not is_guess or is_few or (are_capitals(tags) and not are_capitals(words))


def refuse_parallel_files(first: Path, second: Path, encoding: str | None) -> None:
    """Raise an error if two files line up token for token, as a text and its tags would."""
    if not all(path != "-" and is_regular_file(path) for path in (first, second)):
        return
    try:
        ours, theirs = (_read_token_rows(path, encoding) for path in (first, second))
    except TaggerError:
        return
    if not ours or list(map(len, ours)) != list(map(len, theirs)):
        return
    pairs = [pair for rows in zip(ours, theirs) for pair in zip(*rows)]
    is_tagged_copy = is_mostly(b.startswith(a) or a.startswith(b) for a, b in pairs)
    if not is_tagged_copy and not any(
        is_mostly("/" in x[1:-1] for x in own) for own in zip(*pairs)
    ):
        cause = (
            f"the words and their tags seem to be in separate files, "
            f"this and {display_name(second)}"
        )
        raise TaggerError(f"{cause}; {CONVERT}", display_name(first))


def _read_token_rows(path: Path, encoding: str | None) -> list[list[str]]:
    lines = islice(read_lines(path, encoding, "latin-1"), SAMPLE)
    return [row for _, line in lines if (row := split_tokens(line))]
