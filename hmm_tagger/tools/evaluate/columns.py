"""Choose the columns to score, in tables that have several columns of tags.

A tagger copies the columns that it does not fill, and those must not be scored.
"""

from __future__ import annotations

from collections import Counter
from itertools import permutations, product
from typing import Collection, NamedTuple, Sequence

from ...errors import TaggerError, format_option, warn
from ...formats.registry import get_format, get_table
from ...formats.rows import TAG_NAMES, get_cell, join_tag
from ...text.diagnostics.tagged_text import is_another_tag_set
from ...text.source import Source

TAG_COLUMN_NAMES = (*TAG_NAMES, "feats")


class _Choice(NamedTuple):
    """A file, as it is read with one choice of the columns of tags."""

    source: Source
    tags: list[str]  # the tag of each word

    @property
    def name(self) -> str:
        return name_scored_column(self.source)


class _Pair(NamedTuple):
    """A choice for OUT, and one for ANSWER."""

    given: _Choice
    right: _Choice

    def count_agreements(self) -> int:
        return sum(a == b for a, b in zip(self.given.tags, self.right.tags))


class _Table:
    """A file that is held in memory, so that its tags can be read from any columns."""

    def __init__(self, source: Source) -> None:
        self.source = source._replace(lines=list(source.lines))
        layout = source.layout
        sentences = list(source.format.read(self.source.lines, source.name))
        self.default = _Choice(self.source, [tag for x in sentences for tag in x.tags])
        self.rows = []
        if layout.names:
            table = get_table(layout)
            self.rows = [table.split_cells(x.lines[i]) for x in sentences for i in x.places]
        named = [layout.column(name) for name in TAG_COLUMN_NAMES if name in layout.names]
        self.tag_columns = [column for column in named if column != layout.word]

    def choose(self, columns: Sequence[int]) -> _Choice:
        """Return the file with its tags in these columns."""
        tags = [join_tag([get_cell(row, column) for column in columns]) for row in self.rows]
        layout = self.source.layout._replace(tags=columns)
        return _Choice(self.source._replace(format=get_format(layout)), tags)

    def list_choices(self, others: Collection[str] = ()) -> list[_Choice]:
        """Return the choices that have tags, the default first.

        Columns are also joined, into as many parts as most of the `others` tags have.
        """
        choices = [self.default, *(self.choose([column]) for column in self.tag_columns)]
        for parts, _ in Counter(tag.count("+") + 1 for tag in others).most_common(1):
            if parts > 1 and self.source.format.has_standard_columns:
                choices += map(self.choose, permutations(self.tag_columns, parts))
        return [choice for choice in choices if set(choice.tags) - {"", "_"}] or choices


def are_from_tag_set(tags: Collection[str], tag_set: Collection[str]) -> bool:
    """Return whether these tags, one for each token, could come from a tag set."""
    counts, known = Counter(tags), set(tag_set)
    return not known.isdisjoint(counts) and not is_another_tag_set(counts, known)


def name_scored_column(source: Source) -> str:
    """Return the name of the column that is scored, or "" if it has none."""
    return source.layout.name(source.layout.tags) if source.layout.names else ""


def describe_output(out: Source, answer: Source) -> str:
    """Return the name of OUT for a report, with its column if ANSWER's has another name."""
    given, right = name_scored_column(out), name_scored_column(answer)
    return (
        f"{out.name}, column {given.upper()}," if given and right and given != right else out.name
    )


def choose_models_column(answer: Source, model_tags: Collection[str]) -> Source:
    """Return ANSWER with the column, or the joined columns, that most often hold a model's tags."""
    if not answer.layout.names:
        return answer
    choices = _Table(answer).list_choices(model_tags)
    return max(choices, key=lambda x: sum(tag in model_tags for tag in x.tags)).source


def choose_columns(
    out: Source, answer: Source, model_tags: Collection[str], is_chosen: bool
) -> tuple[Source, Source]:
    """Return OUT with the column that the tagger wrote, and ANSWER with the one to compare it to.

    `model_tags` is empty if there is no model. With `is_chosen`, the user named ANSWER's column.
    """
    if not (out.layout.names or answer.layout.names):
        return out, answer
    out_table, answer_table = _Table(out), _Table(answer)
    givens = out_table.list_choices(answer_table.default.tags)
    if not is_chosen:
        givens = [x for x in givens if are_from_tag_set(x.tags, model_tags)] or givens
    answers = answer_table.list_choices()
    written = [x for x in givens if all(x.tags != copied.tags for copied in answers)]
    rights = [answer_table.default]
    if not is_chosen:
        rights = answer_table.list_choices((written or givens)[0].tags)

    def rank(pair: _Pair) -> tuple[int, ...]:
        """Return the signs that a pair is the one to score, from the surest to the weakest."""
        has_one_tag_set = are_from_tag_set(pair.given.tags, pair.right.tags)
        is_written = pair.given in written
        is_named_by_user = is_chosen and is_written and pair.given is out_table.default
        has_one_name = pair.given.name == pair.right.name
        agreements = 0 if has_one_name else pair.count_agreements()
        return has_one_tag_set, is_named_by_user, is_written, has_one_name, agreements

    given, right = max(map(_Pair._make, product(givens, rights)), key=rank)
    if written and given not in written:
        _report_copied_column(given, right, written[0], is_chosen)
    return given.source, right.source


def _report_copied_column(
    given: _Choice, right: _Choice, written: _Choice, is_chosen: bool
) -> None:
    """Report that the only column that can be scored is a copy, while another column is new."""
    cause = (
        f"column {given.name} has just the tags of {right.source.name}, so it may be a copy and "
        f"not a tagger's work, and the new tags in column {written.name} are another tag set"
    )
    remedy = (
        f"score the model with `evaluate ANSWER --model MODEL`, "
        f"and name its column in ANSWER with {format_option('tag_column')}"
    )
    if is_chosen or not right.name:
        return warn(f"{cause}; {remedy}", given.source.name)
    raise TaggerError(f"{cause}; {remedy}", given.source.name)
