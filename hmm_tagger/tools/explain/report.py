"""All that `explain` shows, as text and as a page."""

from __future__ import annotations

from typing import NamedTuple, Sequence

from ...model.model import Model
from ..pages import Section, format_html, format_page, format_paragraph, format_text
from . import drawing
from .backoff_tables import equations, workings
from .table_hmm import GivenHMM
from .tables import tables, tagged, totals
from .trace import Explanation, explain, explain_given

GIVEN = """\
transition = P(t | t1)     emission = P(w | t)
t: the tag.  t1: the tag before.  w: the word.  Both terms are read from the tables."""
NO_END = "\nThey have no end term, so the end only chooses the best of the last column."


class Lesson(NamedTuple):
    explanation: Explanation
    sections: list[Section]
    tags: Sequence[str]  # in the order of the drawing's rows

    def text(self) -> str:
        headline = Section(tagged(self.explanation), note=totals(self.explanation))
        return format_text([headline, *self.sections])

    def page(self) -> str:
        top = format_paragraph(totals(self.explanation)) + drawing.drawing(
            self.explanation, self.tags
        )
        return format_page(
            tagged(self.explanation), top + format_html(self.sections), drawing.STYLE
        )


def of_trained(model: Model, words: Sequence[str], decoder: str) -> Lesson:
    found = explain(model, words, decoder)
    sections = [equations(model, found), *tables(found), *workings(model, found)]
    return Lesson(found, sections, sorted(model.tags))


def of_given(hmm: GivenHMM, words: Sequence[str]) -> Lesson:
    found = explain_given(hmm, words)
    model = Section("The model", note=GIVEN if hmm.has_end else GIVEN + NO_END)
    return Lesson(found, [model, *tables(found)], hmm.tags)
