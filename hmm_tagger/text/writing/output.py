"""Tags back into text: in the format that came in, in another, or with scores."""

from __future__ import annotations

from typing import Sequence

from ...errors import UsageError, option, quote, warn
from ..decoding import BOM
from ..layout import CONLLU, PROSE_FORMATS, TREEBANK, WORDS, Column, Habits, Hints, Layout
from ..rows import parts_of
from ..sentences import Sentence
from .tags import write_slash, write_table

OUTPUT_FORMATS = ("slash", "vertical", "conllu", "csv")
SHEET = Layout("csv", ",", word=2, tags=(3,), names=("sentence", "word", "tag"), sentence=1)
SCORES = "%% scores"  # starts a sentence of n-best output
UNIVERSAL = "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()


def output_layout(read: Layout, format: str | None, hints: Hints, habits: Habits) -> Layout:
    """The layout to write in, given the one that was `read`."""
    format = format or ("slash" if read.format in (*PROSE_FORMATS, "penn") else read.format)
    fresh = {"slash": habits.slash, "vertical": WORDS, "conllu": TREEBANK, "csv": SHEET}
    layout = read if format == read.format else fresh[format]
    if format == "slash":
        if read.joined and hints.separator:
            layout = layout._replace(separator=hints.separator)
        if awkward := [tag for tag in habits.tags if layout.separator in tag or " " in tag]:
            remedy = f"give {option('output_format', 'vertical')}"
            warn(f"the tag {quote(min(awkward))} will not read back from slash text; {remedy}")
    if format == "conllu":
        layout = with_columns(layout, hints.tags or conllu_columns(habits, layout is read))
        if spaced := [tag for tag in habits.tags if " " in tag]:
            example = f"{quote(min(spaced))} is written as {quote(min(spaced).replace(' ', '_'))}"
            warn(f"CoNLL-U forbids a space in a tag, so {example}")
    for tag in habits.tags if len(layout.tags) > 1 else ():
        if len(parts_of(tag, len(layout.tags))) != len(layout.tags):
            cause = f"the tag {quote(tag)} does not fill {len(layout.tags)} columns"
            raise UsageError(f"{cause}; change {option('tag_column')}")
    return layout


def with_columns(layout: Layout, wanted: tuple[Column, ...]) -> Layout:
    """CoNLL-U Plus may lack a standard column, which is then added."""
    added = [name for name in CONLLU if name in wanted and name not in layout.names]
    wider = Hints(tags=wanted).applied(layout._replace(names=(*layout.names, *added)))
    return wider._replace(added=added)


def conllu_columns(habits: Habits, say: bool) -> tuple[Column, ...]:
    """Those that the model was trained on; or else UPOS, if its tags are the universal ones."""
    trained = habits.layout
    if trained.format == "conllu" or len(trained.tags) > 1:
        names = dict(enumerate(trained.names, 1))
        return tuple(names.get(column, column) for column in trained.tags)
    others = sorted(set(habits.tags) - set(UNIVERSAL))
    if others and say:
        cause = f"the tags go in XPOS, as {quote(others[0])} is no universal tag"
        warn(f"{cause}; to choose, give {option('tag_column')}")
    return ("xpos" if others else "upos",)


def opening(read: Layout, layout: Layout, format: str) -> str:
    """What comes before the first sentence. Without the mark, Excel would misread accents."""
    if format != "csv":
        return ""
    return BOM if read.format == "csv" else BOM + ",".join(layout.names) + "\n"


def with_tags(sentence: Sentence, tags: Sequence[str], layout: Layout) -> list[str]:
    return (write_slash if layout.format == "slash" else write_table)(sentence, tags, layout)


def with_confidences(words: list[str], tags: list[str], confidences: list[float]) -> list[str]:
    return [*map("{}\t{}\t{:.4f}".format, words, tags, confidences), ""]


def with_paths(words: list[str], paths: list[list[str]], scores: list[float]) -> list[str]:
    head = "\t".join([SCORES, *map("{:.3f}".format, scores)])
    return [head, *map("\t".join, zip(words, *paths)), ""]
