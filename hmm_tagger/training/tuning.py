"""Choose a model's settings on held-out sentences: the guesser's exponents and the temperature."""

from __future__ import annotations

from functools import partial
from math import exp, log
from operator import mul
from typing import Callable, Mapping, NamedTuple, Sequence

from ..core.counts import Table
from ..core.hmm import Corpus
from ..model import forward_backward
from ..model.model import Model
from ..model.pruning import Pruning
from ..model.search import MOST_STATES
from ..model.settings import Options
from ..model.unknown_words import STRATEGIES, Guesser, Word

MOST_TOKENS = 6000  # of held-out text: more would take longer and choose the same
# Gains that a small development file seldom shows by chance: in nats, and in squared error.
LEAST_GAIN, LEAST_SQUARED_GAIN = 2.0, 0.5
MOST_UNKNOWN_WORDS = 600
EXPONENTS = [i / 10 for i in range(16)]
RIVALS = 10  # tags that an unknown word's right tag is compared with
TEMPERATURES = [i / 10 for i in range(7, 31)]
USUAL_TEMPERATURE = 1.4
CALIBRATION = Pruning(margin=10.0, width=MOST_STATES, quick=True)
BASE_MARGIN, MARGIN_BY_NOVELTY, LEAST_MARGIN, MOST_MARGIN = 3.5, 50, 5.4, 10.0  # bits


def sample(dev: Corpus, most: int = MOST_TOKENS) -> Corpus:
    """Sentences from all over `dev`, with about `most` tokens at most."""
    tokens = sum(map(len, dev))
    return dev[:: tokens // most + 1]


def climb(
    gain: Callable[[float], float], grid: Sequence[float], start: float, least: float = LEAST_GAIN
) -> float:
    """Walk along the grid from `start`, for as long as each step is clearly uphill."""
    distances = [abs(value - start) for value in grid]
    i = origin = distances.index(min(distances))
    best = gain(grid[i])
    for step in (1, -1):
        while 0 <= i + step < len(grid):
            new = gain(grid[i + step])
            if new <= best + least:
                break
            i, best = i + step, new
        if i != origin:
            break
    return grid[i]


def margin(lexicon: Table) -> float:
    """The more words are new, the less sure a model is, and the more states it must keep."""
    counts = [sum(tags.values()) for tags in lexicon.values()]
    new = counts.count(1) / sum(counts)  # Good and Turing's estimate
    wanted = BASE_MARGIN + MARGIN_BY_NOVELTY * new
    return round(min(max(wanted, LEAST_MARGIN), MOST_MARGIN), 1)


class Rival(NamedTuple):
    """A tag that an unknown word might have."""

    prior: float
    log_ratios: list[float]  # what each view says of it


def exponents(
    options: Options, tables: Mapping[str, Table], dev: Corpus, looked_up: Callable[[str], str]
) -> list[float]:
    """The say of each view that makes the tags of held-out unknown words likeliest."""
    found = [view.exponent for view in STRATEGIES[options.unknown].views]
    if len(found) < 2:
        return found
    guesser = Guesser(options, found, tables)
    pairs = dict.fromkeys(pair for sentence in dev for pair in sentence)
    forms = dict.fromkeys((looked_up(word), t) for word, t in pairs)
    known, open_tags = guesser.vocabulary.known, guesser.tags
    unknown = [(w, t) for w, t in forms if w not in known and t in open_tags]
    unknown = unknown[:: len(unknown) // MOST_UNKNOWN_WORDS + 1]
    words = [rivals_of(guesser, w, t) for w, t in unknown]

    def gain(changed: int, exponent: float) -> float:
        trial = found.copy()
        trial[changed] = exponent
        total = 0.0
        for rivals in words:
            weights = [prior * exp(sum(map(mul, trial, ratios))) for prior, ratios in rivals]
            total += log(weights[0] / sum(weights))
        return total

    for i in range(len(found)):
        found[i] = climb(partial(gain, i), EXPONENTS, found[i])
    return found


def rivals_of(guesser: Guesser, w: str, t: str) -> list[Rival]:
    """The right tag first, and then the best guesses."""
    word = Word(w, False, {}, guesser.vocabulary)
    weights = guesser.weights(word)
    best = sorted(range(len(weights)), key=weights.__getitem__)[-RIVALS:]
    views = [opinion(*view.contexts(word)).own for view, opinion in guesser.opinions.items()]
    places = dict.fromkeys([guesser.tags.index(t), *best])
    return [Rival(guesser.prior[i], [log(ratios[i]) for ratios in views]) for i in places]


def temperature(model: Model, dev: Corpus) -> float:
    """The one at which confidences best foretell which held-out words come out right."""
    guesses = []
    for sentence in sample(dev):
        words, tags = zip(*sentence)
        for i, p in forward_backward.posteriors(
            model.lattice(model.lookup.entries(words), CALIBRATION)
        ):
            t = max(p, key=p.__getitem__)
            if len(p) > 1:
                guesses.append((p, t, t == tags[i]))

    def error(temperature: float) -> float:
        """Brier's score. Log loss would be ruled by the few words that are sure and wrong."""
        return sum(
            (forward_backward.tempered(p, t, temperature) - right) ** 2 for p, t, right in guesses
        )

    best = climb(lambda x: -error(x), TEMPERATURES, USUAL_TEMPERATURE, least=0.0)
    return best if error(best) < error(1.0) - LEAST_SQUARED_GAIN else 1.0
