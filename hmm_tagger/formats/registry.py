"""Find the format that reads a layout."""

from __future__ import annotations

from ..text.format import Format
from ..text.layout import Layout
from ..text.sample import Sample
from ..text.slash import SlashText
from .conllu import Conllu
from .csv import Csv
from .penn import Penn
from .rows import Rows
from .table import Table
from .vertical import Vertical

TABLES: dict[str, type[Table]] = {"vertical": Vertical, "conllu": Conllu, "csv": Csv}
CLASSES: dict[str, type[Format]] = {"slash": SlashText, "penn": Penn, **TABLES}


def get_format(layout: Layout) -> Format:
    """Return the format of a layout."""
    return CLASSES[layout.format](layout)


def get_table(layout: Layout) -> Table:
    """Return the table of a layout. Each line of any other text is taken as a vertical row."""
    return TABLES.get(layout.format, Vertical)(layout)


def split_rows(sample: Sample, layout: Layout) -> Rows:
    """Return the cells of the first data rows."""
    return [row for group in get_table(layout).split_row_groups(sample) for row in group]
