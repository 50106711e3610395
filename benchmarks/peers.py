"""Another tagger behind our two commands, so that each can be timed as a whole process.

python peers.py NAME build TRAIN MODEL
python peers.py NAME run TEST MODEL OUT
"""

from __future__ import annotations

import pickle
import sys
from itertools import groupby
from typing import Any, Callable, List, Sequence

Tag = Callable[[List[str]], Sequence[str]]


def features(words: Sequence[str]) -> list[list[str]]:
    """For the CRF: the word, its shape and affixes, and its neighbours within two places."""
    padded = ["", "", *(word.lower() for word in words), "", ""]
    found = []
    for i, word in enumerate(words):
        near = padded[i : i + 5]
        kinds = (
            "A" if c.isupper() else "a" if c.isalpha() else "0" if c.isdigit() else c for c in word
        )
        found.append(
            [
                f"word={word}",
                "shape=" + "".join(kind for kind, _ in groupby(kinds)),
                *(f"near{k}={w}" for k, w in enumerate(near)),
                *(f"suffix{k}={near[2][-k:]}" for k in (1, 2, 3, 4)),
                *(f"prefix{k}={near[2][:k]}" for k in (1, 2, 3)),
                *(f"ending{k}={near[k][-3:]}" for k in (1, 3)),
            ]
        )
    return found


def build(name: str, train: str, model: str) -> None:
    with open(train, encoding="utf-8") as file:
        corpus = [[tuple(token.rsplit("/", 1)) for token in line.split()] for line in file]
    tagger: Any
    if name == "crf":
        import pycrfsuite

        tagger = pycrfsuite.Trainer(
            params={"c1": 0.05, "c2": 0.05, "max_iterations": 100}, verbose=False
        )
        for sentence in filter(None, corpus):
            words, tags = zip(*sentence)
            tagger.append(features(words), tags)
        tagger.train(model)
        return
    import random

    from nltk.tag import PerceptronTagger, TnT

    random.seed(0)  # the perceptron shuffles
    tagger = TnT(C=True) if name == "tnt" else PerceptronTagger(load=False)
    tagger.train(list(filter(None, corpus)))
    if name == "perceptron":  # what its own save keeps: the rest is only for training
        tagger = tagger.model.weights, tagger.tagdict, tagger.classes
    with open(model, "wb") as out:
        pickle.dump(tagger, out)


def load(name: str, model: str) -> Tag:
    if name == "crf":
        import pycrfsuite

        crf = pycrfsuite.Tagger()
        crf.open(model)
        return lambda words: list(crf.tag(features(words)))
    with open(model, "rb") as file:
        tagger = pickle.load(file)  # the file that `build` wrote a moment ago
    if name == "perceptron":
        from nltk.tag import PerceptronTagger

        saved, tagger = tagger, PerceptronTagger(load=False)
        tagger.model.weights, tagger.tagdict, tagger.model.classes = saved
    return lambda words: [tag for _, tag in tagger.tag(words)]


def run(name: str, test: str, model: str, out: str) -> None:
    tag = load(name, model)
    with open(test, encoding="utf-8") as lines, open(out, "w", encoding="utf-8") as file:
        for words in map(str.split, lines):
            file.write(" ".join(map("/".join, zip(words, tag(words)))) + "\n")


if __name__ == "__main__":
    if sys.argv[2] == "build":
        build(sys.argv[1], *sys.argv[3:])
    else:
        run(sys.argv[1], *sys.argv[3:])
