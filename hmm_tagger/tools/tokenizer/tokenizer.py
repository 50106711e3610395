"""Lines of prose in, tagged sentences out, each as soon as a few more words have confirmed it."""

from __future__ import annotations

from collections import deque
from functools import partial
from itertools import chain, groupby, islice
from operator import itemgetter
from typing import Callable, Iterable, Iterator, List, NamedTuple, Union

from ...model.model import Model
from ...model.search import make_batches, map_with_jobs
from ...text.lines import Line
from ...text.sentences import MultiwordToken, Sentence
from .lattice import Branch, Path, Start, Trellis, best_of
from .multiword_tokens import Phrases
from .segmentations import Reading, Readings, sees_words
from .sentence_boundaries import ModelEnds, StopEnds
from .word_splitting import runs_of

LAG = 3  # runs after a sentence's end, by when the best path has settled it
MOST_RUNS = 1000  # in a sentence

Read = Callable[[Iterable[Line]], Iterator[Sentence]]
Part = Union[List[Line], Sentence]  # a paragraph to be read, or a sentence that has been

MOST_LINES = 200  # of a paragraph that is sent whole. A longer one is read here, as it streams
CHARACTERS_A_TOKEN = 5


class Run(NamedTuple):
    line: int
    text: str  # "" for a blank line


def runs_in(lines: Iterable[Line]) -> Iterator[Run]:
    for number, line in lines:
        is_blank = True
        for text in runs_of(line):
            is_blank = False
            yield Run(number, text)
        if is_blank:
            yield Run(number, "")


class Reader:
    def __init__(self, model: Model) -> None:
        self.model, self.trellis, self.readings = model, Trellis(model), Readings(model)
        self.ends = ModelEnds(self.trellis) if sees_words(model) else StopEnds()
        self.phrases = Phrases(self.readings.frequencies)

    def __reduce__(self) -> tuple[type[Reader], tuple[Model]]:
        return Reader, (self.model,)

    def paragraphs(self, lines: Iterable[Line]) -> Iterator[Sentence]:
        """A blank line ends a paragraph, and any other line break is a space."""
        for is_text, runs in groupby(runs_in(lines), lambda run: bool(run.text)):
            for i, sentence in enumerate(self.sentences(runs) if is_text else ()):
                yield sentence._replace(opens_paragraph=i == 0)

    def lines(self, lines: Iterable[Line]) -> Iterator[Sentence]:
        """A sentence for each line. That of a blank line has no words."""
        after_blank = True
        for number, line in lines:
            branches = [self.trellis.begun(Start(0))]
            for text in runs_of(line):
                branches = self.trellis.onward(branches, self.readings.of[text])
            sentence = self.sentence(steps_of(self.best_ending(branches)), number)
            yield sentence._replace(opens_paragraph=after_blank)
            after_blank = not sentence.words

    def sentences(self, runs: Iterable[Run]) -> Iterator[Sentence]:
        """Of one paragraph."""
        numbers: deque[int] = deque()  # the line of each run that has not been given out
        doubts: deque[int] = deque()  # the positions where some path has just ended a sentence
        branches = [self.trellis.begun(Start(0))]
        for position, (line, text) in enumerate(runs):
            readings = self.readings.of[text]
            if len(numbers) >= MOST_RUNS:
                yield from self.finished(self.best_ending(branches), numbers)
                branches = [self.trellis.begun(Start(position))]
            delta, path = self.ends.best(branches, text)
            if path:
                restart = self.trellis.begun(Start(position, path), delta)
                branches = [restart] if self.ends.are_certain else [*branches, restart]
                doubts.append(position)
            branches = self.trellis.onward(branches, readings)
            numbers.append(line)
            if doubts and doubts[0] + LAG <= position + 1:
                start = self.start_by(doubts.popleft(), branches)
                if start.finished:
                    branches = list(filter(None, (passing(x, start) for x in branches)))
                    yield from self.finished(start.finished, numbers)
                    start.finished = None
        yield from self.finished(self.best_ending(branches), numbers)

    def start_by(self, position: int, branches: list[Branch]) -> Start:
        """The best path's last start of a sentence that is no later than `position`."""
        _, path = best_of(branches)
        for start in starts_of(path):
            if start.position <= position:
                break
        return start

    def best_ending(self, branches: list[Branch]) -> Path:
        _, path = max(self.trellis.endings(branches), key=itemgetter(0))
        return path

    def finished(self, last: Path, numbers: deque[int]) -> Iterator[Sentence]:
        """The sentence of this path, after any before it that have not been given out."""
        earlier = [start.finished for start in starts_of(last) if start.finished]
        for path in [*reversed(earlier), last]:
            steps = steps_of(path)
            yield self.sentence(steps, numbers[0])
            for _ in readings_of(steps):
                numbers.popleft()

    def sentence(self, steps: list[Path], line: int) -> Sentence:
        """Its one line is its text. It has tags if they are those that `tag` would choose."""
        readings = readings_of(steps)
        words: list[str] = []
        ranges = []
        for written, own in chain.from_iterable(x.tokens for x in readings):
            if len(own) > 1:
                ranges.append(MultiwordToken(len(words), len(words) + len(own), written))
            words += own
        text = " ".join("".join(token.written for token in x.tokens) for x in readings)
        tags = [step.tag for step in steps]
        if self.model.sparse or not self.model.lookup.is_cased(words):
            tags = []  # the sparse rule, and whether capitals count, need the whole sentence
        sentence = Sentence(line, [text], [0] * len(words), words, tags, [], ranges)
        return self.phrases.joined(sentence)


def steps_of(path: Path) -> list[Path]:
    """One for each word, first to last."""
    steps = []
    while path.before:
        steps.append(path)
        path = path.before
    return steps[::-1]


def readings_of(steps: list[Path]) -> list[Reading]:
    return [step.reading for step in steps if step.reading]


def starts_of(path: Path) -> Iterator[Start]:
    """Of its sentence, and of those before it that have not been given out."""
    yield path.start
    while path.start.finished:
        path = path.start.finished
        yield path.start


def passing(branch: Branch, start: Start) -> Branch | None:
    """Only the states whose paths start a sentence there."""
    paths = {state: path for state, path in branch.paths.items() if start in starts_of(path)}
    column = {state: branch.column[state] for state in paths}
    return Branch(branch.last, column, paths) if paths else None


def shared(read: Read, lines: Iterable[Line], jobs: int) -> Iterator[Sentence]:
    """The same sentences as read(lines)."""
    if jobs == 1:
        return read(lines)
    parts = make_batches(parts_of(read, lines), size)
    return chain.from_iterable(map_with_jobs(partial(read_all, read), parts, jobs))


def parts_of(read: Read, lines: Iterable[Line]) -> Iterator[Part]:
    for _, paragraph in groupby(lines, has_text):
        head = list(islice(paragraph, MOST_LINES))
        if len(head) < MOST_LINES:
            yield head
        else:
            yield from read(chain(head, paragraph))  # noqa: B031 - it goes on after the head


def has_text(line: Line) -> bool:
    _, text = line
    return any(runs_of(text))


def size(part: Part) -> int:
    if isinstance(part, Sentence):
        return len(part.words)
    return sum(len(text) for _, text in part) // CHARACTERS_A_TOKEN


def read_all(read: Read, parts: list[Part]) -> list[Sentence]:
    sentences: list[Sentence] = []
    for part in parts:
        sentences += [part] if isinstance(part, Sentence) else read(part)
    return sentences
