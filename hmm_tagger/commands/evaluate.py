"""The `evaluate` command, which scores a tagger's output, or a model on a tagged file."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import Iterator, NamedTuple

from ..checks import check_number
from ..dictionaries import add_dictionary
from ..errors import TaggerError, UsageError, format_option, warn
from ..model.search import Outcome, Search, check_search_options
from ..paths import check_standard_input, display_name
from ..text.layout import FileOptions
from ..text.overwriting import is_same_file
from ..tools.evaluate.alignment import align_sentences, open_sources
from ..tools.evaluate.answers import open_answer, tag_answer
from ..tools.evaluate.columns import describe_output, name_scored_column
from ..tools.evaluate.metrics import ConfusionCounts
from ..tools.evaluate.report import Names, format_report_page, format_report_text
from ..tools.evaluate.score_warnings import warn_if_all_tags_agree, warn_of_doubtful_score
from ..trained import TrainedModel, load_model
from .console import Console, open_report
from .files import add_decoding_options, add_file_options, get_file_options
from .tagging import make_unknown_share_check

USAGE = "[OUT] ANSWER"
EXAMPLE = "sents.out sents.answer --model model_file"
DECODING_OPTIONS = ("decoder", "beam_size", "dictionary")


def add_arguments(parser: ArgumentParser) -> None:
    """Add the command's arguments and options to its parser."""
    parser.add_argument(
        "out", metavar="OUT", nargs="?", help="a tagger's output (default: tag with --model)"
    )
    parser.add_argument("answer", metavar="ANSWER", help="the same text with the right tags")
    add_file_options(parser)
    add_decoding_options(parser.add_argument_group("tagging, if there is no OUT"))
    option = parser.add_argument_group("the report").add_argument
    option(
        "--model",
        metavar="MODEL",
        help="the model, which adds known and unknown words, and the perplexity",
    )
    option("--json", action="store_true", help="print the scores as JSON")
    option("--html", metavar="FILE", help="also write a web page, with a heat map of the errors")
    option(
        "--alpha",
        metavar="A",
        type=float,
        default=0.5,
        help="the weight of precision in the F score (default 0.5)",
    )


class _Comparison(NamedTuple):
    """The tags to be scored, beside the right ones."""

    outcomes: Iterator[Outcome]
    tagger: str  # what the report calls the source of the tags
    column: str  # the column that is scored, or "" if it has no name
    words: str = ""  # the column whose words the model tagged, if it tagged a table


def main(args: Namespace, console: Console) -> None:
    """Compare ANSWER with OUT, or with the tags that the model gives it, and print the report."""
    file_options, alpha = get_file_options(args), check_number("alpha", args.alpha)
    search = _check_decoding_options(args)
    inputs = {
        "OUT": args.out,
        "ANSWER": args.answer,
        "MODEL": args.model,
        "--dictionary": args.dictionary,
    }
    check_standard_input(*inputs.values())
    with open_report(args, inputs) as report:
        trained = None if args.model is None else load_model(args.model)
        if trained and args.dictionary is not None:
            trained = add_dictionary(trained, args.dictionary, file_options.encoding)
        console.progress("scoring")
        if trained and args.out is None:
            comparison = _compare_with_model(args, file_options, trained, search)
        else:
            comparison = _compare_files(args, file_options, trained)
        counts = ConfusionCounts(comparison.outcomes, trained.model if trained else None)
        if not counts.pairs:
            cause = "there are no tagged words to score; give a file with some"
            raise TaggerError(cause, display_name(args.answer))
        _warn_of_leaked_answers(args, counts)
        scores = counts.scores(alpha)
        if comparison.column:
            scores["column"] = comparison.column
        console.progress("")
        names = Names(
            comparison.tagger, display_name(args.answer), args.out is None, comparison.words
        )
        parts = scores, counts, names
        report(scores, format_report_text(*parts), lambda: format_report_page(*parts))


def _check_decoding_options(args: Namespace) -> Search:
    """Return the search to tag ANSWER with, and refuse options that do not suit the arguments."""
    if args.out is None and args.model is None:
        raise UsageError("there are no tags to score; give OUT before ANSWER, or give --model")
    for name in DECODING_OPTIONS:
        if args.out is not None and getattr(args, name) is not None:
            cause = f"OUT is already tagged, so {format_option(name)} has no effect"
            raise UsageError(f"{cause}; drop it, or drop OUT and give --model")
    return check_search_options(args.decoder, args.beam_size, n_best=None, confidence=False)


def _warn_of_leaked_answers(args: Namespace, counts: ConfusionCounts) -> None:
    answer = display_name(args.answer)
    warn_of_doubtful_score(counts, answer)
    # ANSWER may be given as OUT on purpose, for the perplexity of the right tags.
    if args.out is not None and not is_same_file(args.out, args.answer):
        warn_if_all_tags_agree(counts, display_name(args.out), answer)
    if args.dictionary is not None and is_same_file(args.dictionary, args.answer):
        warn("this is the dictionary too, so the score includes the answers", answer)


def _compare_with_model(
    args: Namespace, options: FileOptions, trained: TrainedModel, search: Search
) -> _Comparison:
    answer = open_answer(args.answer, options, trained.conventions())
    check = make_unknown_share_check(trained)
    outcomes = tag_answer(trained.model, answer, search, options.skip_bad, check)
    layout = answer.layout
    words = "" if layout.has_inline_tags else layout.name([layout.word])
    return _Comparison(outcomes, display_name(args.model), name_scored_column(answer), words)


def _compare_files(
    args: Namespace, options: FileOptions, trained: TrainedModel | None
) -> _Comparison:
    conventions = trained.conventions() if trained else None
    out, answer = open_sources(args.out, args.answer, options, conventions)
    outcomes = align_sentences(out, answer, options.skip_bad)
    column = name_scored_column(answer) or name_scored_column(out)
    return _Comparison(outcomes, describe_output(out, answer), column)
