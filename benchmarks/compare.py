"""Accuracy, time and memory beside other taggers, each as a whole process on one core.

Each folder holds sents.train, sents.devt, sents.test and sents.answer.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
from argparse import ArgumentParser
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from measure import BUILD, ROOT, RUN, Cost, check_corpus_folder, heading, python, row

PEERS = ROOT / "benchmarks" / "peers.py"
OURS, TEXTBOOK = "hmm_tagger", "--textbook"


def build(name: str, folder: Path, work: Path) -> Cost:
    if name in (OURS, TEXTBOOK):
        files = [folder / "sents.train", folder / "sents.devt", work / name]
        return python(BUILD, *files, *[name] * (name == TEXTBOOK), stderr=subprocess.DEVNULL)
    return python(PEERS, name, "build", folder / "sents.train", work / name)


def run(name: str, test: Path, work: Path, *options: str) -> Cost:
    command = [RUN] if name in (OURS, TEXTBOOK) else [PEERS, name, "run"]
    return python(*command, test, work / name, work / "out", *options)


def accuracy(folder: Path, work: Path) -> str:
    """Of the last run. All had the same training words, so our model tells the unknown."""
    files = [work / "out", folder.resolve() / "sents.answer", "--model", work / OURS]
    command = [sys.executable, "-m", "hmm_tagger", "evaluate", *map(str, files), "--json"]
    scores = json.loads(subprocess.check_output(command, cwd=ROOT))
    return f"{100 * scores['accuracy']:.2f} ({100 * (scores['unknown_accuracy'] or 0):.1f})"


def compare(folder: Path, names: list[str], repeats: int, work: Path) -> None:
    test, three = folder / "sents.test", work / "three"
    three.write_bytes(b"".join(test.read_bytes().splitlines(keepends=True)[:3]))
    built = {name: build(name, folder, work) for name in names}
    # The taggers take turns, so that a busy moment on the machine slows them all alike.
    rounds = [
        {name: (run(name, test, work), run(name, three, work)) for name in names}
        for _ in range(repeats)
    ]
    seconds = {
        name: [built[name].seconds, *(median(x[name][i].seconds for x in rounds) for i in (0, 1))]
        for name in names
    }
    for name in names:
        memory = f"{built[name].megabytes:.0f} / {run(name, test, work).megabytes:.0f}"
        times = [
            f"{time:.2f}" + ("" if name == OURS else f" ({time / ours:.1f}×)")
            for time, ours in zip(seconds[name], seconds[OURS])
        ]
        size = f"{(work / name).stat().st_size / 1e6:.1f}"
        row([folder.resolve().name, name, accuracy(folder, work), *times, memory, size])
    time = run(OURS, test, work, "--decoder", "exact").seconds
    row(
        [
            folder.resolve().name,
            "--decoder exact",
            accuracy(folder, work),
            "",
            f"{time:.2f}",
            "",
            "",
            "",
        ]
    )


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=check_corpus_folder)
    parser.add_argument("--crf", action="store_true", help="also run python-crfsuite (slow)")
    parser.add_argument(
        "--peers", nargs="*", choices=["tnt", "perceptron"], default=["tnt", "perceptron"]
    )
    parser.add_argument("--repeats", type=int, default=5, help="of tagging; the median is given")
    args = parser.parse_args()
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    heading(
        "corpus",
        "tagger",
        "accuracy (unknown)",
        "build s",
        "tag s",
        "3 sentences s",
        "peak MB, build / tag",
        "model MB",
    )
    for folder in args.folders:
        with TemporaryDirectory() as work:
            compare(
                folder, [OURS, TEXTBOOK, *args.peers, *["crf"] * args.crf], args.repeats, Path(work)
            )


if __name__ == "__main__":
    main()
