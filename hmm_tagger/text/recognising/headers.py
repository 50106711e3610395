"""The line that names a table's columns, and what may stand above it."""

from __future__ import annotations

import re
from typing import Sequence

from ..layout import TREEBANK, VERTICAL, Habits, Hints, Layout
from ..sentences import tokens
from .sample import SHAPE, WIDEST, Sample, is_aside, rows_of

WORD_NAMES = ("form", "word", "token", "wordform", "words", "tokens", "text")
TAG_NAMES = ("upos", "pos", "postag", "pos_tag", "cpostag", "xpos", "tag", "tags", "label")
SENTENCE_NAMES = r"sent(ence)?[\W_]*(id|idx|index|no|num|number|#)?|sid"
PLUS = r"\s*# *global\.columns"
DELIMITERS = ",;\t"


def named(layout: Layout, names: Sequence[str]) -> int:
    """The column with the earliest of the names, or 0."""
    return next((layout.names.index(name) + 1 for name in names if name in layout.names), 0)


def is_heading(name: str) -> bool:
    return name in (*TAG_NAMES, "id", "lemma") or bool(re.fullmatch(SENTENCE_NAMES, name))


def treebank(sample: Sample) -> Layout:
    """CoNLL-U Plus names its own columns.

    >>> str(treebank([(1, "# global.columns = FORM UPOS")]))
    'CoNLL-U, with words in column form and tags in column upos'
    """
    layout = TREEBANK
    for number, line in sample:
        if re.match(PLUS, line):
            names = tuple(line.partition("=")[2].lower().split())
            layout = layout._replace(names=names, header=number)
        if layout.header or not (is_aside(line) or line.lstrip().startswith("#")):
            break
    word = named(layout, ["form"]) or 1
    tags = named(layout, TAG_NAMES) or word + 1
    return layout._replace(word=word, tags=(tags,), counter=named(layout, ["id"]))


def declared_delimiter(line: str) -> str:
    """Excel's way to say what parts the cells.

    >>> declared_delimiter("sep=;")
    ';'
    """
    found = re.fullmatch(r' *"?sep=([^\w" ])"?[,;\s]*', line)
    return found[1] if found else ""


def is_preamble(line: str) -> bool:
    """What an export puts above its header.

    >>> [is_preamble(x) for x in ("sep=,", '"#Exported, 3 May",,', ",,", "1,The")]
    [True, True, True, False]
    """
    is_comment = line.lstrip(' "').startswith("#")
    return is_comment or is_aside(line.strip(",; ")) or bool(declared_delimiter(line))


def csv_layouts(hints: Hints) -> list[Layout]:
    signs = [hints.separator] if hints.separator else DELIMITERS
    return [Layout("csv", sign) for sign in signs if len(sign) == 1 and sign != '"']


def headed_table(sample: Sample, hints: Hints, habits: Habits | None) -> Layout | None:
    for number, line in sample[:SHAPE]:
        if layout := None if is_aside(line) else header_in(line[:WIDEST], hints, habits):
            return layout._replace(header=number, preamble=number)
        if not is_preamble(line):
            break
    return None


def header_in(line: str, hints: Hints, habits: Habits | None) -> Layout | None:
    """The layout in which the line names the most columns.

    >>> header_in("Sentence #;Word;POS", Hints(), None).names
    ('sentence #', 'word', 'pos')
    """
    layouts = {"vertical": [VERTICAL], "csv": csv_layouts(hints)}
    found = []
    for layout in layouts.get(hints.format, [VERTICAL, *layouts["csv"]]):
        for row in rows_of([(1, line)], layout._replace(names=[""])):
            is_spaced = layout is VERTICAL and len(row) > 1 and "\t" not in line.strip()
            names = tuple(name.lower() for name in row)
            layout = layout._replace(names=names, spaced=len(row) if is_spaced else 0)
            if habits is None or hints.format == "csv":
                is_header = names_columns(names, hints)
            else:
                is_header = heads_words(line, row, layout, hints, habits)
            if is_header:
                found.append(layout)
    return max(found, key=lambda layout: len(layout.names), default=None)


def names_columns(names: Sequence[str], hints: Hints) -> bool:
    """One name is no proof, since `word` may be a word, unless the user has said more.

    >>> names_columns(["word", "pos"], Hints()), names_columns(["word", "nn"], Hints())
    (True, False)
    """
    if len(names) == 1 and hints.format != "csv":
        return False
    has_word = any(name in WORD_NAMES or name == hints.word for name in names)
    is_told = hints.format == "csv" or isinstance(hints.word, str)
    has_other = any(is_heading(name) or name in hints.tags for name in names)
    own_tags = set(hints.tags) - {"upos", "xpos"}  # those two can be found with no header
    return (has_word and (has_other or is_told)) or not own_tags.isdisjoint(names)


def heads_words(
    line: str, row: Sequence[str], layout: Layout, hints: Hints, habits: Habits
) -> bool:
    """With no tags, a header may have little but `word` left, and a sentence may look like one.

    Headers: `word,note`; and `id word`, or `word` alone, for a model that was trained under one.
    Sentences: `word , tag` and `the word tag`.
    """
    names, trained = layout.names, habits.layout
    if len(names) == 1:
        return habits.by_row and trained.header > 0 and names[0] == trained.name([trained.word])
    if layout.spaced:
        are_names = all(name in WORD_NAMES or is_heading(name) for name in names)
        is_likely = habits.by_row or hints.imply_table or hints.format == "vertical"
        return are_names and is_likely and names_columns(names, hints)
    if {",", ";"} & set(tokens(line)):
        return False
    is_table = trained.header > 0 if layout.separator == "\t" else " " not in line.strip()
    has_word = any(name in WORD_NAMES for name in names)
    is_data = any(value in habits.tags or value[:1].isdecimal() for value in row)
    return names_columns(names, hints) or (is_table and has_word and not is_data)
