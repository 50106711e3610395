"""The build options, with their checks and defaults, and the training job."""

from __future__ import annotations

from functools import partial
from itertools import chain
from typing import Any, Callable, Collection, Iterator, Mapping, NamedTuple, Sequence, TypeVar

from ..checks import (
    check_boolean,
    check_choice,
    check_integer,
    check_number,
    iterate_collection,
    make_option_error,
)
from ..core.hmm import Corpus
from ..errors import UsageError, format_option, warn
from ..model.normalization import fold_case, normalize_form
from ..model.settings import Options
from ..model.smoothing import IS_SHARE, MAX_PARAMETER, SMOOTHERS, compute_uniform_weight
from ..model.tables import group_by_key
from ..model.unknown_words import STRATEGIES

Item = TypeVar("Item")
Dictionary = Mapping[str, Sequence[str]]
DEFAULT_ITERATIONS = 10
TEXTBOOK_OPTIONS = ("emission_smoothing", "weights")


def check_build_options(given: Mapping[str, Any]) -> Options:
    """Return the user's options, checked and with defaults. One that was not given is None."""
    textbook = check_boolean("textbook", given.get("textbook"))
    sparse = given.get("sparse")
    smoothing = check_choice("smoothing", given.get("smoothing"), SMOOTHERS, default="kneser-ney")
    usual = "smoothed" if textbook else "spelling"
    unknown = check_choice("unknown", given.get("unknown"), STRATEGIES, default=usual)
    has_raw = given.get("raw") is not None
    order = check_integer("order", given.get("order"), 2 if textbook else 3, minimum=1, maximum=4)
    for name in TEXTBOOK_OPTIONS:
        if given.get(name) is not None and not textbook:
            cause = f"{format_option(name)} is only for the textbook model"
            raise UsageError(f"{cause}; drop it, or give {format_option('textbook', True)}")
    emission_smoothing = check_choice(
        "emission_smoothing", given.get("emission_smoothing"), SMOOTHERS, default=smoothing
    )
    smoothings = smoothing, emission_smoothing
    return Options(
        textbook=textbook,
        order=order,
        smoothing=smoothing,
        emission_smoothing=None if emission_smoothing == smoothing else emission_smoothing,
        discount=_check_fixed_parameter(
            "discount", given.get("discount"), 1, smoothings, owner="kneser-ney"
        ),
        k=_check_fixed_parameter("k", given.get("k"), MAX_PARAMETER, smoothings, owner="add-k"),
        weights=_check_weights(given.get("weights"), smoothing, order),
        sparse=textbook if sparse is None else check_boolean("sparse", sparse),
        unknown=unknown,
        rare=_check_rare(given.get("rare"), unknown),
        dictionary=given.get("dictionary") is not None,
        iterations=_check_iterations(given.get("iterations"), has_raw),
        partial_types=has_raw,
    )


def _check_fixed_parameter(
    name: str, value: Any, maximum: int, smoothings: Sequence[str], owner: str
) -> float | None:
    """Check a parameter that only the smoother `owner` has. Some chain must use that smoother."""
    if value is None:
        return None
    found = check_number(name, value, maximum)
    if owner not in smoothings:
        cause = f"{format_option('smoothing', smoothings[0])} has no single {name} to fix"
        raise UsageError(
            f"{cause}; drop {format_option(name)}, or give {format_option('smoothing', owner)}"
        )
    return found


def _check_weights(value: Any, smoothing: str, order: int) -> list[float] | None:
    if value is None:
        return None
    if smoothing != "interpolation":
        cause = f"{format_option('smoothing', smoothing)} has no weights to fix"
        remedy = f"drop {format_option('weights')}, or give"
        raise UsageError(f"{cause}; {remedy} {format_option('smoothing', 'interpolation')}")
    weights = list(iterate_collection(value, format_option("weights"), "a list of numbers"))
    if len(weights) != order:
        remedy = f"give {order} for order {order}, from the unigram up"
    elif not all(map(IS_SHARE, weights)):
        remedy = "give numbers from 0 to 1"
    elif compute_uniform_weight(weights) < 0:
        remedy = f"they sum to {sum(weights):.12g}, so lower them to a sum of at most 1"
    else:
        return list(map(float, weights))
    raise make_option_error("weights", value, remedy)


def _check_rare(value: Any, unknown: str) -> int | None:
    usual = STRATEGIES[unknown].rare
    if usual is not None:
        return check_integer("rare", value, default=usual, minimum=1)
    if value is not None:
        cause = f"{format_option('unknown', unknown)} learns nothing from rare words"
        raise UsageError(f"{cause}; drop {format_option('rare')}")
    return None


def _check_iterations(value: Any, has_raw: bool) -> int | None:
    if has_raw:
        return check_integer("iterations", value, default=DEFAULT_ITERATIONS, minimum=0)
    if value is not None:
        cause = f"{format_option('iterations')} counts passes over untagged text"
        raise UsageError(f"{cause}; give it with {format_option('raw')}")
    return None


class Job(NamedTuple):
    """Everything that a model is trained from."""

    options: Options
    corpus: Corpus
    dev: Corpus | None  # None: tune on a tenth of the corpus
    dictionary: Dictionary
    raw: Sequence[Sequence[str]]
    name: str | None = None  # the name of the corpus's file
    dev_name: str | None = None
    from_tagger: Collection[tuple[tuple[str, str], ...]] = ()  # sentences from our scored sheets
    attested: Collection[str] = ()  # the forms that show whether a capital I is an i or an ı
    report: Callable[[str], None] = lambda message: None  # receives progress messages
    warn: Callable[..., None] = warn  # receives the warning about repeated sentences

    @property
    def word_form(self) -> Callable[[str], str]:
        """Return the function from a word to its form w. Only the textbook model keeps capitals."""
        if self.options.folds_case:
            return partial(fold_case, known=self.attested)
        return normalize_form

    def restrict_to(self, part: Corpus) -> Job:
        """Return the job of training on a part of the corpus.

        A dictionary that has just the corpus's pairs would give away the tags of the other part,
        so it then keeps only the pairs of this one.
        """
        listed = {(word, t) for word, tags in self.dictionary.items() for t in tags}
        if not listed or listed != set(_list_pairs(self.corpus)):
            return self._replace(corpus=part)
        return self._replace(corpus=part, dictionary=group_by_key(_list_pairs(part)))

    def track_progress(self, items: Sequence[Item], doing: str) -> Iterator[Item]:
        """Yield the items, and report progress after each hundredth of them."""
        for i, item in enumerate(items):
            if i % (len(items) // 100 + 1) == 0:
                self.report(f"{doing}: {i / len(items):.0%}")
            yield item


def _list_pairs(corpus: Corpus) -> list[tuple[str, str]]:
    """Return the distinct pairs of a corpus, with each word as a dictionary would have it."""
    pairs = dict.fromkeys(chain.from_iterable(corpus))
    return [(normalize_form(word), t) for word, t in pairs]
