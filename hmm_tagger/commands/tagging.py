"""Tag one file, and write each batch of sentences as soon as it is decoded."""

from __future__ import annotations

import os
from functools import cached_property, partial
from typing import TYPE_CHECKING, Callable, Iterator

from ..errors import format_option, warn
from ..formats.detect.tables import WORD_NAMES
from ..formats.given_tags import GivenTagOptions
from ..formats.untagged import read_untagged
from ..model.model import Model
from ..model.search import Result, Search, decode, make_batches, map_with_jobs
from ..model.tables import estimate_unknown_share
from ..paths import display_name, is_keyboard
from ..text import writers
from ..text.diagnostics.unknown_share import UnknownShareCheck
from ..text.diagnostics.untagged_text import warn_of_dropped_cells
from ..text.layout import CONLLU, PROSE_FORMATS, FileOptions, Layout
from ..text.lines import BOM
from ..text.output_files import is_stream, open_output
from ..text.overwriting import identify_file
from ..text.sentences import Sentence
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
        file_options: FileOptions,
        format: str,
        jobs: int,
        keep_tags: bool = False,
    ) -> None:
        self.model, self.conventions = trained.model, trained.conventions()
        self.search, self.file_options, self.format, self.jobs = search, file_options, format, jobs
        self.keep_tags = keep_tags
        conventions = self.conventions._replace(knows=self.model.recognizes)
        self.unknown_share_check = UnknownShareCheck(
            conventions, partial(estimate_unknown_share, self.model.tables["lexicon"])
        )

    @cached_property
    def tokenizer(self) -> Tokenizer:
        """Return the tokenizer, which is built when prose is first read."""
        from ..tools.tokenizer.tokenizer import Tokenizer  # loaded only for prose

        return Tokenizer(self.model)

    def tag_file(self, test: str, target: str, progress: Callable[[str], None]) -> None:
        """Tag the file `test`, and write the result to `target`."""
        # Whoever writes to a pipe may be waiting for one sentence's tags before sending the next.
        jobs = 1 if is_keyboard(test) else self.jobs
        flushes_each_sentence = identify_file(test, 0) is None and jobs == 1
        with open_output(target) as out:
            if self.file_options.format in PROSE_FORMATS and self.search == Search():
                found, sentences = self._read(test, jobs)
                jobs = 1  # the pass that found the words has tagged them
            else:
                found, sentences = self._read(test, jobs=1)
                sentences = (x._replace(tags=[]) if x.tags else x for x in sentences)
            sentences = self.unknown_share_check.check_file(sentences, display_name(test))
            layout = writers.choose_output_layout(
                found,
                self.format,
                self._output_options(found),
                self.conventions,
                self.search.confidence,
            )
            is_converted = writers.needs_conversion(found, layout)
            if self._may_drop_words(found, layout):
                sentences = warn_of_dropped_cells(
                    sentences, found, self.conventions.tags, display_name(test)
                )
            if is_converted:
                sentences = writers.convert_sentences(sentences, found, layout, display_name(test))
            if self.search.confidence and layout.format == "csv":
                sentences, layout = writers.add_confidence_columns(sentences, layout)
            self._check_name(target, layout)
            # Without a byte-order mark, Excel would misread accents.
            if self.format == "csv" or (layout.format == "csv" and layout.has_bom):
                header = ",".join(layout.names) + "\n" if is_converted else ""
                out.write((BOM + header).encode())

            parts = (
                ([sentence] for sentence in sentences)
                if flushes_each_sentence
                else make_batches(sentences, lambda x: max(len(x.words), len(x.lines)))
            )
            stream, to_screen, done = is_stream(target), os.isatty(out.fileno()), 0
            tag = partial(_tag_batch, self.model, self.search, layout)
            for tokens, text in map_with_jobs(tag, parts, jobs):
                out.write(text)
                if stream:
                    out.flush()
                done += tokens
                if done % TOKENS_PER_REPORT < tokens and not to_screen:
                    progress(f"tagged {done:,} tokens")

    def _read(self, path: str, jobs: int) -> tuple[Layout, Iterator[Sentence]]:
        """Return the layout of a file to be tagged, and its sentences."""
        options = self.file_options
        if options.format in PROSE_FORMATS:
            from .prose import read_prose

            return Layout(options.format), read_prose(self.tokenizer, path, options, jobs)
        given = GivenTagOptions(self.keep_tags, options.tags)
        if self.format == "conllu":  # --tag-column then names a column of OUT, not of TEST
            options = options._replace(tags=())
        return read_untagged(path, options, self.conventions, given)

    def _output_options(self, found: Layout) -> FileOptions:
        """Return the options for OUT, without a --tag-column that names only a column of TEST."""
        tags = self.file_options.tags
        was_read = self.keep_tags and found.has_word_per_row and all(map(found.has_column, tags))
        is_written = not was_read or set(tags) <= set(CONLLU)
        return self.file_options._replace(tags=tags if is_written else ())

    def _may_drop_words(self, found: Layout, output: Layout) -> bool:
        """Return whether the output leaves out later columns, any of which may hold the words."""
        if not found.has_word_per_row or found.has_inline_tags:
            return False
        if found.format == "vertical" and not found.names:  # the tag takes their place
            return not found.tags  # another warning says that a tagged table loses its columns
        has_scores = self.search.n_best or self.search.confidence
        is_rewritten = writers.needs_conversion(found, output) or (
            has_scores and output.format == "vertical"
        )
        is_word_known = self.file_options.word or found.name([found.word]) in WORD_NAMES
        return bool(is_rewritten) and not is_word_known

    def _check_name(self, target: str, layout: Layout) -> None:
        promised = FORMAT_OF_SUFFIX.get(os.path.splitext(target)[1].lower())
        if promised and promised != layout.format:
            remedy = f"give {format_option('output_format', promised)}"
            if self.search.n_best:
                remedy = "rename it"
            warn(f"its name says {promised}, but it gets {layout.format} text; {remedy}", target)


def _tag_batch(
    model: Model, search: Search, layout: Layout, batch: list[Sentence]
) -> tuple[int, bytes]:
    """Return the number of tokens in a batch, and its output. Tags from the tokenizer are kept."""
    untagged = [sentence for sentence in batch if not sentence.tags]
    given = [sentence.given for sentence in untagged]
    results = iter(decode(model, [sentence.words for sentence in untagged], search, given))
    lines = []
    for sentence in batch:
        paths, numbers = Result([sentence.tags], []) if sentence.tags else next(results)
        if not (search.n_best or search.confidence):
            lines += writers.format_tagged(sentence, paths[0], layout)
        elif search.confidence:
            lines += writers.format_confidences(sentence, paths[0], numbers, layout)
        elif sentence.words:
            lines += writers.format_n_best(sentence.words, paths, numbers)
    return sum(len(x.words) for x in batch), "\n".join([*lines, ""]).encode()
