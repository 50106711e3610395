"""Check the corpora that a caller gives, and gather them into a training job."""

from __future__ import annotations

import os
from typing import Any, Mapping

from .checks import check_boolean, check_words, iterate_collection
from .errors import ON_COMMAND_LINE, ReadError, TaggerError, format_option, quote, warn
from .model.settings import Options
from .paths import display_name
from .text.diagnostics.tagged_text import diagnose_swapped_pairs, warn_if_tag_sets_differ
from .text.faults import Fault, FaultLog
from .text.layout import FileOptions, Layout, TrainingConventions
from .text.sentences import MultiwordSentence, TagSet, TooManyTagsError, collect_tags
from .text.tagged import TaggedCorpus, check_corpus_size
from .training.options import Dictionary, Job, check_build_options

WANTED_CORPUS = "sentences of (word, tag) pairs, such as read_tagged(path) gives"


def prepare_job(
    options: Options,
    corpus: TaggedCorpus,
    dev: TaggedCorpus | None = None,
    dictionary: Any = None,
    raw: Any = None,
    files: FileOptions | None = None,
) -> Job:
    """Check the tagged texts, and read the dictionary and the untagged text."""
    files = files or FileOptions()
    was_checked = bool(corpus.name)  # the reader of a file has checked its corpus already
    if not was_checked and (warning := diagnose_swapped_pairs(corpus)):
        warn(warning)
    if dev:
        warn_if_tag_sets_differ(corpus, dev, dev.name)
    listed: Dictionary = {}
    if dictionary is not None:
        from .dictionaries import load_dictionary

        listed = load_dictionary(dictionary, corpus, files)
    untagged = _load_raw_text(raw, corpus, files.encoding)
    dev_name = dev.name if dev else None
    return Job(options, corpus, dev, listed, untagged, corpus.name, dev_name, corpus.from_tagger)


def prepare_library_job(
    sentences: Any, dev: Any, keywords: Mapping[str, Any], skip_bad: Any
) -> tuple[Job, Layout]:
    """Return the job for a caller's sentences and build options, and the sentences' layout."""
    options, skip_bad = check_build_options(keywords), check_boolean("skip_bad", skip_bad)
    corpus = check_corpus(sentences, "the training text", skip_bad)
    dev = None if dev is None else check_corpus(dev, "dev", skip_bad)
    return prepare_job(options, corpus, dev, keywords["dictionary"], keywords["raw"]), corpus.layout


def check_corpus(sentences: Any, role: str, skip_bad: bool | None = None) -> TaggedCorpus:
    """Return a caller's sentences as lists of (word, tag) pairs, without the empty ones.

    `role` names them in messages. `skip_bad` is None if the caller has no such option.
    """
    corpus, tags, faults = TaggedCorpus(), TagSet(), FaultLog(skip_bad, role)
    if isinstance(sentences, TaggedCorpus):
        corpus.layout, corpus.name = sentences.layout, sentences.name
        corpus.from_tagger = sentences.from_tagger
    for number, sentence in enumerate(iterate_collection(sentences, role, WANTED_CORPUS), 1):
        items = []
        try:
            items = list(iterate_collection(sentence, "it", WANTED_CORPUS))
            pairs = [_check_pair(item, tags) for item in items]
        except TooManyTagsError as error:
            raise TaggerError(f"{role}, sentence {number}: {error}") from None
        except TaggerError as error:
            faults.lose(len(items), Fault(ReadError(str(error)), None, number))
            continue
        if pairs:
            ranges = sentence.ranges if isinstance(sentence, MultiwordSentence) else ()
            corpus.append(MultiwordSentence(pairs, ranges) if ranges else pairs)
            faults.keep(len(pairs))
            check_corpus_size(faults.kept)
    faults.report()
    return corpus


def _check_pair(item: Any, tags: TagSet) -> tuple[str, str]:
    is_pair = isinstance(item, (tuple, list)) and len(item) == 2
    word, tag = item if is_pair else ("", "")
    if not isinstance(word, str) or not word or not isinstance(tag, (str, type(None))):
        raise TaggerError(f"{quote(item)} is not a word and a tag; give {WANTED_CORPUS}")
    if not tag:
        raise TaggerError(f"{quote(item)} has no tag; give it one")
    return word, tags[tag]


def _load_raw_text(source: Any, corpus: TaggedCorpus, encoding: str | None) -> list[list[str]]:
    """Return untagged sentences, from lists of words or from a file that is read as TEST is."""
    if not isinstance(source, (str, os.PathLike)):
        return [] if source is None else check_raw_text(source)
    from .text.diagnostics.untagged_text import is_untokenized
    from .text_files import read_untagged

    words = {word for sentence in corpus for word, _ in sentence}
    conventions = TrainingConventions(corpus.layout, collect_tags(corpus), words.__contains__)
    text = read_untagged(source, FileOptions(encoding=encoding), conventions)
    raw = check_raw_text((sentence.words for sentence in text.sentences), text.name)
    if is_untokenized(raw, conventions.knows):
        remedy = "give --format prose" if ON_COMMAND_LINE.get() else "split it with Tagger.tokenize"
        warn(f"punctuation is attached to words; if this is prose, {remedy}", display_name(source))
    return raw


def check_raw_text(sentences: Any, name: str | None = None) -> list[list[str]]:
    """Return the untagged sentences that are not empty, and refuse a text that has none."""
    checked = map(check_words, iterate_collection(sentences, "raw", "a path, or lists of words"))
    if raw := [sentence for sentence in checked if sentence]:
        return raw
    remedy = f"give some, or drop {format_option('raw')}"
    raise TaggerError(f"the untagged text is empty; {remedy}", name)
