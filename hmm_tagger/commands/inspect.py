"""hmm-tagger inspect"""

from __future__ import annotations

from argparse import SUPPRESS, ArgumentParser, Namespace

from ..arguments import wrong
from ..reports.inspection import of_model, of_tag, of_word
from ..reports.pages import as_text
from ..tagger import Tagger
from .console import Console, show_result, typed

USAGE = "MODEL"
EXAMPLE = "model_file --word dog"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help=SUPPRESS)
    parser.add_argument(
        "--word", metavar="W", type=typed, help="its counts, candidates and spelling"
    )
    parser.add_argument("--tag", metavar="T", type=typed, help="its commonest words and followers")
    parser.add_argument("--json", action="store_true", help="print JSON")


def main(args: Namespace, console: Console) -> None:
    if args.word == "":
        raise wrong("word", "", "give a word")
    tagger = Tagger.load(args.model)
    with tagger._blamed():
        asked = [(of_tag, args.tag), (of_word, args.word)]
        found = [of(tagger._model, x) for of, x in asked if x is not None] or [
            of_model(tagger._model)
        ]
        facts = {key: value for some, _ in found for key, value in some.items()}
        text = as_text(section for _, sections in found[::-1] for section in sections)
        show_result(args, facts, text)
