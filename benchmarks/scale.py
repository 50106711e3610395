"""How time and memory grow with the input, when `run` is a filter, and what --jobs 2 gains."""

from __future__ import annotations

import filecmp
import subprocess
from argparse import ArgumentParser
from itertools import cycle
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import BUILD, ROOT, RUN, Cost, heading, python, row

SPAWN = f"""
import multiprocessing, sys
sys.path.insert(0, {str(ROOT)!r})
from hmm_tagger.commands.cli import main
multiprocessing.set_start_method("spawn")
sys.exit(main(["run", *sys.argv[1:]]))
"""


def write_text(folder: Path, tokens: int, path: Path) -> None:
    """The corpus's sentences, round and round. Each gets a new word, so that caches must evict."""
    texts = [folder / f"sents.{part}" for part in ("answer", "devt", "train")]
    lines = [line for text in texts for line in text.read_text("utf-8").split("\n") if line]
    with path.open("w", encoding="utf-8") as file:
        for number, line in enumerate(cycle(lines)):
            words = [token.rpartition("/")[0] for token in line.split()]
            words[len(words) // 2] += f"{number:x}"
            file.write(" ".join(words) + "\n")
            tokens -= len(words)
            if tokens <= 0:
                return


def piped(command: list[object], work: Path, out: str, *options: str) -> Cost:
    cat = subprocess.Popen(["cat", work / "text"], stdout=subprocess.PIPE)
    with cat, (work / out).open("wb") as file:
        return python(*command, "-", work / "model", "-", *options, stdin=cat.stdout, stdout=file)


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--tokens", type=int, default=10_000_000)
    args = parser.parse_args()
    heading("tokens", "processes", "seconds", "peak MB", "speed against one process")
    with TemporaryDirectory() as name:
        work, folder = Path(name), args.folder
        python(BUILD, folder / "sents.train", folder / "sents.devt", work / "model", "--quiet")
        for tokens in (args.tokens // 100, args.tokens // 10, args.tokens):
            write_text(folder, tokens, work / "text")
            one = piped([RUN], work, "one")
            row([f"{tokens:,}", 1, f"{one.seconds:.1f}", f"{one.megabytes:.0f}", ""])
        commands: dict[str, list[object]] = {"2": [RUN], "2, by spawn": ["-c", SPAWN]}
        for label, command in commands.items():
            two = piped(command, work, "two", "--jobs", "2")
            same = "same bytes" if filecmp.cmp(work / "one", work / "two", False) else "OTHER BYTES"
            gain = f"{one.seconds / two.seconds:.2f}×, {same}"
            row([f"{args.tokens:,}", label, f"{two.seconds:.1f}", f"{two.megabytes:.0f}", gain])


if __name__ == "__main__":
    main()
