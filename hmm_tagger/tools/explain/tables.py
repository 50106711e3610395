"""An explanation's trellis as tables, and the names of its states and numbers."""

from __future__ import annotations

from math import inf, log10
from typing import Callable, Iterator, Sequence

from ...errors import format_option
from ...model.zeros import is_zero
from ..pages import Section
from .explanation import Explanation, RunnerUp, ScoredArc, TrellisCell, TrellisColumn, sort_arcs

MAX_SHOWN_STATES = 6  # a state that a shown one points back to is shown as well
MAX_SHOWN_ARCS = 8
MAX_SHOWN_TAGS = 6
MAX_TIE_BITS = 1e-9  # scores that are this near differ only by rounding
TRELLIS_NOTE = """\
Numbers are in bits, which is log₂. P is the number to its left, as a probability.
δ = the max, over the arcs into the state, of δ(source) + transition + emission.
back: the source that won.  * marks the chosen path."""
FORWARD_BACKWARD_NOTE = """\
forward: P(the words up to and including this one, and this state).
backward: P(the words after this one, and the end | this state).
posterior = forward · backward / P(words): the probability that the path goes through the state.
The sums include paths that the decoder did not try, so a word's posteriors may total under 1."""
SCORES_NOTE = (
    "\nIn this sentence, forward and backward are scores. The posterior is still their share."
)
ZERO_NOTE = (
    "A term of this path is 0. Among such paths, the decoder takes one with the fewest zeros, "
    "and then goes by the other terms."
)
CAUSES = {
    "dictionary": "the dictionary, which does not list it",
    "candidates": "pruning, before any decoder: out of context it is too unlikely for the word",
    "sparse": "the sparse rule: it needs a transition that was never seen",
    "dead end": "the sparse rule, looking ahead: every way on from it needs an unseen transition",
    "pruning": "pruning: it fell too far behind",
    "emission": "a zero: its emission is 0",
    "transition": "a zero: its transition from each state before it is 0",
}

START, END = "(start)", "(end)"
MIN_FLOAT_BITS = -1000  # below this, a float cannot hold the probability


def format_chosen_path(explanation: Explanation) -> str:
    """Return the sentence as word/TAG text."""
    return " ".join(map("/".join, zip(explanation["words"], explanation["tags"])))


def describe_totals(explanation: Explanation) -> str:
    """Return the score of the chosen path and that of all paths, in words."""
    score = get_true_score(list_competing_arcs(explanation["steps"][-1])[0])
    likelihood = -inf if explanation["likelihood_is_zero"] else explanation["likelihood"]
    doubt = _describe_doubt(explanation)
    best = f"The {'chosen' if doubt else 'best'} path has {score:.3f} bits"
    qualifier = "" if explanation["likelihood_is_whole"] else "at least "
    every = f"All paths together, by the forward algorithm, have {qualifier}{likelihood:.3f} bits"
    if explanation["is_probability"]:
        lines = [
            f"{best}: P(words, tags) = {format_probability(score, 5)}",
            f"{every}: P(words) = {format_probability(likelihood, 5)}",
        ]
    else:
        lines = [f"{best}, which is a score, not a probability.", f"{every}."]
    if qualifier:
        lines.append(
            f"There are too many to add quickly; {format_option('decoder', 'exact')} adds them all."
        )
    if score == -inf:
        lines.append(ZERO_NOTE)
    return "\n".join(filter(None, [*lines, doubt, _describe_tie(explanation)]))


def _describe_doubt(explanation: Explanation) -> str:
    """Return why the chosen path is not known to be the best, or "" if it is."""
    score, best = explanation["score"], explanation["best_score"]
    exact = format_option("decoder", "exact")
    if best is None:
        return f"Pruning may have lost a better path; {exact} finds the best."
    if best > score + MAX_TIE_BITS:
        return f"Pruning lost a better path, which has {best:.3f} bits; {exact} finds it."
    return ""


def _describe_tie(explanation: Explanation) -> str:
    """Return a sentence about the first runner-up that is as good as the chosen path, or ""."""
    for step in explanation["steps"]:
        other = step["runner_up"]
        if other and abs(other["behind"]) <= MAX_TIE_BITS:
            tie = f"Two paths tie: one has {name_cell(step)}, and one {step['word']}/{other['tag']}"
            return f"{tie}. The decoder takes the one that it finds first, with {step['tag']}."
    return ""


def _select_shown_cells(steps: list[TrellisColumn]) -> list[list[TrellisCell]]:
    """Return the best few states of each column, and all that their back-pointers reach."""
    columns: list[list[TrellisCell]] = []
    for step in reversed(steps):
        needed = [cell["back"] for cell in columns[-1]] if columns else []
        best, rest = step["states"][:MAX_SHOWN_STATES], step["states"][MAX_SHOWN_STATES:]
        columns.append(best + [x for x in rest if x["chosen"] or x["state"] in needed])
    return columns[::-1]


def _format_score(score: float, is_probability: bool) -> list[str]:
    return [f"{score:.3f}", format_probability(score) if is_probability else ""]


def _format_terms(step: TrellisColumn, arc: ScoredArc) -> list[str]:
    transition, emission = get_true_terms(arc)
    return [*_format_score(transition, True), *_format_score(emission, not is_guessed(step))]


def _drop_empty_columns(rows: list[list[str]], texts: set[str]) -> Section:
    """Return the rows as a table. `texts` are the headings of the columns that are not numbers."""
    columns = [column for column in zip(*rows) if any(column[1:])]
    places = [i for i, column in enumerate(columns) if column[0] in texts]
    return Section("", list(zip(*columns)), places)


def _make_state_rows(
    steps: list[TrellisColumn],
    headings: list[str],
    describe: Callable[[TrellisColumn, TrellisCell], list[str]],
) -> list[list[str]]:
    """Return a row for each state that is shown. `describe` gives the cells under `headings`."""
    rows = [["word", "state", *headings, ""]]
    for step, column in zip(steps, _select_shown_cells(steps)):
        for i, x in enumerate(column):
            names = "" if i else name_column(step), name_state(x["state"])
            rows.append([*names, *describe(step, x), "*" * x["chosen"]])
        rows += _count_hidden_rows(len(step["states"]) - len(column), rows[0])
    return rows


def _make_trellis_table(explanation: Explanation) -> Section:
    def describe(step: TrellisColumn, x: TrellisCell) -> list[str]:
        return [
            *_format_score(get_true_score(x["arcs"][0]), explanation["is_probability"]),
            name_source(x["back"]),
            *_format_terms(step, x["arcs"][0]),
        ]

    headings = ["δ", "P", "back", "transition", "P", "emission", "P"]
    rows = _make_state_rows(explanation["steps"], headings, describe)
    table = _drop_empty_columns(rows, {"word", "state", "back"})
    return table._replace(title="The trellis", note=TRELLIS_NOTE)


def _make_forward_backward_table(explanation: Explanation) -> Section:
    def describe(step: TrellisColumn, x: TrellisCell) -> list[str]:
        forward = "0" if x["forward_is_zero"] else format_probability(x["forward"])
        backward = "0" if x["backward_is_zero"] else format_probability(x["backward"])
        return [forward, backward, f"{x['posterior']:.4g}"]

    rows = _make_state_rows(explanation["steps"], ["forward", "backward", "posterior"], describe)
    note = FORWARD_BACKWARD_NOTE
    if not explanation["is_probability"]:
        note += SCORES_NOTE
    if explanation["likelihood_is_zero"]:
        note += "\nP(words) is 0, so a posterior is a share of the paths with the fewest zeros."
    return Section("Forward-backward", rows, (0, 1), note)


def _count_hidden_rows(n: int, headings: list[str]) -> list[list[str]]:
    """Return a row that says how many more there are, or no row if there are none."""
    blanks = [""] * (len(headings) - 2)
    return [["", f"and {n} more", *blanks]] if n > 0 else []


def _make_max_table(explanation: Explanation) -> Section:
    rows = [["cell", "source", "δ(source)", "transition", "P", "emission", "P", "sum", "P", ""]]
    for step in explanation["steps"]:
        scored_arcs = list_competing_arcs(step)
        for i, x in enumerate(scored_arcs[:MAX_SHOWN_ARCS]):
            row = [
                "" if i else name_cell(step),
                name_source(x["source"]),
                f"{compute_source_delta(x):.3f}",
                *_format_terms(step, x),
                *_format_score(get_true_score(x), explanation["is_probability"]),
                "" if i else "max",
            ]
            rows.append(row)
        rows += _count_hidden_rows(len(scored_arcs) - MAX_SHOWN_ARCS, rows[0])
    note = "The arcs that competed for each cell of the chosen path. The greatest sum is its δ."
    return _drop_empty_columns(rows, {"cell", "source"})._replace(title="The max", note=note)


def name_cell(step: TrellisColumn) -> str:
    """Return the name of the chosen path's cell in a column."""
    return f"{step['word']}/{step['tag']}" if step["word"] else name_column(step)


def _make_removal_table(steps: list[TrellisColumn]) -> Iterator[Section]:
    rows = [["word", "tag", "times seen", "removed by"]]
    causes = set()
    for step in steps:
        unseen: dict[str, list[str]] = {}  # unseen tags may be many, so each cause gets one row
        for x in step["removed"]:
            cause = CAUSES["dead end" if x["dead_end"] else x["zero_term"] or x["by"]]
            causes.add(x["zero_term"] or x["by"])
            if x["count"]:
                rows.append([step["word"], x["tag"], f"{x['count']:.7g}", cause])
            else:
                unseen.setdefault(cause, []).append(x["tag"])
        for cause, tags in unseen.items():
            more = f" and {len(tags) - MAX_SHOWN_TAGS} more" if len(tags) > MAX_SHOWN_TAGS else ""
            rows.append([step["word"], " ".join(tags[:MAX_SHOWN_TAGS]) + more, "0", cause])
    notes = ["The trellis has no cell for these tags, although you might expect one."]
    if "pruning" in causes:
        notes.append(f"{format_option('decoder', 'exact')} keeps what falls behind.")
    if "sparse" in causes:
        notes.append("A model built with --no-sparse tries every transition.")
    if causes:
        yield Section("Tags that were removed", rows, (0, 1, 3), "\n".join(notes))


def _make_runner_up_table(steps: list[TrellisColumn]) -> Section:
    rows = [["word", "tag", "runner-up", "behind", "the term that decided", "by"]]
    for step in steps[:-1]:
        x = step["runner_up"]
        cells = [x["tag"], *_describe_loss(step, x, steps)] if x else ["none", "", "", ""]
        rows.append([step["word"], step["tag"], *cells])
    note = "The best path that was found with another tag at each word, and how many bits it loses."
    return Section("The runners-up", rows, (0, 1, 2, 4), note)


def _describe_loss(
    step: TrellisColumn, runner_up: RunnerUp, steps: list[TrellisColumn]
) -> list[str]:
    """Return how far a runner-up is behind, the term that cost it most, and that cost."""
    behind, i = runner_up["behind"], runner_up["step"]
    if abs(behind) <= MAX_TIE_BITS:
        return ["0", f"none: the two paths tie, and {step['tag']} is taken", ""]
    if behind < 0:
        return [f"{behind:.3f}", "none: pruning lost this better path", ""]
    term = f"the {runner_up['term']} at {name_column(steps[i])}"
    arcs = {x["step"]: x["arc"] for x in runner_up["detour"]}
    if not _is_beaten_by_zero(runner_up["term"], arcs[i], steps[i]):
        return [f"{behind:.3f}", term, f"{runner_up['against']:.3f}"]
    last = max(arcs)
    has_more_zeros = arcs[last]["zeros"] > list_competing_arcs(steps[last])[0]["zeros"]
    return ["inf" if has_more_zeros else f"{behind:.3f}", f"{term}, which is 0", "inf"]


def _is_beaten_by_zero(term: str, rival: ScoredArc, chosen: TrellisColumn) -> bool:
    """Return whether a term is 0 for the runner-up, and not for the chosen path."""
    if term == "transition":
        return is_zero(rival["transition"]) and not is_zero(chosen["transition"])
    return is_zero(rival["emission"]) and not is_zero(chosen["emission"])


def make_trellis_tables(explanation: Explanation) -> list[Section]:
    """Return all the tables about the trellis."""
    steps = explanation["steps"]
    return [
        _make_trellis_table(explanation),
        _make_max_table(explanation),
        *_make_removal_table(steps),
        _make_runner_up_table(steps),
        _make_forward_backward_table(explanation),
    ]


def name_source(state: Sequence[str]) -> str:
    """Return the name of an arc's source state, in which an empty tag is the start."""
    return " ".join(t or START for t in state)


def name_state(state: Sequence[str]) -> str:
    """Return the name of a state, in which an empty last tag is the end."""
    *before, t = state
    return name_source([*before, t or END])


def name_column(step: TrellisColumn) -> str:
    """Return the word of a column, or the name of the end."""
    return step["word"] or END


def format_probability(bits: float, digits: int = 4) -> str:
    """Return 2 to the power `bits` as text, even if a float could not hold it.

    >>> format_probability(-2), format_probability(-10_000)
    ('0.25', '5.012e-3011')
    """
    if bits > MIN_FLOAT_BITS or bits == -inf:
        return f"{2**bits:.{digits}g}"
    exponent, fraction = divmod(bits * log10(2), 1)
    return f"{10**fraction:.{digits}g}e{exponent:.0f}"


def get_true_score(arc: ScoredArc) -> float:
    """Return an arc's sum, with -inf in place of the decoder's stand-in for log₂ 0."""
    return -inf if arc["zeros"] else arc["score"]


def get_true_terms(arc: ScoredArc | TrellisColumn) -> list[float]:
    """Return the log transition and log emission, with -inf in place of that stand-in."""
    return [-inf if is_zero(term) else term for term in (arc["transition"], arc["emission"])]


def compute_source_delta(arc: ScoredArc) -> float:
    """Return the δ of an arc's source, worked back from the arc's sum. It is never -0."""
    if arc["zeros"] > get_true_terms(arc).count(-inf):
        return -inf
    return round(arc["score"] - arc["transition"] - arc["emission"], 9) + 0.0


def is_guessed(step: TrellisColumn) -> bool:
    """Return whether a word was guessed at, so that its emissions are scores."""
    return any(x["guessed"] for x in step["recursions"].values())


def list_competing_arcs(step: TrellisColumn) -> list[ScoredArc]:
    """Return the arcs that competed for the chosen path's cell. At the end, all the arcs did."""
    cells = [cell for cell in step["states"] if cell["chosen"] or not step["word"]]
    return sort_arcs(arc for cell in cells for arc in cell["arcs"])
