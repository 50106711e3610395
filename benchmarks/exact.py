"""The time of exact decoding, beside NLTK's HMM tagger on the same model and text.

Only decoding is timed. NLTK needs NumPy here.
"""

from __future__ import annotations

import sys
from argparse import ArgumentParser
from pathlib import Path
from statistics import median
from time import process_time
from typing import Any, Callable, List, Tuple

from measure import ROOT, check_corpus_folder, heading, row

sys.path.insert(0, str(ROOT))
from hmm_tagger import Tagger, read_tagged

Corpus = List[List[Tuple[str, str]]]
Decode = Callable[[List[List[str]]], Corpus]

K = 0.001


def train_ours(corpus: Corpus) -> Decode:
    tagger = Tagger.train(corpus, [], textbook=True, sparse=False, smoothing="add-k", k=K)
    return lambda texts: tagger.tag_sents(texts, decoder="exact")


def train_nltk(corpus: Corpus) -> Decode:
    from nltk.probability import LidstoneProbDist
    from nltk.tag.hmm import HiddenMarkovModelTrainer

    def smooth(counts: Any, bins: int) -> Any:
        return LidstoneProbDist(counts, K, bins)

    tagger = HiddenMarkovModelTrainer().train_supervised(corpus, estimator=smooth)
    tagger.tag([corpus[0][0][0]])  # its first call builds its tables, which is not decoding
    return lambda texts: [tagger.tag(words) for words in texts]


TRAINERS = {"hmm_tagger": train_ours, "nltk": train_nltk}


def compare(folder: Path, names: list[str], sentences: int, repeats: int) -> None:
    corpus = read_tagged(folder / "sents.train")
    gold = read_tagged(folder / "sents.devt")[:sentences]
    texts = [[word for word, _ in sentence] for sentence in gold]
    tokens = sum(map(len, gold))
    times: dict[str, list[float]] = {name: [] for name in names}
    accuracy = {}
    for _ in range(repeats):
        for name in names:  # the taggers take turns, and each starts with empty caches
            decode = TRAINERS[name](corpus)
            start = process_time()
            tagged = decode(texts)
            times[name].append(process_time() - start)
            right = sum(a == b for pair in zip(tagged, gold) for a, b in zip(*pair))
            accuracy[name] = 100 * right / tokens
    ours = median(times["hmm_tagger"])
    for name in names:
        seconds = median(times[name])
        time = f"{seconds:.2f} ({seconds / ours:.1f}×)"
        row([folder.resolve().name, f"{tokens:,}", name, f"{accuracy[name]:.2f}", time])


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=check_corpus_folder)
    parser.add_argument("--peers", nargs="*", choices=["nltk"], default=["nltk"])
    parser.add_argument("--sentences", type=int, default=600, help="the first so many of DEV")
    parser.add_argument("--repeats", type=int, default=5, help="the median time is given")
    args = parser.parse_args()
    heading("corpus", "tokens", "tagger", "accuracy", "CPU seconds")
    for folder in args.folders:
        compare(folder, ["hmm_tagger", *args.peers], args.sentences, args.repeats)


if __name__ == "__main__":
    main()
