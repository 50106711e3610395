"""Choose a model file's format number, so that a release that would misread the file refuses it.

Formats 2 and 3 are laid out alike. Versions 1.1 to 1.3 read format 2, and ignore any key or table
that they do not know.
"""

from __future__ import annotations

from ..core.counts import Table
from ..model.chains import singleton_table_name
from ..model.model import Model
from ..model.unseen_symbols import SymbolGuesser

NEWEST_VERSION = 3


def choose_version(model: Model) -> int:
    """Return 3 if a key or a table that version 1.3 lacks can change a tag, or else 2."""
    options = model.settings.options
    has_new_options = options.emission_smoothing or options.weights
    has_singletons = any(singleton_table_name(name) in model.tables for name in model.levels)
    return 3 if has_new_options or has_singletons or _depends_on_partial_types(model) else 2


def _depends_on_partial_types(model: Model) -> bool:
    """Return whether the key `partial_types` changes how any of the model's counts is used."""
    options = model.settings.options
    if not options.partial_types:
        return False
    if options.smoothing == "witten-bell" and options.unknown != "smoothed":
        return True  # even a whole count gets another α, to which a guess is added
    # The textbook's Kneser-Ney has no strength, so it counts types only as it always has.
    has_strengths = options.smoothing == "kneser-ney" and options.has_strengths
    counts_types = has_strengths or options.smoothing in ("modified-kneser-ney", "witten-bell")
    if counts_types and any(_has_fractions(model.tables[name]) for name in model.levels):
        return True
    symbols = SymbolGuesser(model.guesser.vocabulary, options.partial_types)
    return model.settings.guesses_symbols and symbols.drops_examples()


def _has_fractions(table: Table) -> bool:
    return any(count % 1 for row in table.values() for count in row.values())
