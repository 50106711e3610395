"""Why a sentence got its tags: the decoder's own trellis, and the recursion behind each term."""

from __future__ import annotations

from math import inf
from typing import Iterator, Sequence, TypedDict

from ..engine.counts import EDGE
from ..engine.hmm import bits
from ..engine.kneser_ney import Chain, Known, probability
from ..engine.viterbi import Arc, Column, State, ranked, tags_of, trellis
from ..methods import sweeps
from ..model.contexts import known_at
from ..model.model import Model
from ..search import MOST_STATES, WIDER

TERMS = ("transition", "emission")


class Backoff(TypedDict):
    """One level: probability = alpha + gamma · that of the level below."""

    context: dict[str, str]
    count: float
    discount: float
    total: float  # S(c)
    types: int
    extra: float  # what the rule adds to S(c): alpha = (count - discount) / (total + extra)
    alpha: float
    gamma: float
    probability: float


class Recursion(TypedDict):
    token: str
    probability: float
    levels: list[Backoff]  # longest context first
    floor: float  # 1 / (|T| + 1); or if `guessed`, a score that replaces the last gamma · floor
    guessed: bool


class Cell(TypedDict):
    """A state of the trellis, and the best arc into it. Scores are log₂."""

    state: list[str]
    tag: str
    delta: float
    back: list[str]  # the state before it
    transition: float
    emission: float
    chosen: bool


class RunnerUp(TypedDict):
    """The best path that has another tag at a word, and the term where it loses the most."""

    tag: str
    behind: float  # in bits; below 0, pruning lost a better path
    term: str  # "transition" or "emission"
    step: int  # the index of that term's word
    against: float  # what the term costs the runner-up, in bits


class Step(TypedDict):
    word: str  # "" for the end of the sentence
    tag: str
    transition: float
    emission: float
    states: list[Cell]  # best first
    recursions: dict[str, Recursion]  # for the chosen path, by chain
    runner_up: RunnerUp | None


class Explanation(TypedDict):
    words: list[str]
    tags: list[str]
    score: float  # the sum of the steps' transitions and emissions
    is_probability: bool  # whether the score is log₂ P(words, tags), or serves only to compare
    steps: list[Step]


def explain(model: Model, words: Sequence[str]) -> Explanation:
    terms, margin = Terms(model, words), model.settings.margin
    columns = [column for _, column in trellis(model.lattice(words, margin), MOST_STATES)]
    best = columns[-1][ranked(columns[-1])[0]]
    tags = [*tags_of(best), EDGE]
    path = [(*model.hmm.start, *tags)[i : i + len(model.hmm.start)] for i in range(len(tags) + 1)]
    wide = list(sweeps.sweep(model.lattice(words, margin + WIDER), MOST_STATES, max))[::-1]
    steps: list[Step] = []
    for i, (word, t) in enumerate(zip([*words, EDGE], tags)):
        transition, emission = terms.of(i, path[i], t)
        steps.append(
            Step(
                word=word,
                tag=t,
                transition=transition,
                emission=emission,
                states=list(cells(terms, i, columns, path[i + 1])),
                recursions=terms.recursions(i, path[i], t),
                runner_up=runner_up(terms, wide, i, path, tags),
            )
        )
    guessed = any(x["guessed"] for step in steps for x in step["recursions"].values())
    exact = not guessed and terms.cased and list(terms.words) == list(words)
    return Explanation(
        words=list(words), tags=tags[:-1], score=best[0], is_probability=exact, steps=steps
    )


class Terms:
    """The factors of any arc of one sentence."""

    def __init__(self, model: Model, words: Sequence[str]) -> None:
        self.model, (self.words, self.cased, self.entries) = model, model.read(words)

    def of(self, i: int, state: State, t: str) -> tuple[float, float]:
        """log₂ of the transition and of the emission."""
        p = {name: x["probability"] for name, x in self.recursions(i, state, t).items()}
        return bits(p["tag"]), bits(p.get("word", 1.0) * p.get("case", 1.0))

    def recursions(self, i: int, state: State, t: str) -> dict[str, Recursion]:
        model, found = self.model, {}
        known = {**known_at(model.variables, self.words, i), **model.hmm.known[state], "t": t}
        for name, lower in model.lower.items():
            if name != "tag" and (t == EDGE or (name == "case" and not self.cased)):
                continue
            token = known[lower.level.token]
            guessed = name == "word" and model.emitter.is_rare(model.emitter.vocabulary.tags(token))
            levels = [unrolled(x, token, known) for x in lower.downward()[: 1 if guessed else None]]
            floor = 1 / lower.size
            if guessed:
                levels[0]["probability"] = self.entries[i][1][t]
                floor = max(levels[0]["probability"] - levels[0]["alpha"], 0.0)  # as rounded
            upper = model.upper[name].downward() if name in model.upper else []
            levels[:0] = [unrolled(x, token, known, levels[0]["probability"]) for x in upper]
            p = levels[0]["probability"]
            found[name] = Recursion(
                token=token, probability=p, levels=levels, floor=floor, guessed=guessed
            )
        return found


def unrolled(chain: Chain, token: str, known: Known, floor: float | None = None) -> Backoff:
    context = {name: known[name] for name in chain.level.context}
    counts = chain.table.get(tuple(context.values()), {})
    _, d, total, gamma, _ = rows = chain.alone().rows(known)
    alpha = probability(token, rows, floor=0.0)
    return Backoff(
        context=context,
        count=counts.get(token, 0),
        discount=round(counts[token] - alpha * total, 12) if token in counts else d,
        total=sum(counts.values()),
        types=len(counts),
        extra=total - sum(counts.values()),
        alpha=alpha,
        gamma=gamma,
        probability=chain.probability(token, known, floor),
    )


def cells(terms: Terms, i: int, columns: list[Column], chosen: State) -> Iterator[Cell]:
    sources = {id(path): state for state, path in columns[i - 1].items()} if i else {}
    for state in ranked(columns[i]):
        delta, t, before = columns[i][state]
        back = sources.get(id(before), terms.model.hmm.start)
        transition, emission = terms.of(i, back, t)
        yield Cell(
            state=list(state),
            tag=t,
            delta=delta,
            back=list(back),
            transition=transition,
            emission=emission,
            chosen=state == chosen,
        )


def runner_up(
    terms: Terms, wide: list[sweeps.Step], i: int, path: list[State], tags: list[str]
) -> RunnerUp | None:
    def through(step: int) -> list[Arc]:
        """A step's arcs, by the best complete path through each."""
        scores = {arc: before + arc[2] + after for arc, before, after in wide[step].sides()}
        return sorted((arc for arc in scores if scores[arc] > -inf), key=lambda arc: -scores[arc])

    rival = next((arc for arc in through(i) if arc[1] != tags[i]), None)
    if rival is None:
        return None
    # Follow it each way until it joins the chosen path.
    arcs, first, last = {i: rival}, i, i
    while arcs[first][0] != path[first]:
        arcs[first - 1] = next(x for x in through(first - 1) if sweeps.target(x) == arcs[first][0])
        first -= 1
    while sweeps.target(arcs[last]) != path[last + 1] and last + 1 < len(wide):
        arcs[last + 1] = next(x for x in through(last + 1) if x[0] == sweeps.target(arcs[last]))
        last += 1
    losses = [
        (ours - theirs, term, j)
        for j, (source, t, _) in arcs.items()
        for term, ours, theirs in zip(TERMS, terms.of(j, path[j], tags[j]), terms.of(j, source, t))
    ]
    against, term, step = max(losses)
    behind = sum(loss for loss, _, _ in losses)
    return RunnerUp(tag=rival[1], behind=behind, term=term, step=step, against=against)
