"""Tables that say what they are, with or without their tags: by a header, quotes or numbers."""

from __future__ import annotations

import re
from typing import Sequence

from .layout import TREEBANK, VERTICAL, FileOptions, Layout, TrainingConventions
from .rows import GROUP
from .sample import (
    SHAPE,
    WIDEST,
    Sample,
    data_of,
    is_aside,
    mostly,
    nearly_all,
    rows_of,
    usual_width,
)
from .sentences import split_tokens

FIELDS = 10  # of CoNLL-U
FEWEST_BLANK_FIELDS = 3  # where its tabs have become spaces
WIDEST_ROW = 5000  # characters
FEWEST_ROWS = 3  # of CSV with no header
QUOTED = r'"([^"]|"")*"'
NUMBERED = r'\s*"?\d+"?[,;]"?[^\d\s]'  # 1,The
SHAKTI = Layout("vertical", "\t", word=2, tags=(3,), groups=True)

WORD_NAMES = ("form", "word", "token", "wordform", "words", "tokens", "text")
TAG_NAMES = ("upos", "pos", "postag", "pos_tag", "cpostag", "xpos", "tag", "tags", "label")
SENTENCE_NAMES = r"sent(ence)?[\W_]*(id|idx|index|no|num|number|#)?|sid"
PLUS = r"\s*# *global\.columns"
DELIMITERS = ",;\t"


def is_conllu(line: str) -> bool:
    """Ten fields that start with an ID, even if tabs have become spaces; or CoNLL-U Plus.

    >>> is_conllu("1 The the DET DT _ 2 det _ _"), is_conllu("# global.columns = FORM UPOS")
    (True, True)
    """
    row = split_tokens(line[:WIDEST_ROW])
    if len(row) < FIELDS - 1 or not re.fullmatch(r"[-.]*\d[\d.-]*", row[0]):
        return bool(re.match(PLUS, line))
    is_spaced = len(row) == FIELDS and row.count("_") >= FEWEST_BLANK_FIELDS
    return is_spaced or line.rstrip().count("\t") == FIELDS - 1


def evident_table(
    sample: Sample, options: FileOptions, conventions: TrainingConventions | None
) -> Layout | None:
    for number, line in sample:
        if (sign := declared_delimiter(line)) and options.format in ("auto", "csv"):
            options = options._replace(format="csv", separator=options.separator or sign)
            layout = headed_table(sample, options, conventions) or csv_layout(sample, options)
            return layout._replace(preamble=max(layout.preamble, number))
        if split_tokens(line):
            break
    if headed := headed_table(sample, options, conventions):
        return headed
    data = data_of(sample)
    if options.format == "csv" or (options.format == "auto" and is_csv(data, options, conventions)):
        return csv_layout(sample, options)
    if has_groups(data):
        return SHAKTI
    has_rows = any("\t" in line for line in data) or (conventions and conventions.by_row)
    if options.format == "auto" and has_rows and is_quoted(data):
        return Layout("csv", "\t")
    return None


def csv_layout(sample: Sample, options: FileOptions) -> Layout:
    """With no header, the delimiter is the one that makes the most columns."""
    layouts = csv_layouts(options) or [VERTICAL]
    return max(layouts, key=lambda layout: usual_width(rows_of(sample, layout)))


def is_csv(
    lines: Sequence[str], options: FileOptions, conventions: TrainingConventions | None
) -> bool:
    """With no header, every line must have the delimiter, and hardly any a space.

    >>> is_csv(["The,DT", "dog,NN", "ran,VBD"], FileOptions(), None)
    True
    """
    signs = [x.separator for x in csv_layouts(options) if x.separator != "\t"]
    packed = [len(split_tokens(line)) == 1 for line in lines]
    if options.word or options.tags:
        return mostly(packed) and any(mostly(x in line for line in lines) for x in signs)
    if options.separator or len(lines) < FEWEST_ROWS or not nearly_all(packed):
        return False
    if (
        conventions
        and not conventions.by_row
        and not mostly(re.match(NUMBERED, line) for line in lines)
    ):
        return False
    return any(all(sign in line for line in lines) for sign in signs)


def is_quoted(lines: Sequence[str]) -> bool:
    r"""Tabs between cells that a spreadsheet has quoted. A word such as "so" is no proof.

    >>> is_quoted(['"The"\t"DT"']), is_quoted(["a\tDT", '"so"\tRB', "b\tNN"])
    (True, False)
    """
    rows = [[cell.strip() for cell in line.strip().split("\t")] for line in lines]
    opened = [cell for row in rows for cell in row if cell.startswith('"')]
    if not all(re.fullmatch(QUOTED, cell) for cell in opened):
        return False
    quotes = [[cell.startswith('"') for cell in row] for row in rows]
    has_whole_row = any(len(row) > 1 and all(row) for row in quotes)
    return has_whole_row or mostly(map(any, quotes))


def has_groups(lines: Sequence[str]) -> bool:
    r"""The Shakti Standard Format, whose rows are grouped into chunks.

    >>> has_groups(["1\t((\tNP", "1.1\tdogs\tNN", "\t))"])
    True
    """
    marks = [line for line in lines if re.match(GROUP, line)]
    return any("\t((\t" in line for line in marks) and any("))" in line for line in marks)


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


def csv_layouts(options: FileOptions) -> list[Layout]:
    signs = [options.separator] if options.separator else DELIMITERS
    return [Layout("csv", sign) for sign in signs if len(sign) == 1 and sign != '"']


def headed_table(
    sample: Sample, options: FileOptions, conventions: TrainingConventions | None
) -> Layout | None:
    for number, line in sample[:SHAPE]:
        if layout := None if is_aside(line) else header_in(line[:WIDEST], options, conventions):
            return layout._replace(header=number, preamble=number)
        if not is_preamble(line):
            break
    return None


def header_in(
    line: str, options: FileOptions, conventions: TrainingConventions | None
) -> Layout | None:
    """The layout in which the line names the most columns.

    >>> header_in("Sentence #;Word;POS", FileOptions(), None).names
    ('sentence #', 'word', 'pos')
    """
    layouts = {"vertical": [VERTICAL], "csv": csv_layouts(options)}
    found = []
    for layout in layouts.get(options.format, [VERTICAL, *layouts["csv"]]):
        for row in rows_of([(1, line)], layout._replace(names=[""])):
            is_spaced = layout is VERTICAL and len(row) > 1 and "\t" not in line.strip()
            names = tuple(name.lower() for name in row)
            layout = layout._replace(names=names, spaced=len(row) if is_spaced else 0)
            if conventions is None or options.format == "csv":
                is_header = names_columns(names, options)
            else:
                is_header = heads_words(line, row, layout, options, conventions)
            if is_header:
                found.append(layout)
    return max(found, key=lambda layout: len(layout.names), default=None)


def names_columns(names: Sequence[str], options: FileOptions) -> bool:
    """One name is no proof, since `word` may be a word, unless the user has said more.

    >>> names_columns(["word", "pos"], FileOptions()), names_columns(["word", "nn"], FileOptions())
    (True, False)
    """
    if len(names) == 1 and options.format != "csv":
        return False
    has_word = any(name in WORD_NAMES or name == options.word for name in names)
    is_told = options.format == "csv" or isinstance(options.word, str)
    has_other = any(is_heading(name) or name in options.tags for name in names)
    own_tags = set(options.tags) - {"upos", "xpos"}  # those two can be found with no header
    return (has_word and (has_other or is_told)) or not own_tags.isdisjoint(names)


def heads_words(
    line: str,
    row: Sequence[str],
    layout: Layout,
    options: FileOptions,
    conventions: TrainingConventions,
) -> bool:
    """With no tags, a header may have little but `word` left, and a sentence may look like one.

    Headers: `word,note`; and `id word`, or `word` alone, for a model that was trained under one.
    Sentences: `word , tag` and `the word tag`.
    """
    names, trained = layout.names, conventions.layout
    if len(names) == 1:
        return (
            conventions.by_row and trained.header > 0 and names[0] == trained.name([trained.word])
        )
    if layout.spaced:
        are_names = all(name in WORD_NAMES or is_heading(name) for name in names)
        is_likely = conventions.by_row or options.imply_table or options.format == "vertical"
        return are_names and is_likely and names_columns(names, options)
    if {",", ";"} & set(split_tokens(line)):
        return False
    is_table = trained.header > 0 if layout.separator == "\t" else " " not in line.strip()
    has_word = any(name in WORD_NAMES for name in names)
    is_data = any(value in conventions.tags or value[:1].isdecimal() for value in row)
    return names_columns(names, options) or (is_table and has_word and not is_data)
