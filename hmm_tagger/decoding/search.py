"""The run options: which decoder, how hard it prunes, and what it reports."""

from __future__ import annotations

from math import inf
from typing import TYPE_CHECKING, Callable, Iterable, Iterator, NamedTuple, Sequence, TypeVar

from ..arguments import one_of, whole
from ..errors import UsageError, quote
from .viterbi import EXACT, Pruning, viterbi

if TYPE_CHECKING:
    from ..model import Model

Item = TypeVar("Item")

DECODERS = ("viterbi", "exact", "beam", "greedy", "posterior", "two-way")
MOST_STATES = 100  # unless the decoder is exact: this bounds the time that a word can take
BATCH_TOKENS = 4000
WIDE = Pruning(inf, MOST_STATES)


class Search(NamedTuple):
    decoder: str
    beam_size: int
    n_best: int  # 0: just the tags
    confidence: bool


class Result(NamedTuple):
    paths: list[list[str]]  # sequences of tags, best first
    numbers: list[float]  # a score for each path, or a confidence for each word, if asked for


def search_options(
    decoder: str | None = None,
    beam_size: int | None = None,
    n_best: int | None = None,
    confidence: bool = False,
) -> Search:
    decoder = one_of("--decoder", decoder, DECODERS, "viterbi" if beam_size is None else "beam")
    if beam_size is not None and decoder != "beam":
        raise UsageError(f"--decoder {decoder} has no beam size; choose --decoder beam")
    if n_best is not None and decoder not in ("viterbi", "exact", "beam"):
        raise UsageError(f"--decoder {decoder} does not rank paths; drop it or --n-best")
    if not isinstance(confidence, bool):
        raise UsageError(f"--confidence is {quote(confidence)}; give True or False")
    if n_best is not None and confidence:
        raise UsageError("--n-best scores paths and --confidence scores words; choose one")
    beam_size = 1 if decoder == "greedy" else whole("--beam-size", beam_size, default=5, least=1)
    return Search(decoder, beam_size, whole("--n-best", n_best, default=0, least=1), confidence)


def batches(items: Iterable[Item], size: Callable[[Item], int]) -> Iterator[list[Item]]:
    batch, total = [], 0
    for item in items:
        batch.append(item)
        total += size(item) + 1
        if total >= BATCH_TOKENS:
            yield batch
            batch, total = [], 0
    if batch:
        yield batch


def decode_all(model: Model, sentences: Sequence[Sequence[str]], search: Search) -> list[Result]:
    """Look all the words up first: two loops suit the processor's cache better than one."""
    if len(sentences) > 1:
        for words in sentences:
            model.entries(words)
    return [decode(model, words, search) for words in sentences]


def decode(model: Model, words: Sequence[str], search: Search) -> Result:
    decoder, _, n_best, confidence = search
    if decoder in ("beam", "greedy"):
        pruning = Pruning(inf, search.beam_size)
    elif decoder == "viterbi" and not n_best:
        pruning = Pruning(model.tuned.margin, MOST_STATES)
    else:
        pruning = EXACT if decoder == "exact" else WIDE
    if decoder not in ("posterior", "two-way") and not n_best:
        tags, _ = viterbi(model.lattice(words, pruning.margin), pruning)
        if not confidence:
            return Result([tags], [])

    from . import alternatives  # only now, to keep the start of a plain run quick

    if n_best:
        paths, scores = zip(*alternatives.n_best(model.lattice(words), pruning, n_best))
        return Result(list(paths), list(scores))
    steps = alternatives.lay_out(model.lattice(words), EXACT if decoder == "exact" else WIDE)
    posteriors = alternatives.posteriors(steps) if confidence or decoder == "posterior" else []
    if decoder == "posterior":
        tags = [max(posterior, key=posterior.__getitem__) for posterior in posteriors]
    elif decoder == "two-way":
        tags = alternatives.two_way(steps)
    return Result([tags], [posterior.get(tag, 0.0) for posterior, tag in zip(posteriors, tags)])
