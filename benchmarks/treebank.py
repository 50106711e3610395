"""F1 from raw text by the official scorer of Universal Dependencies, in the package udtools.

Train on one CoNLL-U file, and tag the `# text` lines of another, with a blank line at each
`# newpar` and `# newdoc`.
"""

from __future__ import annotations

import subprocess
from argparse import ArgumentParser
from io import StringIO
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from measure import BUILD, RUN, check_treebank, heading, python, row

MEASURES = ("Sentences", "Words", "UPOS")
HEAD, DEPS = 6, 8  # columns, from 0


def raw_text(treebank: str) -> str:
    text = ""
    for line in treebank.split("\n"):
        if line.startswith(("# newpar", "# newdoc")):
            text += "\n\n"
        elif line.startswith("# text ="):
            text += line.partition("=")[2].strip() + " "
    return text


def with_trees(treebank: str) -> str:
    """The scorer insists on a tree, so each word hangs from the one before."""
    lines = []
    for line in treebank.split("\n"):
        fields = line.split("\t")
        if fields[0].isdecimal():
            head = int(fields[0]) - 1
            fields[HEAD : DEPS + 1] = str(head), "dep" if head else "root", "_"
        if line.startswith("#") or "." not in fields[0]:  # an empty node is no word
            lines.append("\t".join(fields))
    return "\n".join(lines)


def scores(given: str, right: str) -> list[str]:
    from udtools import udeval

    gold, system = (udeval.load_conllu(StringIO(with_trees(x)), "", {}) for x in (right, given))
    found = udeval.evaluate(gold, system)
    return [f"{100 * found[name].f1:.2f}" for name in MEASURES]


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("test", metavar="TEST", type=check_treebank)
    parser.add_argument("train", metavar="TRAIN", type=check_treebank)
    parser.add_argument("dev", metavar="DEV", type=check_treebank, nargs="*")
    parser.add_argument("--repeats", type=int, default=9)
    args = parser.parse_args()
    right = args.test.read_text("utf-8")
    with TemporaryDirectory() as work:
        model, text, words, out = (Path(work, x) for x in ("model", "text", "words", "out"))
        python(BUILD, args.train, *args.dev, model, "--quiet")
        text.write_text(raw_text(right), "utf-8")
        python(RUN, args.test, model, out, "--output-format", "vertical")
        rows = out.read_text("utf-8").split("\n")
        words.write_text("\n".join(x.partition("\t")[0] for x in rows), "utf-8")

        def seconds(test: Path, format: str) -> float:
            options = ["--format", format, "--output-format", "conllu"]
            return python(RUN, test, model, out, *options, stderr=subprocess.DEVNULL).seconds

        ratios = [seconds(words, "vertical") / seconds(text, "prose") for _ in range(args.repeats)]
        heading("text", *MEASURES, "time, over that of its words")
        found = scores(out.read_text("utf-8"), right)
        row([args.test.stem, *found, f"{1 / median(ratios):.2f}"])


if __name__ == "__main__":
    main()
