"""Choose a model's settings on held-out sentences, without tagging them."""

from __future__ import annotations

from functools import partial
from math import exp, log
from operator import mul
from typing import Sequence

from ..chains import EMITTED, FOLLOWERS, WORDS, chains, table_name
from ..counts import Counted, Events, Row
from ..model import Tuned
from ..options import Options
from ..packed import Packed
from ..unknown.guesser import Guesser
from ..unknown.spelling import Word
from ..unknown.strategies import STRATEGIES
from ..words import CASES, EDGE, form
from .counting import Corpus, Evidence, observe
from .parameters import LEARNERS, Lesson, climb

MOST_TOKENS = 6000  # of held-out text: more would take longer and choose the same
MOST_UNKNOWN_WORDS = 600
EXPONENTS = [i / 10 for i in range(16)]
RIVALS = 10  # tags that an unknown word's right tag is compared with


def tune(
    options: Options,
    tables: dict[str, Counted],
    packed: Packed,
    sources: Sequence[Evidence],
    dev: Corpus,
) -> Tuned:
    held_out = observe(dev[:: sum(map(len, dev)) // MOST_TOKENS + 1], options)
    size = sizes(options, tables)
    parameters = {
        name: LEARNERS[options.smoothing](
            Lesson(
                levels,
                [tables[table_name(name, level)] for level in levels],
                size[name],
                [source[name] for source in sources if name in source],
                held_out[name],
                options.discount,
            )
        )
        for name, levels in chains(options).items()
    }
    sparse = options.order > 1 and (options.textbook or sparse_is_safe(tables, held_out["tag"]))
    return Tuned(
        size,
        parameters,
        exponents(options, packed, dev),
        sparse,
        margin(options, tables[WORDS.name][()]),
    )


def sizes(options: Options, tables: dict[str, Counted]) -> dict[str, int]:
    """|T| + 1 for each chain: the tokens that it can predict, and one slot for anything unseen."""
    tags, words = tables[EMITTED.name][()], tables[WORDS.name][()]
    tokens = {"tag": len([*tags, EDGE]), "word": len(words), "case": len(CASES)}
    return {name: tokens[name] + 1 for name in chains(options)}


def margin(options: Options, words: Row) -> float:
    """The more words are new, the less sure a model is, and the more states it must keep."""
    if options.textbook:
        return 16.0  # every word tries every tag, so it pays to drop only the hopeless
    new = sum(count == 1 for count in words.values()) / sum(words.values())  # Good-Turing
    return round(min(4.5 + 45 * new, 10.0), 1)


def sparse_is_safe(tables: dict[str, Counted], held_out: Events) -> bool:
    """Whether plenty of held-out text shows that the rule blocks under 1 transition in 2,000."""
    pairs = held_out.marginal(("t1", "t")).counts
    followers = tables[FOLLOWERS.name]
    blocked = sum(n for (t1, t), n in pairs.items() if t not in (followers.get((t1,)) or ()))
    return (blocked + 1) * 2000 < sum(pairs.values())


def exponents(options: Options, packed: Packed, dev: Corpus) -> list[float]:
    """The say of each view that makes the tags of held-out unknown words likeliest."""
    strategy = STRATEGIES[options.unknown]
    x = [view.exponent for view in strategy.views]
    if len(x) < 2:
        return x
    guesser = Guesser(strategy, x, packed)
    vocabulary = guesser.vocabulary
    pairs = dict.fromkeys(pair for sentence in dev for pair in sentence)
    forms = dict.fromkeys((form(word, not options.textbook), t) for word, t in pairs)
    unknown = [(w, t) for w, t in forms if not vocabulary.tags(w) and t in guesser.tags]

    # For each word, and each of its rival tags with the right one first: P(t), and each log ratio.
    words = []
    for w, t in unknown[:: len(unknown) // MOST_UNKNOWN_WORDS + 1]:
        word, guess = Word(w, False, {}, vocabulary), guesser.weights(w, False, {})
        views = [view.ratios(*view.contexts(word))[1] for view in guesser.views]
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
