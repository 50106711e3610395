"""The library's interface: `Tagger` and `read_tagged`.

Training and the tools are imported where they are used, so a program that only tags starts quickly.
"""

from __future__ import annotations

from functools import cached_property, partial
from io import BytesIO
from typing import (
    TYPE_CHECKING,
    Any,
    Iterable,
    Iterator,
    List,
    Literal,
    Mapping,
    Optional,
    Sequence,
    Tuple,
    Union,
    overload,
)

from .checks import (
    check_boolean,
    check_choice,
    check_integer,
    check_number,
    check_words,
    iterate_collection,
    reject_unknown_keywords,
)
from .errors import TaggerError, UsageError, quote
from .model.model import Model
from .model.normalization import normalize_form
from .model.search import (
    Search,
    check_search_options,
    decode,
    make_batches,
    map_with_jobs,
    tag_gold,
)
from .paths import Path
from .text.layout import Layout, check_file_options
from .text.lines import convert_to_lf
from .text.output_files import open_output
from .text.sentences import PartlyTagged
from .trained import TrainedModel, load_model, read_model

if TYPE_CHECKING:
    from .tools.evaluate.cross_validation import Folds
    from .tools.evaluate.metrics import Scores
    from .tools.explain.explanation import Explanation
    from .tools.tokenizer.tokenizer import Tokenizer

Sentences = Iterable[Iterable[Tuple[str, str]]]
Words = Iterable[Union[str, Tuple[str, Optional[str]]]]  # pairs need `keep_tags`
Tagged = List[Tuple[str, str]]
Confident = List[Tuple[str, str, float]]
Ranked = List[Tuple[Tagged, float]]


class Tagger:
    """A part-of-speech tagger, which threads may share. Get one from `train` or `load`."""

    def __init__(self, model: Model | None = None, layout: Layout | None = None, **_: Any) -> None:
        if not isinstance(model, Model) or not isinstance(layout, Layout):
            remedy = "call Tagger.train(sentences), or Tagger.load(path)"
            raise UsageError(f"a Tagger is not made by calling the class; {remedy}")
        self._model, self._layout = model, layout

    @classmethod
    @reject_unknown_keywords
    def train(
        cls,
        sentences: Sentences,
        dev: Sentences | None = None,
        *,
        textbook: bool = False,
        order: int | None = None,
        smoothing: str | None = None,
        emission_smoothing: str | None = None,
        discount: float | None = None,
        k: float | None = None,
        weights: Sequence[float] | None = None,
        sparse: bool | None = None,
        unknown: str | None = None,
        rare: int | None = None,
        dictionary: Path | Mapping[str, Iterable[str]] | None = None,
        raw: Path | Iterable[Iterable[str]] | None = None,
        iterations: int | None = None,
        skip_bad: bool = False,
    ) -> Tagger:
        """Count `sentences` of (word, tag) pairs, and tune on `dev`, or on a tenth of them.

        textbook    a plain bigram HMM; the other options then change one thing each
        order       the length of tag n-grams, 1 to 4. Default 3, or 2 with `textbook`
        smoothing   "kneser-ney" (default), "modified-kneser-ney", "witten-bell", "one-count",
                    "add-k", "laplace", "interpolation" or "none"
        emission_smoothing
                    with `textbook`: another of those methods, for the emissions alone
        discount, k fix Kneser-Ney's discount, or add-k's k, instead of tuning it
        weights     with `textbook` and "interpolation": fix the transitions' weights, from the
                    unigram up. What they leave of 1 goes to the uniform base
        sparse      try only observed transitions. Default: only with `textbook`
        unknown     "spelling" (default), "smoothed" (default with `textbook`), "uniform",
                    "open-class", "single", "classes", "suffix-classes" or "affix"
        rare        words seen at most this often stand in for unknown ones
        dictionary  the only tags that some words may take: a mapping, or a file
        raw         untagged text for Baum-Welch: lists of words, or a file
        iterations  the most passes of Baum-Welch. Default 10
        skip_bad    leave out the sentences with a missing word or tag, with a warning
        """
        keywords = dict(locals())  # the arguments, by their names
        from .inputs import prepare_library_job
        from .training.train import train

        job, layout = prepare_library_job(sentences, dev, keywords, skip_bad)
        return cls(train(job).model, layout)

    @staticmethod
    @reject_unknown_keywords
    def cross_validate(
        sentences: Sentences,
        folds: int = 10,
        *,
        textbook: bool = False,
        order: int | None = None,
        smoothing: str | None = None,
        emission_smoothing: str | None = None,
        discount: float | None = None,
        k: float | None = None,
        weights: Sequence[float] | None = None,
        sparse: bool | None = None,
        unknown: str | None = None,
        rare: int | None = None,
        dictionary: Path | Mapping[str, Iterable[str]] | None = None,
        raw: Path | Iterable[Iterable[str]] | None = None,
        iterations: int | None = None,
        skip_bad: bool = False,
    ) -> Folds:
        """Return the accuracy on each of the `folds`, their `mean` and `standard_deviation`.

        `known_accuracy` and `unknown_accuracy` are over the words of all the folds. The options
        are those of `train`.
        """
        keywords = dict(locals())  # the arguments, by their names
        from .inputs import prepare_library_job
        from .tools.evaluate.cross_validation import cross_validate

        job, _ = prepare_library_job(sentences, None, keywords, skip_bad)
        return cross_validate(job, folds)

    # The type of the result follows from `n_best` and `confidence`.
    # fmt: off
    @overload
    def tag(self, words: Words, *, keep_tags: bool = ...,
            decoder: str | None = ..., beam_size: int | None = ...,
            n_best: None = ..., confidence: Literal[False] = ...) -> Tagged: ...
    @overload
    def tag(self, words: Words, *, keep_tags: bool = ...,
            decoder: str | None = ..., beam_size: int | None = ...,
            n_best: None = ..., confidence: Literal[True]) -> Confident: ...
    @overload
    def tag(self, words: Words, *, keep_tags: bool = ...,
            decoder: str | None = ..., beam_size: int | None = ...,
            n_best: int, confidence: Literal[False] = ...) -> Ranked: ...
    @overload
    def tag(self, words: Words, *, keep_tags: bool = ...,
            decoder: str | None = ..., beam_size: int | None = ...,
            n_best: int | None = ..., confidence: bool = ...) -> list[Any]: ...
    # fmt: on
    @reject_unknown_keywords
    def tag(
        self,
        words: Words,
        *,
        decoder: str | None = None,
        beam_size: int | None = None,
        n_best: int | None = None,
        confidence: bool = False,
        keep_tags: bool = False,
    ) -> list[Any]:
        """Return the (word, tag) pairs of one sentence, which is given as a list of words.

        decoder     "viterbi" (default), "exact", "beam", "greedy", "posterior", "two-way" or
                    "forward"
        beam_size   the states that "beam" keeps. Default 5
        n_best      give up to this many of (pairs, log₂ score) instead, best first
        confidence  give (word, tag, probability) triples instead
        keep_tags   accept (word, tag) pairs among the words, and keep their tags
        """
        search = check_search_options(decoder, beam_size, n_best, confidence)
        return self._tag(search, list(self._check_sentences([words], keep_tags)))[0]

    # fmt: off
    @overload
    def tag_sents(self, sentences: Iterable[Words], *, jobs: int = ..., keep_tags: bool = ...,
                  decoder: str | None = ..., beam_size: int | None = ...,
                  n_best: None = ..., confidence: Literal[False] = ...) -> list[Tagged]: ...
    @overload
    def tag_sents(self, sentences: Iterable[Words], *, jobs: int = ..., keep_tags: bool = ...,
                  decoder: str | None = ..., beam_size: int | None = ...,
                  n_best: None = ..., confidence: Literal[True]) -> list[Confident]: ...
    @overload
    def tag_sents(self, sentences: Iterable[Words], *, jobs: int = ..., keep_tags: bool = ...,
                  decoder: str | None = ..., beam_size: int | None = ...,
                  n_best: int, confidence: Literal[False] = ...) -> list[Ranked]: ...
    @overload
    def tag_sents(self, sentences: Iterable[Words], *, jobs: int = ..., keep_tags: bool = ...,
                  decoder: str | None = ..., beam_size: int | None = ...,
                  n_best: int | None = ..., confidence: bool = ...) -> list[list[Any]]: ...
    # fmt: on
    @reject_unknown_keywords
    def tag_sents(
        self,
        sentences: Iterable[Words],
        *,
        jobs: int = 1,
        decoder: str | None = None,
        beam_size: int | None = None,
        n_best: int | None = None,
        confidence: bool = False,
        keep_tags: bool = False,
    ) -> list[list[Any]]:
        """Return the result of `tag` for each sentence, using `jobs` processes.

        A script that gives `jobs` must call this under `if __name__ == "__main__":`.
        """
        checked = self._check_sentences(
            iterate_collection(sentences, "the text", "lists of words"), keep_tags
        )
        jobs = check_integer("jobs", jobs, default=1, minimum=1)
        tag = partial(self._tag, check_search_options(decoder, beam_size, n_best, confidence))
        batches = make_batches(checked, lambda sentence: len(sentence.words))
        return [tagged for batch in map_with_jobs(tag, batches, jobs) for tagged in batch]

    @reject_unknown_keywords
    def accuracy(
        self,
        gold: Sentences,
        *,
        alpha: float = 0.5,
        decoder: str | None = None,
        beam_size: int | None = None,
        n_best: int | None = None,
        confidence: bool = False,
    ) -> float:
        """Return the fraction of the words of `gold` that get the right tag.

        The options are those of `evaluate`.
        """
        return self.evaluate(
            gold,
            alpha=alpha,
            decoder=decoder,
            beam_size=beam_size,
            n_best=n_best,
            confidence=confidence,
        )["accuracy"]

    @reject_unknown_keywords
    def evaluate(
        self,
        gold: Sentences,
        *,
        alpha: float = 0.5,
        decoder: str | None = None,
        beam_size: int | None = None,
        n_best: int | None = None,
        confidence: bool = False,
    ) -> Scores:
        """Return all the scores that `hmm-tagger evaluate --json` prints.

        `alpha` is the weight of precision in F. The other options are those of `tag`.
        """
        from .inputs import check_corpus
        from .tools.evaluate.metrics import ConfusionCounts
        from .tools.evaluate.score_warnings import warn_of_doubtful_score

        corpus, alpha = check_corpus(gold, "gold"), check_number("alpha", alpha)
        search = check_search_options(decoder, beam_size, n_best, confidence)
        if not corpus:
            raise TaggerError("gold has no tagged words to score; give some sentences")
        counts = ConfusionCounts(tag_gold(self._model, corpus, search), self._model)
        warn_of_doubtful_score(counts, corpus.name)
        return counts.scores(alpha)

    @reject_unknown_keywords
    def with_dictionary(self, dictionary: Path | Mapping[str, Iterable[str]]) -> Tagger:
        """Return a new tagger in which the listed words may take only the listed tags.

        `dictionary` is a mapping from words to tags, or a file. This tagger does not change.
        """
        from .dictionaries import add_dictionary

        return type(self)(*add_dictionary(TrainedModel(self._model, self._layout), dictionary))

    @reject_unknown_keywords
    def tokenize(self, text: str) -> list[list[str]]:
        """Split prose into sentences of words, as the training corpus would have."""
        if not isinstance(text, str):
            raise TaggerError(f"the text is {quote(text)}; give one string")
        lines = enumerate(convert_to_lf(text).split("\n"))
        return [sentence.words for sentence in self._tokenizer.split_prose(lines)]

    @property
    def tags(self) -> tuple[str, ...]:
        """Return the tag set, in alphabetical order."""
        return tuple(sorted(self._model.tags))

    @reject_unknown_keywords
    def transition(self, tag: str, context: Sequence[str] = ()) -> float:
        """Return P(tag | context), where the context is the tags before it, oldest first.

        "" is the edge of the sentence. The result sums to one over `tags`, "" and one tag that was
        never seen. A short context starts at a lower order. The default model goes on to refine it
        by the previous word: see `explain`.
        """
        items = [
            tag,
            *iterate_collection(context, "the context", 'a tuple of tags, such as ("DT",)'),
        ]
        if not all(isinstance(item, str) for item in items):
            raise TaggerError(f"{quote(items)} are not all tags; give strings")
        return self._model.transition(normalize_form(tag), list(map(normalize_form, items[1:])))

    @reject_unknown_keywords
    def emission(self, word: str, tag: str) -> float:
        """Return P(word | tag), for a word that does not start its sentence.

        For a word that is guessed from its spelling it is a score, not a probability. The default
        model guesses at any word seen up to 100 times, and refines this by context: see `explain`.
        """
        word, tag = check_words([word, tag])
        return self._model.emission(word, normalize_form(tag))

    @reject_unknown_keywords
    def explain(self, words: Iterable[str], *, decoder: str | None = None) -> Explanation:
        """Return why `tag` gives a sentence its tags, as `hmm-tagger explain --json` prints it.

        `decoder` is "viterbi" (default) or "exact".
        """
        from .tools.explain.trace import TRACED_DECODERS, explain

        return explain(
            self._model,
            check_words(words),
            check_choice("decoder", decoder, TRACED_DECODERS, "viterbi"),
        )

    @reject_unknown_keywords
    def save(self, path: Path) -> None:
        """Write the model file. An old file is replaced only when the new one is complete."""
        with open_output(path) as file:
            file.write(TrainedModel(self._model, self._layout).to_bytes())

    @classmethod
    @reject_unknown_keywords
    def load(cls, path: Path) -> Tagger:
        """Read a model file that this release, or any earlier one, wrote."""
        return cls(*load_model(path))

    def __repr__(self) -> str:
        options, sizes = self._model.settings.options, self._model.settings.sizes
        kind = f"{'textbook' if options.textbook else 'default'} model, order {options.order}"
        counts = f"{len(self.tags):,} tags, {sizes['word'] - 1:,} words"
        return f"<Tagger: {kind}, {options.smoothing}, {counts}>"

    def __getstate__(self) -> bytes:
        """Pickle a tagger as its model file, with no caches and no time spent on compression."""
        return TrainedModel(self._model, self._layout).to_bytes(compression=0)

    def __setstate__(self, data: bytes) -> None:
        self._model, self._layout = read_model(BytesIO(data), "a pickled Tagger")

    @cached_property
    def _tokenizer(self) -> Tokenizer:
        from .tools.tokenizer.tokenizer import Tokenizer

        return Tokenizer(self._model)

    def _check_sentences(self, sentences: Iterable[Any], keep_tags: bool) -> Iterator[PartlyTagged]:
        if check_boolean("keep_tags", keep_tags):
            from .formats.kept_tags import check_partly_tagged

            return check_partly_tagged(sentences, self._model.tags)
        return (PartlyTagged(check_words(words)) for words in sentences)

    def _tag(self, search: Search, batch: list[PartlyTagged]) -> list[list[Any]]:
        sentences, given = [x.words for x in batch], [x.given for x in batch]
        found: list[list[Any]] = []
        for words, (paths, numbers) in zip(
            sentences, decode(self._model, sentences, search, given)
        ):
            if search.n_best:
                found.append([(list(zip(words, tags)), x) for tags, x in zip(paths, numbers)])
            elif search.confidence:
                found.append(list(zip(words, paths[0], numbers)))
            else:
                found.append(list(zip(words, paths[0])))
        return found


@reject_unknown_keywords
def read_tagged(
    path: Path,
    *,
    format: str = "auto",
    separator: str | None = None,
    word_column: int | str | None = None,
    tag_column: int | str | Sequence[int | str] | None = None,
    encoding: str | None = None,
    skip_bad: bool = False,
) -> list[Tagged]:
    """Return the sentences of a tagged file or folder, each a list of (word, tag) pairs.

    format       "auto" (default), "slash", "vertical", "conllu", "csv" or "penn"
    separator    what stands between word and tag, or between the columns of CSV
    word_column  a number from 1, or a name from the header
    tag_column   the same; or several, such as "upos,feats", which are joined into one tag
    encoding     of a file that is not Unicode
    skip_bad     leave out the sentences that cannot be read, with a warning
    """
    from .corpus_files import read_corpus

    file_options = check_file_options(
        format, separator, word_column, tag_column, encoding, skip_bad
    )
    return read_corpus(path, file_options)
