"""Prose into sentences and tokens, cut the way that a model's training corpus was cut.

Between spaces, text is a string of *atoms*: runs of letters, numbers and signs. They are grouped
into the likeliest tokens. See docs/prose.md.
"""

from __future__ import annotations

import re
from collections import Counter
from itertools import chain
from math import log2, prod
from typing import Iterable, Iterator, Sequence
from unicodedata import category

from ..cache import Cache
from ..model.model import Model
from .lines import Line
from .sentences import Sentence, has_stopped

FACE = re.compile(r"[:;=]-?[()DPp]")
# Addresses, handles, faces such as :-) and initials such as U.S. are whole in any language.
WHOLE = re.compile(
    r"((?:\b[a-z]{2,12}://|\bwww\.|\bmailto:)[^<>\"“”]*[^<>\"“”'’.,;:!?)\]]|\w[\w.+-]*@\w[\w.-]*\w"
    rf"|(?<![\w)])[@#][^\W\d][\w.]*\w|(?<![\w(:]){FACE.pattern}(?![\w(])"
    r"|(?<![\w.])(?:[^\W\d]\.){2,}(?!\w))"
)
# Over the kinds of characters: letter, mark, joiner, digit, emoji, half a flag, or any other sign.
ATOM = re.compile(r"a[amz]*|0+(?:[.,:]0+)*m*|[.!?]+|ff|em*(?:ze?m*)*|(.)\1*[mz]*")
KINDS = {"’": "'", "‐": "-", "‑": "-", "\u200d": "z", "Cf": "m", "Nd": "0", "So": "e", "Cn": "e"}
MOST_ATOMS, MOST_CHARACTERS, MOST_TOKENS = 12, 500, 1000  # in a token, a split, and a sentence
NOVEL = 0.2  # the share of a new compound's parts that are new too
JOIN = 0.25  # for joining two atoms in a way that the corpus never did
ODD_CUT = 0.05  # for a cut where a writer would have put a space


def kind(code: int) -> str:
    if 0x1F1E6 <= code <= 0x1F1FF:
        return "f"
    character, group = chr(code), category(chr(code))
    if group[0] in "LM" or 0x1F3FB <= code <= 0x1F3FF:  # or a skin tone
        return "a" if group[0] == "L" else "m"
    return KINDS.get(character) or KINDS.get(group, character)


class Tokenizer:
    def __init__(self, model: Model) -> None:
        self.model, self.kinds, self.tokens = model, Cache(kind), Cache(self._tokens, 1 << 16)
        self.counts: dict[str, float] = {}
        self.by_class: Counter[str] = Counter()  # the tokens that are one atom
        self.shapes: Counter[tuple[str, ...]] = Counter()  # the rare words, and the compounds
        for word, n in model.written().items():
            self.counts[word.lower()] = self.counts.get(word.lower(), 0) + n
            if word.isalpha() or len(atoms := self.atoms(word)) == 1:
                name = self.class_of(word)
                self.by_class[name] += int(n)
                self.shapes[name,] += n < 3
            else:
                self.shapes.update(self.shapes_of(atoms))
        self.total = sum(self.counts.values()) + 1
        self.phrases = {word.partition(" ")[0] for word in self.counts if " " in word}

    def atoms(self, text: str) -> list[str]:
        return [text[x.start() : x.end()] for x in ATOM.finditer(text.translate(self.kinds))]

    def class_of(self, atom: str) -> str:
        """Letters go by their first one's case, and by being one, a few or many."""
        if not atom[0].isalpha():
            return "0" if atom[0].isdigit() else atom[:2].translate(self.kinds)
        return ("A" if atom[0].isupper() else "a") + "1334"[min(len(atom), 4) - 1]

    def shapes_of(self, atoms: Sequence[str]) -> list[tuple[str, ...]]:
        """The classes; and more roughly, but with the first atom spelt out, or the last."""
        classes, head, tail = tuple(map(self.class_of, atoms)), atoms[0].lower(), atoms[-1].lower()
        rough = [name[0].lower() for name in classes]
        return [classes, ("=" + head, *rough[1:]), (*rough[:-1], "=" + tail)]

    def count(self, token: str) -> float:
        if not token.isalnum() and token.lower() not in self.counts:
            token = self.model.lookup.variants.of[token]
        return self.counts.get(token.lower(), 0)

    def adjacent(self, *pair: str) -> float:
        """How often one word followed another, if the model has counted that."""
        model, table = self.model, self.model.tables.get("w|w1 t1 t", {})
        w1, w = (model.lookup.form(model.lookup.variants.of[word]) for word in pair)
        before, tags = map(model.emitter.vocabulary.tags, (w1, w))
        return sum(table.get((w1, t1, t), {}).get(w, 0) for t1 in before for t in tags)

    def odds(self, atom: str) -> tuple[float, float]:
        """The probability of an atom as a token, and as a part of one, given its class."""
        n, name = self.count(atom), self.class_of(atom)
        if not atom[0].isalnum():
            return (n + 1) / self.total, 1.0
        spelling = (10.0 if atom[0].isdigit() else 20.0) ** -min(len(atom), 15)
        share = min(n / (self.by_class[name] + 1), 1) if len(atom) > 1 else spelling
        alone = (n + (self.shapes[name,] + 1) * spelling) / self.total
        return alone, (1 - NOVEL) * share + NOVEL * spelling

    def probability(self, atoms: Sequence[str], odds: Sequence[tuple[float, float]]) -> float:
        """Of one token: from its own count, and from those of the words with its shape."""
        if len(atoms) == 1:
            return odds[0][0]
        alone, parts = zip(*odds)
        alike, head, tail = (self.shapes[shape] for shape in self.shapes_of(atoms))
        alike += head * atoms[0].isalpha() / parts[0] + tail * atoms[-1].isalpha() / parts[-1]
        seen = (self.count("".join(atoms)) + alike * prod(parts)) / self.total
        return float(seen + prod(alone) * JOIN ** (len(atoms) - 1))

    def _tokens(self, text: str) -> list[str]:
        """Of a run of characters with no space."""
        if text.isalpha() or len(text) > MOST_CHARACTERS:
            return self.unfused(text)
        parts = enumerate(WHOLE.split(text))
        return [x for i, part in parts if part for x in ([part] if i % 2 else self.grouped(part))]

    def grouped(self, text: str) -> list[str]:
        atoms = self.atoms(text)
        for i in reversed(range(len(atoms) - 2)):  # a common clitic may begin one letter early
            stem, clitic = atoms[i][:-1], atoms[i][-1] + atoms[i + 1] + atoms[i + 2]
            if stem and atoms[i + 1] in "'’" and self.count(clitic) > self.total / 5000:
                atoms[i : i + 1] = stem, clitic[0]
        odds = list(map(self.odds, atoms))
        best: list[tuple[float, list[str]]] = [(0.0, [])]  # for the first j atoms
        for j in range(1, len(atoms) + 1):
            cut = ODD_CUT if is_odd_cut("".join(atoms[:j][-2:]), "".join(atoms[j : j + 2])) else 1
            starts = range(max(j - MOST_ATOMS, 0), j)
            p = {i: self.probability(atoms[i:j], odds[i:j]) * cut or 1e-300 for i in starts}
            score, i = max((best[i][0] + log2(p[i]), i) for i in starts)
            best.append((score, [*best[i][1], "".join(atoms[i:j])]))
        return [part for token in best[-1][1] for part in self.unfused(token)]

    def unfused(self, token: str) -> list[str]:
        """Split what the corpus has mostly as two tokens that belong together: "can not"."""
        whole = self.count(token)
        least = 2 * whole + 1
        for i in range(1, len(token)) if whole < 50 and len(token) < 16 else ():
            a, b = token[:i], token[i:]
            rarer = self.count(a)  # a pair is no commoner than its words, so few need looking up
            if rarer <= least or (rarer := min(rarer, self.count(b))) <= least:
                continue
            if (n := self.adjacent(a, b)) > least:
                common = n > 15 and not whole and 2 < i < len(token) - 2
                if common or n > rarer / 8 or not token.isalpha():
                    return [a, b]
        return [token]

    def ends(self, words: list[str], following: str) -> bool:
        """Whether a sentence ends at the space between some words and the following one."""
        if len(words) >= MOST_TOKENS:
            return True
        if words[-1][-1].isalnum() or following in (",", ";") or self.is_face(following):
            return False
        *_, before, previous, last = ["", "", "x", *(x for x in words[-9:] if not self.is_face(x))]
        if last.endswith(("..", "…")):
            return following[0].isupper()
        if last != "." and following.islower():  # "Why?" she asked
            return last in "!?"
        if last == "." and len(previous) < 6 and self.is_short_form(before, previous, following):
            return False
        return has_stopped(words if last == words[-1] else [previous, last], following)

    def is_short_form(self, before: str, word: str, following: str) -> bool:
        """Whether the full stop after a word makes it an initial, an abbreviation or an ordinal."""
        n = self.count(word)
        if word.isupper() and len(word) == 1:
            return not (before.islower() and n > self.total / 2000)  # but for "So do I."
        doubtful = (not n or word.isdigit()) and (following.islower() or following.isdigit())
        return doubtful or self.adjacent(word, ".") > max(0.9 * n, 4)

    def is_face(self, token: str) -> bool:
        return self.kinds[ord(token[0])] in "ef" or bool(FACE.fullmatch(token))

    def sentences(self, lines: Iterable[Line]) -> Iterator[Sentence]:
        """Each has its text as its one line. A blank line ends one, and other breaks are spaces."""
        words: list[str] = []
        text, start = "", 0
        for number, line in chain(lines, [(0, "")]):
            for run in line.split() or [""]:
                tokens = self.tokens[run]
                if words and (not tokens or self.ends(words, tokens[0])):
                    words = self.with_phrases(words, text) if self.phrases else words
                    yield Sentence(start, [text], [0] * len(words), words, [], [])
                    words = []
                text, start = (f"{text} {run}", start) if words else (run, number)
                words += tokens

    def with_phrases(self, words: list[str], text: str) -> list[str]:
        """Join the longest runs that the corpus has as one word with spaces."""
        found, i = [], 0
        while i < len(words):
            sizes = (4, 3, 2) if words[i].lower() in self.phrases else ()
            runs = (run for n in sizes if text.startswith(run := " ".join(words[i : i + n])))
            found.append(next(filter(self.count, runs), words[i]))
            i, text = i + found[-1].count(" ") + 1, text[len(found[-1]) :].lstrip(" ")
        return found


def is_odd_cut(before: str, after: str) -> bool:
    """Between letters and digits, or at a full stop inside a word, as in file.txt."""
    if not after or (before[-1].isalnum() and after[0].isalnum()):
        return bool(after) and before[-1].isdigit() != after[0].isdigit()
    run_on = before[:-1].islower() and after[0].isupper() and after[1:2].islower()
    inside = before[-1] == "." and before[-2:-1].isalnum() and after[0].isalnum() and not run_on
    return inside or (after[0] == "." and after[1:2].islower())
