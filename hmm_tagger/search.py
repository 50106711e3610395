"""The run options: which decoder, how hard it prunes, and what it reports."""

from __future__ import annotations

from math import inf
from sys import maxsize
from typing import Callable, Iterable, Iterator, NamedTuple, Sequence, TypeVar

from .arguments import boolean, one_of, whole
from .engine.viterbi import Lattice, viterbi
from .errors import UsageError, option
from .methods import sweeps
from .model.model import Model

Item = TypeVar("Item")

MOST_STATES = 100  # unless the decoder is exact: this bounds the time that a word can take
MOST_PATHS = 10_000
WIDER = 14.0  # bits beyond the model's margin, for whatever weighs paths other than the best
BATCH_TOKENS = 4000


class Decoder(NamedTuple):
    tags: Callable[[Lattice, int], list[str]]
    wider: float  # its margin, less the model's
    width: int = MOST_STATES
    ranks: bool = False  # it can give the n best


DECODERS = {
    "viterbi": Decoder(viterbi, 0.0, ranks=True),
    "exact": Decoder(viterbi, inf, maxsize, ranks=True),
    "beam": Decoder(viterbi, inf, 5, ranks=True),
    "greedy": Decoder(viterbi, inf, 1),
    "posterior": Decoder(sweeps.posterior, WIDER),
    "two-way": Decoder(sweeps.two_way, WIDER),
    "forward": Decoder(sweeps.forward, 0.0),
}


class Search(NamedTuple):
    decoder: str = "viterbi"
    width: int = MOST_STATES
    n_best: int = 0  # 0: just the tags
    confidence: bool = False


class Result(NamedTuple):
    paths: list[list[str]]  # sequences of tags, best first
    numbers: list[float]  # a score for each path, or a confidence for each word, if asked for


def search_options(
    decoder: str | None, beam_size: int | None, n_best: int | None, confidence: bool
) -> Search:
    decoder = one_of("decoder", decoder, DECODERS, "viterbi" if beam_size is None else "beam")
    chosen = option("decoder", decoder)
    if beam_size is not None and decoder != "beam":
        raise UsageError(f"{chosen} has no beam size; choose {option('decoder', 'beam')}")
    if n_best is not None and not DECODERS[decoder].ranks:
        raise UsageError(f"{chosen} does not rank paths; drop it or {option('n_best')}")
    if boolean("confidence", confidence) and n_best is not None:
        both = f"{option('n_best')} scores paths and {option('confidence')} scores words"
        raise UsageError(f"{both}; choose one")
    width = whole("beam_size", beam_size, default=DECODERS[decoder].width, least=1)
    n_best = whole("n_best", n_best, default=0, least=1, most=MOST_PATHS)
    return Search(decoder, width, n_best, confidence)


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


def decode(model: Model, sentences: Sequence[Sequence[str]], search: Search) -> list[Result]:
    """Look all the words up first: two loops suit the processor's cache better than one."""
    decoder, margin = DECODERS[search.decoder], model.settings.margin
    if search.n_best:
        ranked = (sweeps.n_best(model.lattice(x), search.width, search.n_best) for x in sentences)
        return [Result([tags for tags, _ in best], [x for _, x in best]) for best in ranked]
    lattices = [model.lattice(words, margin + decoder.wider, quick=True) for words in sentences]
    found = [decoder.tags(lattice, search.width) for lattice in lattices]
    return [
        Result([tags], confidences(model, words, tags, search) if search.confidence else [])
        for words, tags in zip(sentences, found)
    ]


def confidences(model: Model, words: Sequence[str], tags: list[str], search: Search) -> list[float]:
    wide, settings = DECODERS["exact" if search.decoder == "exact" else "posterior"], model.settings
    lattice = model.lattice(words, settings.margin + wide.wider, quick=True)
    found = sweeps.posteriors(lattice, wide.width)
    return [sweeps.tempered(p, tags[i], settings.temperature) for i, p in found][::-1]
