"""The build options: their defaults, and the combinations that have no meaning."""

from __future__ import annotations

from typing import NamedTuple

from .arguments import fraction, one_of, whole
from .errors import UsageError, quote
from .smoothing.rules import SMOOTHERS
from .unknown.strategies import STRATEGIES
from .words import form

BUILD_OPTIONS = "textbook order smoothing discount unknown rare dictionary raw iterations".split()


class Options(NamedTuple):
    textbook: bool
    order: int
    smoothing: str
    discount: float | None  # None: tuned
    unknown: str
    rare: int | None  # None: this strategy for unknown words learns nothing from rare ones
    dictionary: bool
    iterations: int | None  # None: no untagged text

    @property
    def word_aware(self) -> bool:
        """Whether contexts hold the previous word. Orders 1 and 2 stay plain HMMs."""
        return not self.textbook and self.order > 2 and SMOOTHERS[self.smoothing].sparse_contexts

    def form(self, word: str) -> str:
        """What the word chain produces. Only the default model has a chain for the capitals."""
        return form(word if self.textbook else word.lower())


def build_options(
    textbook: bool = False,
    order: int | None = None,
    smoothing: str | None = None,
    discount: float | None = None,
    unknown: str | None = None,
    rare: int | None = None,
    iterations: int | None = None,
    dictionary: object = None,
    raw: object = None,
) -> Options:
    """Check what the user chose, and fill in the rest."""
    if not isinstance(textbook, bool):
        raise UsageError(f"--textbook is {quote(textbook)}; give True or False")
    order = whole("--order", order, default=2 if textbook else 3, least=1, most=4)
    smoothing = one_of("--smoothing", smoothing, SMOOTHERS, default="kneser-ney")
    unknown = one_of("--unknown", unknown, STRATEGIES, "smoothed" if textbook else "spelling")
    if discount is not None:
        discount = fraction("--discount", discount)
        if smoothing != "kneser-ney":
            raise UsageError(f"--smoothing {smoothing} has no single discount; drop --discount")
    usual = STRATEGIES[unknown].rare
    if usual is not None:
        rare = whole("--rare", rare, default=usual, least=1)
    elif rare is not None:
        raise UsageError(f"--unknown {unknown} learns nothing from rare words; drop --rare")
    if raw is not None:
        iterations = whole("--iterations", iterations, default=10, least=0)
    elif iterations is not None:
        raise UsageError("--iterations counts passes over untagged text; give it with --raw")
    return Options(
        textbook, order, smoothing, discount, unknown, rare, dictionary is not None, iterations
    )
