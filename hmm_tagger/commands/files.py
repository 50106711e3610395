"""The options that several commands share, which mostly describe their files."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace, _ArgumentGroup
from typing import Iterable, Sequence

from ..model.search import DECODERS
from ..text.layout import TAGGED_FORMATS, FileOptions, check_file_options

SKIP_HELP = "leave out tagged sentences that cannot be read"
DICTIONARY_HELP = "limit words to the tags that this file lists after each of them"


def format_choices(names: Iterable[str]) -> str:
    """Return an option's choices for its help. The first one is the default."""
    default, *others = names
    return ", ".join([f"{default} (default)", *others])


def add_file_options(
    parser: ArgumentParser, formats: Sequence[str] = TAGGED_FORMATS, skip_help: str = SKIP_HELP
) -> None:
    """Add the options that describe the input files, which may be in these formats."""
    option = parser.add_argument_group("files (- is standard input or output)").add_argument
    option(
        "--format", metavar="NAME", help=f"the input's format: {format_choices(['auto', *formats])}"
    )
    option("--separator", metavar="S", help="the symbol between word and tag, such as / or _")
    option("--word-column", metavar="C", help="the column of words, by its number or its name")
    option("--tag-column", metavar="C", help="the column of tags, such as 3, xpos or upos,feats")
    option("--skip-bad", action="store_true", help=skip_help)
    option("--encoding", metavar="NAME", help="the encoding of the input, if it is not Unicode")


def get_file_options(args: Namespace, formats: Sequence[str] = TAGGED_FORMATS) -> FileOptions:
    """Return the file options among the parsed arguments, checked."""
    columns = args.word_column, args.tag_column
    return check_file_options(
        args.format, args.separator, *columns, args.encoding, args.skip_bad, formats
    )


def add_decoding_options(group: _ArgumentGroup) -> None:
    """Add the options that choose how a model tags, which `run` and `evaluate` share."""
    option = group.add_argument
    option("--decoder", metavar="NAME", help=f"the search: {format_choices(DECODERS)}")
    option("--beam-size", metavar="K", type=int, help="the beam decoder's width (default 5)")
    option("--dictionary", metavar="FILE", help=DICTIONARY_HELP)
