"""hmm-tagger run"""

from __future__ import annotations

import os
from argparse import SUPPRESS, ArgumentParser, Namespace
from functools import partial

from ..arguments import whole
from ..errors import quote, warn
from ..search import DECODERS, Result, Search, batches, search_options
from ..tagger import Tagger, spread
from ..text.formats import FORMATS, SCORES, Layout, Sentence
from ..text.hints import file_hints
from ..text.lines import one_standard_input
from ..text.untagged import read_untagged
from ..text.writing import identity, is_stream, refuse_overwriting, writing
from .console import Console

USAGE = "TEST MODEL OUT"
EXAMPLE = "sents.test model_file sents.out"


def add_arguments(parser: ArgumentParser) -> None:
    for name in USAGE.split():
        parser.add_argument(name.lower(), metavar=name, help=SUPPRESS)
    option = parser.add_argument_group("decoding").add_argument
    option("--decoder", metavar="NAME", help=", ".join(DECODERS) + " (default: the first)")
    option("--beam-size", metavar="K", type=int, help="states that the beam keeps (default 5)")
    option("--n-best", metavar="N", type=int, help="give the N best sequences, with scores")
    option("--confidence", action="store_true", help="give the probability of each tag")
    option("--jobs", metavar="N", type=int, help="tag in N processes")


def main(args: Namespace, console: Console) -> None:
    search = search_options(args.decoder, args.beam_size, args.n_best, args.confidence)
    hints = file_hints(args.format, args.separator, args.tag_column, args.encoding)
    jobs = whole("jobs", args.jobs, default=1, least=1)
    one_standard_input(args.test, args.model)
    refuse_overwriting(args.out, "OUT", {"TEST": args.test, "MODEL": args.model})
    tagger = Tagger.load(args.model)
    tags = tagger._model.tags
    with writing(args.out) as out:
        layout, sentences = read_untagged(args.test, hints, tagger._layout, set(tags))
        if layout.format == "slash":
            for tag in [tag for tag in tags if layout.separator in tag or " " in tag][:1]:
                warn(f"the tag {quote(tag)} will not read back; give --separator or --format")
        # Whoever writes to a pipe may be waiting for one sentence's tags before sending the next.
        prompt = identity(args.test, 0) is None and jobs == 1
        parts = ([sentence] for sentence in sentences) if prompt else batches(sentences, size)
        stream, to_screen, done = is_stream(args.out), os.isatty(out.fileno()), 0
        for tokens, text in spread(partial(tag_batch, tagger, search, layout), parts, jobs):
            out.write(text)
            if stream:
                out.flush()
            done += tokens
            if done % 10_000 < tokens and not to_screen:
                console.progress(f"tagged {done:,} tokens")


def size(sentence: Sentence) -> int:
    return max(len(sentence.words), len(sentence.lines))


def tag_batch(
    tagger: Tagger, search: Search, layout: Layout, batch: list[Sentence]
) -> tuple[int, bytes]:
    """The number of tokens, and their output."""
    texts = [sentence.words for sentence in batch]
    lines = []
    for sentence, result in zip(batch, tagger._decode(search, texts)):
        if not (search.n_best or search.confidence):
            lines += FORMATS[layout.format].write(sentence, result.paths[0], layout)
        elif sentence.words:
            lines += scored(sentence.words, result, search)
    return sum(map(len, texts)), "\n".join([*lines, ""]).encode()


def scored(words: list[str], result: Result, search: Search) -> list[str]:
    """Scores have no place in the input's format, so they come as vertical text."""
    if search.confidence:
        return [*map("{}\t{}\t{:.4f}".format, words, result.paths[0], result.numbers), ""]
    scores = "\t".join([SCORES, *map("{:.3f}".format, result.numbers)])
    return [scores, *map("\t".join, zip(words, *result.paths)), ""]
