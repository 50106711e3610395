"""The report of `evaluate`, as text and as a page."""

from __future__ import annotations

from collections import Counter
from math import log
from typing import Any, NamedTuple

from ..pages import Section, TableCell, escape, format_html, format_page, format_text
from .metrics import ConfusionCounts, Scores

MAX_LISTED_CONFUSIONS = 15
MAX_HEAT_MAP_TAGS = 50
MIN_OPACITY, MAX_OPACITY = 0.1, 0.85

# Each line of the summary has the key of its score, and that of the number that it is a share of.
MEASURES = {
    "accuracy": ("accuracy", "tokens"),
    "known words": ("known_accuracy", "known_tokens"),
    "unknown words": ("unknown_accuracy", "unknown_tokens"),
    "whole sentences": ("sentence_accuracy", "sentences"),
    "mean recall over tags": ("mean_recall", ""),
    "n-best set precision": ("precision", ""),
    "n-best set recall": ("recall", ""),
    "n-best set F": ("f", ""),
}

# In print, the map has a landscape page to itself, and is small enough for 50 tags to fit.
MAP_STYLE = """
.map { font-size: 12px; print-color-adjust: exact; -webkit-print-color-adjust: exact }
.map td { padding: 0 2px; min-width: 1.5em; height: 1.7em; text-align: center;
  vertical-align: middle; border: 1px solid #dde }
.map th { padding: 0 4px; border: 0; font-weight: 500; vertical-align: middle }
.map tr:first-child th { padding: 4px 0; vertical-align: bottom; text-align: center }
.map span { writing-mode: vertical-rl; transform: rotate(180deg) }
@page map { size: landscape; margin: 8mm }
@media print {
  body { margin: 0; font-size: 10pt }
  td.text:last-child { white-space: normal; overflow-wrap: anywhere }
  .scroll { overflow: visible }
  section { page: map; break-before: page }
  section h2, section p { margin: 0; font-size: 9pt; max-width: none; white-space: normal }
  .map { font-size: 7pt; line-height: 1 }
  .map td { padding: 0 1px; min-width: 1.2em; height: 1.1em }
}
"""


class Names(NamedTuple):
    """What the report calls the things that were compared."""

    tagger: str
    answer: str
    is_model: bool  # the tagger is a model, and not a file of tags
    word_column: str  # the column of ANSWER that the model tagged, or ""


def format_percent(value: float | None) -> str:
    """Return a score as a percentage, or a dash if there was nothing to score."""
    return "-" if value is None else f"{value:.2%}"


def _make_summary(scores: Scores, names: Names) -> Section:
    numbers: dict[str, Any] = {**scores, **scores.get("sets", {})}
    rows = [["measure", "score", "of"]]
    for name, (rate, size) in MEASURES.items():
        if rate in numbers:
            of = f"{numbers[size]:,}" if size else ""
            rows.append([name, format_percent(numbers[rate]), of])
    note = f"{names.tagger} against {names.answer}"
    if "column" in scores:
        note += f", column {scores['column'].upper()}"
    if names.word_column:
        note += f", for the words in column {names.word_column.upper()}"
    if perplexity := scores.get("perplexity"):
        rows.append(["perplexity", f"{perplexity:.3f}", ""])
        if names.is_model:
            note += "; the perplexity is for the tags that the model chose"
    return Section("", rows, note=note)


def _make_error_table(
    scores: Scores, counts: ConfusionCounts, answer: str, examples: int
) -> Section:
    rows: list[list[TableCell]] = [["right tag", "given tag", "tokens", "line", "example"]]
    for confusion in scores["confusions"][:MAX_LISTED_CONFUSIONS]:
        pair = confusion["right"], confusion["given"]
        start = [*pair, f"{confusion['tokens']:,}"]
        for line, example in counts.examples(pair)[-examples:]:
            rows.append([*start, str(line), example])
            start = ["", "", ""]
    if len(rows) == 1:
        return Section("No errors")
    return Section("Commonest errors", rows, (0, 1, 4), f"Lines are those of {answer}.")


def _make_tag_table(scores: Scores) -> Section:
    rows = []
    for t, x in scores["tags"].items():
        rates = x["precision"], x["recall"], x["f"]
        rows.append([t, f"{x['tokens']:,}", *map(format_percent, rates)])
    return Section("Tags", [["tag", "tokens", "precision", "recall", "F"], *rows])


def format_report_text(scores: Scores, counts: ConfusionCounts, names: Names) -> str:
    """Return the report as plain text."""
    return format_text(
        [
            _make_summary(scores, names),
            _make_error_table(scores, counts, names.answer, 2),
            _make_tag_table(scores),
        ]
    )


def format_report_page(scores: Scores, counts: ConfusionCounts, names: Names) -> str:
    """Return the report as a web page."""
    summary = format_html([_make_summary(scores, names)])
    tables = format_html(
        [_make_error_table(scores, counts, names.answer, 3), _make_tag_table(scores)]
    )
    body = summary + _draw_heat_map(scores, counts) + tables
    return format_page(f"Tagging accuracy: {format_percent(scores['accuracy'])}", body, MAP_STYLE)


def _draw_heat_map(scores: Scores, counts: ConfusionCounts) -> str:
    """Return the confusion matrix of the tags that are in the most errors, as HTML."""
    involved = Counter(dict.fromkeys(scores["tags"], 0))
    for x in scores["confusions"]:
        involved.update({x["right"]: x["tokens"], x["given"]: x["tokens"]})
    tags = [t for t in scores["tags"] if t in dict(involved.most_common(MAX_HEAT_MAP_TAGS))]
    most_right = max(counts.pairs[t, t] for t in tags)
    most_wrong = max((x["tokens"] for x in scores["confusions"]), default=0)

    def cell(right: str, given: str) -> str:
        most, colour = (most_right, "70,130,220") if right == given else (most_wrong, "235,70,50")
        count = counts.pairs[right, given]
        if not count:
            return "<td>"
        opacity = MIN_OPACITY + (MAX_OPACITY - MIN_OPACITY) * log(1 + count, 1 + most)
        tip = escape(f"{right} tagged {given}: {count}")
        return f'<td style="background:rgba({colour},{opacity:.2f})" title="{tip}">{count}'

    head = "".join(f"<th><span>{escape(t)}</span>" for t in tags)
    cells = {right: "".join(cell(right, given) for given in tags) for right in tags}
    body = "".join(f"<tr><th>{escape(right)}{cells[right]}\n" for right in tags)
    shown = f"{MAX_HEAT_MAP_TAGS} tags, of {len(involved):,}"
    which = f"These are the {shown}, that are in the most errors. " * (len(tags) < len(involved))
    return f"""<section><h2>Confusion heat map</h2>
<p>{which}Rows are the right tags and columns the tags given, commonest
first. Blue is right, red is wrong, and darker is more, on a log scale.</p>
<div class="scroll"><table class="map">\n<tr><th>{head}\n{body}</table></div></section>
"""
