"""What untagged text adds to a small corpus, by Baum-Welch and by self-training."""

from __future__ import annotations

import sys
from argparse import ArgumentParser

from measure import ROOT, check_corpus_folder, heading, row

sys.path.insert(0, str(ROOT))
from hmm_tagger import Tagger, read_tagged

TAGGED_SENTENCES, DEV_SENTENCES, MAX_UNTAGGED_SENTENCES = 150, 50, 2000


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("folders", metavar="FOLDER", nargs="+", type=check_corpus_folder)
    args = parser.parse_args()
    heading("corpus", "tagged / untagged tokens", "neither", "--raw", "self-training")
    for folder in args.folders:
        train, dev, gold = (read_tagged(folder / f"sents.{x}") for x in ("train", "devt", "answer"))
        tagged, rest, dev = train[:TAGGED_SENTENCES], train[TAGGED_SENTENCES:], dev[:DEV_SENTENCES]
        raw = [[word for word, _ in sentence] for sentence in rest[:MAX_UNTAGGED_SENTENCES]]
        plain = Tagger.train(tagged, dev)
        baum_welch = Tagger.train(tagged, dev, raw=raw)
        self_trained = Tagger.train(tagged + plain.tag_sents(raw), dev)
        sizes = f"{sum(map(len, tagged)):,} / {sum(map(len, raw)):,}"
        scores = (f"{100 * x.accuracy(gold):.2f}" for x in (plain, baum_welch, self_trained))
        row([folder.resolve().name, sizes, *scores])


if __name__ == "__main__":
    main()
