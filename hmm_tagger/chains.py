"""What each distribution is conditioned on. The textbook and default models differ here.

The variables at one position of a sentence:

    t, t1, t2, t3   its tag, and the tags 1, 2 and 3 places back
    family          the first two letters of t1, which related tags tend to share
    w, w1           the form of its word, and of the previous word
    case            the case of its word
    first           whether it starts the sentence
"""

from __future__ import annotations

from .counts import Level, ngram_levels
from .options import Options
from .smoothing.rules import SMOOTHERS

# Tables that are looked up as they are, not smoothed.
LEXICON = Level("t", ("w",))
SPELLINGS = Level("t", ("word",))  # by the words as written, to tell known from unknown
FOLLOWERS = Level("observed", ("t1",))
DICTIONARY = Level("allowed", ("word",))
RARE = Level("open")  # the open tags, counted over rare words
EMITTED = Level("S")  # S(t) in the table of P(w | t)
# What Emissions.of gives for each known word, stored so that tagging need not work it out.
KNOWN_WORD = Level("P(w|t)", ("w", "case", "first"))
KNOWN_CASE = Level("P(case|w,first,t)", KNOWN_WORD.context)


def history(order: int) -> tuple[str, ...]:
    return ("t3", "t2", "t1")[4 - order :]


def family(tag: str) -> str:
    return tag[:2]


def chains(options: Options) -> dict[str, list[Level]]:
    """The back-off chain of each distribution, from the longest context to the shortest."""
    smoother, past = SMOOTHERS[options.smoothing], history(options.order)
    tag, word = ngram_levels("t", past), ngram_levels("w", ["t"])
    if past and not options.textbook:
        tag = [level._replace(strength=0.8) for level in tag]
        tag.insert(-1, Level("t", ("family",), over=("t1",)))
    if not smoother.lower_orders:
        tag, word = tag[:1], word[:1]
    if options.word_aware:
        tag[:1] = [
            Level("t", ("w1", *past), strength=5.0),
            Level("t", ("w1", "t1"), strength=4.5),
            Level("t", past, over=("w1",), strength=0.8),
        ]
        word[:1] = [
            Level("w", ("w1", "t1", "t"), strength=2.4),
            Level("w", ("t1", "t"), over=("w1",), strength=2.2),
            Level("w", ("t",), over=("w1", "t1"), strength=0.8),
        ]
    found = {"tag": tag, "word": word}
    if not options.textbook:
        # The word chain produces a lower-case form, and this one gives it its capitals.
        shared = Level("case", ("first", "t"), over=("w",))
        own = Level("case", ("w", "first", "t"), strength=1.0)
        found["case"] = [own, shared] if smoother.sparse_contexts else [shared]
    if not smoother.continuation:
        return {name: [level._replace(over=()) for level in found[name]] for name in found}
    return found
