"""Whatever a caller gives for training, checked and made into plain lists and dicts."""

from __future__ import annotations

import os
from typing import (
    Any,
    Iterable,
    Mapping,
)

from .arguments import items_of, words_of
from .errors import TaggerError, option, quote, warn
from .model.normalization import form
from .paths import display
from .text.diagnostics import SWAPPED, doubt_about
from .text.dictionary import read_dictionary, warn_of_new_tags
from .text.layout import Habits, Hints
from .text.sentences import Contracted, Fault, Faults, TagSet, TooMany, ranges_of
from .text.tagged import TaggedCorpus, check_size
from .text.untagged import read_untagged
from .training.options import Dictionary, Job, build_options

WANTED = "sentences of (word, tag) pairs, such as read_tagged(path) gives"


def prepare(corpus: TaggedCorpus, keywords: Mapping[str, Any], hints: Hints | None = None) -> Job:
    options, encoding = build_options(keywords), hints.encoding if hints else None
    if not corpus.name and doubt_about(corpus, corpus.layout) == SWAPPED:  # a file's reader checks
        warn(SWAPPED)
    dictionary = dictionary_of(keywords.get("dictionary"), corpus, encoding)
    raw = raw_of(keywords.get("raw"), corpus, encoding)
    return Job(options, corpus, dictionary, raw, corpus.name)


def corpus_of(sentences: Any, role: str, skip_bad: bool | None = None) -> TaggedCorpus:
    """Sentences of (word, tag) pairs, less the empty ones. `skip_bad` is None if not on offer."""
    corpus, tags, faults = TaggedCorpus(), TagSet(), Faults(skip_bad, role)
    if isinstance(sentences, TaggedCorpus):
        corpus.layout, corpus.name = sentences.layout, sentences.name
    for number, sentence in enumerate(items_of(sentences, role, WANTED), 1):
        items = []
        try:
            items = list(items_of(sentence, "it", WANTED))
            pairs = [pair_of(item, tags) for item in items]
        except TooMany as error:
            raise TaggerError(f"{role}, sentence {number}: {error}") from None
        except TaggerError as error:
            faults.lose(len(items), Fault(str(error), None, number))
            continue
        if pairs:
            ranges = ranges_of(sentence)
            corpus.append(Contracted(pairs, ranges) if ranges else pairs)
            faults.keep(len(pairs))
            check_size(faults.kept)
    faults.report()
    return corpus


def pair_of(item: Any, tags: TagSet) -> tuple[str, str]:
    is_pair = isinstance(item, (tuple, list)) and len(item) == 2
    word, tag = item if is_pair else ("", "")
    if not isinstance(word, str) or not word or not isinstance(tag, (str, type(None))):
        raise TaggerError(f"{quote(item)} is not a word and a tag; give {WANTED}")
    if not tag:
        raise TaggerError(f"{quote(item)} has no tag; give it one")
    return word, tags[tag]


def dictionary_of(source: Any, corpus: TaggedCorpus, encoding: str | None) -> Dictionary:
    """From a file, or from a mapping of words to tags."""
    if source is None:
        return {}
    if isinstance(source, (str, os.PathLike)):
        entries = read_dictionary(source, encoding, corpus.layout)
        known = {tag for sentence in corpus for _, tag in sentence}
        warn_of_new_tags(entries, known, display(source))
        source = {}
        for entry in entries:
            source.setdefault(entry.word, []).append(entry.tag)
    if not isinstance(source, Mapping) or not source:
        raise TaggerError(
            f"the dictionary is {quote(source)}; give a path, or words mapped to tags"
        )
    dictionary: dict[str, list[str]] = {}
    tags = TagSet()
    for word in words_of(list(source)):
        allowed = list(items_of(source[word], f"the entry for {quote(word)}", "a list of tags"))
        if not allowed or not all(isinstance(tag, str) for tag in allowed):
            raise TaggerError(
                f"the entry for {quote(word)} is {quote(allowed)}; give a list of tags"
            )
        dictionary.setdefault(form(word), []).extend(tags[tag] for tag in allowed)
    return dictionary


def raw_of(source: Any, corpus: TaggedCorpus, encoding: str | None) -> list[list[str]]:
    """From a file laid out as TEST would be, or from lists of words."""
    if source is None:
        return []
    name = None
    sentences: Iterable[Any] = source
    if isinstance(source, (str, os.PathLike)):
        name, tags = display(source), {tag for sentence in corpus for _, tag in sentence}
        words = {word for sentence in corpus for word, _ in sentence}
        habits = Habits(corpus.layout, tags, words.__contains__)
        _, read = read_untagged(source, Hints(encoding=encoding), habits, advise=False)
        sentences = (sentence.words for sentence in read)
    raw = list(filter(None, map(words_of, items_of(sentences, "raw", "a path, or lists of words"))))
    if not raw:
        raise TaggerError(f"the untagged text is empty; give some, or drop {option('raw')}", name)
    return raw
