"""Tag one file, and write each batch of sentences as soon as it is decoded."""

from __future__ import annotations

import os
from functools import cached_property, partial
from typing import IO, TYPE_CHECKING, Callable, Iterable, Iterator, NamedTuple

from ..errors import format_option, warn
from ..model.model import Model
from ..model.search import Result, Search, decode, make_batches, map_with_jobs
from ..model.tables import estimate_unknown_share
from ..paths import is_keyboard, is_regular_file
from ..text.diagnostics.unknown_share import UnknownShareCheck
from ..text.format import OutputFormat, OutputOptions, UntaggedText
from ..text.layout import PROSE_FORMATS
from ..text.output_files import is_stream, open_output
from ..text.sentences import Sentence
from ..text.untagged import GivenTagOptions
from ..text_files import get_output_class, lay_out, read_untagged
from ..trained import TrainedModel

if TYPE_CHECKING:
    from ..tools.tokenizer.tokenizer import Tokenizer

TOKENS_PER_REPORT = 10_000
FORMAT_OF_SUFFIX = {".csv": "csv", ".conllu": "conllu"}


class FileTagger:
    """A loaded model with the run options, ready to tag any number of files."""

    def __init__(
        self,
        trained: TrainedModel,
        search: Search,
        options: OutputOptions,
        jobs: int = 1,
    ) -> None:
        self.model, self.conventions = trained.model, trained.conventions()
        self.search, self.options, self.jobs = search, options, jobs
        self.is_prose = options.files.format in PROSE_FORMATS
        # The pass that finds the words of prose also tags them, by the default search.
        self.tags_while_reading = self.is_prose and search == Search()
        self.unknown_share_check = make_unknown_share_check(trained)

    @cached_property
    def tokenizer(self) -> Tokenizer:
        """Return the tokenizer, which is built when prose is first read."""
        from ..tools.tokenizer.tokenizer import Tokenizer  # loaded only for prose

        return Tokenizer(self.model)

    def tag_file(self, test: str, target: str, progress: Callable[[str], None]) -> None:
        """Tag the file `test`, and write the result to `target`: read, decode and write."""
        jobs = 1 if is_keyboard(test) else self.jobs
        with open_output(target) as out:
            output = lay_out(self._read(test, jobs), self.options, self.conventions)
            _warn_of_wrong_suffix(target, output.format, self.options)

            batches = _group_sentences(output.sentences, test, jobs)
            tag = partial(_tag_batch, self.model, self.search, output.format)
            tagged = map_with_jobs(tag, batches, 1 if self.tags_while_reading else jobs)

            out.write(output.opening.encode())
            _write_batches(tagged, out, is_stream(target), progress)

    def _read(self, path: str, jobs: int) -> UntaggedText:
        """Open a text. Its sentences have tags only if reading has already decoded them."""
        if self.is_prose:
            from .prose import read_prose

            jobs = jobs if self.tags_while_reading else 1
            text = read_prose(self.tokenizer, path, self.options.files, jobs)
        else:
            text = self._read_tokens(path)
        sentences = text.sentences
        if not self.tags_while_reading:
            sentences = (x._replace(tags=[]) if x.tags else x for x in sentences)
        return text._replace(sentences=self.unknown_share_check.check_file(sentences, text.name))

    def _read_tokens(self, path: str) -> UntaggedText:
        files, format = self.options.files, self.options.format
        given = GivenTagOptions(self.options.keep_tags, files.tags)
        if format and get_output_class(format).has_tag_column_option:
            files = files._replace(tags=())
        return read_untagged(path, files, self.conventions, given)


def make_unknown_share_check(trained: TrainedModel) -> UnknownShareCheck:
    """Return the check that warns if a model knows too few of a text's words."""
    model = trained.model
    conventions = trained.conventions()._replace(knows=model.recognizes)
    return UnknownShareCheck(conventions, partial(estimate_unknown_share, model.tables["lexicon"]))


def _warn_of_wrong_suffix(target: str, output: OutputFormat, options: OutputOptions) -> None:
    promised = FORMAT_OF_SUFFIX.get(os.path.splitext(target)[1].lower())
    if promised and not isinstance(output, get_output_class(promised)):
        cause = f"its name says {promised}, but it gets {output.layout.format} text"
        remedy = f"give {format_option('output_format', promised)}"
        warn(f"{cause}; {'rename it' if options.n_best else remedy}", target)


def _group_sentences(
    sentences: Iterable[Sentence], test: str, jobs: int
) -> Iterator[list[Sentence]]:
    """Return the sentences in batches, which are decoded one at a time."""
    # Whoever writes to a pipe may be waiting for one sentence's tags before sending the next.
    if jobs == 1 and not is_regular_file(test):
        return ([sentence] for sentence in sentences)
    return make_batches(sentences, lambda x: max(len(x.words), len(x.lines)))


class _TaggedBatch(NamedTuple):
    tokens: int
    text: bytes


def _tag_batch(
    model: Model, search: Search, output: OutputFormat, batch: list[Sentence]
) -> _TaggedBatch:
    """Decode a batch, and return its lines. Tags from the tokenizer are kept."""
    untagged = [sentence for sentence in batch if not sentence.tags]
    given = [sentence.given for sentence in untagged]
    results = iter(decode(model, [sentence.words for sentence in untagged], search, given))
    lines = []
    for sentence in batch:
        paths, numbers = Result([sentence.tags], []) if sentence.tags else next(results)
        if search.n_best:
            lines += output.write_n_best(sentence, paths, numbers)
        elif search.confidence:
            lines += output.write_confidences(sentence, paths[0], [f"{p:.4f}" for p in numbers])
        else:
            lines += output.write(sentence, paths[0])
    tokens = sum(len(sentence.words) for sentence in batch)
    return _TaggedBatch(tokens, "\n".join([*lines, ""]).encode())


def _write_batches(
    batches: Iterable[_TaggedBatch], out: IO[bytes], flushes: bool, progress: Callable[[str], None]
) -> None:
    is_screen, done = os.isatty(out.fileno()), 0
    for tokens, text in batches:
        out.write(text)
        if flushes:
            out.flush()
        done += tokens
        if done % TOKENS_PER_REPORT < tokens and not is_screen:
            progress(f"tagged {done:,} tokens")
