"""Everything that `explain` shows, put together as text and as a page."""

from __future__ import annotations

from typing import NamedTuple, Sequence

from ...model.model import Model
from ..pages import Section, format_html, format_page, format_paragraph, format_text
from . import drawing
from .backoff_tables import describe_equations, make_backoff_tables
from .explanation import Explanation
from .table_hmm import TableHMM
from .tables import describe_totals, format_chosen_path, make_trellis_tables
from .trace import explain, explain_table_hmm

GIVEN_TABLES_NOTE = """\
transition = P(t | t1)     emission = P(w | t)
t: the tag.  t1: the tag before.  w: the word.  Both terms are read from the tables."""
NO_END_NOTE = "\nThey have no end term, so the end only chooses the best of the last column."


class ExplanationReport(NamedTuple):
    """An explanation, and the sections that present it."""

    explanation: Explanation
    sections: list[Section]
    tags: Sequence[str]  # all tags, in the order of the drawing's rows

    def text(self) -> str:
        """Return the report as plain text."""
        headline = Section(
            format_chosen_path(self.explanation), note=describe_totals(self.explanation)
        )
        return format_text([headline, *self.sections])

    def page(self) -> str:
        """Return the report as a web page, with the drawing."""
        top = format_paragraph(describe_totals(self.explanation)) + drawing.draw_trellis(
            self.explanation, self.tags
        )
        return format_page(
            format_chosen_path(self.explanation), top + format_html(self.sections), drawing.STYLE
        )


def report_on_model(model: Model, words: Sequence[str], decoder: str) -> ExplanationReport:
    """Return the report on a sentence under a trained model."""
    found = explain(model, words, decoder)
    sections = [
        describe_equations(model, found),
        *make_trellis_tables(found),
        *make_backoff_tables(model, found),
    ]
    return ExplanationReport(found, sections, sorted(model.tags))


def report_on_table_hmm(hmm: TableHMM, words: Sequence[str]) -> ExplanationReport:
    """Return the report on a sentence under given tables."""
    found = explain_table_hmm(hmm, words)
    model = Section(
        "The model", note=GIVEN_TABLES_NOTE if hmm.has_end else GIVEN_TABLES_NOTE + NO_END_NOTE
    )
    return ExplanationReport(found, [model, *make_trellis_tables(found)], hmm.tags)
