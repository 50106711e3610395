"""An explanation as tables, and its trellis as a drawing."""

from __future__ import annotations

from typing import Iterator
from unicodedata import east_asian_width

from .explanation import Cell, Explanation, Step
from .pages import Section, as_html, as_text, escape, page
from .recursions import Recursion

SHOWN = 6  # states at each word, besides those that the shown ones point back to
CHARACTER, GAP, ROW, HEIGHT = 7.9, 46, 46, 36  # pixels
LONGEST = 24  # characters of a label
TRELLIS = (
    "Scores are log₂. δ is the δ that it points back to, plus the transition and the emission. "
    "* marks the best path. States that the decoder pruned are not shown."
)
RECURSION = (
    "P = α + γ · (the P of the line below), and α = (count − discount) / (S(c) + extra). "
    "Under a longer context, a count may be of the different contexts that the token was seen in."
)


def named(tags: list[str], edge: str) -> str:
    return " ".join(tag or edge for tag in tags) or "-"


def label(step: Step) -> str:
    return step["word"] or "(end)"


def shown(steps: list[Step]) -> list[list[Cell]]:
    """The best few states of each column, and every one that a shown back-pointer reaches."""
    columns: list[list[Cell]] = []
    for step in reversed(steps):
        needed = [cell["back"] for cell in columns[-1]] if columns else []
        ranks = enumerate(step["states"])
        columns.append([x for i, x in ranks if i < SHOWN or x["chosen"] or x["state"] in needed])
    return columns[::-1]


def headline(explanation: Explanation) -> Section:
    tagged = " ".join(map("/".join, zip(explanation["words"], explanation["tags"])))
    kind = "log₂ P(words, tags)" if explanation["is_probability"] else "a score, not a probability"
    return Section(tagged, note=f"The best path has {explanation['score']:.3f}, which is {kind}.")


def trellis_table(steps: list[Step]) -> Section:
    rows = [["word", "state", "δ", "back", "transition", "emission", ""]]
    for step, column in zip(steps, shown(steps)):
        for i, x in enumerate(column):
            state = named([*x["state"][:-1], x["tag"] or "(end)"], "(start)")
            terms = [f"{x['transition']:.3f}", f"{x['emission']:.3f}", "*" * x["chosen"]]
            back = named(x["back"], "(start)")
            rows.append(["" if i else label(step), state, f"{x['delta']:.3f}", back, *terms])
        if len(step["states"]) > len(column):
            rows.append(["", f"and {len(step['states']) - len(column)} more", "", "", "", "", ""])
    return Section("The trellis", rows, (0, 1, 3), TRELLIS)


def runners_up(steps: list[Step]) -> Section:
    rows = [["word", "tag", "runner-up", "behind", "the term that decided", "by"]]
    for step in steps[:-1]:
        x, rest = step["runner_up"], ["none", "", "", ""]
        if x:
            term = f"the {x['term']} at {label(steps[x['step']])}"
            term = term if x["behind"] > -1e-9 else "none: pruning lost this better path"
            rest = [x["tag"], f"{x['behind']:.3f}", term, f"{x['against']:.3f}"]
        rows.append([step["word"], step["tag"], *rest])
    note = "The best path with another tag at each word, and how many bits it loses."
    return Section("The runners-up", rows, (0, 1, 2, 4), note)


def recursion_rows(x: Recursion) -> Iterator[list[str]]:
    for level in x["levels"]:
        context = ", ".join(f"{name}={value or '-'}" for name, value in level["context"].items())
        counts = [level["count"], level["discount"], level["total"], level["types"], level["extra"]]
        gamma = "" if x["guessed"] and level is x["levels"][-1] else f"{level['gamma']:.4g}"
        start = [f"{x['token'] or '(end)'} | {context}", *(f"{n:.7g}" for n in counts)]
        yield [*start, f"{level['alpha']:.4g}", gamma, f"{level['probability']:.4g}"]
    floor = "+ a score from its spelling" if x["guessed"] else f"1/(|T|+1) = 1/{1 / x['floor']:.0f}"
    yield [floor, *[""] * 7, f"{x['floor']:.4g}"]


def sections(explanation: Explanation) -> Iterator[Section]:
    yield from (trellis_table(explanation["steps"]), runners_up(explanation["steps"]))
    yield Section("The terms of the best path", note=RECURSION)
    for step in explanation["steps"]:
        rows = [["token | context", "count", "discount", "S(c)", "types", "extra", "α", "γ", "P"]]
        rows += [row for x in step["recursions"].values() for row in recursion_rows(x)]
        terms = f"transition {step['transition']:.3f}, emission {step['emission']:.3f}"
        yield Section(f"{label(step)}{'/' * bool(step['tag'])}{step['tag']}: {terms}", rows)


def explanation_text(explanation: Explanation) -> str:
    return as_text([headline(explanation), *sections(explanation)])


def explanation_page(explanation: Explanation) -> str:
    title, _, _, note = headline(explanation)
    key = "A box is a state, with its tag and δ. A line is its back-pointer. The best path is blue."
    key += " States that the decoder pruned are not drawn."
    top = f'<p>{note} {key}</p>\n<div class="scroll">{drawing(explanation)}</div>\n'
    return page(title, top + as_html(sections(explanation)), "h1 { font-size: 1.3rem }")


def drawing(explanation: Explanation) -> str:
    """SVG, which can also stand alone."""
    steps, lines, boxes = explanation["steps"], [], []
    left, columns = 10.0, shown(steps)
    before: dict[tuple[str, ...], str] = {}  # where lines meet the last column's states
    for step, column in zip(steps, columns):
        texts = [label(step), *(text for x in column for text in (x["tag"], f"{x['delta']:.1f}"))]
        width = 16 + CHARACTER * max(map(length, texts))
        middle, ends = left + width / 2, {}
        boxes.append(text_at(middle, 22, label(step), 'font-weight="bold"'))
        for i, x in enumerate(column):
            top = 36 + ROW * i
            colour, fill = ("#1f5fbf", "#dce9ff") if x["chosen"] else ("#98a0b0", "#fff")
            ends[tuple(x["state"])] = f"{left + width:.0f} {top + HEIGHT / 2:.0f}"
            if before:
                path = f"M{before[tuple(x['back'])]} L{left:.0f} {top + HEIGHT / 2:.0f}"
                thickness = 3 if x["chosen"] else 1
                lines.append(f'<path d="{path}" stroke="{colour}" stroke-width="{thickness}"/>')
            tip = f"{named(x['state'], '(edge)')}: δ {x['delta']:.3f}, "
            tip += f"transition {x['transition']:.3f}, emission {x['emission']:.3f}"
            boxes.append(
                f'<g><title>{escape(tip)}</title><rect x="{left:.0f}" y="{top}" '
                f'width="{width:.0f}" height="{HEIGHT}" rx="5" fill="{fill}" '
                f'stroke="{colour}"/>{text_at(middle, top + 15, x["tag"] or "(end)")}'
                + text_at(middle, top + 30, f"{x['delta']:.1f}", 'fill="#566074" font-size="11"')
                + "</g>"
            )
        if len(step["states"]) > len(column):
            more = f"+{len(step['states']) - len(column)}"
            boxes.append(text_at(middle, 48 + ROW * len(column), more, 'fill="#566074"'))
        left, before = left + width + GAP, ends
    size = f'width="{left - GAP + 10:.0f}" height="{56 + ROW * max(map(len, columns))}"'
    font = 'font-family="monospace" font-size="13" text-anchor="middle" fill="#1c2330"'
    parts = "\n".join([f'<rect {size} fill="#fff"/>', *lines, *boxes])
    return f'<svg xmlns="http://www.w3.org/2000/svg" role="img" {size} {font}>\n{parts}\n</svg>'


def shortened(text: str) -> str:
    return text if len(text) <= LONGEST else text[: LONGEST - 1] + "…"


def length(text: str) -> int:
    return sum(2 if east_asian_width(c) in "WF" else 1 for c in shortened(text))


def text_at(x: float, y: float, text: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y}" {style}>{escape(shortened(text))}</text>'
