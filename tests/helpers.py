import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import strategies as st

from hmm_tagger.model.smoothing import SMOOTHERS
from hmm_tagger.model.unknown_words import STRATEGIES

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples"
COMMAND = [sys.executable, "-m", "hmm_tagger"]
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(ROOT)}
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX")

WORDS = ["a", "A", "dog", "Dog", "dogs", "DOG", "ran", "<s>", "7"]
corpora = st.lists(
    st.lists(
        st.tuples(st.sampled_from(WORDS), st.sampled_from(["N", "NNS", "NNP", "</s>"])),
        min_size=1,
        max_size=6,
    ),
    min_size=1,
    max_size=14,
)
sentences = st.lists(st.sampled_from([*WORDS, "dogged", "Zed"]), max_size=4)


@st.composite
def option_sets(draw):
    options = {
        "textbook": draw(st.booleans()),
        "order": draw(st.sampled_from([3, 2, 4, 1])),
        "smoothing": draw(st.sampled_from(list(SMOOTHERS))),
        "sparse": draw(st.none() | st.booleans()),
        "unknown": draw(st.sampled_from(list(STRATEGIES))),
    }
    if options["smoothing"] == "kneser-ney":
        options["discount"] = draw(st.none() | st.floats(0, 1))
    if STRATEGIES[options["unknown"]].rare:
        options["rare"] = draw(st.none() | st.integers(1, 3))
    if draw(st.booleans()):
        options["dictionary"] = {"dog": ["N", "V"], "Zed": ["NNP"]}
    if draw(st.integers(0, 3)) == 3:
        options.update(
            raw=[["a", "dog", "sat"], ["Zed", "ran"]], iterations=draw(st.integers(0, 2))
        )
    return options


def cli(*arguments, stdin=b"", env=None, **more):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=stdin,
        capture_output=True,
        env={**ENVIRONMENT, **(env or {})},
        timeout=120,
        **more,
    )


def refusal(result, status=1):
    """The one line with which a command failed."""
    message = result.stderr.decode()
    assert (result.returncode, message.count("\n")) == (status, 1), message
    assert message.startswith("error: ")
    return message


def write(name, content):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return Path(name)


def parse(text):
    return [[tuple(token.rsplit("/", 1)) for token in line.split()] for line in text.split("\n")]


def block_of(page, word):
    """The one block of code on a page of the docs that holds a word."""
    blocks = re.findall(r"```\w+\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.S)
    (block,) = (block for block in blocks if word in block)
    return block
