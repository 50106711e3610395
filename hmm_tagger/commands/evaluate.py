"""The `evaluate` command, which scores a tagger's output."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ..checks import check_number
from ..paths import check_standard_input
from ..tools.evaluate.alignment import align_sentences, open_sources
from ..tools.evaluate.columns import describe_output, name_scored_column
from ..tools.evaluate.metrics import ConfusionCounts
from ..tools.evaluate.report import format_report_page, format_report_text
from ..trained import load_model
from .console import Console, open_report
from .files import add_file_options, get_file_options

USAGE = "OUT ANSWER"
EXAMPLE = "sents.out sents.answer --model model_file"


def add_arguments(parser: ArgumentParser) -> None:
    """Add the command's arguments and options to its parser."""
    parser.add_argument("out", metavar="OUT", help="a tagger's output")
    parser.add_argument("answer", metavar="ANSWER", help="the same text with the right tags")
    add_file_options(parser)
    option = parser.add_argument_group("the report").add_argument
    option("--model", metavar="MODEL", help="add known and unknown words, and the perplexity")
    option("--json", action="store_true", help="print the scores as JSON")
    option("--html", metavar="FILE", help="also write a web page, with a heat map of the errors")
    option(
        "--alpha",
        metavar="A",
        type=float,
        default=0.5,
        help="the weight of precision in the F score (default 0.5)",
    )


def main(args: Namespace, console: Console) -> None:
    """Compare OUT with ANSWER, and print the report."""
    file_options, alpha = get_file_options(args), check_number("alpha", args.alpha)
    check_standard_input(args.out, args.answer, args.model)
    with open_report(args, {"OUT": args.out, "ANSWER": args.answer, "MODEL": args.model}) as report:
        trained = None if args.model is None else load_model(args.model)
        model, conventions = (trained.model, trained.conventions()) if trained else (None, None)
        console.progress("scoring")
        out, answer = open_sources(args.out, args.answer, file_options, conventions)
        counts = ConfusionCounts(align_sentences(out, answer, file_options.skip_bad), model)
        scores = counts.scores(alpha)
        if column := name_scored_column(answer) or name_scored_column(out):
            scores["column"] = column
        console.progress("")
        parts = scores, counts, describe_output(out, answer), answer.name
        report(scores, format_report_text(*parts), lambda: format_report_page(*parts))
