"""The report of `evaluate`: the commonest errors first, then the tags."""

from __future__ import annotations

from collections import Counter
from math import log

from ..pages import Cell, Section, as_html, as_text, escape, page
from .metrics import Scores, Tally

COMMONEST = 15  # confusions
MAPPED = 24  # tags, in the heat map
PALEST, DARKEST = 0.1, 0.85

MAP_STYLE = """
.map { font-size: 12px }
.map td { padding: 0; min-width: 30px; height: 22px; text-align: center; vertical-align: middle;
  border: 1px solid #eef }
.map th { padding: 2px 5px; border: 0; font-weight: 500 }
.map tr:first-child th { vertical-align: bottom; text-align: center }
.map span { writing-mode: vertical-rl; transform: rotate(180deg) }
"""


def percent(value: float | None) -> str:
    return "-" if value is None else f"{value:.2%}"


def summary(scores: Scores, out: str, answer: str) -> Section:
    rates: list[tuple[str, float | None, str]] = []
    rates.append(("accuracy", scores["accuracy"], f"{scores['tokens']:,}"))
    if "known_tokens" in scores:
        rates.append(("known words", scores["known_accuracy"], f"{scores['known_tokens']:,}"))
        rates.append(("unknown words", scores["unknown_accuracy"], f"{scores['unknown_tokens']:,}"))
    rates.append(("whole sentences", scores["sentence_accuracy"], f"{scores['sentences']:,}"))
    rates.append(("mean recall over tags", scores["mean_recall"], ""))
    if sets := scores.get("sets"):
        rates.append(("n-best set precision", sets["precision"], ""))
        rates += [("n-best set recall", sets["recall"], ""), ("n-best set F", sets["f"], "")]
    column = f", column {scores['column'].upper()}" if "column" in scores else ""
    table = [["measure", "score", "of"], *([name, percent(x), n] for name, x, n in rates)]
    return Section("", table, note=f"{out} against {answer}{column}")


def errors(scores: Scores, tally: Tally, answer: str, examples: int) -> Section:
    rows: list[list[Cell]] = [["right tag", "given tag", "tokens", "line", "example"]]
    for confusion in scores["confusions"][:COMMONEST]:
        pair = confusion["right"], confusion["given"]
        start = [*pair, f"{confusion['tokens']:,}"]
        for line, example in tally.examples(pair)[-examples:]:
            rows.append([*start, str(line), example])
            start = ["", "", ""]
    if len(rows) == 1:
        return Section("No errors")
    return Section("Commonest errors", rows, (0, 1, 4), f"Lines are those of {answer}.")


def by_tag(scores: Scores) -> Section:
    rows = []
    for t, x in scores["tags"].items():
        rates = x["precision"], x["recall"], x["f"]
        rows.append([t, f"{x['tokens']:,}", *map(percent, rates)])
    return Section("Tags", [["tag", "tokens", "precision", "recall", "F"], *rows])


def report_text(scores: Scores, tally: Tally, out: str, answer: str) -> str:
    return as_text([summary(scores, out, answer), errors(scores, tally, answer, 2), by_tag(scores)])


def report_page(scores: Scores, tally: Tally, out: str, answer: str) -> str:
    top = as_html([summary(scores, out, answer), errors(scores, tally, answer, 3)])
    body = top + heat_map(scores, tally) + as_html([by_tag(scores)])
    return page(f"Tagging accuracy: {percent(scores['accuracy'])}", body, MAP_STYLE)


def heat_map(scores: Scores, tally: Tally) -> str:
    """Of the tags that are in the most errors, commonest first."""
    involved = Counter(dict.fromkeys(scores["tags"], 0))
    for x in scores["confusions"]:
        involved.update({x["right"]: x["tokens"], x["given"]: x["tokens"]})
    tags = [t for t in scores["tags"] if t in dict(involved.most_common(MAPPED))]
    most_right = max(tally.pairs[t, t] for t in tags)
    most_wrong = max((x["tokens"] for x in scores["confusions"]), default=0)

    def cell(right: str, given: str) -> str:
        most, colour = (most_right, "70,130,220") if right == given else (most_wrong, "235,70,50")
        count = tally.pairs[right, given]
        if not count:
            return "<td>"
        opacity = PALEST + (DARKEST - PALEST) * log(1 + count, 1 + most)
        tip = escape(f"{right} tagged {given}: {count}")
        return f'<td style="background:rgba({colour},{opacity:.2f})" title="{tip}">{count}'

    def row(right: str) -> str:
        cells = "".join(cell(right, given) for given in tags)
        return f"<tr><th>{escape(right)}{cells}\n"

    head = "".join(f"<th><span>{escape(t)}</span>" for t in tags)
    body = "".join(map(row, tags))
    which = f"These are the {MAPPED} tags, of {len(involved):,}, that are in the most errors. "
    return f"""<h2>Confusion heat map</h2>
<p>{which * (len(involved) > MAPPED)}Rows are the right tags and columns the tags given, commonest
first. Blue is right, red is wrong, and darker is more, on a log scale.</p>
<div class="scroll"><table class="map">\n<tr><th>{head}\n{body}</table></div>
"""
