"""Tags back into text: in the format that came in, in another, or with scores."""

from __future__ import annotations

from typing import Iterable, Iterator, Sequence

from ..errors import UsageError, option, quote, warn, warn_once
from .layout import Habits, Hints, Layout
from .recognition import TREEBANK
from .sentences import Sentence, write_slash
from .table import parts_of, write_table
from .untagged import WORDS

OUTPUT_FORMATS = ("slash", "vertical", "conllu")
SCORES = "%% scores"  # starts a sentence of n-best output
UNIVERSAL = "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()


def output_layout(read: Layout, format: str | None, hints: Hints, habits: Habits) -> Layout:
    """The layout to write in, given the one that was `read`."""
    format = format or ("slash" if read.format in ("prose", "penn") else read.format)
    fresh = {"slash": habits.slash, "vertical": WORDS, "conllu": TREEBANK}
    layout = read if format == read.format else fresh[format]
    if format == "slash":
        if read.joined and hints.separator:
            layout = layout._replace(separator=hints.separator)
        for tag in [tag for tag in habits.tags if layout.separator in tag or " " in tag][:1]:
            remedy = f"give {option('output_format', 'vertical')}"
            warn(f"the tag {quote(tag)} will not read back from slash text; {remedy}")
    if format == "conllu":
        layout = Hints(tags=hints.tags or conllu_columns(habits, layout is read)).applied(layout)
    for tag in habits.tags if len(layout.tags) > 1 else ():
        if len(parts_of(tag, len(layout.tags))) != len(layout.tags):
            cause = f"the tag {quote(tag)} does not fill {len(layout.tags)} columns"
            raise UsageError(f"{cause}; change {option('tag_column')}")
    return layout


def conllu_columns(habits: Habits, say: bool) -> tuple[int | str, ...]:
    """Those that the model was trained on; or else UPOS, if its tags are the universal ones."""
    trained = habits.layout
    if trained.format == "conllu" or len(trained.tags) > 1:
        return tuple(trained.names[c - 1] if c <= len(trained.names) else c for c in trained.tags)
    others = sorted(set(habits.tags) - set(UNIVERSAL))
    if others and say:
        cause = f"the tags go in XPOS, as {quote(others[0])} is no universal tag"
        warn(f"{cause}; to choose, give {option('tag_column')}")
    return ("xpos" if others else "upos",)


def converted(
    sentences: Iterable[Sentence], read: Layout, layout: Layout, name: str
) -> Iterator[Sentence]:
    """The words, on the lines of another format."""
    say = warn_once(name)
    for number, sentence in enumerate((x for x in sentences if x.words), 1):
        words, lines = sentence.words, [*sentence.words, ""]
        if layout.format == "slash" and " " in "".join(words):
            say("a space in a word is written as _ in slash text", sentence.start)
            words = [word.replace(" ", "_") for word in words]
        if layout.format == "conllu":
            text = sentence.lines[0] if read.format == "prose" else " ".join(words)
            lines = [f"# sent_id = {number}", f"# text = {text}", *conllu_rows(words, text), ""]
        places = range(len(lines) - 1 - len(words), len(lines) - 1)
        yield Sentence(sentence.start, lines, list(places), words, [], [])


def conllu_rows(words: Sequence[str], text: str) -> Iterator[str]:
    end = 0
    for i, word in enumerate(words, 1):
        end = text.index(word, end) + len(word)
        misc = "SpaceAfter=No" if text[end : end + 1].strip(" ") else "_"
        yield "\t".join([str(i), word, *"_" * 7, misc])


def with_tags(sentence: Sentence, tags: Sequence[str], layout: Layout) -> list[str]:
    return (write_slash if layout.format == "slash" else write_table)(sentence, tags, layout)


def with_confidences(words: list[str], tags: list[str], confidences: list[float]) -> list[str]:
    return [*map("{}\t{}\t{:.4f}".format, words, tags, confidences), ""]


def with_paths(words: list[str], paths: list[list[str]], scores: list[float]) -> list[str]:
    head = "\t".join([SCORES, *map("{:.3f}".format, scores)])
    return [head, *map("\t".join, zip(words, *paths)), ""]
