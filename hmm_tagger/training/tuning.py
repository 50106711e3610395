"""Choose a model's settings on held-out sentences."""

from __future__ import annotations

import gc
from functools import partial
from math import exp, log
from operator import mul
from typing import Callable, Mapping, Sequence

from ..engine.counts import Corpus, Events, Level, Table
from ..engine.hmm import TINY
from ..engine.kneser_ney import Chain
from ..engine.viterbi import viterbi
from ..methods import sweeps
from ..methods.smoothers import Lesson, Parameters, Smoother
from ..methods.spelling import Word
from ..model.model import Model
from ..search import MOST_STATES

MOST_TOKENS = 6000  # of held-out text: more would take longer and choose the same
# Gains that a small development file seldom shows by chance: in nats, words and squared error.
LEAST_GAIN, LEAST_WORDS, LEAST_SQUARED_GAIN = 2.0, 4, 0.5
TRIAL_MARGIN, CALIBRATION_MARGIN = 8.0, 10.0  # bits, for tagging that only chooses a setting
MOST_UNKNOWN_WORDS = 600
EXPONENTS = [i / 10 for i in range(16)]
RIVALS = 10  # tags that an unknown word's right tag is compared with
TEMPERATURES = [i / 10 for i in range(7, 31)]


def sample(dev: Corpus, most: int = MOST_TOKENS) -> Corpus:
    return dev[:: sum(map(len, dev)) // most + 1]


def climb(
    gain: Callable[[float], float], grid: Sequence[float], start: float, least: float = LEAST_GAIN
) -> float:
    """Walk along the grid from `start`, for as long as each step is clearly uphill."""
    i = origin = min(range(len(grid)), key=lambda i: abs(grid[i] - start))
    best = gain(grid[i])
    for step in (1, -1):
        while 0 <= i + step < len(grid) and (new := gain(grid[i + step])) > best + least:
            i, best = i + step, new
        if i != origin:
            break
    return grid[i]


def learn(
    smoother: Smoother,
    levels: list[Level],
    tables: Mapping[str, Table],
    size: int,
    training: list[Events],
    held_out: Events,
    fixed: float | None,
) -> Parameters:
    """The parameters of one chain's rule."""
    events = [(dict(zip(held_out.names, event)), n) for event, n in held_out.counts.items()]
    token = levels[0].token

    def log_likelihood(parameters: Parameters) -> float:
        """Of the held-out events. Fewer parameters than levels are those of the lowest."""
        chain = Chain(smoother.layers(levels[-len(parameters) :], tables, size, parameters), size)
        return sum(n * log(chain.probability(known[token], known) or TINY) for known, n in events)

    def likeliest(at: Callable[[float], Parameters], grid: Sequence[float], start: float) -> float:
        return climb(lambda value: log_likelihood(at(value)), grid, start)

    own = [tables[level.name] for level in levels]
    return smoother.learn(Lesson(levels, own, size, training, fixed, likeliest))


def by_experiment(
    model: Model, grid: Sequence[float], dev: Corpus, report: Callable[[str], None]
) -> Model:
    """Move each chain's discount, or k, for as long as clearly more held-out words come out right.

    Where a known word may take any tag, the likeliest setting smooths too much to tag well.
    """

    def changed(name: str, value: float) -> Model:
        parameters = model.settings.parameters
        levels = [[value, *others] for _, *others in parameters[name]]
        return model.but(parameters={**parameters, name: levels})

    def correct(name: str, value: float) -> float:
        report(f"trying {value:g} for the {name} chain")
        gc.collect(0)  # the last trial's caches refer back to it
        trial, right = changed(name, value), 0
        if name == "tag":  # which leaves the words' entries as they were
            trial.first, trial.later = model.first, model.later
        for words, tags in (zip(*sentence) for sentence in sample(dev)):
            given = viterbi(trial.lattice(words, TRIAL_MARGIN), MOST_STATES)
            right += sum(map(str.__eq__, given, tags))
        return right

    for name in ("word", "tag"):
        start = model.settings.parameters[name][0][0]
        model = changed(name, climb(partial(correct, name), grid, start, LEAST_WORDS))
    return model


def margin(lexicon: Table) -> float:
    """The more words are new, the less sure a model is, and the more states it must keep."""
    counts = [sum(tags.values()) for tags in lexicon.values()]
    new = counts.count(1) / sum(counts)  # Good and Turing's estimate
    return round(min(max(3.5 + 50 * new, 5.4), 10.0), 1)


def exponents(model: Model, dev: Corpus) -> list[float]:
    """The say of each view that makes the tags of held-out unknown words likeliest."""
    guesser, vocabulary = model.emitter.guesser, model.emitter.vocabulary
    x = model.settings.exponents.copy()
    if len(x) < 2:
        return x
    pairs = dict.fromkeys(pair for sentence in dev for pair in sentence)
    forms = dict.fromkeys((model.form(word), t) for word, t in pairs)
    unknown = [(w, t) for w, t in forms if not vocabulary.tags(w) and t in guesser.tags]

    # For each word, and each of its rival tags with the right one first: P(t), and each log ratio.
    words = []
    for w, t in unknown[:: len(unknown) // MOST_UNKNOWN_WORDS + 1]:
        word = Word(w, False, {}, vocabulary)
        guess = guesser.weights(word)
        views = [view.ratios(*view.contexts(word))[1] for view in guesser.views]
        best = sorted(range(len(guess)), key=guess.__getitem__)[-RIVALS:]
        rivals = dict.fromkeys([guesser.tags.index(t), *best])
        words.append([(guesser.prior[i], [log(view[i]) for view in views]) for i in rivals])

    def gain(changed: int, exponent: float) -> float:
        trial = [*x[:changed], exponent, *x[changed + 1 :]]
        scores = ([p * exp(sum(map(mul, trial, ratios))) for p, ratios in word] for word in words)
        return sum(log(score[0] / sum(score)) for score in scores)

    for i in range(len(x)):
        x[i] = climb(partial(gain, i), EXPONENTS, x[i])
    return x


def temperature(model: Model, dev: Corpus) -> float:
    """The one at which confidences best foretell which held-out words come out right."""
    guesses = []
    for words, tags in (zip(*sentence) for sentence in sample(dev)):
        lattice = model.lattice(words, CALIBRATION_MARGIN, quick=True)
        for i, p in sweeps.posteriors(lattice, MOST_STATES):
            t = max(p, key=p.__getitem__)
            if len(p) > 1:
                guesses.append((p, t, t == tags[i]))

    def error(temperature: float) -> float:
        """Brier's score. Log loss would be ruled by the few words that are sure and wrong."""
        return sum((sweeps.tempered(p, t, temperature) - right) ** 2 for p, t, right in guesses)

    best = climb(lambda x: -error(x), TEMPERATURES, 1.4, least=0.0)
    return best if error(best) < error(1.0) - LEAST_SQUARED_GAIN else 1.0
