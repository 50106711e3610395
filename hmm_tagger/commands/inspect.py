"""The `inspect` command, which shows what a model holds."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ..checks import make_option_error
from ..tools.inspection import inspect_model, inspect_tag, inspect_word
from ..tools.pages import format_text
from ..trained import load_model
from .console import Console, decode_argument, show_result

USAGE = "MODEL"
EXAMPLE = "model_file --word dog"


def add_arguments(parser: ArgumentParser) -> None:
    """Add the command's arguments and options to its parser."""
    parser.add_argument("model", metavar="MODEL", help="a model file that `build` wrote")
    parser.add_argument(
        "--word", metavar="W", type=decode_argument, help="show a word's counts and likely tags"
    )
    parser.add_argument(
        "--tag", metavar="T", type=decode_argument, help="show a tag's words, and the tags after it"
    )
    parser.add_argument("--json", action="store_true", help="print the report as JSON")


def main(args: Namespace, console: Console) -> None:
    """Print the report on MODEL, or on one of its words or tags."""
    if args.word == "":
        raise make_option_error("word", "", "give a word")
    model = load_model(args.model).model
    reports = []
    if args.word is not None:
        reports.append(inspect_word(model, args.word))
    if args.tag is not None:
        reports.append(inspect_tag(model, args.tag))
    facts: dict[str, object] = {}
    sections = []
    for report in reports or [inspect_model(model)]:
        facts = {**report.facts, **facts}
        sections += report.sections
    show_result(args, facts, format_text(sections))
