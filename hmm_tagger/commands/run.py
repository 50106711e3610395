"""hmm-tagger run"""

from __future__ import annotations

import os
from argparse import SUPPRESS, ArgumentParser, Namespace
from functools import partial

from ..corpus.formats import FORMATS, SCORES, Layout, Sentence
from ..corpus.hints import file_hints
from ..corpus.lines import one_standard_input
from ..corpus.untagged import read_untagged
from ..corpus.writing import is_stream, refuse_overwriting, writing
from ..decoding.search import DECODERS, Search, search_options
from ..errors import quote, warn
from ..tagger import Tagger, spread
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
    one_standard_input(args.test, args.model)
    refuse_overwriting(args.out, "OUT", {"TEST": args.test, "MODEL": args.model})
    tagger = Tagger.load(args.model)
    tags = tagger._model.tags
    with writing(args.out) as out:
        layout, sentences = read_untagged(args.test, hints, tagger._layout, set(tags))
        if clash := [
            tag
            for tag in tags
            if layout.format == "slash" and len({layout.separator, " "} & {*tag})
        ]:
            warn(f"the tag {quote(clash[0])} will not read back; give --separator or --format")
        stream, to_screen = is_stream(args.out), os.isatty(out.fileno())
        texts = spread(partial(tagged, tagger, search, layout), sentences, size, args.jobs)
        for count, text in enumerate(texts, 1):
            out.write(text)
            if stream:  # whoever reads may be waiting for this sentence before sending the next
                out.flush()
            if count % 500 == 0 and not to_screen:
                console.progress(f"tagged {count:,} sentences")


def size(sentence: Sentence) -> int:
    return len(sentence.words) + len(sentence.lines)


def tagged(tagger: Tagger, search: Search, layout: Layout, sentence: Sentence) -> bytes:
    """The sentence's output. Scores have no place in the input's format, so they come in columns."""
    paths, numbers = tagger._decode(search, sentence.words)
    if not (search.n_best or search.confidence):
        lines = FORMATS[layout.format].write(sentence, paths[0], layout)
    elif not sentence.words:
        lines = []
    elif search.confidence:
        lines = [*map("{}\t{}\t{:.4f}".format, sentence.words, paths[0], numbers), ""]
    else:
        scores = "\t".join([SCORES, *map("{:.3f}".format, numbers)])
        lines = [scores, *map("\t".join, zip(sentence.words, *paths)), ""]
    return "\n".join([*lines, ""]).encode()
