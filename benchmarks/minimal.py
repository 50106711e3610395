"""Accuracy and time of the two scripts in examples/minimal, each as a whole process."""

from __future__ import annotations

import json
from argparse import ArgumentParser
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import ROOT, check_corpus_folder, heading, python, row

SCRIPTS = ROOT / "examples" / "minimal"


def measure(folder: Path, work: Path) -> None:
    model, out = work / "model", work / "out"
    build = python(
        SCRIPTS / "build_tagger.py", folder / "sents.train", folder / "sents.devt", model
    )
    run = python(SCRIPTS / "run_tagger.py", folder / "sents.test", model, out)
    given, right = out.read_bytes().split(), (folder / "sents.answer").read_bytes().split()
    accuracy = sum(a == b for a, b in zip(given, right)) / len(right)
    discount = json.loads(model.read_bytes())["discount"]
    seconds = [f"{cost.seconds:.0f}" for cost in (build, run)]
    row([folder.resolve().name, discount, f"{100 * accuracy:.2f}", *seconds])


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=check_corpus_folder)
    folders = parser.parse_args().folders
    heading("corpus", "discount", "accuracy", "build s", "tag s")
    for folder in folders:
        with TemporaryDirectory() as work:
            measure(folder, Path(work))


if __name__ == "__main__":
    main()
