"""Find the table and the column in which TEST has some tags already."""

from __future__ import annotations

from typing import Sequence

from ..text.diagnostics.already_tagged import is_tagged_row
from ..text.layout import Column, FileOptions, Layout, TrainingConventions
from ..text.sample import Sample, is_mostly, is_non_data
from ..text.sentences import split_tokens
from .registry import get_format, split_rows
from .rows import TAG_NAMES, find_named_column


def is_partly_tagged_table(sample: Sample, conventions: TrainingConventions) -> bool:
    r"""Return whether the lines are single words, of which some have a tag in a second column.

    >>> conventions = TrainingConventions(Layout(), {"VBP"}, knows=bool)
    >>> is_partly_tagged_table([(1, "They"), (2, "can\tVBP")], conventions)
    True
    """
    lines = [line.strip() for _, line in sample if not is_non_data(line)]
    tokens = [token for line in lines for token in split_tokens(line)]
    if any(map(conventions.is_tagged, tokens)):
        return False
    has_cell = ["\t" in line or is_tagged_row(line, conventions) for line in lines]
    are_rows = (cell or " " not in line for cell, line in zip(has_cell, lines))
    return any(has_cell) and is_mostly(are_rows)


def reuse_tag_column(
    sample: Sample, layout: Layout, options: FileOptions, wanted: Sequence[Column]
) -> Layout:
    """Return the layout of a table whose own column of tags is to be read, and then filled.

    Ignore any `wanted` columns that the table lacks, unless they are also output columns.
    """
    if layout.has_inline_tags or get_format(layout).has_standard_columns:
        return layout
    width = max(map(len, split_rows(sample, layout)), default=0)
    # Columns that have names, even blank ones, keep their places when a cell is empty.
    named = layout._replace(names=layout.names or ("",) * width)
    is_wanted = options.tags or all(map(named.has_column, wanted))
    columns = tuple(map(layout.column, wanted)) if is_wanted else ()
    if layout.names:
        columns = columns or (find_named_column(layout, TAG_NAMES),)
        return layout if 0 in columns else layout._replace(tags=columns, added_columns=())
    if get_format(layout).quotes_cells or columns or width > layout.word + 1:
        columns = columns or tuple(layout.tags) or (layout.word + 1,)
        return layout._replace(tags=columns, names=("",) * max(width, *columns))
    return layout
