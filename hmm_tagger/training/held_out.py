"""Choose the held-out sentences, and keep out those that training also counts."""

from __future__ import annotations

from operator import itemgetter
from typing import Sequence
from unicodedata import normalize

from ..core.hmm import Corpus
from ..errors import warn
from .options import Job

HOLD_OUT_EVERY = 10  # with no DEV, every tenth sentence is held out
MAX_REPEATED_SHARE = 0.1  # ordinary corpora repeat up to 5% of their tokens, in short sentences


def hold_out(job: Job) -> tuple[Job, Corpus]:
    """Return the job to train while tuning, and the sentences to tune it and score it on."""
    if job.dev is not None:
        dev = drop_repeats(job._replace(name=job.dev_name), job.dev, job.corpus, "DEV")
        if dev or not job.dev:  # a DEV that only repeats the training text is as good as none
            return job, dev
    tenth = job.corpus[HOLD_OUT_EVERY - 1 :: HOLD_OUT_EVERY]
    rest = [x for i, x in enumerate(job.corpus, 1) if i % HOLD_OUT_EVERY]
    held_out = drop_repeats(job, tenth, rest, "the held-out tenth")
    if not held_out:
        return job, []
    return job.restrict_to(rest), held_out


def drop_repeats(job: Job, held_out: Corpus, counted: Corpus, role: str) -> Corpus:
    """Return the held-out sentences. If too many are also `counted`, warn and leave those out.

    `role` names the held-out text in the warning.
    """
    new = select_new_sentences(held_out, counted)
    tokens = sum(map(len, held_out))
    repeated = tokens - sum(map(len, new))
    if repeated <= MAX_REPEATED_SHARE * tokens:
        return held_out
    job.warn(
        f"{repeated / tokens:.0%} of the tokens of {role} are in sentences that the training "
        "text also has; those sentences are left out of the tuning and the score",
        name=job.name,
    )
    return new


def warn_of_unchecked_tags(job: Job, scored: Corpus) -> None:
    """Warn if some of the scored sentences of TRAIN have the tags that a tagger gave them."""
    if not job.from_tagger:
        return
    tokens = sum(len(sentence) for sentence in scored if tuple(sentence) in job.from_tagger)
    if tokens:
        share = f"{tokens / sum(map(len, scored)):.0%} of the scored tokens ({tokens:,})"
        cause = f"{share} are in sheets with confidence and row_number"
        meaning = "unless each tag was checked, they measure only agreement with the tagger"
        warn(f"{cause}, as `run` writes them; {meaning}", job.name)


def select_new_sentences(sentences: Corpus, others: Corpus) -> Corpus:
    """Return the sentences whose words are not those of any sentence in `others`."""
    if not sentences:
        return []
    seen = set(map(_join_words, others))
    return [sentence for sentence in sentences if _join_words(sentence) not in seen]


def _join_words(sentence: Sequence[tuple[str, str]]) -> str:
    """Return a sentence's words as one text, so that capitals and accents cannot hide a copy.

    Slash text writes a space inside a word as _, so that joins the words.
    """
    text = "_".join(map(itemgetter(0), sentence)).replace(" ", "_")
    return normalize("NFC", text.lower())
