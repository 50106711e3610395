"""The `explain` command, which shows why a sentence gets its tags."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ..checks import check_choice
from ..errors import UsageError, format_option, quote, warn
from ..paths import display_name, open_input
from ..storage.model_file import is_minimal_model
from ..text.diagnostics.untagged_text import describe_attached_punctuation, has_attached_punctuation
from ..text.sentences import split_tokens
from ..tools.explain.report import report_on_model, report_on_table_hmm
from ..tools.explain.table_hmm import TableHMM, is_json, read_table_hmm
from ..tools.explain.trace import TRACED_DECODERS
from ..tools.tokenizer.tokenizer import Tokenizer
from ..trained import TrainedModel, read_model
from .console import Console, decode_argument, open_report

USAGE = "MODEL WORD..."
EXAMPLE = "examples/janet.json Janet will back the bill --html trellis.html"


def add_arguments(parser: ArgumentParser) -> None:
    """Add the command's arguments and options to its parser."""
    parser.add_argument("model", metavar="MODEL", help="a model file, or an HMM's tables in JSON")
    parser.add_argument("words", metavar="WORD", nargs="+", help="the words of one sentence")
    option = parser.add_argument
    option("--json", action="store_true", help="print JSON, with every state and arc")
    option("--html", metavar="FILE", help="also write a web page that draws the trellis")
    option("--decoder", metavar="NAME", help="viterbi (default), or exact, which does not prune")
    option("--format", metavar="NAME", help="give prose to have the words tokenized first")


def main(args: Namespace, console: Console) -> None:
    """Print the explanation of the words under MODEL."""
    decoder = check_choice("decoder", args.decoder, TRACED_DECODERS, "viterbi")
    is_prose = bool(check_choice("format", args.format, ["prose"], ""))
    words = list(map(decode_argument, args.words))
    with open_report(args, {"MODEL": args.model}) as report:
        model = _load_any_model(args.model)
        if isinstance(model, TrainedModel):
            result = report_on_model(model.model, _prepare_words(model, words, is_prose), decoder)
        elif is_prose:
            raise UsageError(f"given tables cannot split prose; drop {format_option('format')}")
        else:
            result = report_on_table_hmm(model, _split_sentence(words, words[0] in model.words))
        report(result.explanation, result.text(), result.page)


def _load_any_model(path: str) -> TrainedModel | TableHMM:
    with open_input(path) as file:
        opening = file.peek()
        if is_json(opening) and not is_minimal_model(opening):
            return read_table_hmm(file, display_name(path))
        return read_model(file, display_name(path))


def _split_sentence(arguments: list[str], is_word: bool) -> list[str]:
    """Return the words. One argument with spaces is a sentence, unless the model has that word."""
    words = split_tokens(arguments[0]) if len(arguments) == 1 and not is_word else arguments
    if not words or not all(words):
        raise UsageError("a word is empty; give each word of one sentence")
    return words


def _prepare_words(trained: TrainedModel, arguments: list[str], is_prose: bool) -> list[str]:
    if is_prose:
        (sentence,) = Tokenizer(trained.model).split_lines([(1, " ".join(arguments))])
        return _split_sentence(sentence.words, is_word=True)
    conventions = trained.conventions()
    knows = conventions.knows
    words = _split_sentence(arguments, knows(arguments[0]))
    if tagged := [x for x in words if conventions.is_tagged(x) and not knows(x)]:
        warn(f"this text looks already tagged, as {quote(tagged[0])} is; give the words alone")
    elif any(has_attached_punctuation(word, knows) for word in words):
        warn(describe_attached_punctuation())
    return words
