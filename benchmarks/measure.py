"""What the benchmarks share: timing a whole process, and printing a table."""

from __future__ import annotations

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, NamedTuple, Sequence

ROOT = Path(__file__).resolve().parent.parent
BUILD, RUN = ROOT / "build_tagger.py", ROOT / "run_tagger.py"


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # at the peak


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
