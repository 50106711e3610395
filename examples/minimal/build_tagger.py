"""Train a bigram HMM tagger: count TRAIN, choose the discount on DEV, and save MODEL as JSON."""

from __future__ import annotations

import json
import re
import sys
from argparse import ArgumentParser
from functools import lru_cache
from pathlib import Path

# Import a copy of core/ beside this script, or else the one in hmm_tagger, cloned or installed.
HERE = Path(__file__).resolve().parent
PACKAGES = [f"{folder}/hmm_tagger" for folder in [HERE / "../..", *sys.path]]
sys.path[:0] = [str(HERE), *PACKAGES]
from core.counts import raw_counts
from core.hmm import HMM, Corpus, train

DISCOUNTS = [0.75, 0.1, 0.25, 0.5, 0.9]  # the first wins a tie, as when DEV is empty
MAX_DEV_SENTENCES = 100  # each discount tags all of these, which takes most of the time


def read_corpus(path: Path) -> Corpus:
    """Return the sentences of a file of word/TAG tokens, each as a list of (word, tag) pairs."""
    corpus = []
    for number, line in enumerate(path.read_bytes().splitlines(), 1):
        try:
            tokens = re.findall(r"[^ \t]+", line.decode("utf-8-sig"))
        except UnicodeDecodeError:
            sys.exit(f"error: {path}:{number}: this is not UTF-8; save the file as UTF-8 text")
        sentence = []
        for token in tokens:
            word, _, tag = token.rpartition("/")
            if not word or not tag:
                sys.exit(f"error: {path}:{number}: {token!r} is not word/TAG; tag or remove it")
            sentence.append((word, tag))
        if sentence:
            corpus.append(sentence)
    return corpus


def count_right_tags(hmm: HMM, dev: Corpus) -> int:
    """Tag the words of each sentence, and return how many get the tag that they have in `dev`."""
    # Viterbi asks for the same transitions at every word, so remember them.
    hmm.log_transition = lru_cache(maxsize=None)(hmm.log_transition)  # type: ignore[method-assign]
    right = 0
    for sentence in dev:
        words, tags = zip(*sentence)
        right += sum(guess == tag for guess, tag in zip(hmm.tag(words), tags))
    return right


def choose_discount(corpus: Corpus, dev: Corpus) -> float:
    """Return the discount whose model tags the most words of `dev` correctly."""
    return max(DISCOUNTS, key=lambda d: count_right_tags(train(corpus, d), dev))


def save_model(corpus: Corpus, discount: float, path: Path) -> None:
    """Write the discount and the raw counts. Every probability follows from these."""
    transitions = train(corpus, discount).followers
    emissions = raw_counts((tag, word) for sentence in corpus for word, tag in sentence)
    model = {
        "discount": discount,
        "transition_counts": {t1: counts for (t1,), counts in transitions.items()},
        "emission_counts": {t: counts for (t,), counts in emissions.items()},
    }
    path.write_text(json.dumps(model, ensure_ascii=False, indent=1), encoding="utf-8")


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    for name in ("TRAIN", "DEV", "MODEL"):
        parser.add_argument(name, type=Path)
    args = parser.parse_args()

    corpus, dev = read_corpus(args.TRAIN), read_corpus(args.DEV)
    if not corpus:
        sys.exit(f"error: {args.TRAIN}: there are no sentences; give some word/TAG text")
    if args.MODEL.exists() and any(map(args.MODEL.samefile, [args.TRAIN, args.DEV])):
        sys.exit(f"error: {args.MODEL}: MODEL would replace an input; give it a name of its own")
    save_model(corpus, choose_discount(corpus, dev[:MAX_DEV_SENTENCES]), args.MODEL)


if __name__ == "__main__":
    try:
        main()
    except OSError as error:
        sys.exit(f"error: {error}")
