"""What the benchmarks share: checking their files, timing a process, and printing a table."""

from __future__ import annotations

import os
import subprocess
import sys
import time
from argparse import ArgumentTypeError
from pathlib import Path
from typing import Any, NamedTuple, Sequence

ROOT = Path(__file__).resolve().parent.parent
BUILD, RUN = ROOT / "build_tagger.py", ROOT / "run_tagger.py"


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # at the peak


def check_corpus_folder(name: str) -> Path:
    """Return the path of an argument, if it is a folder with the assignment's four files."""
    for file in ("sents.train", "sents.devt", "sents.test", "sents.answer"):
        if not Path(name, file).is_file():
            remedy = "make the folder from a treebank with benchmarks/make_corpus.py"
            raise ArgumentTypeError(f"{Path(name, file)} is missing; {remedy}")
    return Path(name)


def check_treebank(name: str) -> Path:
    """Return the path of an argument, if it is a file."""
    if not Path(name).is_file():
        raise ArgumentTypeError(f"{name} is missing; docs/benchmarks.md says where to get it")
    return Path(name)


def python(*arguments: object, **streams: Any) -> Cost:
    """Run a script. Bytecode is cached, as it is for an installed package."""
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *map(str, arguments)], env=environment, **streams)
    _, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode:
        sys.exit(f"this failed: python {' '.join(map(str, arguments))}")
    unit = 1 if sys.platform == "darwin" else 1024
    return Cost(time.perf_counter() - start, usage.ru_maxrss * unit / 1e6)


def heading(*names: str) -> None:
    print()
    row(names)
    print("|" + "---|" * len(names))


def row(cells: Sequence[object]) -> None:
    """One row of a Markdown table, in which a folder's name stays text."""
    texts = ("".join("\\" + c if c in "\\|<[*`&" else c for c in str(cell)) for cell in cells)
    print("| " + " | ".join(texts) + " |", flush=True)
