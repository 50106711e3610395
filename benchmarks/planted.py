"""Plant wrong tags in a corpus, and count how many the recipe in docs/correcting.md finds."""

from __future__ import annotations

import os
import random
import re
import subprocess
import sys
from argparse import ArgumentParser
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import ROOT, check_corpus_folder, heading, row

sys.path.insert(0, str(ROOT))
from hmm_tagger import read_tagged

ERRORS = 50
LIST_LENGTHS = (50, 100, 200)


def plant_errors(corpus: list[list[tuple[str, str]]], seed: int) -> set[tuple[int, int]]:
    """Give random words another random tag. Return their sentences and positions, from 1."""
    chance = random.Random(seed)
    tags = sorted({tag for sentence in corpus for _, tag in sentence})
    places = [(i, j) for i, sentence in enumerate(corpus) for j in range(len(sentence))]
    chosen = chance.sample(places, ERRORS)
    for i, j in chosen:
        word, right = corpus[i][j]
        corpus[i][j] = word, chance.choice([tag for tag in tags if tag != right])
    return {(i + 1, j + 1) for i, j in chosen}


def list_suspects(corpus: list[list[tuple[str, str]]]) -> list[tuple[int, int]]:
    """Run the recipe as it is printed, and return the places that it lists."""
    page = (ROOT / "docs/correcting.md").read_text("utf-8")
    blocks = re.findall(r"```python\n(.*?)```", page, re.S)
    (recipe,) = (block for block in blocks if "suspects" in block)
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "PYTHONUTF8": "1"}
    with TemporaryDirectory() as work:
        text = "".join(" ".join(map("/".join, sentence)) + "\n" for sentence in corpus)
        Path(work, "corpus").write_text(text, "utf-8")
        out = subprocess.check_output([sys.executable, "-c", recipe], cwd=work, env=environment)
    return [(int(i), int(j)) for i, j in re.findall(rb"(?m)^\S+ sentence (\d+) word (\d+)", out)]


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("folder", metavar="FOLDER", type=check_corpus_folder)
    parser.add_argument("--seeds", type=int, default=3)
    args = parser.parse_args()
    heading("seed", *(f"in the first {n}" for n in LIST_LENGTHS), "in all", "lines")
    for seed in range(args.seeds):
        corpus = read_tagged(args.folder / "sents.train")
        planted = plant_errors(corpus, seed)
        suspects = list_suspects(corpus)
        found = [len(planted.intersection(suspects[:n])) for n in (*LIST_LENGTHS, len(suspects))]
        row(list(map(str, [seed, *found, len(suspects)])))


if __name__ == "__main__":
    main()
