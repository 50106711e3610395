"""Warn if a score may not measure what it seems to."""

from __future__ import annotations

from ...errors import format_option, quote, warn
from ...model.model import Model
from ...model.normalization import normalize_form
from ...text.diagnostics.tagged_text import is_another_tag_set
from .metrics import ConfusionCounts

# A longer text than this seldom has no tagging error, or no new word, by chance.
MAX_PERFECT_TOKENS = 100
MAX_FAMILIAR_PAIRS = 100


def warn_of_doubtful_score(counts: ConfusionCounts, answer: str | None = None) -> None:
    """Warn if two tag sets were compared, or if the model seems to have seen the answers."""
    rights, givens = counts.count_tags()
    model = counts.model
    has_models_tags = model and set(rights).issubset(model.tags)
    if not has_models_tags and is_another_tag_set(givens, rights):
        example = next(tag for tag, _ in givens.most_common() if tag not in rights)
        cause = f"most of the tagger's tags, such as {quote(example)}, are not among the right tags"
        remedy = f"if another column has them, name it with {format_option('tag_column')}"
        warn(f"{cause}, so the score compares two tag sets; {remedy}", answer)
    pairs = counts.gold_pairs
    if model and len(pairs) > MAX_FAMILIAR_PAIRS and all(_was_counted(model, *x) for x in pairs):
        cause = f"training saw all {len(pairs):,} distinct pairs of word and tag in this text"
        warn(f"{cause}; if it was trained on, the score is too high, so score other text", answer)


def _was_counted(model: Model, word: str, t: str) -> bool:
    is_known = normalize_form(word) in model.word_counts()
    return is_known and t in model.guesser.vocabulary.tags(model.lookup.form(word))


def warn_if_all_tags_agree(counts: ConfusionCounts, out: str, answer: str) -> None:
    """Warn if two files of some length agree in every tag."""
    tokens = sum(counts.pairs.values())
    if tokens > MAX_PERFECT_TOKENS and counts.accuracy() == 1:
        cause = f"all {tokens:,} tags agree with {answer}"
        leaks = "kept by --keep-tags, copied with their column, or trained on"
        meaning = f"if one of the files holds the right answers, they may have been {leaks}"
        remedy = "to score a model on a tagged file, run `evaluate ANSWER --model MODEL`"
        warn(f"{cause}; {meaning}; {remedy}", out)
