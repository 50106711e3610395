"""Short ways to train a Tagger, and to ask it questions."""

import pytest

from hmm_tagger import Tagger, read_tagged
from hmm_tagger.inputs import prepare_library_job

from .samples import ITALIAN, write_treebank

# A toy corpus repeats its sentences, or has too few to hold any out.
ignore_held_out_warnings = pytest.mark.filterwarnings(
    "ignore:no held-out", "ignore:.*that the training text also has"
)


def trained_on_treebank(text=ITALIAN, **options):
    return Tagger.train(read_tagged(write_treebank(text)), [], **options)


def tags_of(tagged):
    return tuple(pair[1] for pair in tagged)


def all_paths(tagger, words):
    return {tags_of(x): score for x, score in tagger.tag(words, decoder="exact", n_best=10_000)}


def tokenized(tagger, text):
    return " | ".join(" ".join(words) for words in tagger.tokenize(text))


def tag_string(tagger, text, **options):
    return " ".join(tag for _, tag in tagger.tag(text.split(), **options))


def make_job(corpus, **keywords):
    """A training job, for the tests that run one stage of it."""
    usual = {"textbook": False, "dictionary": None, "raw": None}
    job, _ = prepare_library_job(corpus, [], {**usual, **keywords}, skip_bad=False)
    return job
