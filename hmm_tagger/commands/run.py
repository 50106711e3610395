"""The `run` command, which tags a file or a folder."""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace

from ..checks import check_choice, check_integer
from ..errors import UsageError
from ..model.search import Search, check_search_options
from ..paths import check_standard_input
from ..text.format import OutputOptions
from ..text.layout import FORMATS, OUTPUT_FORMATS, PROSE_FORMATS
from ..text.overwriting import refuse_model, refuse_overwriting
from ..text_files import get_output_class
from ..trained import load_model
from .console import Console
from .files import add_decoding_options, add_file_options, get_file_options
from .tagging import FileTagger

USAGE = "TEST MODEL OUT"
EXAMPLE = "sents.test model_file sents.out"


def add_arguments(parser: ArgumentParser) -> None:
    """Add the command's arguments and options to its parser."""
    parser.add_argument("test", metavar="TEST", help="the text to tag: a file or a folder")
    parser.add_argument("model", metavar="MODEL", help="a model file that `build` wrote")
    parser.add_argument("out", metavar="OUT", help="where to write the tagged text")
    add_file_options(parser, FORMATS, skip_help="no effect here: `run` never leaves out a sentence")
    group = parser.add_argument_group("tagging")
    add_decoding_options(group)
    option = group.add_argument
    option(
        "--output-format",
        metavar="NAME",
        help=f"the format of OUT: {', '.join(OUTPUT_FORMATS)} (default: that of TEST)",
    )
    option("--n-best", metavar="N", type=int, help="write the N best tag sequences, with scores")
    option("--confidence", action="store_true", help="write the probability of each tag")
    option(
        "--keep-tags", action="store_true", help="keep the tags in TEST, and tag the other words"
    )
    option("--jobs", metavar="N", type=int, help="tag in N processes")


def main(args: Namespace, console: Console) -> None:
    """Tag TEST with MODEL, and write OUT."""
    search = check_search_options(args.decoder, args.beam_size, args.n_best, args.confidence)
    file_options = get_file_options(args, FORMATS)
    jobs = check_integer("jobs", args.jobs, default=1, minimum=1)
    if args.keep_tags and file_options.format in PROSE_FORMATS:
        raise UsageError("prose has no tags to keep; drop --keep-tags or --format")
    format = _check_output_format(args.output_format, search)
    options = OutputOptions(
        format, file_options, bool(search.n_best), search.confidence, args.keep_tags
    )
    check_standard_input(args.test, args.model, args.dictionary)
    inputs = {"MODEL": args.model, "--dictionary": args.dictionary}
    is_folder = args.test != "-" and os.path.isdir(args.test)
    if is_folder:
        from . import folders

        folders.check_folders(args.test, args.out)
    else:
        refuse_overwriting(args.out, "OUT", {"TEST": args.test, **inputs})
        refuse_model(args.out)
    trained = load_model(args.model)
    if args.dictionary is not None:
        from ..dictionaries import add_dictionary

        trained = add_dictionary(trained, args.dictionary, file_options.encoding)
    file_tagger = FileTagger(trained, search, options, jobs)
    if is_folder:
        folders.tag_folder(file_tagger, args.test, args.out, inputs, console)
    else:
        file_tagger.tag_file(args.test, args.out, console.progress)


def _check_output_format(name: str | None, search: Search) -> str:
    """Return the format of OUT, or "" if it follows from TEST. Scores need one that holds them."""
    if not (search.n_best or search.confidence):
        return check_choice("output_format", name, OUTPUT_FORMATS, default="")
    name = check_choice("output_format", name, OUTPUT_FORMATS, default="vertical")
    kind = get_output_class(name)
    if not (kind.holds_n_best if search.n_best else kind.holds_confidences):
        raise UsageError(f"these scores have no place in {name}; drop --output-format")
    return name
