"""Define the options of every command that reads text."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ..text.layout import FORMATS, FileOptions, check_file_options


def add_file_options(parser: ArgumentParser) -> None:
    """Add the options that describe the input files."""
    option = parser.add_argument_group("files (- is standard input or output)").add_argument
    option("--format", metavar="NAME", help=f"auto (default), {', '.join(FORMATS)}")
    option("--separator", metavar="S", help="what stands between word and tag, such as / or _")
    option("--word-column", metavar="C", help="a column's number, or its name")
    option("--tag-column", metavar="C", help="the same, such as 3 or xpos; or a list: upos,feats")
    option("--skip-bad", action="store_true", help="leave out tagged sentences that cannot be read")
    option("--encoding", metavar="NAME", help="of the input, if it is not Unicode")


def get_file_options(args: Namespace) -> FileOptions:
    """Return the file options among the parsed arguments, checked."""
    return check_file_options(
        args.format, args.separator, args.word_column, args.tag_column, args.encoding, args.skip_bad
    )
