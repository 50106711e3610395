"""Whatever the format, look at what was read, and name the likely cause of anything odd."""

from __future__ import annotations

import re
from collections import Counter
from itertools import chain, islice
from typing import Callable, Collection, Iterable, Iterator, Sequence

from ..core.hmm import Corpus
from ..errors import option, quote, warn, warn_once
from .layout import Layout
from .recognising.columns import SHAPE, are_lemmas
from .recognising.formats import LONG_FILE, share_joined
from .rows import cells
from .sentences import Sentence, tokens

OPENING = 5000  # tokens
SOME_SIZE = 100  # tokens
FORMS = "the forms that are read are word/TAG text, a word and its tag a row, and Penn trees"
UNMARKED = "no sentence is marked, so final punctuation ends each; to choose, add blank lines"
SWAPPED = "there are far more tags than words; are they swapped?"
SIGNS = ".,;:!?\"'()[]“”‘’«»…"


def unreadable(lines: Sequence[str]) -> str | None:
    """What a file seems to be, if it is a form that no option can read."""
    lines = [line[:2000] for line in lines if tokens(line[:100])][:SHAPE]
    lists = sum(bool(re.search(r"""\[+["']+[^]]*["'] *,? *["']""", line)) for line in lines)
    if 2 * lists > len(lines):
        return f"each row seems to hold a whole sentence, as a list; {FORMS}"
    rows = [tokens(line) for line in lines if "\t" not in line]
    later = [pair for row in rows for pair in zip(row[2::2], row[3::2])]
    pairs = sum(word != word.upper() and tag.isupper() for word, tag in later)
    uneven = len(set(map(len, rows))) > 1 and all(len(row) % 2 == 0 for row in rows)
    if uneven and 2 * pairs > len(later) >= 2 * len(lines) and share_joined(lines, "/") < 0.5:
        return f"words and tags seem to alternate, with spaces between; {FORMS}"
    return None


def other_separator(lines: Sequence[str]) -> str | None:
    """A sign that would split every token into a word and a tag."""
    words = [token for line in lines[:SHAPE] for token in tokens(line)[:100]]
    signs = sorted(c for c in set(words[0]) if not c.isalnum() and c.isprintable())
    return next((c for c in signs if all(all(word.rpartition(c)) for word in words)), None)


def doubt_about(corpus: Corpus, layout: Layout) -> str | None:
    """The first sign that the words or the tags are something else."""
    pairs = list(islice(chain.from_iterable(corpus), OPENING))
    words, tags = {word for word, _ in pairs}, {tag for _, tag in pairs}
    place = "field" if layout.joined else "column"
    if len(tags) > max(2 * len(words), 50):
        return SWAPPED
    held = [word for word, _ in pairs if layout.joined and layout.separator in word[1:-1]]
    if 2 * len(held) > len(pairs) + 10:
        cause = f"most words hold the separator, as {quote(held[0])} does"
        return f"{cause}; if a token has three fields, keep only word{layout.separator}TAG"
    closed = [
        x for pair in pairs for x in pair if not x.isalnum() and re.match(r"[^[({]*\w[])}]", x)
    ]
    opened = [word for word, _ in pairs if word[0] in "[({" and word[1:].isalnum()]
    if closed and 1000 * min(len(opened), len(closed)) > len(pairs):
        cause = f"{quote(opened[0])} and {quote(closed[0])} each hold half a pair of brackets"
        return f"{cause}; if they group tokens, remove them"
    if '""""' in words:
        return f"a quote is in a spreadsheet's quotes; give {option('format', 'csv')}"
    repeats = sum(a[0] == b[0] for a, b in zip(pairs, pairs[1:]))
    if not layout.joined and repeats > 0.8 * len(pairs) >= SOME_SIZE:
        cause = f"the words repeat, as {quote(pairs[0][0])} does"
        return f"{cause}; if that is the wrong column, give {option('word_column')}"
    if len(pairs) < SOME_SIZE or len(words) < 5:
        return None
    if len(tags) == 1 and all(tag in tags for sentence in corpus for _, tag in sentence):
        return f"every word has the tag {quote(min(tags))}; is that the wrong {place}?"
    if are_lemmas(pairs) or len(tags) > max(0.7 * len(words), 100):
        return (
            f"there are nearly as many tags as words; is that the wrong {place}, such as a lemma?"
        )
    return None


def compare_tags(corpus: Corpus, others: Iterable[str], role: str, name: str | None) -> None:
    """Warn if DEV or a dictionary has another tag set."""
    known, counts = {tag for sentence in corpus for _, tag in sentence}, Counter(others)
    lacking = [tag for tag, _ in counts.most_common() if tag not in known]
    share = sum(counts[tag] for tag in lacking) / max(sum(counts.values()), 1)
    if known and 2 * len(lacking) > len(counts) > 2 and share > 1 / 3:
        cause = f"most tags of {role} are not in the training text, such as {quote(lacking[0])}"
        warn(f"{cause}; is it another tag set, or is there a column of lemmas?", name)


def watched(
    sentences: Iterable[Sentence],
    layout: Layout,
    guessed: bool,
    tags: Collection[str],
    knows: Callable[[str], bool],
    name: str,
) -> Iterator[Sentence]:
    """Pass on text to be tagged, and warn once of each sign that it is not what we take it for."""
    say = warn_once(name)
    n: Counter[str] = Counter()
    for sentence in sentences:
        words = sentence.words
        if words and n["sentences"] <= SHAPE:
            if any(looks_tagged(words, sign, tags) for sign in ("/", "_", layout.separator)):
                say("this text looks already tagged; give the untagged file", sentence.start)
            signs = [word for word in words[:1000] if not word.isalnum()]
            n.update(
                sentences=1,
                words=len(words),
                alone=sum(not word.strip(SIGNS) for word in signs),
                attached=sum(has_attached_sign(word, knows) for word in signs),
                tabbed=len(words) if "\t" in "".join(sentence.lines).strip() else 0,
            )
            if guessed and (doubt := doubt_about_text(n, sentence, layout)):
                say(doubt, sentence.start)
        if guessed and layout.format == "vertical" and layout.word == 1:
            for i in (i for i, word in enumerate(words) if " " in word):
                remedy = f"if that is wrong, give {option('format', 'slash')}"
                say(f"a line with spaces is read as one word; {remedy}", sentence.line_of(i))
        yield sentence


def doubt_about_text(n: Counter[str], sentence: Sentence, layout: Layout) -> str | None:
    vertical = option("format", "vertical")
    if layout.format == "vertical" and not layout.tags and not layout.joined:
        if len(cells(sentence.lines[sentence.places[0]], layout)) > layout.word:
            return f"only column {layout.word} is read, and the tag takes the place of later ones"
    elif layout.format != "slash":
        return None
    elif n["words"] == n["sentences"] > LONG_FILE:
        return f"each line is tagged as a one-word sentence; try {vertical}"
    elif n["tabbed"] == n["words"] == len(sentence.words) * n["sentences"] and n["sentences"] > 2:
        return f"this looks like a table, but each row is tagged as a sentence; try {vertical}"
    elif n["attached"] > max(n["alone"], n["words"] / 50, 1):
        return attached_punctuation()
    return None


def has_attached_sign(word: str, knows: Callable[[str], bool]) -> bool:
    return not knows(word) and knows(word.strip(SIGNS))


def attached_punctuation() -> str:
    return f"punctuation is attached to words; if this is prose, give {option('format', 'prose')}"


def looks_tagged(words: list[str], separator: str, tags: Collection[str]) -> bool:
    return all(separator in word[1:] and word.rpartition(separator)[2] in tags for word in words)
