"""Choose a model's settings on held-out sentences."""

from __future__ import annotations

from functools import partial
from itertools import chain
from math import exp, log
from operator import mul
from typing import Callable, Sequence

from ..chains import EMITTED, FOLLOWERS, LEXICON, chains
from ..counts import Counted, Events
from ..evaluation.metrics import accuracy
from ..model import Model, Tuned
from ..options import Options
from ..unknown.spelling import Word
from ..unknown.strategies import STRATEGIES
from ..words import CASES, EDGE
from .counting import Corpus, Evidence, events_of, observe
from .parameters import GRIDS, LEARNERS, Lesson, climb

MOST_TOKENS = 6000  # of held-out text: more would take longer and choose the same
MOST_UNKNOWN_WORDS = 600
EXPONENTS = [i / 10 for i in range(16)]
RIVALS = 10  # tags that an unknown word's right tag is compared with


def tune(
    options: Options,
    tables: dict[str, Counted],
    size: dict[str, int],
    sources: Sequence[Evidence],
    dev: Corpus,
) -> Tuned:
    """From statistics that are gathered once. The exponents wait until there is a model."""
    held_out = observe(sample(dev), options)
    parameters = {
        name: LEARNERS[options.smoothing](
            Lesson(
                levels,
                [tables[level.name] for level in levels],
                size[name],
                events_of(sources, name),
                held_out[name],
                options.discount,
            )
        )
        for name, levels in chains(options).items()
    }
    sparse = options.order > 1 and (options.textbook or sparse_is_safe(tables, held_out["tag"]))
    x = [view.exponent for view in STRATEGIES[options.unknown].views]
    return Tuned(size, parameters, x, sparse, margin(options, tables[LEXICON.name]))


def sample(dev: Corpus) -> Corpus:
    return dev[:: sum(map(len, dev)) // MOST_TOKENS + 1]


def by_experiment(
    options: Options, tuned: Tuned, build: Callable[[Tuned], Model], dev: Corpus
) -> Tuned:
    """Move each chain's discount, or k, for as long as clearly more held-out words come out right.

    Where a known word may take any tag, the likeliest setting smooths too much to tag well.
    """
    grid, held_out = GRIDS.get(options.smoothing), sample(dev)
    if not grid or not held_out or options.discount is not None:
        return tuned

    def changed(name: str, value: float) -> Tuned:
        levels = [[value, *others] for _, *others in tuned.parameters[name]]
        return tuned._replace(parameters={**tuned.parameters, name: levels})

    def correct(name: str, value: float) -> float:
        return accuracy(build(changed(name, value)), held_out) * sum(map(len, held_out))

    for name in ("word", "tag"):
        tuned = changed(name, climb(partial(correct, name), grid, tuned.parameters[name][0][0]))
    return tuned


def sizes(
    options: Options, tables: dict[str, Counted], raw: Sequence[Sequence[str]]
) -> dict[str, int]:
    """|T| + 1 for each chain: the tokens that it can predict, and one slot for anything unseen."""
    words = {w for (w,) in tables[LEXICON.name]}
    words.update(options.form(word) for word in set(chain(*raw)))
    tokens = {"tag": len([*tables[EMITTED.name][()], EDGE]), "word": len(words), "case": len(CASES)}
    return {name: tokens[name] + 1 for name in chains(options)}


def margin(options: Options, lexicon: Counted) -> float:
    """The more words are new, the less sure a model is, and the more states it must keep."""
    if options.textbook:
        return 16.0  # every word tries every tag, so it pays to drop only the hopeless
    counts = [sum(tags.values()) for tags in lexicon.values()]
    new = counts.count(1) / sum(counts)  # Good and Turing's estimate
    return round(min(max(3.5 + 50 * new, 5.4), 10.0), 1)


def sparse_is_safe(tables: dict[str, Counted], held_out: Events) -> bool:
    """Whether plenty of held-out text shows that the rule blocks under 1 transition in 2,000."""
    pairs = held_out.marginal(("t1", "t")).counts
    followers = tables[FOLLOWERS.name]
    blocked = sum(n for (t1, t), n in pairs.items() if t not in (followers.get((t1,)) or ()))
    return (blocked + 1) * 2000 < sum(pairs.values())


def exponents(model: Model, dev: Corpus) -> list[float]:
    """The say of each view that makes the tags of held-out unknown words likeliest."""
    options, guesser, x = model.options, model.emissions.guesser, model.tuned.exponents.copy()
    if len(x) < 2:
        return x
    vocabulary = guesser.vocabulary
    pairs = dict.fromkeys(pair for sentence in dev for pair in sentence)
    forms = dict.fromkeys((options.form(word), t) for word, t in pairs)
    unknown = [(w, t) for w, t in forms if not vocabulary.tags(w) and t in guesser.tags]

    # For each word, and each of its rival tags with the right one first: P(t), and each log ratio.
    words = []
    for w, t in unknown[:: len(unknown) // MOST_UNKNOWN_WORDS + 1]:
        word, guess = Word(w, False, {}, vocabulary), guesser.weights(w, False, {})
        views = [view.ratios[view.contexts(word)][1] for view in guesser.views]
        best = sorted(range(len(guess)), key=guess.__getitem__)[-RIVALS:]
        rivals = dict.fromkeys([guesser.tags.index(t), *best])
        prior = guesser.prior
        words.append([(prior[i], [log(view[i]) for view in views]) for i in rivals])

    def gain(changed: int, exponent: float) -> float:
        trial = [*x[:changed], exponent, *x[changed + 1 :]]
        scores = ([p * exp(sum(map(mul, trial, ratios))) for p, ratios in word] for word in words)
        return sum(log(score[0] / sum(score)) for score in scores)

    for i in range(len(x)):
        x[i] = climb(partial(gain, i), EXPONENTS, x[i])
    return x
