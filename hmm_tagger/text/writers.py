"""Write tagged text: in the format that was read, in another, or with scores."""

from __future__ import annotations

import re
from itertools import count
from typing import Iterable, Iterator, Sequence
from unicodedata import normalize

from ..errors import UsageError, format_option, make_warner, quote, warn
from ..formats.rows import (
    HASHES,
    get_cell,
    is_break,
    quote_cell,
    split_cells,
    split_raw_cells,
    split_tag,
    splits_at_spaces,
)
from ..formats.table_reader import list_row_places
from .layout import (
    CONFIDENCE,
    CONLLU,
    OUTPUT_CSV,
    PROSE_FORMATS,
    ROW_NUMBER,
    TREEBANK,
    WORDS,
    Column,
    FileOptions,
    Layout,
    TrainingConventions,
)
from .lines import PADDING
from .sentences import Sentence, is_blank

OUTPUT_FORMATS = ("slash", "vertical", "conllu", "csv")
SPARE_CONFIDENCE = "tagger_confidence"  # our column, in CSV that has its own `confidence`
CONFIDENCE_ITEM = r"Confidence=[01]\.\d{4}"  # as we write it in CoNLL-U. Any other is a person's
# A spreadsheet may save a confidence as 0,12 or 12.00% or 1.20E-01.
CONFIDENCE_CELL = r"[\d.,]*(\s?%|[Ee][-+]\d+)?"
N_BEST_HEADING = "%% scores"  # starts a sentence of n-best output
UNIVERSAL_TAGS = (
    "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()
)


BLANK_FIELDS = ["_"] * (len(CONLLU) - len(["id", "form", "misc"]))


def choose_output_layout(
    read: Layout,
    format: str | None,
    options: FileOptions,
    conventions: TrainingConventions,
    confidence: bool = False,
) -> Layout:
    """Return the layout to write in, given the one that was `read`."""
    format = format or ("slash" if read.format in (*PROSE_FORMATS, "penn") else read.format)
    fresh = {"slash": conventions.slash, "vertical": WORDS, "conllu": TREEBANK, "csv": OUTPUT_CSV}
    needs_header = confidence and format == "csv" and not read.header
    layout = read if format == read.format and not needs_header else fresh[format]
    if format == "slash":
        if read.has_inline_tags and options.separator:
            layout = layout._replace(separator=options.separator)
        if awkward := [tag for tag in conventions.tags if layout.separator in tag or " " in tag]:
            remedy = f"give {format_option('output_format', 'vertical')}"
            warn(f"the tag {quote(min(awkward))} will not read back from slash text; {remedy}")
    if format == "conllu":
        tags = options.tags or choose_conllu_columns(conventions, layout is read)
        layout = _add_missing_columns(layout, tags, ("misc",) if confidence else ())
        if spaced := [tag for tag in conventions.tags if " " in tag]:
            example = f"{quote(min(spaced))} is written as {quote(min(spaced).replace(' ', '_'))}"
            warn(f"CoNLL-U forbids a space in a tag, so {example}")
    _refuse_unfilled_columns(len(layout.tags), conventions)
    return layout


def needs_conversion(read: Layout, output: Layout) -> bool:
    """Return whether the output gets new lines, and does not keep those that were read."""
    return output.format != read.format or output == OUTPUT_CSV


def _refuse_unfilled_columns(columns: int, conventions: TrainingConventions) -> None:
    """Refuse columns that the tags do not fit. In the model's own, a missing part becomes _."""
    if columns <= 1 or columns == len(conventions.layout.tags):
        return
    if misfits := [tag for tag in conventions.tags if tag.count("+") + 1 != columns]:
        cause = f"the tag {quote(min(misfits))} does not fill {columns} columns"
        raise UsageError(f"{cause}; name one for each part with {format_option('tag_column')}")


def _add_missing_columns(
    layout: Layout, wanted: tuple[Column, ...], others: tuple[str, ...]
) -> Layout:
    """Return the layout with these columns of tags. CoNLL-U Plus may lack some, which are added."""
    added = [name for name in CONLLU if name in (*wanted, *others) and name not in layout.names]
    wider = FileOptions(tags=wanted).apply(layout._replace(names=(*layout.names, *added)))
    return wider._replace(added_columns=added)


def choose_conllu_columns(
    conventions: TrainingConventions, should_warn: bool
) -> tuple[Column, ...]:
    """Return the columns that the model was trained on, or else UPOS or XPOS to suit its tags."""
    trained = conventions.layout
    if trained.format == "conllu" or len(trained.tags) > 1:
        names = dict(enumerate(trained.names, 1))
        return tuple(names.get(column, column) for column in trained.tags)
    others = sorted(set(conventions.tags) - set(UNIVERSAL_TAGS))
    if others and should_warn:
        cause = f"the tags go in XPOS, as {quote(others[0])} is no universal tag"
        warn(f"{cause}; to choose, give {format_option('tag_column')}")
    return ("xpos" if others else "upos",)


def add_confidence_columns(
    sentences: Iterable[Sentence], layout: Layout
) -> tuple[Iterator[Sentence], Layout]:
    """Return CSV with columns for confidences and row numbers after all others, and its layout.

    A file that already has those columns keeps them as they are.
    """
    names = [*layout.names, *[""] * (max(layout.tags) - len(layout.names))]
    # We always write both columns, so a confidence with no row number is the user's own.
    is_taken = CONFIDENCE in names and (ROW_NUMBER not in names or SPARE_CONFIDENCE in names)
    wanted = SPARE_CONFIDENCE if is_taken else CONFIDENCE, ROW_NUMBER
    missing = [name for name in wanted if name not in names]
    numbers = count(1)

    def widen(line: str, cells: list[str]) -> str:
        row = split_raw_cells(line, layout.separator)
        row += [""] * (len(names) - len(row))
        row[len(names) : len(names)] = cells
        return layout.separator.join(row)

    def widen_sentence(sentence: Sentence) -> Sentence:
        lines = sentence.lines.copy()
        if 0 <= (place := layout.header - sentence.start) < len(lines):
            lines[place] = widen(lines[place], missing)
        for place in list_row_places(sentence, layout):
            cells = [str(next(numbers)) if name == ROW_NUMBER else "" for name in missing]
            lines[place] = widen(lines[place], cells)
        return sentence._replace(lines=lines)

    return map(widen_sentence, sentences), layout._replace(names=(*names, *missing))


def format_tagged(sentence: Sentence, tags: Sequence[str], layout: Layout) -> list[str]:
    """Return the lines of a sentence with its tags in them."""
    if layout.format != "slash":
        return _format_table(sentence, tags, layout)
    if not sentence.words and not is_blank("".join(sentence.lines)):
        return sentence.lines  # a line of markup passes through
    return [" ".join(map(layout.separator.join, zip(sentence.words, tags)))]


def format_confidences(
    sentence: Sentence, tags: list[str], confidences: list[float], layout: Layout
) -> list[str]:
    """Return the lines of a sentence with its tags and their confidences."""
    values = [f"{confidence:.4f}" for confidence in confidences]
    if layout.format == "vertical":
        return [*map("\t".join, zip(sentence.words, tags, values)), ""] if tags else []
    lines = _format_table(sentence, tags, layout)
    name = SPARE_CONFIDENCE if SPARE_CONFIDENCE in layout.names else CONFIDENCE
    column = layout.column(name if layout.format == "csv" else "misc")
    for place, value in zip(sentence.places, values):
        old = get_cell(split_cells(lines[place], layout), column)
        if layout.format == "conllu":
            value = f"Confidence={value}" if old in ("", "_") else f"{old}|Confidence={value}"
        elif not re.fullmatch(CONFIDENCE_CELL, old):
            continue  # a person has typed a note there
        lines[place] = _fill_cells(lines[place], [value], layout, [column])
    return lines


def _drop_confidence(line: str, layout: Layout) -> str:
    """Return a row of CoNLL-U without the confidence in MISC, which was that of its old tag."""
    column = layout.column("misc")
    items = get_cell(split_cells(line, layout), column).split("|")
    others = [item for item in items if not re.fullmatch(CONFIDENCE_ITEM, item)]
    if others == items:
        return line
    return _fill_cells(line, ["|".join(others) or "_"], layout, [column])


def format_n_best(words: list[str], paths: list[list[str]], scores: list[float]) -> list[str]:
    """Return a line of scores, and then a line for each word with its tag in each path."""
    head = "\t".join([N_BEST_HEADING, *map("{:.3f}".format, scores)])
    return [head, *map("\t".join, zip(words, *paths)), ""]


def _format_table(sentence: Sentence, tags: Sequence[str], layout: Layout) -> list[str]:
    """Fill in the tag's column if columns have names, or else put the tag after the word."""
    lines = sentence.lines.copy()
    if layout.format == "vertical" and is_break(lines[-1], layout._replace(markup=False)):
        lines[-1] = "" if is_blank(lines[-1]) else HASHES + layout.separator + HASHES
    place = layout.header - sentence.start
    if layout.added_columns and 0 <= place < len(lines):
        lines[place] = _widen_header(lines[place], layout)
    for place, tag in zip(sentence.places, tags):
        if layout.names:
            tag = tag.replace(" ", "_") if layout.format == "conllu" else tag
            parts = split_tag(tag, len(layout.tags))
            lines[place] = _fill_cells(lines[place], parts, layout, layout.tags)
            if (
                "Confidence=" in lines[place]
                and layout.format == "conllu"
                and "misc" in layout.names
            ):
                lines[place] = _drop_confidence(lines[place], layout)
        else:
            lines[place] = _insert_tag(lines[place], tag, layout)
    return lines


def _widen_header(header: str, layout: Layout) -> str:
    """Return the header with the names of the columns that are added."""
    if layout.format == "conllu":
        return " ".join([header.rstrip(), *map(str.upper, layout.added_columns)])
    return _fill_cells(header, list(layout.added_columns), layout, layout.tags)


def _fill_cells(line: str, parts: list[str], layout: Layout, columns: Sequence[int]) -> str:
    """Return the row with these columns filled. The other cells stay exactly as they were."""
    if layout.format == "csv":
        row = split_raw_cells(line, layout.separator)
        parts = [quote_cell(part, layout.separator) for part in parts]
    elif layout.format == "conllu":
        row = line.split("\t")
    else:
        is_spaced = "\t" not in line.strip(PADDING) and splits_at_spaces(layout)
        row = split_cells(line, layout) if is_spaced else line.split("\t")
    row += [""] * (max(columns) - len(row))
    for column, part in zip(columns, parts):
        row[column - 1] = part
    return layout.separator.join(row)


def _insert_tag(line: str, tag: str, layout: Layout) -> str:
    if layout.format == "csv":
        row = split_raw_cells(line, layout.separator)
        row.insert(layout.word, quote_cell(tag, layout.separator))
    else:
        row = [*split_cells(line, layout)[: layout.word], tag]
    return layout.separator.join(row)


def convert_sentences(
    sentences: Iterable[Sentence], read: Layout, layout: Layout, name: str
) -> Iterator[Sentence]:
    """Yield each sentence laid out in another format, ready for its tags.

    Blank lines are kept only where prose with a sentence on each line becomes slash text.
    """
    warn_at, number = make_warner(name), 0
    keeps_blanks = (read.format, layout.format) == ("sentences", "slash")
    for sentence in sentences:
        words = sentence.words
        if not (words or keeps_blanks):
            continue
        number += 1
        lines, places = [*words, ""], list(range(len(words)))
        if layout.format == "slash" and " " in "".join(words):
            warn_at("a space in a word is written as _ in slash text", sentence.start)
            words = [word.replace(" ", "_") for word in words]
        elif layout.format == "csv":
            lines = [f"{number},{quote_cell(word, ',')}" for word in words]
        elif layout.format == "conllu":
            lines = _format_conllu(sentence, number, read.format in PROSE_FORMATS)
            places = [i for i, line in enumerate(lines) if line.partition("\t")[0].isdecimal()]
        yield Sentence(
            sentence.start, lines, places, words, sentence.tags, [], given=sentence.given
        )


def _make_valid_form(word: str) -> str:
    """Return a word as CoNLL-U requires it: in NFC, with only single spaces inside it.

    >>> _make_valid_form("cafe\\u0301\\xa0") == "café"
    True
    """
    return " ".join(normalize("NFC", word).split()) or "_"


def _format_conllu(sentence: Sentence, number: int, is_prose: bool) -> list[str]:
    """Return a sentence's lines. For prose, its original text shows where the spaces were."""
    ranges = {x.start: x for x in sentence.ranges}
    written = sentence.lines[0] if is_prose else ""
    rows, pieces, i, offset = [], [], 0, 0
    while i < len(sentence.words):
        start, end, token = ranges.get(i) or (i, i + 1, sentence.words[i])
        offset += len(token)
        is_joined = offset < len(written) and written[offset] != " "
        offset += not is_joined
        pieces.append(_make_valid_form(token) + ("" if is_joined else " "))
        misc = "SpaceAfter=No" if is_joined else "_"
        if end > start + 1:
            rows.append(_format_conllu_row(f"{start + 1}-{end}", token, misc))
            misc = "_"
        rows += [_format_conllu_row(str(j + 1), sentence.words[j], misc) for j in range(start, end)]
        i = end
    comments = ["# newpar"] if sentence.opens_paragraph else []
    text = normalize("NFC", "".join(pieces).rstrip(" "))
    return [*comments, f"# sent_id = {number}", f"# text = {text}", *rows, ""]


def _format_conllu_row(identifier: str, word: str, misc: str) -> str:
    return "\t".join([identifier, _make_valid_form(word), *BLANK_FIELDS, misc])
