"""Take a tag dictionary from a file or from a caller's mapping, for a build or for a model."""

from __future__ import annotations

import os
from typing import Any, Iterable, Iterator, Mapping

from .checks import check_words, iterate_collection
from .errors import TaggerError, quote
from .formats.dictionary import LEMMA_ADVICE, DictionaryEntry, read_dictionary, warn_of_new_tags
from .model.normalization import normalize_form
from .model.tables import group_by_key
from .text.layout import FileOptions
from .text.sentences import TagSet, collect_tags
from .text.tagged import TaggedCorpus
from .trained import TrainedModel
from .training.options import Dictionary


def load_dictionary(source: Any, corpus: TaggedCorpus, files: FileOptions) -> Dictionary:
    """Return the tag dictionary in a file, or in a mapping from words to tags."""
    if not isinstance(source, (str, os.PathLike)):
        return _group_by_word(_check_mapping(source))
    known = collect_tags(corpus)
    options = FileOptions(encoding=files.encoding)
    if not corpus:  # no training text shows a layout, so the options have to
        options = options._replace(separator=files.separator, word=files.word, tags=files.tags)
    entries = read_dictionary(source, options, corpus.layout, known)
    warn_of_new_tags(entries, known)
    return _group_by_word(entries)


def add_dictionary(trained: TrainedModel, source: Any, encoding: str | None = None) -> TrainedModel:
    """Return a trained model with a dictionary's entries, which must have only the model's tags."""
    model, layout = trained
    if isinstance(source, (str, os.PathLike)):
        entries = read_dictionary(source, FileOptions(encoding=encoding), layout, set(model.tags))
    else:
        entries = list(_check_mapping(source))
    for word, tag, file, line in entries:
        if tag not in model.emission_model.totals:
            cause = f"the model has no tag {quote(tag)}, which is listed for {quote(word)}"
            expected = "expected a word and then only the model's tags"
            raise TaggerError(f"{cause}; {expected}; {LEMMA_ADVICE}", file, line)
    return TrainedModel(model.with_dictionary(_group_by_word(entries)), layout)


def _group_by_word(entries: Iterable[DictionaryEntry]) -> Dictionary:
    return group_by_key((normalize_form(entry.word), entry.tag) for entry in entries)


def _check_mapping(source: Any) -> Iterator[DictionaryEntry]:
    """Yield the entries of a caller's mapping from words to tags."""
    if not isinstance(source, Mapping) or not source:
        raise TaggerError(
            f"the dictionary is {quote(source)}; give a path, or words mapped to tags"
        )
    tags = TagSet()
    for word in check_words(list(source)):
        role = f"the entry for {quote(word)}"
        allowed = list(iterate_collection(source[word], role, "a list of tags"))
        if not allowed or not all(isinstance(tag, str) for tag in allowed):
            raise TaggerError(f"{role} is {quote(allowed)}; give a list of tags")
        yield from (DictionaryEntry(word, tags[tag]) for tag in allowed)
