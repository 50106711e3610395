"""The methods on one corpus: order, smoothing, unknown words, sparsity, decoder, Baum-Welch."""

from __future__ import annotations

import gc
import sys
import time
from argparse import ArgumentParser
from math import inf, isclose
from typing import Any

from measure import ROOT, check_corpus_folder, heading, row

sys.path.insert(0, str(ROOT))
from hmm_tagger import Tagger, read_tagged
from hmm_tagger.model.smoothing import SMOOTHERS
from hmm_tagger.model.unknown_words import STRATEGIES

# The usual student's tagger: a bigram HMM with word classes. Each row changes one thing.
PLAIN: dict[str, Any] = {"textbook": True, "unknown": "classes"}
CHANGES: dict[str, Any] = {"order": (1, 2, 3, 4), "smoothing": SMOOTHERS, "unknown": STRATEGIES}
DECODERS: list[dict[str, Any]] = [
    {"decoder": "greedy"},
    *({"beam_size": k} for k in (2, 3, 4, 6)),
    *({"decoder": name} for name in ("viterbi", "exact", "posterior", "two-way", "forward")),
]


def flags(options: dict[str, Any]) -> str:
    return " ".join(f"--{name.replace('_', '-')} {value}" for name, value in options.items())


def score(tagger: Tagger, gold: Any) -> str:
    scores = tagger.evaluate(gold)
    return f"{100 * scores['accuracy']:.2f} ({100 * (scores['unknown_accuracy'] or 0):.1f})"


def models(train: Any, dev: Any, gold: Any) -> None:
    heading("option", "plain model", "default model")
    for name, values in CHANGES.items():
        for value in values:
            taggers = (Tagger.train(train, dev, **{**base, name: value}) for base in (PLAIN, {}))
            row([flags({name: value}), *(score(tagger, gold) for tagger in taggers)])
            gc.collect()


def strengths(train: Any, dev: Any, gold: Any) -> None:
    """Both kinds of Kneser-Ney in the default model, whose strengths are no part of either."""
    heading("smoothing", "with the strengths", "without")
    for name in ("kneser-ney", "modified-kneser-ney"):
        tagger = Tagger.train(train, dev, smoothing=name)
        chains = tagger._model.settings.parameters.items()
        without = {chain: [[d, 0.0] for d, _ in levels] for chain, levels in chains}
        weak = Tagger(tagger._model.with_settings(parameters=without), tagger._layout)
        row([name, score(tagger, gold), score(weak, gold)])


def sparse(train: Any, dev: Any, gold: Any) -> None:
    """The same counts and discounts, with the rule on and off. A time is the least of three."""
    heading("model", "decoder", "--no-sparse", "--sparse", "time with it, over time without")
    for textbook, decoder in [(True, "exact"), (True, "viterbi"), (False, "viterbi")]:
        trained = Tagger.train(train, dev, textbook=textbook)
        seconds, scores = {False: inf, True: inf}, {}
        for rule in [False, True] * 3:
            tagger, start = (
                Tagger(trained._model.with_settings(sparse=rule), trained._layout),
                time.perf_counter(),
            )
            scores[rule] = f"{100 * tagger.accuracy(gold, decoder=decoder):.2f}"
            seconds[rule] = min(seconds[rule], time.perf_counter() - start)
        ratio = f"{seconds[True] / seconds[False]:.2f}"
        row(["textbook" if textbook else "default", decoder, scores[False], scores[True], ratio])


def score_path(tagger: Tagger, tagged: Any) -> float:
    model, (words, tags) = tagger._model, zip(*tagged)
    return sum(map(sum, model.score_path(model.lookup.entries(words, tags), tags)))


def are_tied(tagger: Tagger, first: Any, second: Any) -> bool:
    """A path that scores as well as the best one is a best path too."""
    return isclose(score_path(tagger, first), score_path(tagger, second), rel_tol=1e-12)


def decoders(train: Any, dev: Any, gold: Any) -> None:
    heading("decoder", "plain model", "finds the best path", "default model", "finds the best path")
    texts, right = [[w for w, _ in s] for s in gold], [pair for s in gold for pair in s]
    taggers = [Tagger.train(train, dev, **PLAIN), Tagger.train(train, dev)]
    optimal = [tagger.tag_sents(texts, decoder="exact") for tagger in taggers]
    for options in DECODERS:
        cells = [flags(options)]
        for tagger, best in zip(taggers, optimal):
            found = best if options == {"decoder": "exact"} else tagger.tag_sents(texts, **options)
            correct = sum(a == b for a, b in zip(right, (pair for s in found for pair in s)))
            same = sum(a == b or are_tied(tagger, a, b) for a, b in zip(found, best))
            cells += [f"{100 * correct / len(right):.2f}", f"{same / len(best):.1%}"]
        row(cells)


def baum_welch(train: Any, dev: Any, gold: Any) -> None:
    """The dictionary lists the pairs of TRAIN, and the untagged text is its words."""
    heading("tagged sentences", "model", "at the start", "after Baum-Welch", "seconds")
    dictionary: dict[str, list[str]] = {}
    for word, tag in dict.fromkeys(pair for sentence in train for pair in sentence):
        dictionary.setdefault(word, []).append(tag)
    raw = [[word for word, _ in sentence] for sentence in train]
    for n in (100, 0):
        for textbook in (False, True):
            options: dict[str, Any] = {"textbook": textbook, "dictionary": dictionary, "raw": raw}
            before = score(Tagger.train(train[:n], dev, iterations=0, **options), gold)
            start = time.perf_counter()
            tagger = Tagger.train(train[:n], dev, **options)
            seconds = round(time.perf_counter() - start)
            row([n, "textbook" if textbook else "default", before, score(tagger, gold), seconds])


def main() -> None:
    parts = {
        "models": models,
        "strengths": strengths,
        "sparse": sparse,
        "decoders": decoders,
        "baum-welch": baum_welch,
    }
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=check_corpus_folder)
    parser.add_argument("--only", nargs="+", choices=parts, default=list(parts))
    args = parser.parse_args()
    corpora = [read_tagged(args.folder / f"sents.{x}") for x in ("train", "devt", "answer")]
    for name in args.only:
        parts[name](*corpora)


if __name__ == "__main__":
    main()
