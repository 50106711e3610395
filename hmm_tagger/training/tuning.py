"""Choose a model's settings on held-out sentences, without tagging them."""

from __future__ import annotations

from functools import partial
from itertools import chain
from math import exp, log
from operator import mul
from typing import Sequence

from ..chains import EMITTED, FOLLOWERS, LEXICON, chains
from ..counts import Counted, Events
from ..model import Tuned
from ..options import Options
from ..packed import PackedTable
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
    size: dict[str, int],
    sources: Sequence[Evidence],
    dev: Corpus,
) -> Tuned:
    """Everything but the exponents, which wait until the guesser's tables are smoothed."""
    held_out = observe(dev[:: sum(map(len, dev)) // MOST_TOKENS + 1], options)
    parameters = {
        name: LEARNERS[options.smoothing](
            Lesson(
                levels,
                [tables[level.name] for level in levels],
                size[name],
                [source[name] for source in sources if name in source],
                held_out[name],
                options.discount,
            )
        )
        for name, levels in chains(options).items()
    }
    sparse = options.order > 1 and (options.textbook or sparse_is_safe(tables, held_out["tag"]))
    return Tuned(size, parameters, [], sparse, margin(options, tables[LEXICON.name]))


def sizes(
    options: Options, tables: dict[str, Counted], raw: Sequence[Sequence[str]]
) -> dict[str, int]:
    """|T| + 1 for each chain: the tokens that it can predict, and one slot for anything unseen."""
    words = {w for (w,) in tables[LEXICON.name]}
    words.update(form(word, not options.textbook) for word in set(chain(*raw)))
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


def tune_exponents(options: Options, tables: dict[str, PackedTable], dev: Corpus) -> list[float]:
    """The say of each view that makes the tags of held-out unknown words likeliest."""
    strategy = STRATEGIES[options.unknown]
    x = [view.exponent for view in strategy.views]
    if len(x) < 2:
        return x
    guesser = Guesser(strategy, x, tables)
    vocabulary = guesser.vocabulary
    pairs = dict.fromkeys(pair for sentence in dev for pair in sentence)
    forms = dict.fromkeys((form(word, not options.textbook), t) for word, t in pairs)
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
