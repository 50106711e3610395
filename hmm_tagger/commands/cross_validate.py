"""The `cross-validate` command, which estimates accuracy from one tagged file."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ..tools.evaluate.cross_validation import cross_validate
from ..tools.evaluate.report import format_percent
from . import build
from .console import Console, show_result

USAGE = "TRAIN"
EXAMPLE = "sents.train --folds 10"


def add_arguments(parser: ArgumentParser) -> None:
    """Add the command's arguments and options to its parser."""
    parser.add_argument("train", metavar="TRAIN", help="tagged text: a file or a folder")
    parser.add_argument(
        "--folds", metavar="N", type=int, help="split TRAIN into N parts (default 10)"
    )
    parser.add_argument("--json", action="store_true", help="print the scores as JSON")
    build.add_build_options(parser)
    parser.set_defaults(dev=None)


def main(args: Namespace, console: Console) -> None:
    """Print the accuracy on each fold of TRAIN."""
    job, _ = build.read_job(args, *build.check_options(args), console)
    result = cross_validate(job, args.folds)
    numbered = enumerate(result["folds"], 1)
    lines = [f"fold {i:<3} {score:.2%}" for i, score in numbered]
    lines.append(
        f"mean     {result['mean']:.2%}, standard deviation {result['standard_deviation']:.2%}"
    )
    lines.append(f"known words    {format_percent(result['known_accuracy'])}")
    lines.append(f"unknown words  {format_percent(result['unknown_accuracy'])}")
    console.progress("")
    show_result(args, result, "\n".join(lines) + "\n")
