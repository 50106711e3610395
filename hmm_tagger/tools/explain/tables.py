"""An explanation's trellis, as tables."""

from __future__ import annotations

from math import log10
from typing import Iterator, Sequence

from ...core.hmm import TINY, bits
from ...errors import format_option
from ..pages import Section
from .trace import Cell, Explanation, Step, Way, best_first

SHOWN = 6  # states at each word, besides those that the shown ones point back to
SHOWN_ARCS = 8  # into a cell
NO_LEAD = -1e-9  # bits: a runner-up that is less far behind than this was the better path
TRELLIS = """\
Numbers are in bits, which is log₂. P is the number to its left, as a probability.
δ = the max, over the arcs into the state, of δ(source) + transition + emission.
back: the source that won.  forward: as δ, but summing the probabilities of all paths.
* marks the best path."""
CAUSES = {
    "dictionary": "the dictionary, which does not list it",
    "candidates": "pruning, before any decoder: out of context it is too unlikely for the word",
    "sparse": "the sparse rule: it needs a transition that was never seen",
    "pruning": "pruning: it fell too far behind",
}

START, END = "(start)", "(end)"
LEAST_BITS = -1000  # below this, a float cannot hold the probability


def tagged(explanation: Explanation) -> str:
    return " ".join(map("/".join, zip(explanation["words"], explanation["tags"])))


def totals(explanation: Explanation) -> str:
    score, likelihood = explanation["score"], explanation["likelihood"]
    best = f"The best path has {score:.3f} bits"
    least = "" if explanation["likelihood_is_whole"] else "at least "
    every = f"All paths together, by the forward algorithm, have {least}{likelihood:.3f} bits"
    if explanation["is_probability"]:
        lines = [f"{best}: P(words, tags) = {probability(score, 5)}"]
        lines.append(f"{every}: P(words) = {probability(likelihood, 5)}")
    else:
        lines = [f"{best}, which is a score, not a probability.", f"{every}."]
    if least:
        lines.append(
            f"There are too many to add quickly; {format_option('decoder', 'exact')} adds them all."
        )
    if any(min(x["transition"], x["emission"]) <= bits(TINY) for x in explanation["steps"]):
        lines.append(f"It needs a probability of 0, for which {TINY:g} stands.")
    return "\n".join(lines)


def shown(steps: list[Step]) -> list[list[Cell]]:
    """The best few states of each column, and every one that a shown back-pointer reaches."""
    columns: list[list[Cell]] = []
    for step in reversed(steps):
        needed = [cell["back"] for cell in columns[-1]] if columns else []
        best, rest = step["states"][:SHOWN], step["states"][SHOWN:]
        columns.append(best + [x for x in rest if x["chosen"] or x["state"] in needed])
    return columns[::-1]


def both(score: float, is_probability: bool) -> list[str]:
    return [f"{score:.3f}", probability(score) if is_probability else ""]


def without_empty_columns(rows: list[list[str]], texts: set[str]) -> Section:
    """`texts` are the headings of the columns that are not numbers."""
    columns = [column for column in zip(*rows) if any(column[1:])]
    places = [i for i, column in enumerate(columns) if column[0] in texts]
    return Section("", list(zip(*columns)), places)


def trellis_table(explanation: Explanation) -> Section:
    steps, exact = explanation["steps"], explanation["is_probability"]
    rows = [["word", "state", "δ", "P", "back", "transition", "P", "emission", "P", "forward", ""]]
    for step, column in zip(steps, shown(steps)):
        for i, x in enumerate(column):
            word = "" if i else label(step)
            row = [word, state_name(x["state"]), *both(x["delta"], exact)]
            row += [source_name(x["back"]), *both(x["transition"], True)]
            row += both(x["emission"], not is_guessed(step))
            rows.append([*row, f"{x['forward']:.3f}", "*" * x["chosen"]])
        rows += more(len(step["states"]) - len(column), rows[0])
    table = without_empty_columns(rows, {"word", "state", "back"})
    return table._replace(title="The trellis", note=TRELLIS)


def more(n: int, headings: list[str]) -> list[list[str]]:
    """A row that counts what is not shown, if anything is not."""
    row = [""] * len(headings)
    row[1] = f"and {n} more"
    return [row] if n > 0 else []


def contests(explanation: Explanation) -> Section:
    rows = [["cell", "source", "δ(source)", "transition", "P", "emission", "P", "sum", "P", ""]]
    for step in explanation["steps"]:
        ways = contest(step)
        for i, x in enumerate(ways[:SHOWN_ARCS]):
            cell = "" if i else cell_name(step)
            row = [cell, source_name(x["source"]), f"{source_delta(x):.3f}"]
            row += both(x["transition"], True) + both(x["emission"], not is_guessed(step))
            row += both(x["score"], explanation["is_probability"])
            rows.append([*row, "" if i else "max"])
        rows += more(len(ways) - SHOWN_ARCS, rows[0])
    note = "The arcs that competed for each cell of the best path. The greatest sum is its δ."
    return without_empty_columns(rows, {"cell", "source"})._replace(title="The max", note=note)


def cell_name(step: Step) -> str:
    return f"{step['word']}/{step['tag']}" if step["word"] else label(step)


def removed(steps: list[Step]) -> Iterator[Section]:
    rows = [["word", "tag", "times seen", "removed by"]]
    causes = set()
    for step in steps:
        for x in step["removed"]:
            count, cause = f"{x['count']:.7g}", CAUSES[x["by"]]
            rows.append([step["word"], x["tag"], count, cause])
            causes.add(x["by"])
    notes = ["Training saw these words with these tags, but the trellis lacks them."]
    if "pruning" in causes:
        notes.append(f"{format_option('decoder', 'exact')} keeps what falls behind.")
    if "sparse" in causes:
        notes.append("A model built with --no-sparse tries every transition.")
    if causes:
        yield Section("Tags that were removed", rows, (0, 1, 3), "\n".join(notes))


def runners_up(steps: list[Step]) -> Section:
    rows = [["word", "tag", "runner-up", "behind", "the term that decided", "by"]]
    for step in steps[:-1]:
        x, rest = step["runner_up"], ["none", "", "", ""]
        if x:
            term = f"the {x['term']} at {label(steps[x['step']])}"
            term = term if x["behind"] > NO_LEAD else "none: pruning lost this better path"
            behind, against = f"{x['behind']:.3f}", f"{x['against']:.3f}"
            rest = [x["tag"], behind, term, against]
        rows.append([step["word"], step["tag"], *rest])
    note = "The best path with another tag at each word, and how many bits it loses."
    return Section("The runners-up", rows, (0, 1, 2, 4), note)


def tables(explanation: Explanation) -> list[Section]:
    steps = explanation["steps"]
    return [trellis_table(explanation), contests(explanation), *removed(steps), runners_up(steps)]


def source_name(state: Sequence[str]) -> str:
    return " ".join(t or START for t in state)


def state_name(state: Sequence[str]) -> str:
    *before, t = state
    return source_name([*before, t or END])


def label(step: Step) -> str:
    return step["word"] or END


def probability(bits: float, digits: int = 4) -> str:
    """2 to that power.

    >>> probability(-2), probability(-10_000)
    ('0.25', '5.012e-3011')
    """
    if bits > LEAST_BITS:
        return f"{2**bits:.{digits}g}"
    exponent, fraction = divmod(bits * log10(2), 1)
    return f"{10**fraction:.{digits}g}e{exponent:.0f}"


def source_delta(way: Way) -> float:
    """Worked back from the arc's sum, and never -0."""
    return round(way["score"] - way["transition"] - way["emission"], 9) + 0.0


def is_guessed(step: Step) -> bool:
    """If so, its emissions are scores and not probabilities."""
    return any(x["guessed"] for x in step["recursions"].values())


def contest(step: Step) -> list[Way]:
    """The arcs that competed for the best path's cell. At the end, all of them did."""
    cells = [cell for cell in step["states"] if cell["chosen"] or not step["word"]]
    return best_first(way for cell in cells for way in cell["arcs"])
