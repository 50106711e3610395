"""The default model and the textbook's, as docs/model.md states them, sharing no code with ours.

Everything is counted afresh for each probability, so it suits only tiny corpora.
"""

from collections import Counter
from itertools import groupby, product
from math import log2, prod


def case_of(word):
    if word.islower():
        return "lower"
    if word[0].isupper():
        return "upper" if word.isupper() and len(word) > 1 else "title"
    return "none" if word == word.lower() else "mixed"


def shared(a, b):
    return max(n for n in range(min(len(a), len(b)) + 1) if a[:n] == b[:n])


def positions(words, tags, fold):
    """The variables at each word, and at the end."""
    w, t = ["", *map(fold, words), ""], ["", "", *tags, ""]
    return [
        {
            "w": w[i + 1],
            "w1": w[i],
            "t": t[i + 2],
            "t1": t[i + 1],
            "t2": t[i],
            "family": t[i + 1][:2],
            "first": i == 0,
            "case": case_of(words[i]) if i < len(words) else None,
        }
        for i in range(len(words) + 1)
    ]


def kneser_ney(events, token, levels, d, here, floor):
    """A level is (context, what it counts the distinct values of, strength, least S)."""
    if not levels:
        return floor
    (context, over, strength, least), *lower = levels
    rest = kneser_ney(events, token, lower, d, here, floor)
    found = [x for x in events if all(x[name] == here[name] for name in context.split())]
    seen = [(x[token], *(x[name] for name in over.split())) for x in found]
    row = Counter(x[0] for x in (set(seen) if over else seen))
    if sum(row.values()) < least:
        return rest
    weight = (d + strength) * len(row)
    return (max(row[here[token]] - d, 0) + weight * rest) / (
        sum(row.values()) + strength * len(row)
    )


class Textbook:
    def __init__(self, corpus, d):
        self.d, self.steps = d, [x for s in corpus for x in positions(*zip(*s), str)]
        self.tokens = [x for x in self.steps if x["t"]]
        self.tags = sorted({x["t"] for x in self.tokens})

    def factors(self, here):
        for events, token, c in [(self.steps, "t", "t1"), (self.tokens, "w", "t")]:
            if token == "t" or here["t"]:
                floor = 1 / (len({x[token] for x in events}) + 1)
                yield kneser_ney(events, token, [(c, "", 0, 1), ("", c, 0, 1)], self.d, here, floor)

    def score(self, words, tags):
        return sum(log2(p) for x in positions(words, tags, str) for p in self.factors(x))

    def paths(self, words, sparse=True, candidates=None):
        """The score of each path that the model allows."""
        seen = {(x["t1"], x["t"]) for x in self.steps}
        unobserved = {
            tags: sum(pair not in seen for pair in zip(("", *tags), tags)) if sparse else 0
            for tags in product(*(candidates or [self.tags] * len(words)))
        }
        fewest = min(unobserved.values())
        return {tags: self.score(words, tags) for tags, n in unobserved.items() if n == fewest}


def count_events(words, tags):
    """The transitions and emissions of one tagged sentence, each as (chain, context, token)."""
    transitions = [("tag", t1, t) for t1, t in zip(["", *tags], [*tags, ""])]
    return Counter([*transitions, *(("word", t, w) for w, t in zip(words, tags))])


class OneCount:
    """The bigram HMM with one-count smoothing, and Baum-Welch by listing every path."""

    def __init__(self, corpus, raw=()):
        self.tagged = sum((count_events(*zip(*sentence)) for sentence in corpus), Counter())
        self.counts, self.raw = self.tagged, raw
        self.tags = sorted({t for sentence in corpus for _, t in sentence})
        self.words = {w for sentence in corpus for w, _ in sentence}.union(*raw)

    def probability(self, chain, context, token):
        counts = {(c, x): n for (own, c, x), n in self.counts.items() if own == chain}
        unigram, total = sum(n for (_, x), n in counts.items() if x == token), sum(counts.values())
        lower = unigram / total if chain == "tag" else (unigram + 1) / (total + len(self.words) + 1)
        weight = 1 + sum(x[:2] == (chain, context) and n == 1 for x, n in self.tagged.items())
        after = sum(n for (c, _), n in counts.items() if c == context)
        return (counts.get((context, token), 0) + weight * lower) / (after + weight)

    def joint(self, words, tags):
        """P(words, tags)."""
        return prod(self.probability(*x) ** n for x, n in count_events(words, tags).items())

    def reestimate(self, dictionary):
        """One pass: the tagged text's counts, plus those that are expected in the raw text."""
        counts = Counter(self.tagged)
        for words in self.raw:
            candidates = [dictionary.get(w, self.tags) for w in words]
            paths = {tags: self.joint(words, tags) for tags in product(*candidates)}
            for tags, p in paths.items():
                for event, n in count_events(words, tags).items():
                    counts[event] += n * p / sum(paths.values())
        self.counts = counts


def list_tag_ngrams(corpus, order):
    """Each tag, and each end, with the order - 1 tags before it."""
    padded = [[""] * (order - 1) + [t for _, t in sentence] + [""] for sentence in corpus]
    return [tuple(tags[i : i + order]) for tags in padded for i in range(len(tags) - order + 1)]


def interpolated_transition(corpus, weights, ngram):
    """W1 · P(t) + W2 · P(t | t1) + ... + (what is left) / (|T| + 1), after a seen context."""
    ngrams = list_tag_ngrams(corpus, len(weights))
    p = (1 - sum(weights)) / (len({x[-1] for x in ngrams}) + 1)
    for n, weight in enumerate(weights, 1):
        after = [x[-1] for x in ngrams if x[-n:-1] == ngram[-n:-1]]
        p += weight * after.count(ngram[-1]) / len(after)
    return p


def add_k_emission(corpus, k, w, t):
    """(count + k) / (S + k · (|T| + 1)). With k = 0 it is not smoothed."""
    pairs = [pair for sentence in corpus for pair in sentence]
    total = sum(tag == t for _, tag in pairs)
    return (pairs.count((w, t)) + k) / (total + k * (len({word for word, _ in pairs}) + 1))


TAG = [
    ("w1 t2 t1", "", 5, 2),
    ("w1 t1", "", 4.5, 1),
    ("t2 t1", "w1", 0.8, 1),
    ("t1", "t2", 0.8, 1),
    ("family", "t1", 0, 1),
    ("", "t1", 0.8, 1),
]
WORD = [("w1 t1 t", "", 2.4, 2), ("t1 t", "w1", 2.2, 1), ("t", "w1 t1", 0.8, 1), ("", "t", 0, 1)]
CASE = [("w first t", "", 1, 1), ("first t", "w", 0, 1)]
VIEWS = [  # the least count of each context, the discount and the exponent
    ((2, 2, 1, 1), 0.8, 0.8),
    ((2, 2, 1, 1), 0.9, 0.4),
    ((1,), 0.5, 0.4),
    ((2, 1, 1), 0.9, 0.5),
    ((1,), 0.7, 0.4),
]


class Default:
    """With no development text, and so few rare words that every tag of one is open."""

    def __init__(self, corpus, d):
        self.d, self.steps = d, [x for s in corpus for x in positions(*zip(*s), str.lower)]
        self.tokens = [x for x in self.steps if x["t"]]
        self.lexicon = {}
        for x in self.tokens:
            self.lexicon.setdefault(x["w"], Counter())[x["t"]] += 1

    def views(self, w, tags):
        def main(tags):
            return max(tags, key=tags.get, default="")

        others = [v for v in self.lexicon if v != w]
        other = max(others, key=lambda v: shared(v, w), default="")
        n = shared(other, w)
        tag, mine, theirs = main(self.lexicon.get(other, {})), w[n:], other[n:]
        lengths = min(len(theirs), 4), min(len(mine), 4)
        kinds = ("0" if c.isdigit() else "a" if c.isalpha() else c for c in w)
        return [
            [w[-n:] for n in (4, 3, 2, 1)],
            [w[:n] for n in (4, 3, 2, 1)],
            [(*(kind for kind, _ in groupby(kinds)), min(len(w), 6))],
            [(tag, theirs, mine), (tag, lengths), tag] if n >= 3 else ["", "", ""],
            [main(tags)],
        ]

    def guess(self, w):
        """P(t | spelling)."""
        rare = [
            (self.views(v, tags - Counter([t])), t)
            for v, tags in self.lexicon.items()
            for t in tags
            if sum(tags.values()) <= 50
        ]
        weights = {}
        for t, n in Counter(t for _, t in rare).items():
            prior = weights[t] = n / len(rare)
            for i, (least, d, exponent) in enumerate(VIEWS):
                names = "abcd"[: len(least)]
                events = [{**dict(zip(names, views[i])), "t": u} for views, u in rare]
                levels = [(c, over, 0, n) for c, over, n in zip(names, ["", *names], least)]
                here = {**dict(zip(names, self.views(w, self.lexicon.get(w, {}))[i])), "t": t}
                weights[t] *= (kneser_ney(events, "t", levels, d, here, prior) / prior) ** exponent
        return {t: weight / sum(weights.values()) for t, weight in weights.items()}

    def emission(self, here):
        """P(w | t)."""
        if sum(self.lexicon.get(here["w"], {}).values()) > 100:
            floor = 1 / (len(self.lexicon) + 1)
            return kneser_ney(self.tokens, "w", WORD[2:], self.d, here, floor)
        total = len({(x["w1"], x["t1"], x["w"]) for x in self.tokens if x["t"] == here["t"]})
        alpha = kneser_ney(self.tokens, "w", WORD[2:3], self.d, here, 0)
        return alpha + 0.6 * self.guess(here["w"]).get(here["t"], 0) / total

    def factors(self, here, cased):
        tags = len({x["t"] for x in self.steps})
        yield kneser_ney(self.steps, "t", TAG, self.d, here, 1 / (tags + 1))
        if here["t"]:
            yield kneser_ney(self.tokens, "w", WORD[:2], self.d, here, self.emission(here))
            yield kneser_ney(self.tokens, "case", CASE, self.d, here, 1 / 6) if cased else 1

    def score(self, words, tags, cased=True):
        return sum(log2(prod(self.factors(x, cased))) for x in positions(words, tags, str.lower))
