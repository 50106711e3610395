"""The project's own files, and the files that a test writes."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
TRAIN, DEV, TEST = (EXAMPLES / f"sents.{name}" for name in ("train", "devt", "test"))
EXAMPLE_TEXT = (EXAMPLES / "sents.test").read_text() + "\n"
RELEASED = sorted((ROOT / "tests/data").glob("format-*/*.model"))
JANET, SENTENCE = EXAMPLES / "janet.json", "Janet will back the bill"


def write(name, content):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return Path(name)


def block_of(page, word):
    """The one block of code on a page of the docs that holds a word."""
    blocks = re.findall(r"```\w+\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.S)
    (block,) = (block for block in blocks if word in block)
    return block
