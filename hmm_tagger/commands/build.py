"""The `build` command, which trains a model."""

from __future__ import annotations

import os
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from typing import Tuple

from ..corpus_files import read_corpus
from ..errors import TaggerError
from ..inputs import check_raw_text, prepare_job
from ..model.settings import Options
from ..model.smoothing import SMOOTHERS
from ..model.unknown_words import STRATEGIES
from ..paths import check_standard_input, display_name
from ..text.layout import FORMATS, PROSE_FORMATS, TAGGED_FORMATS, FileOptions
from ..text.output_files import open_output
from ..text.overwriting import read_opening, refuse_overwriting, refuse_untagged_text
from ..text.tagged import TaggedCorpus
from ..trained import TrainedModel
from ..training.options import Job, check_build_options
from ..training.train import train
from .console import Console
from .files import DICTIONARY_HELP, add_file_options, format_choices, get_file_options
from .summary import describe_corpus, describe_training

USAGE = "TRAIN [DEV] MODEL"
EXAMPLE = "sents.train sents.devt model_file"


def add_arguments(parser: ArgumentParser) -> None:
    """Add the command's arguments and options to its parser."""
    parser.add_argument("train", metavar="TRAIN", help="tagged text: a file or a folder")
    parser.add_argument(
        "dev", metavar="DEV", nargs="?", help="tagged text for tuning (default: a tenth of TRAIN)"
    )
    parser.add_argument("model", metavar="MODEL", help="the model file to write")
    add_build_options(parser)


def add_build_options(parser: ArgumentParser) -> None:
    """Add the options that `build` shares with `cross-validate`."""
    add_file_options(parser)
    option = parser.add_argument_group("the model").add_argument
    option("--textbook", action="store_true", help="build a plain bigram HMM with Kneser-Ney")
    option(
        "--order",
        metavar="N",
        type=int,
        help="the length of tag n-grams, 1 to 4 (default 3, or 2 with --textbook)",
    )
    option("--smoothing", metavar="NAME", help=format_choices(SMOOTHERS))
    option(
        "--emission-smoothing",
        metavar="NAME",
        help="with --textbook: smooth the emissions by another of those methods",
    )
    option(
        "--discount",
        metavar="D",
        type=float,
        help="use this discount, from 0 to 1, instead of tuning it",
    )
    option("--k", metavar="K", type=float, help="use this k for add-k, instead of tuning it")
    option(
        "--weights",
        metavar="W1,...,WN",
        type=_parse_weights,
        help="with --textbook --smoothing interpolation: the transitions' weights, unigram first",
    )
    option(
        "--sparse",
        action="store_const",
        const=True,
        help="try only observed transitions (the default with --textbook)",
    )
    option(
        "--no-sparse", action="store_const", const=False, dest="sparse", help="try every transition"
    )
    option(
        "--unknown",
        metavar="NAME",
        help=f"how to tag unknown words: {format_choices(STRATEGIES)}; --textbook uses smoothed",
    )
    option(
        "--rare",
        metavar="N",
        type=int,
        help="learn about unknown words from the words seen at most N times",
    )
    option("--dictionary", metavar="FILE", help=DICTIONARY_HELP)
    option(
        "--raw",
        metavar="FILE",
        help="run Baum-Welch on this untagged text, which --format prose will tokenize",
    )
    option("--iterations", metavar="N", type=int, help="the most passes of Baum-Welch (default 10)")


class _Weights(Tuple[float, ...]):
    """The numbers of --weights, which a message quotes as they were typed."""

    text = ""

    def __repr__(self) -> str:
        return self.text


def _parse_weights(text: str) -> _Weights:
    try:
        weights = _Weights(map(float, text.split(",")))
    except ValueError:
        raise ArgumentTypeError("give numbers with commas between them, such as 0.4,0.6") from None
    weights.text = text
    return weights


def check_options(args: Namespace) -> tuple[Options, FileOptions]:
    """Find bad usage before any file is touched. Return the build options and the file options."""
    options = check_build_options(vars(args))
    check_standard_input(args.train, args.dev, args.dictionary, args.raw)
    file_options = get_file_options(args, TAGGED_FORMATS if args.raw is None else FORMATS)
    # Tagged text is never prose, so that format describes only the file of --raw.
    format = "auto" if args.format in PROSE_FORMATS else file_options.format
    return options, file_options._replace(format=format)


def read_job(
    args: Namespace, options: Options, file_options: FileOptions, console: Console
) -> tuple[Job, TaggedCorpus]:
    """Read TRAIN and the other inputs. Return the job, and TRAIN as it was read."""
    console.progress("reading")
    try:
        corpus = read_corpus(args.train, file_options, report=console.progress)
    except TaggerError as error:
        if args.dev is not None and error.path == args.train and error.line in (None, 1):
            from ..formats.diagnostics.suggested_options import refuse_parallel_files

            refuse_parallel_files(args.train, args.dev, file_options.encoding)
        raise
    dev = None if args.dev is None else read_corpus(args.dev, file_options, is_dev=True)
    raw = _tokenize_raw_text(args, corpus, console) if args.format in PROSE_FORMATS else args.raw
    job = prepare_job(options, corpus, dev, args.dictionary, raw, file_options)
    return job._replace(report=console.progress), corpus


def _tokenize_raw_text(args: Namespace, corpus: TaggedCorpus, console: Console) -> list[list[str]]:
    """Return the sentences of --raw, as a default model of the tagged text splits them."""
    from ..tools.tokenizer.tokenizer import Tokenizer  # loaded only for prose
    from .prose import read_prose

    if not corpus:
        cause = "splitting prose needs tagged text to learn from"
        raise TaggerError(f"{cause}; give some, or tokenize --raw and drop --format", args.train)
    console.progress("tokenizing the untagged text")
    job = prepare_job(check_build_options({"textbook": False}), corpus, dev=TaggedCorpus())
    tokenizer = Tokenizer(train(job).model)
    text = read_prose(tokenizer, args.raw, FileOptions(args.format, encoding=args.encoding))
    return check_raw_text((sentence.words for sentence in text.sentences), text.name)


def main(args: Namespace, console: Console) -> None:
    """Train on TRAIN, tune on DEV, and write MODEL."""
    options, file_options = check_options(args)
    inputs = {"TRAIN": args.train, "DEV": args.dev, "--dictionary": args.dictionary}
    refuse_overwriting(args.model, "MODEL", {**inputs, "--raw": args.raw})
    _refuse_corpus_as_model(args.model, file_options, has_dev=args.dev is not None)
    with open_output(args.model) as file:
        if file.isatty() and args.model.lower() != os.devnull:  # on Windows, nul is a terminal
            raise TaggerError("a model is not text for a terminal; give MODEL a file's name")
        job, corpus = read_job(args, options, file_options, console)
        refuse_untagged_text(args.model, job.corpus)
        training = train(job, score=not console.quiet)
        console.progress("writing the model")
        file.write(TrainedModel(training.model, corpus.layout).to_bytes())
    if not console.quiet:
        for line in [*describe_corpus(corpus), *describe_training(job, training)]:
            console.say(line)


def _refuse_corpus_as_model(path: str, options: FileOptions, has_dev: bool) -> None:
    """Refuse to overwrite a corpus that was passed as MODEL by mistake."""
    if lines := read_opening(path):  # an old model is not text, so it has no lines
        from ..formats.old_files import looks_like_corpus

        if looks_like_corpus(lines, options):
            cause = "this looks like tagged text, and would be overwritten"
            other = "give MODEL another name" if has_dev else "put a name for MODEL after it"
            remedy = f"delete it if it is an old model, or else {other}"
            raise TaggerError(f"{cause}; {remedy}", display_name(path))
