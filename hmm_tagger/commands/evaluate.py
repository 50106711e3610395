"""hmm-tagger evaluate"""

from __future__ import annotations

import json
from argparse import SUPPRESS, ArgumentParser, Namespace
from contextlib import nullcontext

from ..arguments import number
from ..errors import UsageError
from ..reports.alignment import aligned
from ..reports.metrics import known_words, scores
from ..reports.reports import as_html, as_text
from ..tagger import Tagger
from ..text.hints import file_hints
from ..text.lines import one_standard_input
from ..text.writing import refuse_overwriting, writing
from .console import Console

USAGE = "OUT ANSWER"
EXAMPLE = "sents.out sents.answer --model model_file"


def add_arguments(parser: ArgumentParser) -> None:
    for name in USAGE.split():
        parser.add_argument(name.lower(), metavar=name, help=SUPPRESS)
    option = parser.add_argument_group("the report").add_argument
    option("--model", metavar="MODEL", help="also score its known and unknown words apart")
    option("--json", action="store_true", help="print the scores as JSON")
    option("--html", metavar="FILE", help="also write a page with a heat map and example errors")
    option("--alpha", metavar="A", type=float, default=0.5, help="weight of precision in F (0.5)")


def main(args: Namespace, console: Console) -> None:
    hints = file_hints(args.format, args.separator, args.tag_column, args.encoding)
    alpha = number("alpha", args.alpha)
    one_standard_input(args.out, args.answer, args.model)
    if args.html == "-" and args.json:
        raise UsageError(
            "--json and --html - would both go to standard output; name a file for --html"
        )
    if args.html is not None:
        inputs = {"OUT": args.out, "ANSWER": args.answer, "MODEL": args.model}
        refuse_overwriting(args.html, "--html", inputs)
    known = trained = None
    if args.model is not None:
        tagger = Tagger.load(args.model)
        known, trained = known_words(tagger._model), tagger._layout
    with nullcontext() if args.html is None else writing(args.html) as page:
        console.progress("scoring")
        result = scores(aligned(args.out, args.answer, hints, trained), known, alpha)
        console.progress("")
        if page:
            page.write(as_html(result).encode())
    if args.html != "-":
        with writing("-") as out:
            out.write((json.dumps(result) + "\n" if args.json else as_text(result)).encode())
