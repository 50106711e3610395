"""The one recogniser, for TRAIN and TEST alike. Only their last resorts differ."""

from __future__ import annotations

from ...errors import TaggerError, quote
from ..layout import Habits, Hints, Layout
from .columns import with_tags_to_read, with_tags_to_write, with_word
from .headers import treebank
from .marks import title_in, with_marks
from .sample import SHAPE, Sample, rows_of
from .tables import evident_table, is_conllu
from .with_tags import is_slash_text, joined_layout, tagged_layout
from .without_tags import has_markup, untagged_layout


def recognise(sample: Sample, hints: Hints, habits: Habits | None = None) -> Layout | None:
    """Text that is to be tagged comes with a model's `habits`. Other text must look tagged."""
    wanted, tagged = hints.format, habits is None
    if tagged and is_slash_text(sample, hints):
        return joined_layout(sample, wanted, "/")._replace(markup=True)
    head = sample[:SHAPE] if tagged else sample  # which is then no longer than it need be
    is_treebank = wanted == "auto" and any(is_conllu(line) for _, line in head)
    if is_treebank or wanted == "conllu":
        return treebank(sample)._replace(tagged=tagged)

    markup = habits is None or has_markup(sample, habits.knows)
    table = None if wanted in ("slash", "penn") else evident_table(sample, hints, habits)
    if table:
        layout = table
    elif habits is None or wanted == "penn":
        found = tagged_layout(sample, hints)
        if found is None:
            return None
        layout = found
    elif wanted == "slash":
        layout = habits.slash
    else:
        layout = untagged_layout(sample, hints, habits, markup)
    layout = layout._replace(markup=markup, tagged=tagged)
    if layout.joined or not (table or tagged or layout.names):
        return layout

    rows = rows_of(sample, layout)
    if not layout.groups:
        layout = with_word(sample, layout)
    if habits:
        return with_tags_to_write(rows, layout, habits)
    return with_tags_to_read(rows, layout, hints)


def settled(sample: Sample, layout: Layout, hints: Hints, habits: Habits | None = None) -> Layout:
    """With the user's columns, and all that follows from them."""
    return with_marks(sample, hints.applied(layout), habits)


def refuse_title(sample: Sample, layout: Layout, habits: Habits | None, name: str) -> None:
    if title := title_in(sample, layout, habits):
        number, line = title
        raise TaggerError(f"{quote(line)} looks like a title, not data; remove it", name, number)
