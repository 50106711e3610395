"""hmm-tagger build"""

from __future__ import annotations

from argparse import SUPPRESS, ArgumentParser, Namespace

from ..errors import TaggerError
from ..methods.smoothers import SMOOTHERS
from ..methods.strategies import STRATEGIES
from ..tagger import Tagger
from ..text.hints import Hints, file_hints
from ..text.lines import display, one_standard_input
from ..text.tagged import is_tagged_corpus, read_corpus
from ..text.writing import is_stream, refuse_overwriting, writing
from ..training.inputs import Job, prepare
from ..training.options import build_options
from ..training.train import Trained, train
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
    option("--k", metavar="K", type=float, help="fix the k of add-k, instead of tuning it")
    option(
        "--sparse",
        action="store_const",
        const=True,
        help="try only observed transitions (textbook)",
    )
    option("--no-sparse", action="store_const", const=False, dest="sparse", help="try them all")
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
    build_options(vars(args))
    one_standard_input(args.train, getattr(args, "dev", None), args.dictionary, args.raw)
    return file_hints(args.format, args.separator, args.tag_column, args.encoding)


def read_job(args: Namespace, hints: Hints, console: Console) -> Job:
    console.progress("reading")
    job = prepare(read_corpus(args.train, hints), vars(args), hints.encoding)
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
        trained = train(
            job, None if args.dev is None else read_corpus(args.dev, hints), not console.quiet
        )
        file.write(Tagger(trained.model, job.layout)._encoded())
    if not console.quiet:
        summarise(job, trained, args.dev is None, console)


def summarise(job: Job, trained: Trained, held_out: bool, console: Console) -> None:
    model, dev, options = trained.model, trained.dev, job.options
    tuned, tokens = model.settings, sum(map(len, job.corpus))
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
        chosen = (f"{name} {shown(levels[0][0])}" for name, levels in tuned.parameters.items())
        console.say(f"{parameter}: {', '.join(chosen)}")
    if trained.iterations:
        scores = " ".join(f"{score:.2%}" for score in trained.iterations)
        console.say(
            f"Baum-Welch, at the start and after each iteration (the best is kept): {scores}"
        )
    if not dev:
        console.say("no development sentences, so the settings are the defaults")
        return
    source = ", held out from TRAIN" if held_out else ""
    scored, tokens = (sum(map(len, part)) for part in (trained.scored, dev))
    size = f"{tokens:,}" if scored == tokens else f"{scored:,} of its {tokens:,}"
    console.say(f"development accuracy {trained.accuracy:.2%} on {size} tokens{source}")


def shown(value: float | list[float]) -> str:
    return "/".join(map(shown, value)) if isinstance(value, list) else f"{value:.3g}"
