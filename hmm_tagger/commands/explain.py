"""hmm-tagger explain"""

from __future__ import annotations

from argparse import SUPPRESS, ArgumentParser, Namespace

from ..errors import UsageError
from ..reports.explanation import explain
from ..reports.trellis import explanation_page, explanation_text
from ..text.sentences import tokens
from ..trained import load
from .console import Console, reporting, typed

USAGE = "MODEL WORD..."
EXAMPLE = "model_file The dog barks . --html trellis.html"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help=SUPPRESS)
    parser.add_argument("words", metavar="WORD", nargs="+", type=typed, help=SUPPRESS)
    parser.add_argument("--json", action="store_true", help="print JSON, with every state")
    parser.add_argument("--html", metavar="FILE", help="also write a page that draws the trellis")


def main(args: Namespace, console: Console) -> None:
    with reporting(args, {"MODEL": args.model}) as report:
        trained, words = load(args.model), args.words
        # One argument with spaces is a quoted sentence, unless the model has such a word.
        if len(words) == 1 and not trained.habits().knows(words[0]):
            words = tokens(words[0])
        if not words or not all(words):
            raise UsageError("a word is empty; give each word of one sentence")
        explanation = explain(trained.model, words)
        report(explanation, explanation_text(explanation), lambda: explanation_page(explanation))
