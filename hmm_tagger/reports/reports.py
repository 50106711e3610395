"""The scores as plain text, and as one self-contained web page."""

from __future__ import annotations

from html import escape
from math import log
from typing import Any, Dict, List

Scores = Dict[str, Any]
Table = List[List[str]]  # a row of headings, then the data

COMMONEST = 20  # confusions

STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; margin: 2rem; color: #1c2330; background: #fff }
table { border-collapse: collapse }
th, td { padding: .15rem .7rem; text-align: right; vertical-align: top; white-space: nowrap }
th:first-child, td:first-child, .errors th, .errors td { text-align: left }
.errors td:last-child { white-space: normal; overflow-wrap: anywhere }
tr:first-child th { border-bottom: 1px solid #99a }
.errors tr + tr td { border-top: 1px solid #dde }
mark { background: #ffd9a8; padding: 0 .15em }
.scroll { overflow: auto; max-height: 90vh; width: fit-content; max-width: 100% }
.map { font-size: 11px; border-collapse: separate; border-spacing: 0 }
.map td { padding: 0; min-width: 21px; height: 18px; text-align: center; vertical-align: middle;
  border: solid #eef; border-width: 0 1px 1px 0 }
.map th { position: sticky; left: 0; padding: 0 4px; background: #fff; font-weight: 500 }
.map tr:first-child th { top: 0; z-index: 1; vertical-align: bottom; text-align: center;
  padding: 4px 0 }
.map tr:first-child th:first-child { z-index: 2 }
.map tr:first-child th + th { left: auto }
.map span { writing-mode: vertical-rl; transform: rotate(180deg) }
"""


def percent(value: float | None) -> str:
    return "-" if value is None else f"{value:.2%}"


def summary(scores: Scores) -> Table:
    rows = [
        ["measure", "score", "of"],
        ["accuracy", percent(scores["accuracy"]), f"{scores['tokens']:,}"],
    ]
    for kind in ("known", "unknown") if "known_tokens" in scores else ():
        rows.append(
            [f"{kind} words", percent(scores[f"{kind}_accuracy"]), f"{scores[f'{kind}_tokens']:,}"]
        )
    rows.append(
        ["whole sentences", percent(scores["sentence_accuracy"]), f"{scores['sentences']:,}"]
    )
    rows.append(["mean recall over tags", percent(scores["mean_recall"]), ""])
    return rows + [
        [f"n-best set {name}", percent(x), ""] for name, x in scores.get("sets", {}).items()
    ]


def by_tag(scores: Scores) -> Table:
    return [["tag", "tokens", "precision", "recall", "F"]] + [
        [tag, f"{row['tokens']:,}", *(percent(row[key]) for key in ("precision", "recall", "f"))]
        for tag, row in scores["tags"].items()
    ]


def confusions(scores: Scores) -> Table:
    return [["right tag", "given tag", "tokens"]] + [
        [row["right"], row["given"], f"{row['tokens']:,}"]
        for row in scores["confusions"][:COMMONEST]
    ]


def as_text(scores: Scores) -> str:
    tables = [summary(scores), by_tag(scores), confusions(scores)]
    return "\n".join(text_table(table) for table in tables if len(table) > 1)


def text_table(table: Table) -> str:
    widths = [max(map(len, column)) for column in zip(*table)]
    lines = ([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])] for row in table)
    return "".join("  ".join(line).rstrip() + "\n" for line in lines)


def as_html(scores: Scores) -> str:
    """No script and no link. Every word and tag goes through `escape`."""
    errors = escaped(confusions(scores))
    errors[0].append("examples")
    for row, confusion in zip(errors[1:], scores["confusions"]):
        marked = escaped(confusion["examples"])
        row.append(
            "<br>".join(f"{left} <mark>{word}</mark> {right}" for left, word, right in marked)
        )
    return f"""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Tagging accuracy: {percent(scores["accuracy"])}</title>
<style>{STYLE}</style>
<h1>Tagging accuracy: {percent(scores["accuracy"])}</h1>
{html_table(escaped(summary(scores)))}
<h2>Confusion heat map</h2>
<p>Rows are the right tags and columns the tags given, commonest first. Blue is right, red is wrong,
and darker is more, on a log scale. Point at a cell to see its tags.</p>
<div class="scroll">{heat_map(scores)}</div>
<h2>Commonest errors</h2>
<div class="errors">{html_table(errors) if scores["confusions"] else "<p>None.</p>"}</div>
<h2>Tags</h2>
{html_table(escaped(by_tag(scores)))}
</html>
"""


def escaped(table: Table) -> Table:
    return [list(map(escape, row)) for row in table]


def html_table(table: Table) -> str:
    head, *rows = table
    body = "".join(f"<tr><td>{'<td>'.join(row)}\n" for row in rows)
    return f"<table>\n<tr><th>{'<th>'.join(head)}\n{body}</table>"


def heat_map(scores: Scores) -> str:
    tags = scores["tags"]
    wrong = {(row["right"], row["given"]): row["tokens"] for row in scores["confusions"]}
    right = {(tag, tag): round(row["tokens"] * (row["recall"] or 0)) for tag, row in tags.items()}
    most_right, most_wrong = max(right.values()), max(wrong.values(), default=0)

    def cell(tag: str, given: str) -> str:
        counts, most, colour = (
            (right, most_right, "70,130,220") if tag == given else (wrong, most_wrong, "235,70,50")
        )
        count = counts.get((tag, given))
        if not count:
            return "<td>"
        shade = f"background:rgba({colour},{0.1 + 0.75 * log(1 + count) / log(1 + most):.2f})"
        return f'<td style="{shade}" title="{escape(f"{tag} tagged {given}: {count}")}">{count}'

    head = "".join(f"<th><span>{escape(tag)}</span>" for tag in tags)
    body = "".join(f"<tr><th>{escape(tag)}{''.join(cell(tag, x) for x in tags)}\n" for tag in tags)
    return f'<table class="map">\n<tr><th>{head}\n{body}</table>'
