"""The library's front door: train, tag, score, save and load.

Training and scoring are imported where they are used, so that a run which only tags starts quickly.
"""

from __future__ import annotations

from functools import partial
from io import BytesIO
from typing import Any, Callable, Iterable, Iterator, Tuple, overload

from . import storage
from .arguments import fraction, items_of, known_keywords, whole, words_of
from .corpus.formats import Layout
from .corpus.hints import file_hints
from .corpus.lines import Path, display, reading
from .corpus.writing import writing
from .decoding.search import Result, Search, batches, decode_all, search_options
from .errors import TaggerError
from .model import Model

Sentences = Iterable[Iterable[Tuple[str, str]]]


class Tagger:
    """A trained part-of-speech tagger. Get one from `Tagger.train` or `Tagger.load`."""

    def __init__(self, model: Model, layout: Layout, name: str | None = None) -> None:
        self._model, self._layout, self._name = model, layout, name

    @classmethod
    def train(cls, sentences: Sentences, dev: Sentences | None = None, **options: Any) -> Tagger:
        """Count `sentences` and tune on `dev`. The options are those of `hmm-tagger build`."""
        from .training.inputs import corpus_of, prepare
        from .training.train import train

        job = prepare(corpus_of(sentences, "the training text"), options)
        held_out = None if dev is None else corpus_of(dev, "dev")
        return cls(train(job, held_out).model, job.layout)

    @staticmethod
    def cross_validate(sentences: Sentences, folds: int = 10, **options: Any) -> dict[str, Any]:
        """The accuracy on each of the `folds`, their `mean` and their `standard_deviation`."""
        from .training.cross_validation import cross_validate
        from .training.inputs import corpus_of, prepare

        return cross_validate(prepare(corpus_of(sentences, "the training text"), options), folds)

    @overload
    def tag(
        self, words: Iterable[str], *, decoder: str | None = ..., beam_size: int | None = ...
    ) -> list[tuple[str, str]]: ...
    @overload
    def tag(self, words: Iterable[str], **options: Any) -> list[Any]: ...
    def tag(self, words: Iterable[str], **options: Any) -> list[Any]:
        """The (word, tag) pairs of one sentence. The options are those of `hmm-tagger run`.

        With confidence=True: (word, tag, probability) triples.
        With n_best=N: up to N of (pairs, log₂ score), best first.
        """
        return self._tag(search_of(options), [words_of(words)])[0]

    def tag_sents(
        self, sentences: Iterable[Iterable[str]], *, jobs: int = 1, **options: Any
    ) -> list[list[Any]]:
        """`tag` for each sentence, in `jobs` processes."""
        lists = map(words_of, items_of(sentences, "the text", "lists of words"))
        jobs = whole("--jobs", jobs, default=1, least=1)
        tag = partial(self._tag, search_of(options))
        return [tagged for batch in spread(tag, batches(lists, len), jobs) for tagged in batch]

    def accuracy(self, gold: Sentences, **options: Any) -> float:
        """The fraction of the words of `gold` that get their tag."""
        result: float = self.evaluate(gold, **options)["accuracy"]
        return result

    def evaluate(self, gold: Sentences, *, alpha: float = 0.5, **options: Any) -> dict[str, Any]:
        """All the scores that `hmm-tagger evaluate --json` prints."""
        from .evaluation.metrics import known_words, outcomes, scores
        from .training.inputs import corpus_of

        corpus, alpha, search = (
            corpus_of(gold, "gold"),
            fraction("--alpha", alpha),
            search_of(options),
        )
        if not corpus:
            raise TaggerError("gold has no tagged words to score; give some sentences")
        found = outcomes(partial(self._decode, search), corpus)
        return scores(found, known_words(self._model), alpha)

    def save(self, path: Path) -> None:
        with writing(path) as file:
            file.write(storage.encode(self._model, self._layout))

    @classmethod
    def load(cls, path: Path) -> Tagger:
        with reading(path) as file:
            return cls(*storage.decode(file, display(path)), display(path))

    def __getstate__(self) -> bytes:
        """A tagger travels to a worker as its model file: no caches, and no time spent packing."""
        return storage.encode(self._model, self._layout, compression=0)

    def __setstate__(self, data: bytes) -> None:
        self._model, self._layout = storage.decode(BytesIO(data), "a pickled Tagger")
        self._name = None

    def _decode(self, search: Search, sentences: list[list[str]]) -> list[Result]:
        try:
            return decode_all(self._model, sentences, search)
        except storage.INCONSISTENT as error:
            if self._name is None:
                raise
            raise storage.inconsistent(self._name) from error

    def _tag(self, search: Search, sentences: list[list[str]]) -> list[list[Any]]:
        found: list[list[Any]] = []
        for words, (paths, numbers) in zip(sentences, self._decode(search, sentences)):
            if search.n_best:
                found.append([(list(zip(words, tags)), x) for tags, x in zip(paths, numbers)])
            elif search.confidence:
                found.append(list(zip(words, paths[0], numbers)))
            else:
                found.append(list(zip(words, paths[0])))
        return found


def read_tagged(
    path: Path,
    *,
    format: str = "auto",
    separator: str | None = None,
    tag_column: int | str | None = None,
    encoding: str | None = None,
) -> list[list[tuple[str, str]]]:
    """The sentences of a tagged file, each a list of (word, tag) pairs."""
    from .corpus.tagged import read_corpus

    return read_corpus(path, file_hints(format, separator, tag_column, encoding))


def search_of(options: dict[str, Any]) -> Search:
    known_keywords(options, Search._fields)
    return search_options(**options)


def spread(function: Callable[[Any], Any], items: Iterable[Any], jobs: int) -> Iterator[Any]:
    """`map`, in so many processes."""
    if jobs == 1:
        return map(function, items)
    from .parallel import in_parallel

    return in_parallel(function, items, jobs)
