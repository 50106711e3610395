"""The build options: their defaults, and the combinations that have no meaning."""

from __future__ import annotations

from typing import Any, Callable, Collection, Iterator, Mapping, NamedTuple, Sequence, TypeVar

from ..arguments import check_boolean, check_choice, check_integer, check_number
from ..core.hmm import Corpus
from ..errors import UsageError, format_option
from ..model.settings import Options
from ..model.smoothing import MOST_PARAMETER, SMOOTHERS
from ..model.unknown_words import STRATEGIES

Item = TypeVar("Item")
Dictionary = Mapping[str, Sequence[str]]
ITERATIONS = 10  # of Baum-Welch, unless the user says otherwise


def build_options(given: Mapping[str, Any]) -> Options:
    """Check what the user chose, and fill in the rest. What was not chosen is None."""
    textbook = check_boolean("textbook", given.get("textbook"))
    sparse = given.get("sparse")
    smoothing = check_choice("smoothing", given.get("smoothing"), SMOOTHERS, default="kneser-ney")
    usual = "smoothed" if textbook else "spelling"
    unknown = check_choice("unknown", given.get("unknown"), STRATEGIES, default=usual)
    return Options(
        textbook=textbook,
        order=check_integer(
            "order", given.get("order"), default=2 if textbook else 3, least=1, most=4
        ),
        smoothing=smoothing,
        discount=fixed("discount", given.get("discount"), 1, smoothing, owner="kneser-ney"),
        k=fixed("k", given.get("k"), MOST_PARAMETER, smoothing, owner="add-k"),
        sparse=textbook if sparse is None else check_boolean("sparse", sparse),
        unknown=unknown,
        rare=rare_of(given.get("rare"), unknown),
        dictionary=given.get("dictionary") is not None,
        iterations=iterations_of(given.get("iterations"), given.get("raw") is not None),
    )


def fixed(name: str, value: Any, most: int, smoothing: str, owner: str) -> float | None:
    """A parameter that only the smoother `owner` has."""
    if value is None:
        return None
    found = check_number(name, value, most)
    if SMOOTHERS[smoothing].parameter != name:
        cause = f"{format_option('smoothing', smoothing)} has no single {name} to fix"
        raise UsageError(
            f"{cause}; drop {format_option(name)}, or give {format_option('smoothing', owner)}"
        )
    return found


def rare_of(value: Any, unknown: str) -> int | None:
    usual = STRATEGIES[unknown].rare
    if usual is not None:
        return check_integer("rare", value, default=usual, least=1)
    if value is not None:
        cause = f"{format_option('unknown', unknown)} learns nothing from rare words"
        raise UsageError(f"{cause}; drop {format_option('rare')}")
    return None


def iterations_of(value: Any, has_raw: bool) -> int | None:
    if has_raw:
        return check_integer("iterations", value, default=ITERATIONS, least=0)
    if value is not None:
        cause = f"{format_option('iterations')} counts passes over untagged text"
        raise UsageError(f"{cause}; give it with {format_option('raw')}")
    return None


class Job(NamedTuple):
    """All that there is to train from."""

    options: Options
    corpus: Corpus
    dictionary: Dictionary
    raw: Sequence[Sequence[str]]
    name: str | None = None  # of the corpus's file
    attested: Collection[str] = ()  # the forms that show whether a capital I is an i or an ı
    report: Callable[[str], None] = lambda message: None  # is told of progress

    def tracked(self, items: Sequence[Item], doing: str) -> Iterator[Item]:
        """The items, with a report at each hundredth."""
        for i, item in enumerate(items):
            if i % (len(items) // 100 + 1) == 0:
                self.report(f"{doing}: {i / len(items):.0%}")
            yield item
