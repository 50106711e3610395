"""How well confidences foretell errors, and what they cost on one very long line."""

from __future__ import annotations

import sys
from argparse import ArgumentParser
from itertools import chain, cycle, islice
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import BUILD, ROOT, RUN, check_corpus_folder, heading, python, row

sys.path.insert(0, str(ROOT))
from hmm_tagger import Tagger, read_tagged


def calibration_error(tagger: Tagger, gold: list[list[tuple[str, str]]]) -> str:
    """Over ten equal bins of confidence, the mean gap between confidence and accuracy."""
    found = tagger.tag_sents(([word for word, _ in x] for x in gold), confidence=True)
    gaps = [0.0] * 10
    for (_, right), (_, given, p) in zip(chain(*gold), chain(*found)):
        gaps[min(int(10 * p), 9)] += p - (given == right)
    return f"{sum(map(abs, gaps)) / sum(map(len, gold)):.5f}"


def long_line(folder: Path, model: Path, tokens: int) -> None:
    line, words = model.with_suffix(".line"), (folder / "sents.test").read_text("utf-8").split()
    line.write_text(" ".join(islice(cycle(words), tokens)), "utf-8")
    seconds, megabytes = python(RUN, line, model, model.with_suffix(".out"), "--confidence")
    row([folder.resolve().name, f"{seconds:.1f}", f"{megabytes:.0f}"])


def calibration(folder: Path, model: Path) -> None:
    tagger, gold = Tagger.load(model), read_tagged(folder / "sents.answer")
    untempered = Tagger(tagger._model.with_settings(temperature=1.0), tagger._layout)
    errors = [calibration_error(x, gold) for x in (untempered, tagger)]
    row([folder.resolve().name, tagger._model.settings.temperature, *errors])


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=check_corpus_folder)
    parser.add_argument("--tokens", type=int, default=20_000, help="in the long line")
    args = parser.parse_args()
    with TemporaryDirectory() as work:
        models = {folder: Path(work, str(i)) for i, folder in enumerate(args.folders)}
        # Memory comes first, since a child's peak includes what its parent holds.
        heading("corpus", "long line: seconds", "peak MB")
        for folder, model in models.items():
            python(BUILD, folder / "sents.train", folder / "sents.devt", model, "--quiet")
            long_line(folder, model, args.tokens)
        heading("corpus", "temperature", "error without it", "with it")
        for folder, model in models.items():
            calibration(folder, model)


if __name__ == "__main__":
    main()
