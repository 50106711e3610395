"""The one recogniser, for TRAIN and TEST alike. Only their last resorts differ."""

from __future__ import annotations

import re
from typing import Callable, Sequence

from ..errors import TaggerError, quote
from .detect_columns import (
    holds_tags,
    inner_stops,
    title_in,
    with_marks,
    with_tags_to_read,
    with_tags_to_write,
    with_word,
)
from .detect_tables import evident_table, is_conllu, treebank
from .layout import TREES, VERTICAL, WORDS, FileOptions, Layout, TrainingConventions
from .readers import BRACKETS, LEAF, NOTICE, ROOT, RULE
from .rows import HASHES, get_cell
from .sample import (
    LONG_FILE,
    MOST,
    SHAPE,
    WIDEST,
    Rows,
    Sample,
    data_of,
    mostly,
    nearly_all,
    rows_of,
    usual_width,
)
from .sentences import is_blank, is_joined_line, is_markup, split_tokens

MOST_WIDTHS = 3  # different ones, in a table with optional columns
LAST_TAG_COLUMN = 5

FEWEST_WORDS = 3
ATTRIBUTE = r"^<[^>\n]*="
CLOSED_ELEMENT = (
    r"^<(\w+)>\n(<.+\n)*.\n(.*\n)*?</\1>"  # where each line of text is cut to one character
)

CONVERT = "docs/other-forms.md has a few lines of Python that feed it to Tagger.train"
JSON = r'\s*(\[\s*)*(\{\s*"[^"]*"\s*:|\[\s*"[^"]*"\s*,)'
LIST = r"""\[[\[(]*["']+[^]]*["'] *,? *["']"""
ELEMENT = r"""<[\w:.-]+ [^<>]*=["'][^<>]*>|<([\w:.-]+)>[^<>\s]*</\1>|<w \w+>"""
TAGGED_ELEMENT = r"\s*\S*>[/_\t]"
LEMMA_LEAF = r"\(\s*[^\s()]+(\s+[^\s()]+){2,3}\s*\)"
TAG_IN_BRACKETS = r".+(<[^<>]+>|\[[^][]+\]|\([^()]+\)|\{[^{}]+\})"


def recognise(
    sample: Sample, options: FileOptions, conventions: TrainingConventions | None = None
) -> Layout | None:
    """Text that is to be tagged comes with a model's `conventions`. Other text must look tagged."""
    wanted, tagged = options.format, conventions is None
    if tagged and is_slash_text(sample, options):
        return joined_layout(sample, wanted, "/")._replace(markup=True)
    head = sample[:SHAPE] if tagged else sample  # which is then no longer than it need be
    is_treebank = wanted == "auto" and any(is_conllu(line) for _, line in head)
    if is_treebank or wanted == "conllu":
        return treebank(sample)._replace(tagged=tagged)

    markup = conventions is None or has_markup(sample, conventions.knows)
    table = None if wanted in ("slash", "penn") else evident_table(sample, options, conventions)
    if table:
        layout = table
    elif conventions is None or wanted == "penn":
        found = tagged_layout(sample, options)
        if found is None:
            return None
        layout = found
    elif wanted == "slash":
        layout = conventions.slash
    else:
        layout = untagged_layout(sample, options, conventions, markup)
    layout = layout._replace(markup=markup, tagged=tagged)
    if layout.joined or not (table or tagged or layout.names):
        return layout

    rows = rows_of(sample, layout)
    if not layout.groups:
        layout = with_word(sample, layout)
    if conventions:
        return with_tags_to_write(rows, layout, conventions)
    return with_tags_to_read(rows, layout, options)


def settled(
    sample: Sample,
    layout: Layout,
    options: FileOptions,
    conventions: TrainingConventions | None = None,
) -> Layout:
    """With the user's columns, and all that follows from them."""
    return with_marks(sample, options.apply(layout), conventions)


def refuse_title(
    sample: Sample, layout: Layout, conventions: TrainingConventions | None, name: str
) -> None:
    if title := title_in(sample, layout, conventions):
        number, line = title
        raise TaggerError(f"{quote(line)} looks like a title, not data; remove it", name, number)


def is_slash_text(sample: Sample, options: FileOptions) -> bool:
    """Return whether every token is word/TAG. Such text is never taken for another format."""
    if options.format != "auto" or options.imply_table or options.separator not in (None, "/"):
        return False
    lines = [line for _, line in sample if not (is_blank(line) or is_markup(line))]
    return bool(lines) and all(is_joined_line(line, "/") for line in lines)


def joined_layout(sample: Sample, wanted: str, separator: str) -> Layout:
    """Return the layout of word/TAG text, which has a sentence or a token on each line."""
    lines = [line[:WIDEST] for _, line in sample if not is_markup(line)]
    by_row = wanted == "vertical" or (wanted == "auto" and is_token_a_line(lines, separator))
    return Layout("vertical" if by_row else "slash", separator)


def tagged_layout(sample: Sample, options: FileOptions) -> Layout | None:
    """None if it does not look tagged."""
    data, wanted = data_of(sample), options.format
    if wanted in ("auto", "penn") and has_trees(data):
        return TREES
    separator = options.separator or usual_separator(data)
    is_joined = separator != "\t" and share_joined(data, separator) > MOST
    if wanted == "penn" or (wanted == "auto" and is_joined and has_chunks(data, separator)):
        return Layout("penn", separator)
    has_tabs = mostly("\t" in line.strip() for line in data)
    if wanted == "auto" and options.imply_table and (has_tabs or not is_joined):
        return VERTICAL
    if wanted == "slash" or is_joined:
        return joined_layout(sample, wanted, separator)
    return VERTICAL if wanted == "vertical" or has_columns(sample, has_tabs) else None


def has_trees(lines: Sequence[str]) -> bool:
    """
    >>> has_trees(["( (S (NP (DT The)"])
    True
    """
    text = " ".join(line for line in lines if not line.lstrip().startswith((NOTICE, "#"))).lstrip()
    return bool(re.match(ROOT, text) and re.search(LEAF, text))


def has_chunks(lines: Sequence[str], separator: str) -> bool:
    """Return whether some line has the brackets or the rules of Penn tagged text.

    >>> has_chunks(["[ The/DT dog/NN ]"], "/"), has_chunks(["=====/SYM"], "/")
    (True, False)
    """
    odd = [line for line in lines if not is_joined_line(line, separator)]
    return any(
        line.lstrip().startswith(RULE) or BRACKETS.issubset(split_tokens(line)) for line in odd
    )


def usual_separator(lines: Sequence[str]) -> str:
    """
    >>> usual_separator(["The_DT 3/4_CD"]), usual_separator(["dogs/N_NN"])
    ('_', '/')
    """
    slashes = share_joined(lines, "/")
    return "_" if slashes <= MOST and share_joined(lines, "_") > slashes else "/"


def share_joined(lines: Sequence[str], separator: str) -> float:
    """The share of tokens that could be a word and a tag with the separator between them."""
    found = [token for line in lines for token in split_tokens(line[:WIDEST])]
    found = [token for token in found if token not in BRACKETS and token.strip("=")]
    joined = sum(separator in token[1:-1] for token in found)
    return joined / max(len(found), 1)


def is_token_a_line(lines: Sequence[str], separator: str) -> bool:
    """One word/TAG a line, with ###/###, blank lines or final punctuation between sentences.

    >>> is_token_a_line(["###/###", "The/DT", "dog/NN"], "/")
    True
    """
    longer = [line for line in lines if len(split_tokens(line)) > 1]
    lines = lines[:SHAPE]
    sizes = [len(split_tokens(line)) for line in lines]
    if not nearly_all(size == 1 for size in sizes if size):
        return False
    if any(line.strip() == HASHES + separator + HASHES for line in lines):
        return True
    if any(is_joined_line(line, separator) for line in longer):
        return False  # that line is a sentence, so the others are too
    singles, blanks = sizes.count(1), sizes.count(0)
    words = [line.strip().rpartition(separator)[0] for line in lines]
    return singles > max(LONG_FILE, 2 * blanks) and (blanks > 0 or inner_stops(words) > 1)


def has_columns(sample: Sample, has_tabs: bool) -> bool:
    """Whether most lines have the same columns, and it is not just prose of even length.

    >>> has_columns([(1, "The DT"), (2, "dog NN")], has_tabs=False)
    True
    >>> has_columns([(1, "The dog"), (2, "A cat")], has_tabs=False)
    False
    """
    rows = rows_of(sample, VERTICAL._replace(markup=True))
    width, widths, all_rows = usual_width(rows), set(map(len, rows)), len(rows)
    has_optional_columns = has_tabs and min(widths, default=0) > 1 and len(widths) <= MOST_WIDTHS
    if width < 2 and not has_optional_columns:
        return False
    rows = [row for row in rows if len(row) == width or has_tabs]
    if mostly("/" in get_cell(row, len(row) if has_tabs else 2)[1:-1] for row in rows):
        return False  # slash text that has lost some tags
    is_even = len(rows) == all_rows or len(rows) > LONG_FILE
    columns = range(2, min(width, LAST_TAG_COLUMN) + 1)
    has_capitals = any(are_capitals([get_cell(row, column) for row in rows]) for column in columns)
    return has_tabs or has_capitals or (is_even and has_runs(sample))


def are_capitals(values: Sequence[str]) -> bool:
    return mostly(x == x.upper() for x in values) and any(map(str.isupper, values))


def has_runs(sample: Sample) -> bool:
    """Whether a blank line ends a run of two or more, as it would a sentence of rows."""
    return "xx " in "".join(" " if is_blank(line) else "x" for _, line in sample[:SHAPE])


def untagged_layout(
    sample: Sample, options: FileOptions, conventions: TrainingConventions, markup: bool
) -> Layout:
    trained, plain = conventions.layout, VERTICAL._replace(markup=markup)
    rows = rows_of(sample, plain)
    numbered = with_word(sample, plain._replace(tagged=False))._replace(tags=())
    if numbered.word > 1 and is_numbered(sample, rows, numbered.word, conventions):
        return numbered
    if options.word:
        has_spaces = usual_width(rows) > 1 and mostly("\t" not in x for x in data_of(sample))
        return numbered._replace(spaced=usual_width(rows) if has_spaces else 0)

    lines = [line for _, line in sample if not (markup and is_markup(line))]
    if conventions.by_row or any("\t" in line or not line for line in lines):
        own = trained.tags if conventions.by_row else ()
        for column in (*map(plain.column, options.tags), *own, 2):
            if holds_tags(rows, column, conventions.tags):
                return plain._replace(tags=(column,))
    is_likely = markup or conventions.by_row or options.imply_table
    by_row = is_word_a_row(lines, rows) or (markup and all("\t" in x for x in lines if x))
    if options.format == "vertical" or (by_row and is_likely):
        is_joined = trained.format == "vertical" and trained.joined
        return WORDS._replace(separator=trained.separator if is_joined else "\t")
    return conventions.slash


def is_numbered(sample: Sample, rows: Rows, word: int, conventions: TrainingConventions) -> bool:
    """Rows of `1<TAB>The`. With a space, they could be short sentences, such as `1 dog`."""
    lines = [line for _, line in sample]
    if all("\t" in line for line in lines if line.lstrip()[:1].isdecimal()):
        return True
    has_runs = 0 < 2 * lines.count("") < len(rows)
    has_words = any(any(map(str.isalpha, get_cell(row, word))) for row in rows)
    is_like_training = (
        conventions.by_row and conventions.layout.word == word and usual_width(rows) > 0
    )
    return has_words and (is_like_training or (has_runs and usual_width(rows) == 2))


def is_word_a_row(lines: list[str], rows: Rows) -> bool:
    """A few words may hold spaces, if there are enough others, or blank lines.

    >>> is_word_a_row(["in", "New York", "now", ""], [["in"], ["New", "York"], ["now"]])
    True
    """
    singles = [len(row) == 1 for row in rows]
    is_plain = sum(singles) >= FEWEST_WORDS or any(map(is_blank, lines))
    return all(singles) or (mostly(singles) and is_plain)


def has_markup(sample: Sample, knows: Callable[[str], bool]) -> bool:
    """A lone `<s>` or `<UNK>` is a word. XML has attributes, or elements that hold some text.

    >>> has_markup(list(enumerate(["<s>", "dog", "</s>"])), knows=lambda word: False)
    True
    """
    elements, outline = [], []
    for _, line in sample:
        if is_markup(line):
            elements.append(line.strip())
            outline.append(line.strip())
        else:
            outline.append(line[:1])
    is_xml = re.search(f"{ATTRIBUTE}|{CLOSED_ELEMENT}", "\n".join(outline), re.MULTILINE)
    return bool(is_xml) and not any(map(knows, elements))


def is_json(lines: Sequence[str]) -> bool:
    """
    >>> is_json(['{"tokens": ["The", "dog"]}'])
    True
    """
    return bool(re.match(JSON, " ".join(lines)))


def is_xml(lines: Sequence[str]) -> bool:
    """With its words inside elements. In VRT they stand between them, which we can read.

    >>> is_xml(['<w pos="DET">The</w>']), is_xml(["<s>/<s> </s>/</s>"])
    (True, False)
    """
    are_elements = (x.lstrip().startswith("<") and not re.match(TAGGED_ELEMENT, x) for x in lines)
    return mostly(are_elements) and any(re.search(ELEMENT, line) for line in lines)


def has_lemma_leaves(lines: Sequence[str]) -> bool:
    """
    >>> has_lemma_leaves(["(sn (da Los el) (nc perros perro))"])
    True
    """
    text = " ".join(lines).lstrip()
    is_tree = re.match(ROOT, text)
    return bool(is_tree) and len(re.findall(LEMMA_LEAF, text)) > len(re.findall(LEAF, text))


def has_lists(lines: Sequence[str]) -> bool:
    """
    >>> has_lists(["The dog,\\"['DT', 'NN']\\""])
    True
    """
    return mostly(re.search(LIST, line) for line in lines)


def has_tags_in_brackets(lines: Sequence[str]) -> bool:
    """
    >>> has_tags_in_brackets(["The<DT> dog<NN>"])
    True
    """
    found = [token for line in lines for token in split_tokens(line)]
    return mostly("/" not in x and re.fullmatch(TAG_IN_BRACKETS, x) for x in found)


def alternates(lines: Sequence[str]) -> bool:
    """
    >>> alternates(["the DT dog NN ran VBD", "we PRP all DT left VBD here RB"])
    True
    """
    rows = [split_tokens(line) for line in lines if "\t" not in line]
    widths = set(map(len, rows))
    if len(widths) < 2 or any(width % 2 for width in widths):
        return False
    later = [pair for row in rows for pair in zip(row[2::2], row[3::2])]
    is_tagged = mostly(word != word.upper() and tag.isupper() for word, tag in later)
    return is_tagged and len(later) >= 2 * len(lines) and share_joined(lines, "/") < MOST


DOCUMENTS = {"this is JSON": is_json, "this is XML": is_xml}
FORMS = {
    **DOCUMENTS,
    "these are trees with lemmas in their leaves": has_lemma_leaves,
    "each row seems to hold a whole sentence, as a list": has_lists,
    "each tag seems to be in brackets after its word": has_tags_in_brackets,
    "words and tags seem to alternate, with spaces between": alternates,
}


def foreign_form(sample: Sample, tagged: bool) -> str:
    """What the file seems to be, if it is one of them."""
    lines = data_of(sample)
    if tagged and not lines:  # its words may be in attributes
        lines = [line for _, line in sample[:SHAPE] if is_markup(line) and "/>" in line]
    forms = FORMS if tagged else DOCUMENTS
    return next((name for name, is_one in forms.items() if is_one(lines)), "")
