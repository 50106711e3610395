"""The build's summary: facts that let a person see whether the corpus was read as they meant."""

from __future__ import annotations

import os
from itertools import chain, islice
from typing import Iterator

from ..errors import quote
from ..model.settings import describe_settings
from ..text.diagnostics.tagged_text import count_tags
from ..text.tagged import TaggedCorpus
from ..training.options import Job
from ..training.train import TrainingResult

MAX_SHOWN_WORDS = 5
MAX_SHOWN_TAGS = 8
MAX_SHOWN_FILES = 6


def describe_corpus(corpus: TaggedCorpus) -> Iterator[str]:
    """Yield lines with the layout, the files, the first words and the rarest tags of TRAIN."""
    if not corpus:
        return
    yield f"read {corpus.name} as {corpus.description}"
    if list(corpus.file_sizes) != [corpus.name]:
        yield f"files: {_list_files(corpus)}"
    pairs = islice(chain.from_iterable(corpus), MAX_SHOWN_WORDS)
    yield "first words, and their tags: " + "  ".join(f"{quote(word)} {tag}" for word, tag in pairs)

    counts = count_tags(corpus)
    rarest = []
    for tag in sorted(counts, key=counts.__getitem__)[:MAX_SHOWN_TAGS]:
        file, line = corpus.first_uses[tag]
        place = f"{_shorten_name(file, corpus)}:{line}"
        rarest.append(f"{tag} ({counts[tag]:,}, {place})")
    yield "rarest tags, with count and first use: " + "  ".join(rarest)


def _list_files(corpus: TaggedCorpus) -> str:
    sizes = list(corpus.file_sizes.items())
    shown, others = sizes[:MAX_SHOWN_FILES], sizes[MAX_SHOWN_FILES:]
    items = [f"{_shorten_name(file, corpus)} ({tokens:,} tokens)" for file, tokens in shown]
    if others:
        other_tokens = sum(tokens for _, tokens in others)
        items.append(f"and {len(others):,} more ({other_tokens:,} tokens)")
    return ", ".join(items)


def _shorten_name(file: str, corpus: TaggedCorpus) -> str:
    """Return a file's name without the folders that lead to TRAIN."""
    parent = os.path.dirname(os.path.normpath(corpus.name or ""))
    return os.path.relpath(file, parent) if parent else file


def describe_training(job: Job, training: TrainingResult) -> Iterator[str]:
    """Yield lines with the model's size, its settings and its accuracy on held-out text."""
    model, tokens = training.model, sum(map(len, job.corpus))
    yield (
        f"trained on {len(job.corpus):,} sentences, {tokens:,} tokens: "
        f"{model.settings.sizes['word'] - 1:,} word forms, {len(model.tags):,} tags"
    )
    for name, value in describe_settings(model.settings).items():
        yield f"{name}: {value}"
    held_out = training.scores
    if held_out.iterations:
        scores = " ".join(f"{score:.2%}" for score in held_out.iterations)
        yield f"Baum-Welch, at the start and after each pass (the best is kept): {scores}"
    if not held_out.dev:
        yield "no sentences were held out, so nothing was tuned"
        return
    scored, tokens = (sum(map(len, part)) for part in (held_out.scored, held_out.dev))
    size = f"{tokens:,} tokens"
    if scored < tokens:
        size = f"{scored:,} of its {size}"
    source = ", held out from TRAIN" if held_out.is_from_train else ""
    yield f"development accuracy {held_out.accuracy:.2%} on {size}{source}"
