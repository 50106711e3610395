"""Words that hold spaces, as Vietnamese ones do, are joined if the corpus has them."""

from __future__ import annotations

from ..text.sentences import Range, Sentence
from .frequencies import Frequencies

MOST_PARTS = 4


class Phrases:
    def __init__(self, frequencies: Frequencies) -> None:
        self.count = frequencies.count
        self.firsts = {word.split(" ")[0] for word in frequencies.folded if " " in word}

    def joined(self, sentence: Sentence) -> Sentence:
        """With the longest known phrases, from the left. Its tags must then be chosen again."""
        if not self.firsts:
            return sentence
        (text,) = sentence.lines
        contracted = {i for x in sentence.ranges for i in range(x.start, x.end)}
        words: list[str] = []
        moved = {}  # the new place of each word that begins one
        i = 0
        while i < len(sentence.words):
            parts = sentence.words[i : i + MOST_PARTS]
            while len(parts) > 1:
                if contracted.isdisjoint(range(i, i + len(parts))) and self.is_phrase(parts, text):
                    break
                parts.pop()
            moved[i] = len(words)
            words.append(" ".join(parts))
            i += len(parts)
        if words == sentence.words:
            return sentence
        ranges = []
        for start, end, form in sentence.ranges:
            ranges.append(Range(moved[start], moved[start] + end - start, form))
        return sentence._replace(places=[0] * len(words), words=words, tags=[], ranges=ranges)

    def is_phrase(self, parts: list[str], text: str) -> bool:
        phrase = " ".join(parts)
        return parts[0].lower() in self.firsts and self.count(phrase) > 0 and phrase in text
