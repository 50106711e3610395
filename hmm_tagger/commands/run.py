"""hmm-tagger run"""

from __future__ import annotations

import os
from argparse import SUPPRESS, ArgumentParser, Namespace
from functools import partial
from typing import Iterator

from ..arguments import one_of, whole
from ..errors import UsageError
from ..model.model import Model
from ..search import DECODERS, Search, batches, decode, search_options, spread
from ..text import output
from ..text.layout import Hints, Layout
from ..text.lines import display, one_standard_input, read_lines
from ..text.sentences import Sentence, limited
from ..text.untagged import read_untagged
from ..text.writing import identity, is_stream, refuse_overwriting, writing
from ..trained import Trained, load
from .console import Console
from .files import add_file_options, hints_of

USAGE = "TEST MODEL OUT"
EXAMPLE = "sents.test model_file sents.out"


def add_arguments(parser: ArgumentParser) -> None:
    for name in USAGE.split():
        parser.add_argument(name.lower(), metavar=name, help=SUPPRESS)
    add_file_options(parser)
    option = parser.add_argument_group("tagging").add_argument
    option("--output-format", metavar="NAME", help="slash, vertical or conllu (default: as TEST)")
    option("--decoder", metavar="NAME", help=", ".join(DECODERS) + " (default: the first)")
    option("--beam-size", metavar="K", type=int, help="states that the beam keeps (default 5)")
    option("--n-best", metavar="N", type=int, help="give the N best sequences, with scores")
    option("--confidence", action="store_true", help="give the probability of each tag")
    option("--jobs", metavar="N", type=int, help="tag in N processes")


def main(args: Namespace, console: Console) -> None:
    search = search_options(args.decoder, args.beam_size, args.n_best, args.confidence)
    hints, jobs = hints_of(args), whole("jobs", args.jobs, default=1, least=1)
    format = one_of("output_format", args.output_format, output.OUTPUT_FORMATS, "")
    if search.n_best or search.confidence:
        if format not in ("", "vertical"):
            raise UsageError(f"scores have no place in {format}; drop --output-format")
        format = "vertical"
    one_standard_input(args.test, args.model)
    refuse_overwriting(args.out, "OUT", {"TEST": args.test, "MODEL": args.model})
    trained = load(args.model)
    with writing(args.out) as out:
        layout, sentences = read(args.test, hints, format, trained)
        # Whoever writes to a pipe may be waiting for one sentence's tags before sending the next.
        jobs = 1 if is_typed(args.test) else jobs
        prompt = identity(args.test, 0) is None and jobs == 1
        parts = ([sentence] for sentence in sentences) if prompt else batches(sentences, size)
        stream, to_screen, done = is_stream(args.out), os.isatty(out.fileno()), 0
        for tokens, text in spread(partial(tag_batch, trained.model, search, layout), parts, jobs):
            out.write(text)
            if stream:
                out.flush()
            done += tokens
            if done % 10_000 < tokens and not to_screen:
                console.progress(f"tagged {done:,} tokens")


def is_typed(path: str) -> bool:
    return path in ("-", "/dev/stdin") and os.isatty(0)


def read(
    path: str, hints: Hints, format: str, trained: Trained
) -> tuple[Layout, Iterator[Sentence]]:
    """The layout to write in, and the sentences, on its lines."""
    habits = trained.habits()
    if hints.format == "prose":
        lines = read_lines(path, hints.encoding, prose=True)
        if is_typed(path):  # each line is a paragraph, and is answered at once
            lines = (line for number, text in lines for line in [(number, text), (number, "")])
        from ..text.prose import Tokenizer

        found, sentences = Layout("prose"), Tokenizer(trained.model).sentences(lines)
        sentences = limited(sentences, display(path))
    else:
        # A column of the output need not be one of the input.
        own = hints._replace(tags=()) if format == "conllu" else hints
        found, sentences = read_untagged(path, own, habits)
    layout = output.output_layout(found, format, hints, habits)
    if layout.format != found.format:
        sentences = output.converted(sentences, found, layout, display(path))
    return layout, sentences


def size(sentence: Sentence) -> int:
    return max(len(sentence.words), len(sentence.lines))


def tag_batch(
    model: Model, search: Search, layout: Layout, batch: list[Sentence]
) -> tuple[int, bytes]:
    """The number of tokens, and their output."""
    texts = [sentence.words for sentence in batch]
    lines = []
    for sentence, (paths, numbers) in zip(batch, decode(model, texts, search)):
        if not (search.n_best or search.confidence):
            lines += output.with_tags(sentence, paths[0], layout)
        elif sentence.words and search.confidence:
            lines += output.with_confidences(sentence.words, paths[0], numbers)
        elif sentence.words:
            lines += output.with_paths(sentence.words, paths, numbers)
    return sum(map(len, texts)), "\n".join([*lines, ""]).encode()
