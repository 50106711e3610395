"""How well confidences foretell errors, and what they cost on one very long line."""

from __future__ import annotations

import sys
from argparse import ArgumentParser
from itertools import chain, cycle, islice
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import ROOT, RUN, heading, python, row

sys.path.insert(0, str(ROOT))
from hmm_tagger import Tagger, read_tagged


def calibration_error(tagger: Tagger, gold: list[list[tuple[str, str]]]) -> str:
    """Over ten equal bins of confidence, the mean gap between confidence and accuracy."""
    found = tagger.tag_sents(([word for word, _ in x] for x in gold), confidence=True)
    gaps = [0.0] * 10
    for (_, right), (_, given, p) in zip(chain(*gold), chain(*found)):
        gaps[min(int(10 * p), 9)] += p - (given == right)
    return f"{sum(map(abs, gaps)) / sum(map(len, gold)):.4f}"


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--tokens", type=int, default=20_000, help="in the long line")
    args = parser.parse_args()
    heading("corpus", "temperature", "error without it", "with it", "long line: seconds", "peak MB")
    for folder in args.folders:
        train, dev, gold = (read_tagged(folder / f"sents.{x}") for x in ("train", "devt", "answer"))
        tagger = Tagger.train(train, dev)
        untempered = Tagger(tagger._model.but(temperature=1.0), tagger._layout)
        errors = [calibration_error(x, gold) for x in (untempered, tagger)]
        with TemporaryDirectory() as name:
            model, line, out = (Path(name, x) for x in ("model", "line", "out"))
            tagger.save(model)
            words = islice(cycle(word for word, _ in chain(*gold)), args.tokens)
            line.write_text(" ".join(words), "utf-8")
            seconds, megabytes = python(RUN, line, model, out, "--confidence")
        temperature = tagger._model.settings.temperature
        row([folder.resolve().name, temperature, *errors, f"{seconds:.1f}", f"{megabytes:.0f}"])


if __name__ == "__main__":
    main()
