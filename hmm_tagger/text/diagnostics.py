"""Warnings that what was read looks like something else, each with its likely cause.

Tagged text is checked once it has been read. Text to be tagged is checked as it streams past.
"""

from __future__ import annotations

import re
from collections import Counter
from itertools import chain, groupby, islice
from typing import Callable, Collection, Iterable, Iterator, Sequence, Tuple

from ..core.hmm import Corpus
from ..errors import format_option, make_warner, quote, warn
from .detect.columns import are_lemmas
from .detect.sample import (
    MAJORITY,
    MAX_SHORT_FILE_LINES,
    MIN_EXAMPLES,
    SHAPE_LINES,
    Sample,
    is_mostly,
    is_nearly_all,
    is_non_data,
)
from .layout import ROW_NUMBER, TREES, Layout, TrainingConventions
from .rows import get_cell, is_break, split_cells
from .sentences import (
    Sentence,
    collect_tags,
    ends_sentence,
    is_blank,
    is_final_punctuation,
    is_joined_line,
    is_markup,
    split_tokens,
)
from .table_reader import list_row_places

Pairs = Sequence[Tuple[str, str]]

MAX_CHECKED_TOKENS = 5000
# Statistics mean nothing in a text with fewer tokens, or fewer different words, than these.
MIN_CHECKED_TOKENS = 100
FEW_TAGS, MANY_TAGS = 50, 100
MIN_CHECKED_TYPES = 5
MAX_TAGS_PER_TYPE = 0.7  # no real tag set is so near to the size of the vocabulary
# To suggest three fields, half of the words and this many more must hold the separator.
SPARE_TOKENS = 5
MAX_HALF_BRACKET_SHARE = 1 / 1000
MAX_REPEAT_SHARE = 0.8  # if more words repeat the one before, the column is wrong
MAX_FOREIGN_TAG_SHARE = 1 / 3  # if more tokens have unknown tags, the tag set may differ
MAX_SENTENCE_ROWS = 100  # a longer sentence suggests that blank lines are missing
MIN_PHRASE_TOKENS = 4  # a cell with this many tokens holds running text

UNMARKED_WARNING = (
    "no sentence is marked, so final punctuation ends each; to choose, add blank lines"
)
ENDLESS_WARNING = (
    f"over {MAX_SENTENCE_ROWS} rows make one sentence; put a blank line after each sentence"
)
SORTED_WARNING = "the rows seem to have been sorted, so they no longer make sentences"
FILTERED_WARNING = (
    f"rows are missing above, as {ROW_NUMBER} shows, so some sentences are only scraps; "
    "clear any filter, and save all of the rows"
)
SWAPPED_WARNING = "there are far more tags than words; are they swapped?"

PUNCTUATION = ".,;:!?\"'()[]“”‘’«»…"
MAX_WATCHED_WORDS = 1000  # only the start of a long sentence is checked
MAX_ATTACHED_SHARE = 1 / 50  # if more words have punctuation attached, the text is prose
QUOTED_SYMBOL = r'""""|"[^"]*[,;][^"]*"'  # a symbol or a number in CSV's quotes
CSV_ROW_START = r'"?\w[^\s,;]*[,;]"?[^\s\d]'  # matches 1,The


def diagnose_corpus(corpus: Corpus, layout: Layout) -> str | None:
    """Return a warning if the words or the tags look like something else, or else None."""
    pairs = list(islice(chain.from_iterable(corpus), MAX_CHECKED_TOKENS))
    words, tags = {word for word, _ in pairs}, {tag for _, tag in pairs}
    if len(tags) > max(2 * len(words), FEW_TAGS):
        return SWAPPED_WARNING
    warning = _diagnose_three_fields(pairs, layout) or _diagnose_half_brackets(pairs)
    if warning is None and not layout.joined:
        warning = _diagnose_word_column(pairs, layout)
    if warning or len(pairs) < MIN_CHECKED_TOKENS or len(words) < MIN_CHECKED_TYPES:
        return warning
    wrong = f"is that the wrong {'field' if layout.joined else 'column'}"
    if len(tags) == 1 and all(tag in tags for sentence in corpus for _, tag in sentence):
        return f"every word has the tag {quote(min(tags))}; {wrong}?"
    if are_lemmas(pairs) or len(tags) > max(MAX_TAGS_PER_TYPE * len(words), MANY_TAGS):
        return f"there are nearly as many tags as words; {wrong}, such as a lemma?"
    return None


def _diagnose_three_fields(pairs: Pairs, layout: Layout) -> str | None:
    """Return a warning if tokens seem to have three fields, as in dogs/NNS/dog."""
    held = [word for word, _ in pairs if layout.joined and layout.separator in word[1:-1]]
    if len(held) <= MAJORITY * len(pairs) + SPARE_TOKENS:
        return None
    cause = f"most words hold the separator, as {quote(held[0])} does"
    return f"{cause}; if a token has three fields, keep only word{layout.separator}TAG"


def _diagnose_half_brackets(pairs: Pairs) -> str | None:
    """Return a warning if brackets that group tokens have been read as parts of them.

    >>> _diagnose_half_brackets([("[the", "DT"), ("dog", "NN]NP")])[:43]
    "'[the' and 'NN]NP' each hold half a pair of"
    """
    odd = (x for pair in pairs for x in pair if not x.isalnum())
    closed = [x for x in odd if re.match(r"[^[({]*\w[])}]", x)]
    opened = [word for word, _ in pairs if word[0] in "[({" and word[1:].isalnum()]
    if min(len(opened), len(closed)) <= MAX_HALF_BRACKET_SHARE * len(pairs):
        return None
    cause = f"{quote(opened[0])} and {quote(closed[0])} each hold half a pair of brackets"
    return f"{cause}; if they group tokens, remove them"


def _diagnose_word_column(pairs: Pairs, layout: Layout) -> str | None:
    """Return a warning if a table's column of words is quoted, or holds something else."""
    words = [word for word, _ in pairs]
    if '""""' in words:
        is_csv = layout.format == "vertical" and not layout.spaced and '"' not in words
        remedy = f"give {format_option('format', 'csv')}" if is_csv else "export without them"
        return f"a quote is in a spreadsheet's quotes; {remedy}"
    if is_mostly(map(_is_running_text, words)):
        return _describe_running_text(layout)
    repeats = [a == b for a, b in zip(words, words[1:])]
    if MAX_REPEAT_SHARE * len(words) >= MIN_CHECKED_TOKENS and is_mostly(repeats, MAX_REPEAT_SHARE):
        cause = f"the words repeat, as {quote(words[0])} does"
        return f"{cause}; if that is the wrong column, give {format_option('word_column')}"
    return None


def _is_running_text(cell: str) -> bool:
    """Return whether a cell holds a phrase or a sentence, rather than a word.

    >>> [_is_running_text(x) for x in ("A cat sleeps.", "the dog on a mat", "New York")]
    [True, True, False]
    """
    size = len(split_tokens(cell)) if " " in cell else 1
    return size >= MIN_PHRASE_TOKENS or (size > 1 and is_final_punctuation(cell[-1]))


def _describe_running_text(layout: Layout) -> str:
    cause = (
        f"column {layout.name([layout.word])} holds whole sentences, and each is taken for a word"
    )
    if layout.tagged:
        return f"{cause}; put a word and its tag in each row, or see docs/other-forms.md"
    return f"{cause}; save that column alone as plain text, and tag it as prose"


def diagnose_sentence_marks(corpus: Corpus, layout: Layout) -> str | None:
    """Return a warning if a table marks its sentences in a way that was not understood."""
    if not layout.by_row:
        return None
    pairs = Counter(islice(chain.from_iterable(corpus), MAX_CHECKED_TOKENS))
    for (word, tag), n in pairs.items():
        if word == tag and n > 1 and is_markup(word):
            cause = f"{quote(word)} is read as a word, with itself as its tag"
            return f"{cause}; if it separates sentences, put a blank line in its place"
    return (
        ENDLESS_WARNING
        if is_mostly(len(sentence) > MAX_SENTENCE_ROWS for sentence in corpus)
        else None
    )


def has_wrapped_sentences(sample: Sample, layout: Layout) -> bool:
    """Return whether lines of slash text end a sentence just where a blank line follows."""
    if layout.format != "slash":
        return False
    lines = [line for _, line in sample]
    groups = [list(group) for is_gap, group in groupby(lines, is_blank) if not is_gap]

    def ends(line: str) -> bool:
        words = [token.rpartition(layout.separator)[0] or token for token in split_tokens(line)]
        return ends_sentence(words, following="word")

    inner = [line for group in groups for line in group[:-1]]
    if len(groups) < MIN_EXAMPLES or not is_mostly(ends(group[-1]) for group in groups):
        return False
    return is_mostly(not ends(line) for line in inner)


def warn_of_stray_line(sample: Sample, layout: Layout, name: str) -> None:
    """Warn if a few lines, unlike all the others, have decided where every sentence ends."""
    if layout.format not in ("slash", "penn") or layout.separator == TREES.separator:
        return
    lines = [
        (number, line) for number, line in sample if split_tokens(line) and not is_markup(line)
    ]
    if layout.format == "penn":
        are_usual = [is_joined_line(line, layout.separator) for _, line in lines]
        cause = "this line makes the file Penn text, whose sentences may span lines"
        remedy = "if each line is a sentence, tag or remove it"
    else:
        are_usual = [len(split_tokens(line)) == 1 for _, line in lines]
        cause = "this line has several tokens, so every line is read as a sentence"
        remedy = "if the file has a token a line, give each its own"
    if len(lines) > MAX_SHORT_FILE_LINES and is_nearly_all(are_usual) and not all(are_usual):
        number, _ = lines[are_usual.index(False)]
        warn(f"{cause}; {remedy}", name, number)


def warn_if_sorted(sentences: Iterable[Sentence], layout: Layout, name: str) -> Iterable[Sentence]:
    """Return the sentences of a table, with a warning if its rows turn out to have been sorted."""
    if ROW_NUMBER in layout.names:
        return _check_row_numbers(sentences, layout, name)
    if layout.sentence and layout.header:
        return _check_sentence_numbers(sentences, layout, name)
    return sentences


def _check_row_numbers(
    sentences: Iterable[Sentence], layout: Layout, name: str
) -> Iterator[Sentence]:
    """Yield the sentences, and warn if their row numbers go down, or skip a part of a sentence."""
    warn_once = make_warner(name, only_first=True)
    columns = layout.column(ROW_NUMBER), layout.sentence
    first = last = last_mark = unnumbered = gap_line = 0
    for sentence in sentences:
        for i, place in enumerate(list_row_places(sentence, layout)):
            row = split_cells(sentence.lines[place], layout)
            number, mark = (_parse_number(get_cell(row, column)) for column in columns)
            if not number:  # a person added this row, perhaps in place of another
                unnumbered += 1
                continue
            if number < last and number != first:  # joined files each start at the first
                warn_once(
                    f"{SORTED_WARNING}; sort them by {ROW_NUMBER} again", sentence.start + place
                )
            should_follow = last and (i > 0 or mark == last_mark + 1)  # whole sentences may go
            if should_follow and number > last + unnumbered + 1:
                gap_line = gap_line or sentence.start + place
            first, last, last_mark, unnumbered = first or number, number, mark or last_mark, 0
        yield sentence
    if gap_line:  # this waits for the end, since sorted rows have gaps too
        warn_once(FILTERED_WARNING, gap_line)


def _parse_number(cell: str) -> int:
    return int(cell) if re.fullmatch(r"\d{1,12}", cell) else 0


def _check_sentence_numbers(
    sentences: Iterable[Sentence], layout: Layout, name: str
) -> Iterator[Sentence]:
    warn_at, last = make_warner(name), ""
    seen: set[str] = set()
    for sentence in sentences:
        if sentence.places:
            row = split_cells(sentence.lines[sentence.places[0]], layout)
            mark = get_cell(row, layout.sentence) or last
            if mark in ("0", "1"):  # each document may number its sentences from the start
                seen.clear()
            if mark != last and mark in seen and mark.isdecimal():
                warn_at(f"{SORTED_WARNING}; restore their order", sentence.line_of(0))
            seen.add(mark)
            last = mark
        yield sentence


def is_another_tag_set(counts: Counter[str], known: Collection[str]) -> bool:
    """Return whether most of the counted tags, and many of their tokens, are not `known`."""
    lacking = [tag for tag in counts if tag not in known]
    share = sum(counts[tag] for tag in lacking) / max(sum(counts.values()), 1)
    is_most = len(counts) > 2 and len(lacking) > MAJORITY * len(counts)
    return bool(known) and is_most and share > MAX_FOREIGN_TAG_SHARE


def warn_if_tag_sets_differ(corpus: Corpus, dev: Corpus, name: str | None) -> None:
    """Warn if DEV has another tag set than the training text."""
    known = collect_tags(corpus)
    counts = Counter(tag for sentence in dev for _, tag in sentence)
    if is_another_tag_set(counts, known):
        commonest = next(tag for tag, _ in counts.most_common() if tag not in known)
        cause = f"most tags of DEV are not in the training text, such as {quote(commonest)}"
        warn(f"{cause}; is it another tag set, or is there a column of lemmas?", name)


class _TextStatistics:
    """Counts over the sentences that have been read so far."""

    def __init__(self) -> None:
        self.sentences = self.words = 0
        self.alone = 0  # punctuation that is a token
        self.attached = 0  # new words that are known ones with punctuation
        self.tabbed = 0  # words in lines with tabs
        self.phrases = 0  # words that are running text
        self.packed = 0  # lines in a row, up to the last, that start as CSV would
        self.group = 0  # sentences since the last blank line
        self.has_break = False  # a blank line has followed several sentences

    def is_untokenized(self) -> bool:
        return self.attached > max(self.alone, MAX_ATTACHED_SHARE * self.words, 1)

    def add(self, sentence: Sentence, knows: Callable[[str], bool]) -> None:
        words = sentence.words
        symbols = [word for word in words[:MAX_WATCHED_WORDS] if not word.isalnum()]
        self.sentences += 1
        self.group += 1
        self.words += len(words)
        self.alone += sum(not word.strip(PUNCTUATION) for word in symbols)
        self.attached += sum(has_attached_punctuation(word, knows) for word in symbols)
        self.phrases += sum(map(_is_running_text, symbols))
        if "\t" in "".join(sentence.lines).strip():
            self.tabbed += len(words)
        self.packed = self.packed + 1 if re.match(CSV_ROW_START, words[0]) else 0


def warn_if_misread(
    sentences: Iterable[Sentence],
    layout: Layout,
    guessed: bool,
    conventions: TrainingConventions,
    name: str,
    warn_if_tagged: Callable[[Sentence], bool],
) -> Iterator[Sentence]:
    """Yield the sentences to be tagged, and warn once of each sign that they are misread.

    `guessed` says whether we chose the format, and the user could choose another.
    Once `warn_if_tagged` finds tags to keep, they explain any other sign, so the checks stop.
    """
    warn_at, statistics = make_warner(name), _TextStatistics()
    rest = iter(sentences)
    for sentence in rest:
        words = sentence.words
        if words and warn_if_tagged(sentence):
            yield sentence
            yield from rest
            return
        if not words:
            statistics.has_break = statistics.has_break or statistics.group > 1
            statistics.group = 0
        elif statistics.sentences <= SHAPE_LINES and not (
            layout.format == "slash" and is_non_data(sentence.lines[0])  # a comment above a table
        ):
            statistics.add(sentence, conventions.knows)
            if layout.format != "slash":
                warning = _diagnose_table(statistics, sentence, layout, guessed)
            else:
                warning = _diagnose_lines(statistics, sentence, conventions) if guessed else None
            if warning:
                warn_at(warning, sentence.start)
        if guessed and layout.format == "vertical" and layout.word == 1 and not layout.names:
            for line in (n for n, word in zip(sentence.line_numbers(), words) if " " in word):
                remedy = f"if that is wrong, give {format_option('format', 'slash')}"
                warn_at(f"a line with spaces is read as one word; {remedy}", line)
        yield sentence


def warn_of_dropped_cells(
    sentences: Iterable[Sentence], layout: Layout, tags: Collection[str], name: str
) -> Iterator[Sentence]:
    """Yield a table's sentences, and warn of the first unread cell that is none of the `tags`."""
    warn_once = make_warner(name, only_first=True)
    for sentence in sentences:
        read = {*layout.tags, layout.word + bool(sentence.given)}
        for place, line in zip(sentence.places, sentence.line_numbers()):
            row = split_cells(sentence.lines[place], layout)
            for column, cell in enumerate(row[layout.word :], layout.word + 1):
                if cell and column not in read and cell not in tags:
                    cause = f"only column {layout.word} is tagged"
                    warn_once(f"{cause}, and later cells such as {quote(cell)} are left out", line)
        yield sentence


def _diagnose_table(
    n: _TextStatistics, sentence: Sentence, layout: Layout, guessed: bool
) -> str | None:
    if not layout.by_row:
        return None
    has_columns = layout.format == "csv" or layout.names or layout.word > 1
    has_quoted = any(re.fullmatch(QUOTED_SYMBOL, word) for word in sentence.words if word[0] == '"')
    if guessed and has_quoted and layout.format == "vertical" and not layout.spaced:
        return (
            f"a word is in a spreadsheet's quotes; for CSV, give {format_option('format', 'csv')}"
        )
    if has_columns and n.phrases > MAJORITY * n.words:
        return _describe_running_text(layout)
    is_marked = layout.sentence or layout.counter or is_break(sentence.lines[-1], layout)
    return (
        ENDLESS_WARNING
        if n.sentences == 1 and n.words > MAX_SENTENCE_ROWS and not is_marked
        else None
    )


def _diagnose_lines(
    n: _TextStatistics, sentence: Sentence, conventions: TrainingConventions
) -> str | None:
    vertical = format_option("format", "vertical")
    if n.packed >= MIN_EXAMPLES:
        return "this looks like CSV, but each row is tagged as a sentence; name a column `word`"
    if n.words == n.sentences:
        is_sentence_end = n.sentences >= MIN_EXAMPLES and is_final_punctuation(sentence.words[0])
        if n.sentences > MAX_SHORT_FILE_LINES or n.has_break or is_sentence_end:
            return f"each line is tagged as a one-word sentence; try {vertical}"
    if n.words == len(sentence.words) * n.sentences:
        cause = "this looks like a table, but each row is tagged as a sentence"
        if n.tabbed == n.words and n.sentences >= MIN_EXAMPLES:
            return f"{cause}; to tag its first column, try {vertical}"
        if (n.has_break or conventions.by_row) and n.sentences >= 2 * MIN_EXAMPLES:
            return f"{cause}; to tag its first column, try {format_option('word_column', 1)}"
    return describe_attached_punctuation() if n.is_untokenized() else None


def is_untokenized(sentences: Iterable[list[str]], knows: Callable[[str], bool]) -> bool:
    """Return whether the first sentences have their punctuation attached to their words."""
    statistics = _TextStatistics()
    for words in islice(sentences, SHAPE_LINES):
        statistics.add(Sentence.at(0)._replace(words=words), knows)
    return statistics.is_untokenized()


def has_attached_punctuation(word: str, knows: Callable[[str], bool]) -> bool:
    """Return whether a word is unknown, but is a known one with punctuation attached."""
    return not knows(word) and knows(word.strip(PUNCTUATION))


def describe_attached_punctuation() -> str:
    """Return the warning for text that has not been tokenized."""
    return (
        f"punctuation is attached to words; "
        f"if this is prose, give {format_option('format', 'prose')}"
    )
