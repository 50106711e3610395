"""Check the run options, and decode sentences with them."""

from __future__ import annotations

from itertools import chain, islice
from math import inf
from sys import maxsize
from typing import Any, Callable, Iterable, Iterator, NamedTuple, Sequence, Tuple, TypeVar

from ..checks import check_boolean, check_choice, check_integer
from ..errors import UsageError, format_option
from . import decoders, forward_backward
from .emissions import WordEntry
from .forward_backward import Lattice
from .model import Model
from .pruning import Pruning
from .zeros import has_avoidable_zero

Gold = Iterable[Sequence[Tuple[str, str]]]
Item = TypeVar("Item")

# This bounds the time that a word can take. Only the exact decoder has no such bound.
MAX_STATES = 100
MAX_N_BEST = 10_000
# Bits that are added to the model's margin wherever paths other than the best are weighed.
EXTRA_MARGIN = 14.0
BATCH_TOKENS = 4000


class Decoder(NamedTuple):
    """A way to choose tags from a lattice, and the pruning that it needs."""

    tags: Callable[[Lattice], list[str]]
    extra_margin: float  # bits that it adds to the model's margin
    width: int = MAX_STATES
    supports_n_best: bool = False  # it can give the n best

    def pruning(self, model: Model, skips_forced_arcs: bool, width: int | None = None) -> Pruning:
        """Return the pruning that this decoder uses with a model, at its own width or at this."""
        return Pruning(
            model.settings.margin + self.extra_margin, width or self.width, skips_forced_arcs
        )


DECODERS = {
    "viterbi": Decoder(decoders.decode_viterbi, 0.0, supports_n_best=True),
    "exact": Decoder(decoders.decode_viterbi, inf, maxsize, supports_n_best=True),
    "beam": Decoder(decoders.decode_viterbi, inf, 5, supports_n_best=True),
    "greedy": Decoder(decoders.decode_viterbi, inf, 1),
    "posterior": Decoder(decoders.decode_posterior, EXTRA_MARGIN),
    "two-way": Decoder(decoders.decode_two_way, EXTRA_MARGIN),
    "forward": Decoder(decoders.decode_forward, 0.0),
}


class Search(NamedTuple):
    """The run options, once they have been checked."""

    decoder: str = "viterbi"
    width: int = MAX_STATES
    n_best: int = 0  # 0: just the tags
    confidence: bool = False


class Result(NamedTuple):
    """The tags and scores that decoding one sentence gives."""

    paths: list[list[str]]  # sequences of tags, best first
    numbers: list[float]  # a score for each path, or a confidence for each word, if asked for


class Outcome(NamedTuple):
    """A sentence with its right tags and the tags that it was given."""

    words: Sequence[str]
    right: Sequence[str]
    paths: Sequence[Sequence[str]]  # the tags given: one sequence, or the n best
    line_of: Callable[[int], int] = lambda word: 0


def check_search_options(
    decoder: str | None, beam_size: int | None, n_best: int | None, confidence: bool
) -> Search:
    """Return the search that the run options ask for, and refuse those that conflict."""
    decoder = check_choice("decoder", decoder, DECODERS, "viterbi" if beam_size is None else "beam")
    chosen = format_option("decoder", decoder)
    if beam_size is not None and decoder != "beam":
        raise UsageError(f"{chosen} has no beam size; choose {format_option('decoder', 'beam')}")
    if n_best is not None and not DECODERS[decoder].supports_n_best:
        raise UsageError(f"{chosen} does not rank paths; drop it or {format_option('n_best')}")
    if check_boolean("confidence", confidence) and n_best is not None:
        paths, words = format_option("n_best"), format_option("confidence")
        raise UsageError(f"{paths} scores paths and {words} scores words; choose one")
    width = check_integer("beam_size", beam_size, default=DECODERS[decoder].width, minimum=1)
    n_best = check_integer("n_best", n_best, default=0, minimum=1, maximum=MAX_N_BEST)
    return Search(decoder, width, n_best, confidence)


def make_batches(items: Iterable[Item], size: Callable[[Item], int]) -> Iterator[list[Item]]:
    """Group the items into lists of about BATCH_TOKENS tokens."""
    batch, total = [], 0
    for item in items:
        batch.append(item)
        total += size(item) + 1
        if total >= BATCH_TOKENS:
            yield batch
            batch, total = [], 0
    if batch:
        yield batch


def decode(
    model: Model,
    sentences: Sequence[Sequence[str]],
    search: Search,
    given: Sequence[Sequence[str]] = (),
) -> list[Result]:
    """Return the result for each sentence.

    `given` has, for each sentence, the tag that each word must get, or "" where any will do. All
    the words are looked up first, since two loops suit the processor's cache better than one.
    """
    given = given or [()] * len(sentences)
    looked_up = list(map(model.lookup.entries, sentences, given))
    results = [_decode_sentence(model, entries, search) for entries in looked_up]
    return [_keep_given(x, tags, search) if any(tags) else x for x, tags in zip(results, given)]


def _keep_given(result: Result, given: Sequence[str], search: Search) -> Result:
    """Return the result with the given tags as they were written, even those the model lacks."""
    paths = [[own or t for own, t in zip(given, path)] for path in result.paths]
    if search.confidence:
        return Result(paths, [1.0 if own else p for own, p in zip(given, result.numbers)])
    if not search.n_best:
        return Result(paths, [])
    scores: dict[tuple[str, ...], float] = {}
    for path, score in zip(paths, result.numbers):
        scores.setdefault(tuple(path), score)  # given tags can make two paths the same
    return Result(list(map(list, scores)), list(scores.values()))


def _decode_sentence(model: Model, entries: Sequence[WordEntry], search: Search) -> Result:
    if search.n_best:
        ranked = decoders.decode_n_best(
            model.lattice(entries, Pruning(width=search.width)), search.n_best
        )
        return Result([tags for tags, _ in ranked], [score for _, score in ranked])
    pruning = DECODERS[search.decoder].pruning(model, skips_forced_arcs=True, width=search.width)
    tags, _ = find_tags(model, entries, search.decoder, pruning)
    confidences = _compute_confidences(model, entries, tags, search) if search.confidence else []
    return Result([tags], confidences)


def find_tags(
    model: Model, entries: Sequence[WordEntry], decoder: str, pruning: Pruning
) -> tuple[list[str], Pruning]:
    """Return the tags that a decoder chooses, and the pruning that it ended up with.

    The margin may drop the only path that has no zero, so a result with one is searched for again.
    """
    if decoder == "exact":
        # Every arc is scored, as for --n-best, so that both round their sums alike in a tie.
        pruning = pruning._replace(best_arcs_only=True, skips_forced_arcs=False)
    tags = DECODERS[decoder].tags(model.lattice(entries, pruning))
    if pruning.margin < inf and has_avoidable_zero(model, entries, tags):
        return find_tags(model, entries, decoder, pruning._replace(margin=inf))
    return tags, pruning


def _compute_confidences(
    model: Model, entries: Sequence[WordEntry], tags: list[str], search: Search
) -> list[float]:
    wide = "exact" if search.decoder == "exact" else "posterior"
    pruning = DECODERS[wide].pruning(model, skips_forced_arcs=True)
    if model.can_give_zero:  # a path that is far behind may be the only possible one
        pruning = pruning._replace(margin=inf)
    lattice = model.lattice(entries, pruning)
    temperature = model.settings.temperature
    found = [
        forward_backward.calibrate_confidence(p, tags[i], temperature)
        for i, p in forward_backward.tag_posteriors(lattice)
    ]
    return found[::-1]


def map_with_jobs(function: Callable[[Any], Any], items: Iterable[Any], jobs: int) -> Iterator[Any]:
    """Return function(item) for each item, lazily and in order, using up to `jobs` processes."""
    if jobs == 1:
        return map(function, items)
    rest = iter(items)
    first = list(islice(rest, 2))
    if len(first) < 2:  # not worth sending the model to a worker
        return map(function, first)
    from ..parallel import map_in_processes

    return map_in_processes(function, chain(first, rest), jobs)


def tag_gold(model: Model, gold: Gold, search: Search) -> Iterator[Outcome]:
    """Tag each gold sentence, and yield its outcome."""
    for batch in make_batches(gold, len):
        texts, rights = zip(*(zip(*sentence) for sentence in batch))
        yield from map(Outcome, texts, rights, [x.paths for x in decode(model, texts, search)])


def measure_accuracy(model: Model, gold: Gold) -> float:
    """Return the fraction of the gold words to which the default decoder gives the right tag."""
    outcomes = tag_gold(model, gold, Search())
    are_right = [right == given for x in outcomes for right, given in zip(x.right, x.paths[0])]
    return sum(are_right) / len(are_right)
