"""Make the corpus folder that the benchmarks need, from a treebank's three CoNLL-U files."""

from __future__ import annotations

import re
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Iterable

from measure import ROOT

sys.path.insert(0, str(ROOT))
from hmm_tagger import TaggerError, read_tagged


def read_for_slash_text(path: Path, column: str) -> list[list[tuple[str, str]]]:
    """Return the sentences, with _ for what slash text cannot hold in a word or in a tag."""
    return [
        [(word.replace(" ", "_"), re.sub("[ /]", "_", tag)) for word, tag in sentence]
        for sentence in read_tagged(path, format="conllu", tag_column=column)
    ]


def write_lines(path: Path, sentences: Iterable[Iterable[str]]) -> None:
    path.write_bytes("".join(" ".join(tokens) + "\n" for tokens in sentences).encode())


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    for name in ("train", "dev", "test", "folder"):
        parser.add_argument(name, metavar=name.upper(), type=Path)
    parser.add_argument("--tag-column", default="upos", help="upos (default) or xpos")
    args = parser.parse_args()
    sources = {"sents.train": args.train, "sents.devt": args.dev, "sents.answer": args.test}
    try:
        corpora = {name: read_for_slash_text(x, args.tag_column) for name, x in sources.items()}
        args.folder.mkdir(parents=True)
    except TaggerError as error:
        sys.exit(f"error: {error}")
    except OSError as error:
        sys.exit(f"error: {args.folder}: {error.strerror}; give FOLDER a new name")
    for name, corpus in corpora.items():
        write_lines(args.folder / name, (map("/".join, sentence) for sentence in corpus))
    words = ([word for word, _ in sentence] for sentence in corpora["sents.answer"])
    write_lines(args.folder / "sents.test", words)


if __name__ == "__main__":
    main()
