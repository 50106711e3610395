"""Text as people write it: tokens and sentences beside NLTK's, and accuracy under other capitals.

FOLDER is a corpus to train on. Each TREEBANK is a CoNLL-U file in its language, with `# text`.
"""

from __future__ import annotations

import subprocess
import sys
from argparse import ArgumentParser
from itertools import accumulate, chain
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Callable, List, Tuple

from measure import ROOT, RUN, check_corpus_folder, check_treebank, heading, python, row

sys.path.insert(0, str(ROOT))
from hmm_tagger import Tagger, read_tagged

Sentences = List[List[str]]
Paragraph = Tuple[str, Sentences]

TYPESET = {"``": "“", "''": "”", "--": "—", "...": "…"}
REWRITINGS: dict[str, Callable[[str], str]] = {
    "as it is": str,
    "lower case": str.lower,
    "CAPITALS": str.upper,
    "Capitalised": lambda word: word[0].upper() + word[1:],
    "typeset symbols": lambda word: TYPESET.get(word, word.replace("'", "’")),
}


def paragraphs(treebank: Path) -> list[Paragraph]:
    """Its own, or runs of five sentences. A range is one token unless its words spell it."""
    blocks = treebank.read_text("utf-8").strip().split("\n\n")
    marked = any("# newpar" in block for block in blocks)
    found: list[Paragraph] = []
    for i, block in enumerate(blocks):
        lines = block.split("\n")
        text = next(line.partition("=")[2].strip() for line in lines if line.startswith("# text ="))
        forms = dict(line.split("\t")[:2] for line in lines if line[0].isdigit())
        for span in [key for key in forms if "-" in key]:
            first, last = map(int, span.split("-"))
            parts = list(map(str, range(first, last + 1)))
            for key in [span] if "".join(forms[x] for x in parts) == forms[span] else parts:
                del forms[key]
        if not found or ("# newpar" in block or "# newdoc" in block if marked else i % 5 == 0):
            found.append(("", []))
        tokens = [form for key, form in forms.items() if "." not in key]
        found[-1] = (f"{found[-1][0]} {text}".strip(), [*found[-1][1], tokens])
    return found


def spans(pieces: list[str]) -> set[tuple[int, int]]:
    ends = list(accumulate(len("".join(piece.split())) for piece in pieces))
    return set(zip([0, *ends], ends))


def f1(pairs: list[tuple[list[str], list[str]]]) -> str:
    correct = sum(len(spans(given) & spans(right)) for given, right in pairs)
    return f"{200 * correct / sum(len(given) + len(right) for given, right in pairs):.2f}"


def nltk_tokenizer(gold: list[Paragraph]) -> Callable[[str], Sentences]:
    """Its Treebank rules, and Punkt, which learns from the untagged text that it is to split."""
    from nltk.tokenize import NLTKWordTokenizer, PunktSentenceTokenizer

    punkt, words = (
        PunktSentenceTokenizer("\n\n".join(text for text, _ in gold)),
        NLTKWordTokenizer(),
    )

    def tokens(sentence: str) -> list[str]:
        # It rewrites straight quotes, which would put the offsets out.
        return [token.replace("``", '"').replace("''", '"') for token in words.tokenize(sentence)]

    return lambda text: list(map(tokens, punkt.tokenize(text)))


def splitting(
    name: str, gold: list[Paragraph], tokenizers: dict[str, Callable[[str], Sentences]]
) -> None:
    for label, tokenize in tokenizers.items():
        pairs = [(tokenize(text), right) for text, right in gold]
        tokens = [(list(chain(*given)), list(chain(*right))) for given, right in pairs]
        whole = [(list(map("".join, given)), list(map("".join, right))) for given, right in pairs]
        row([name, label, f1(tokens), f1(whole)])


def timing(tagger: Tagger, gold: list[Paragraph], repeats: int) -> str:
    """Tagging the prose, over tagging its tokens, as whole processes that take turns."""
    with TemporaryDirectory() as name:
        model, prose, tokens, out = (Path(name, x) for x in ("model", "prose", "tokens", "out"))
        tagger.save(model)
        prose.write_text("\n\n".join(text for text, _ in gold), "utf-8")
        tokens.write_text("".join(" ".join(x) + "\n" for _, right in gold for x in right), "utf-8")
        ratios = [
            python(RUN, prose, model, out, "--format", "prose", stderr=subprocess.DEVNULL).seconds
            / python(RUN, tokens, model, out, stderr=subprocess.DEVNULL).seconds
            for _ in range(repeats)
        ]
    return f"{median(ratios):.2f}"


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("folder", metavar="FOLDER", type=check_corpus_folder)
    parser.add_argument("treebanks", metavar="TREEBANK", nargs="*", type=check_treebank)
    parser.add_argument("--no-peer", action="store_true", help="leave out NLTK")
    parser.add_argument("--repeats", type=int, default=9)
    args = parser.parse_args()
    train, dev, answer = (
        read_tagged(args.folder / f"sents.{x}") for x in ("train", "devt", "answer")
    )
    tagger = Tagger.train(train, dev)
    heading("corpus", *REWRITINGS)
    texts = ([[(change(w), t) for w, t in x] for x in answer] for change in REWRITINGS.values())
    row([args.folder.resolve().name, *(f"{100 * tagger.accuracy(text):.2f}" for text in texts)])
    for treebank in args.treebanks:
        gold = paragraphs(treebank)
        heading("text", "tokenizer", "token F1", "sentence F1")
        peer = {} if args.no_peer else {"NLTK": nltk_tokenizer(gold)}
        splitting(treebank.stem, gold, {"hmm_tagger": tagger.tokenize, **peer})
        print(f"\nTime to tag the prose, over its tokens: {timing(tagger, gold, args.repeats)}")


if __name__ == "__main__":
    main()
