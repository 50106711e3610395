"""Split prose into tagged sentences. Each is yielded once a few more words confirm its end."""

from __future__ import annotations

from collections import deque
from functools import partial
from itertools import chain, groupby, islice
from operator import itemgetter
from typing import Callable, Iterable, Iterator, List, Union

from ...model.model import Model
from ...model.search import make_batches, map_with_jobs
from ...text.lines import Line
from ...text.sentences import MultiwordToken, Sentence
from .lattice import Branch, Hypothesis, SegmentationLattice, SentenceStart, find_best_hypothesis
from .multiword_tokens import PhraseJoiner
from .segmentations import Chunk, Segmentation, Segmenter, knows_word_contexts
from .sentence_boundaries import ModelBoundaries, PunctuationBoundaries
from .word_splitting import split_chunks

LAG_CHUNKS = 3  # a sentence boundary is fixed this many chunks after it
MAX_SENTENCE_CHUNKS = 1000

Read = Callable[[Iterable[Line]], Iterator[Sentence]]
Part = Union[List[Line], Sentence]  # a paragraph still to be split, or a finished sentence

# A longer paragraph is not sent to a worker, but is read as it streams.
MAX_PARAGRAPH_LINES = 200
CHARACTERS_PER_TOKEN = 5
SAD_EMOTICONS = (":(", ":-(")  # these open no bracket


def _iterate_chunks(lines: Iterable[Line]) -> Iterator[Chunk]:
    """Yield the chunks of some lines, and an empty one for each blank line."""
    depth = 0  # how many round brackets are open in this paragraph
    for number, line in lines:
        is_blank = True
        for text in split_chunks(line):
            is_blank = False
            if "(" in text and text not in SAD_EMOTICONS:
                depth += text.count("(")
            closes = depth > 0 and ")" in text
            if closes:
                depth = max(depth - text.count(")"), 0)
            yield Chunk(number, text, closes)
        if is_blank:
            depth = 0
            yield Chunk(number, "")


class Tokenizer:
    """Splits prose into sentences and words, by the conventions of the model's corpus."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.lattice = SegmentationLattice(model)
        self.segmenter = Segmenter(model)
        self.boundaries = (
            ModelBoundaries(self.lattice) if knows_word_contexts(model) else PunctuationBoundaries()
        )
        self.phrases = PhraseJoiner(self.segmenter.frequencies)

    def __reduce__(self) -> tuple[type[Tokenizer], tuple[Model]]:
        return Tokenizer, (self.model,)

    def split_prose(self, lines: Iterable[Line]) -> Iterator[Sentence]:
        """Yield the sentences of some prose.

        A blank line ends a paragraph, and other breaks are spaces.
        """
        for is_text, chunks in groupby(_iterate_chunks(lines), lambda chunk: bool(chunk.text)):
            for i, sentence in enumerate(self._split_paragraph(chunks) if is_text else ()):
                yield sentence._replace(opens_paragraph=i == 0)

    def split_lines(self, lines: Iterable[Line]) -> Iterator[Sentence]:
        """Yield a sentence for each line. A blank line gives one with no words."""
        after_blank = True
        for number, line in lines:
            branches = [self.lattice.begin(SentenceStart(0))]
            for chunk in _iterate_chunks([(number, line)]):
                if chunk.text:
                    branches = self.lattice.advance_chunk(branches, self.segmenter.segment(chunk))
            sentence = self._build_sentence(_list_steps(self._find_best_ending(branches)), number)
            yield sentence._replace(opens_paragraph=after_blank)
            after_blank = not sentence.words

    def _split_paragraph(self, chunks: Iterable[Chunk]) -> Iterator[Sentence]:
        """Yield the sentences of one paragraph."""
        numbers: deque[int] = deque()  # the line of each chunk that has not been yielded
        pending: deque[int] = deque()  # the positions where some path has just ended a sentence
        branches = [self.lattice.begin(SentenceStart(0))]
        for position, chunk in enumerate(chunks):
            segmentations = self.segmenter.segment(chunk)
            if len(numbers) >= MAX_SENTENCE_CHUNKS:
                yield from self._finish(self._find_best_ending(branches), numbers)
                branches = [self.lattice.begin(SentenceStart(position))]
            delta, path = self.boundaries.find_best(branches, chunk.text)
            if path:
                restart = self.lattice.begin(SentenceStart(position, path), delta)
                branches = [restart] if self.boundaries.are_certain else [*branches, restart]
                pending.append(position)
            branches = self.lattice.advance_chunk(branches, segmentations)
            numbers.append(chunk.line)
            if pending and pending[0] + LAG_CHUNKS <= position + 1:
                start = self._find_start(pending.popleft(), branches)
                if start.finished:
                    branches = list(filter(None, (_keep_paths_through(x, start) for x in branches)))
                    yield from self._finish(start.finished, numbers)
                    start.finished = None
        yield from self._finish(self._find_best_ending(branches), numbers)

    def _find_start(self, position: int, branches: list[Branch]) -> SentenceStart:
        """Return the best hypothesis's last sentence start that is no later than `position`."""
        _, path = find_best_hypothesis(branches)
        for start in _iterate_starts(path):
            if start.position <= position:
                break
        return start

    def _find_best_ending(self, branches: list[Branch]) -> Hypothesis:
        _, path = max(self.lattice.score_endings(branches), key=itemgetter(0))
        return path

    def _finish(self, last: Hypothesis, numbers: deque[int]) -> Iterator[Sentence]:
        """Yield the sentence of this hypothesis, after any before it that are still waiting."""
        earlier = [start.finished for start in _iterate_starts(last) if start.finished]
        for path in [*reversed(earlier), last]:
            steps = _list_steps(path)
            yield self._build_sentence(steps, numbers[0])
            for _ in _list_segmentations(steps):
                numbers.popleft()

    def _build_sentence(self, steps: list[Hypothesis], line: int) -> Sentence:
        """Build a sentence, whose one line is its text.

        It has tags if `tag` would choose them too.
        """
        segmentations = _list_segmentations(steps)
        words: list[str] = []
        ranges = []
        for written, own in chain.from_iterable(x.tokens for x in segmentations):
            if len(own) > 1:
                ranges.append(MultiwordToken(len(words), len(words) + len(own), written))
            words += own
        text = " ".join("".join(token.written for token in x.tokens) for x in segmentations)
        tags = [step.tag for step in steps]
        if self.model.sparse or self.model.can_give_zero or not self.model.lookup.is_cased(words):
            tags = []  # the sparse rule, zeros, and whether capitals count need the whole sentence
        sentence = Sentence(line, [text], [0] * len(words), words, tags, [], ranges)
        if any(x.given for x in segmentations):
            given = [t for x in segmentations for t in x.given or [""] * len(x.spelt)]
            sentence = sentence._replace(given=given)
        return self.phrases.join(sentence)


def _list_steps(path: Hypothesis) -> list[Hypothesis]:
    """Return the hypothesis at each word of a sentence, from first to last."""
    steps = []
    while path.before:
        steps.append(path)
        path = path.before
    return steps[::-1]


def _list_segmentations(steps: list[Hypothesis]) -> list[Segmentation]:
    return [step.segmentation for step in steps if step.segmentation]


def _iterate_starts(path: Hypothesis) -> Iterator[SentenceStart]:
    """Yield the start of this sentence, and of each earlier one that is still waiting."""
    yield path.start
    while path.start.finished:
        path = path.start.finished
        yield path.start


def _keep_paths_through(branch: Branch, start: SentenceStart) -> Branch | None:
    """Return the branch with only the states whose hypotheses start a sentence there, or None."""
    paths = {state: path for state, path in branch.paths.items() if start in _iterate_starts(path)}
    column = {state: branch.column[state] for state in paths}
    return Branch(branch.last, column, paths) if paths else None


def tokenize_in_parallel(read: Read, lines: Iterable[Line], jobs: int) -> Iterator[Sentence]:
    """Return the same sentences as read(lines), sharing the paragraphs among `jobs` processes."""
    if jobs == 1:
        return read(lines)
    parts = make_batches(_split_paragraphs(read, lines), _estimate_tokens)
    return chain.from_iterable(map_with_jobs(partial(_read_all, read), parts, jobs))


def _split_paragraphs(read: Read, lines: Iterable[Line]) -> Iterator[Part]:
    for _, paragraph in groupby(lines, _has_text):
        head = list(islice(paragraph, MAX_PARAGRAPH_LINES))
        if len(head) < MAX_PARAGRAPH_LINES:
            yield head
        else:
            yield from read(chain(head, paragraph))  # noqa: B031 - it goes on after the head


def _has_text(line: Line) -> bool:
    _, text = line
    return any(split_chunks(text))


def _estimate_tokens(part: Part) -> int:
    if isinstance(part, Sentence):
        return len(part.words)
    return sum(len(text) for _, text in part) // CHARACTERS_PER_TOKEN


def _read_all(read: Read, parts: list[Part]) -> list[Sentence]:
    sentences: list[Sentence] = []
    for part in parts:
        sentences += [part] if isinstance(part, Sentence) else read(part)
    return sentences
