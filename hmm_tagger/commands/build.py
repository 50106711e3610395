"""hmm-tagger build"""

from __future__ import annotations

from argparse import SUPPRESS, ArgumentParser, Namespace

from .. import storage
from ..corpus.hints import Hints, file_hints
from ..corpus.lines import display, one_standard_input
from ..corpus.tagged import is_tagged_corpus, read_corpus
from ..corpus.writing import is_stream, refuse_overwriting, writing
from ..errors import TaggerError
from ..evaluation.metrics import accuracy
from ..options import BUILD_OPTIONS, build_options
from ..smoothing.rules import SMOOTHERS
from ..training.inputs import Job, prepare
from ..training.train import Trained, train
from ..unknown.strategies import STRATEGIES
from .console import Console

USAGE = "TRAIN [DEV] MODEL"
EXAMPLE = "sents.train sents.devt model_file"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("train", metavar="TRAIN", help=SUPPRESS)
    parser.add_argument("dev", metavar="DEV", nargs="?", help=SUPPRESS)
    parser.add_argument("model", metavar="MODEL", help=SUPPRESS)
    add_model_options(parser)


def add_model_options(parser: ArgumentParser) -> None:
    option = parser.add_argument_group(
        "the model (the first name in a list is the default)"
    ).add_argument
    option("--textbook", action="store_true", help="a plain bigram HMM with Kneser-Ney smoothing")
    option("--order", metavar="N", type=int, help="tag n-gram length, 1 to 4 (3; textbook 2)")
    option("--smoothing", metavar="NAME", help=", ".join(SMOOTHERS))
    option(
        "--discount", metavar="D", type=float, help="fix the discount, 0 to 1, instead of tuning it"
    )
    option("--unknown", metavar="NAME", help=", ".join(STRATEGIES))
    option(
        "--rare", metavar="N", type=int, help="words seen at most N times stand in for unknown ones"
    )
    option = parser.add_argument_group("more evidence").add_argument
    option("--dictionary", metavar="FILE", help="a word, then its possible tags, on each line")
    option("--raw", metavar="FILE", help="untagged text for Baum-Welch")
    option("--iterations", metavar="N", type=int, help="of Baum-Welch, at most (default 10)")


def check_options(args: Namespace) -> Hints:
    """Find bad usage before any file is touched."""
    build_options(**{name: getattr(args, name) for name in BUILD_OPTIONS})
    one_standard_input(args.train, getattr(args, "dev", None), args.dictionary, args.raw)
    return file_hints(args.format, args.separator, args.tag_column, args.encoding)


def read_job(args: Namespace, hints: Hints, console: Console) -> Job:
    console.progress("reading")
    options = {name: getattr(args, name) for name in BUILD_OPTIONS}
    job = prepare(read_corpus(args.train, hints), options, hints.encoding)
    return job._replace(name=display(args.train), report=console.progress)


def main(args: Namespace, console: Console) -> None:
    hints = check_options(args)
    files = [args.train, args.dev, args.dictionary, args.raw]
    refuse_overwriting(
        args.model, "MODEL", dict(zip(["TRAIN", "DEV", "--dictionary", "--raw"], files))
    )
    if not is_stream(args.model) and is_tagged_corpus(args.model, hints):
        cause = "this is tagged text, and would be overwritten; put a name for MODEL after it"
        raise TaggerError(cause, args.model)
    with writing(args.model) as file:
        job = read_job(args, hints, console)
        trained = train(job, None if args.dev is None else read_corpus(args.dev, hints))
        file.write(storage.encode(trained.model, job.layout))
    if not console.quiet:
        summarise(job, trained, console)


def summarise(job: Job, trained: Trained, console: Console) -> None:
    model, dev, options = trained.model, trained.dev, job.options
    tuned, tokens = model.tuned, sum(map(len, job.corpus))
    console.say(
        f"trained on {len(job.corpus):,} sentences, {tokens:,} tokens: "
        f"{tuned.sizes['word'] - 1:,} word forms, {len(model.tags):,} tags"
    )
    console.say(
        f"{'textbook' if options.textbook else 'default'} model: order {options.order}, "
        f"smoothing {options.smoothing}, unknown words {options.unknown}, "
        f"sparse transitions {'on' if tuned.sparse else 'off'}"
    )
    parameter = SMOOTHERS[options.smoothing].parameter
    if parameter:
        chosen = (f"{name} {levels[0][0]:.3g}" for name, levels in tuned.parameters.items())
        console.say(f"{parameter}: {', '.join(chosen)}")
    if trained.iterations:
        scores = " ".join(f"{score:.2%}" for score in trained.iterations)
        console.say(
            f"Baum-Welch, at the start and after each iteration (the best is kept): {scores}"
        )
    if not dev:
        console.say("no development sentences, so the settings are the defaults")
        return
    console.progress("tagging the development sentences")
    source = "" if trained.tuned_model is model else ", held out from TRAIN"
    score = accuracy(trained.tuned_model, dev)
    console.say(f"development accuracy {score:.2%} on {sum(map(len, dev)):,} tokens{source}")
