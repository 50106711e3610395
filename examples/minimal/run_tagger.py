"""Tag TEST, which has a sentence on each line, with the counts in MODEL, and write OUT."""

from __future__ import annotations

import json
import re
import sys
from argparse import ArgumentParser
from functools import lru_cache
from pathlib import Path

# Import a copy of core/ beside this script, or else the one in hmm_tagger, cloned or installed.
HERE = Path(__file__).resolve().parent
PACKAGES = [f"{folder}/hmm_tagger" for folder in [HERE / "../..", *sys.path]]
sys.path[:0] = [str(HERE), *PACKAGES]
from core.counts import Table
from core.hmm import HMM
from core.kneser_ney import kneser_ney


def load_model(path: Path) -> HMM:
    """Read the counts that build_tagger.py saved, and smooth them with its discount."""
    try:
        model = json.loads(path.read_bytes())
        transitions: Table = {(t1,): row for t1, row in model["transition_counts"].items()}
        emissions: Table = {(t,): row for t, row in model["emission_counts"].items()}
        d = model["discount"]
    except (ValueError, KeyError, TypeError):
        sys.exit(f"error: {path}: this is not a model of these scripts; build one with them")
    return HMM(kneser_ney(transitions, d), kneser_ney(emissions, d), followers=transitions)


def read_sentences(path: Path) -> list[list[str]]:
    """Return the words of each line. A blank line has none."""
    sentences = []
    for number, line in enumerate(path.read_bytes().splitlines(), 1):
        try:
            sentences.append(re.findall(r"[^ \t]+", line.decode("utf-8-sig")))
        except UnicodeDecodeError:
            sys.exit(f"error: {path}:{number}: this is not UTF-8; save the file as UTF-8 text")
    return sentences


def tag_sentences(hmm: HMM, sentences: list[list[str]]) -> str:
    """Return the sentences as word/TAG text, with a line for each."""
    # Viterbi asks for the same transitions at every word, so remember them.
    hmm.log_transition = lru_cache(maxsize=None)(hmm.log_transition)  # type: ignore[method-assign]
    lines = []
    for words in sentences:
        tokens = [f"{word}/{tag}" for word, tag in zip(words, hmm.tag(words))]
        lines.append(" ".join(tokens) + "\n")
    return "".join(lines)


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    for name in ("TEST", "MODEL", "OUT"):
        parser.add_argument(name, type=Path)
    args = parser.parse_args()

    hmm, sentences = load_model(args.MODEL), read_sentences(args.TEST)
    if args.OUT.exists() and any(map(args.OUT.samefile, [args.TEST, args.MODEL])):
        sys.exit(f"error: {args.OUT}: OUT would replace an input; give it a name of its own")
    args.OUT.write_bytes(tag_sentences(hmm, sentences).encode("utf-8"))


if __name__ == "__main__":
    try:
        main()
    except OSError as error:
        sys.exit(f"error: {error}")
