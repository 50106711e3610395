"""Define the options of every command that reads text."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import Sequence

from ..text.layout import TAGGED_FORMATS, FileOptions, check_file_options


def add_file_options(parser: ArgumentParser, formats: Sequence[str] = TAGGED_FORMATS) -> None:
    """Add the options that describe the input files, which may be in these formats."""
    option = parser.add_argument_group("files (- is standard input or output)").add_argument
    option("--format", metavar="NAME", help=f"auto (default), {', '.join(formats)}")
    option("--separator", metavar="S", help="the symbol between word and tag, such as / or _")
    option("--word-column", metavar="C", help="the column of words, by its number or its name")
    option("--tag-column", metavar="C", help="the column of tags, such as 3, xpos or upos,feats")
    option("--skip-bad", action="store_true", help="leave out tagged sentences that cannot be read")
    option("--encoding", metavar="NAME", help="the encoding of the input, if it is not Unicode")


def get_file_options(args: Namespace, formats: Sequence[str] = TAGGED_FORMATS) -> FileOptions:
    """Return the file options among the parsed arguments, checked."""
    columns = args.word_column, args.tag_column
    return check_file_options(
        args.format, args.separator, *columns, args.encoding, args.skip_bad, formats
    )
