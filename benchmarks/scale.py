"""How time and memory grow with the input, when `run` is a filter, and what --jobs 2 gains."""

from __future__ import annotations

import filecmp
import subprocess
from argparse import ArgumentParser
from itertools import cycle
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import BUILD, ROOT, RUN, check_corpus_folder, heading, python, row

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


def as_a_filter(folder: Path, most: int, work: Path) -> None:
    heading("tokens through a pipe", "seconds", "peak MB")
    for tokens in (most // 100, most // 10, most):
        write_text(folder, tokens, work / "text")
        with subprocess.Popen(["cat", work / "text"], stdout=subprocess.PIPE) as cat:
            cost = python(
                RUN, "-", work / "model", "-", stdin=cat.stdout, stdout=subprocess.DEVNULL
            )
        row([f"{tokens:,}", f"{cost.seconds:.1f}", f"{cost.megabytes:.0f}"])


def in_two_processes(folder: Path, tokens: int, work: Path) -> None:
    """From a file, where one process is at its quickest."""
    heading(f"{tokens:,} tokens from a file", "seconds", "speed-up", "output")
    write_text(folder, tokens, work / "text")
    one = python(RUN, work / "text", work / "model", work / "one").seconds
    row(["one process", f"{one:.1f}", "", ""])
    commands: dict[str, list[object]] = {"--jobs 2": [RUN], "--jobs 2, by spawn": ["-c", SPAWN]}
    for label, command in commands.items():
        two = python(*command, work / "text", work / "model", work / "two", "--jobs", 2).seconds
        same = filecmp.cmp(work / "one", work / "two", shallow=False)
        row([label, f"{two:.1f}", f"{one / two:.2f}×", "same bytes" if same else "OTHER BYTES"])


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=check_corpus_folder)
    parser.add_argument("--tokens", type=int, default=10_000_000)
    args = parser.parse_args()
    with TemporaryDirectory() as name:
        work, folder = Path(name), args.folder
        python(BUILD, folder / "sents.train", folder / "sents.devt", work / "model", "--quiet")
        as_a_filter(folder, args.tokens, work)
        in_two_processes(folder, args.tokens // 5, work)


if __name__ == "__main__":
    main()
