"""Checks on a model file's settings and tables, so that all later use of them is safe.

A checksum shows accidents. These checks show a file that was edited, or that another program wrote.
"""

from __future__ import annotations

from functools import partial
from itertools import chain
from math import isnan
from typing import Any, Mapping

from ..checks import (
    Predicate,
    accept_choice,
    accept_integer,
    accept_list,
    accept_number,
    accept_optional,
    is_dict,
    is_flag,
)
from ..core.counts import Table
from ..core.hmm import EDGE
from ..model import multiword_tokens
from ..model.chains import context_names, define_chains, describe_levels
from ..model.emissions import P_CASE, P_WORD
from ..model.normalization import CASES
from ..model.settings import Options, Settings
from ..model.smoothing import IS_AMOUNT, IS_SHARE, SMOOTHERS
from ..model.unknown_words import STRATEGIES
from .keys import SETTING_KEYS, keys_to_fields

TABLES_WITHOUT_CONTEXT = ("t|", "w|", "written", "emitted", "open")
MIN_COUNT, MAX_COUNT = 1e-6, 1e12
MAX_CANDIDATE_SCORE = 1e6  # a guess is no probability, and may be over 1
MAX_MARGIN_BITS = 1000


class CorruptModelError(Exception):
    """A fault in a model file."""


def require(condition: object, fault: str) -> None:
    """Raise CorruptModelError with this description, unless the condition holds."""
    if not condition:
        raise CorruptModelError(fault)


def check_fields(fields: Any, tests: Mapping[str, Predicate], role: str) -> dict[str, Any]:
    """Return the fields that have tests, if they all pass."""
    require(is_dict(fields), f"it has no {role}s")
    for name, test in tests.items():
        require(name in fields and test(fields[name]), f"its {role} '{name}' is missing or wrong")
    return {name: fields[name] for name in tests}


# These tests, and those of SETTINGS, are listed by their keys in the file.
OPTIONS: dict[str, Predicate] = {
    "textbook": is_flag,
    "order": accept_integer(1, 4),
    "smoothing": accept_choice(SMOOTHERS),
    "discount": accept_optional(IS_AMOUNT),
    "k": accept_optional(IS_AMOUNT),
    "sparse": is_flag,
    "unknown": accept_choice(STRATEGIES),
    "rare": accept_optional(accept_integer(0)),
    "dictionary": is_flag,
    "iterations": accept_optional(accept_integer(0)),
    "partial_types": is_flag,
    "emission_smoothing": accept_optional(accept_choice(SMOOTHERS)),
    "weights": accept_optional(accept_list(IS_SHARE)),
}
# The values of the options that a model file may leave out.
DEFAULT_OPTIONS = {"partial_types": False, "emission_smoothing": None, "weights": None}
SETTINGS: dict[str, Predicate] = {
    "options": is_dict,
    "sizes": is_dict,
    "parameters": is_dict,
    "exponents": accept_list(accept_number(0, 2)),
    "sparse": is_flag,
    "margin": accept_number(0, MAX_MARGIN_BITS),
    "slack": accept_list(accept_number(0, MAX_MARGIN_BITS), 2, 2),
    "reach": accept_number(0, MAX_MARGIN_BITS),
    "temperature": accept_number(0.1, 100),
    "adapts": is_flag,
}


def check_settings(fields: Any) -> Settings:
    """Return the settings in a model file's JSON, if each is present and in range."""
    found = check_fields(fields, SETTINGS, "setting")
    values = check_fields({**DEFAULT_OPTIONS, **found["options"]}, OPTIONS, "option")
    options = found["options"] = Options(**values)
    chains = define_chains(options)

    def fits_smoother(chain: str, own: Any) -> bool:
        parameter_checks = options.get_smoother(chain).parameter_checks
        is_list = isinstance(own, list) and len(own) == len(parameter_checks)
        return is_list and all(check(x) for check, x in zip(parameter_checks, own))

    def has_levels(expected: list[dict[str, object]], own: Any) -> bool:
        is_list = accept_list(is_dict, len(expected), len(expected))(own)
        return is_list and all(a.items() <= b.items() for a, b in zip(expected, own))

    tests = {x: partial(has_levels, describe_levels(names)) for x, names in chains.items()}
    check_fields(fields.get("chains"), tests, "chain")
    levels = {
        x: accept_list(partial(fits_smoother, x), len(own), len(own)) for x, own in chains.items()
    }
    found["parameters"] = check_fields(found["parameters"], levels, "parameter list")
    found["sizes"] = check_fields(
        found["sizes"], dict.fromkeys(chains, accept_integer(2, MAX_COUNT)), "size"
    )
    features = STRATEGIES[options.unknown].features
    require(len(found["exponents"]) == len(features), "its setting 'exponents' is missing or wrong")
    return Settings(**keys_to_fields(found, SETTING_KEYS))


def check_tables(settings: Settings, tables: Mapping[str, Table]) -> None:
    """Check that each table is present, holds counts, and names only the model's tags."""
    chains = define_chains(settings.options)
    features = [
        name
        for feature in STRATEGIES[settings.options.unknown].features
        for name in feature.table_names()
    ]
    widths = {name: len(context_names(name)) for name in chain(*chains.values(), features)}
    widths.update(lexicon=1, followers=1, dictionary=1, written=0, emitted=0, open=0)
    widths.update({P_WORD: 1, P_CASE: 3})
    for name in widths:
        require(name in tables, f"its table {name} is missing")
    for name, table in tables.items():
        bounds = (0, MAX_CANDIDATE_SCORE) if name in (P_WORD, P_CASE) else (MIN_COUNT, MAX_COUNT)
        require(_has_valid_rows(table, *bounds), f"its table {name} has a row that is not counts")
        lengths = set(map(len, table))
        require(name not in widths or lengths <= {widths[name]}, f"{name} has a wrong context")
    require(tables["emitted"] and tables["open"] and tables["lexicon"], "it has no tags")

    tags, open_tags = set(tables["emitted"][()]), set(tables["open"][()])
    require(all(t and t.isprintable() for t in tags), "one of its tags is not visible text")
    own_tokens = dict.fromkeys(["lexicon", "dictionary", "open", P_WORD], tags)
    own_tokens.update(dict.fromkeys(features, open_tags), followers={*tags, EDGE})
    for name, allowed in own_tokens.items():
        tokens = chain.from_iterable(tables[name].values())
        require(allowed.issuperset(tokens), f"its table {name} has a tag that the model lacks")
    for (w, _, _), p_case in tables[P_CASE].items():
        p_word = tables[P_WORD].get((w,), {})
        require(p_case.keys() <= p_word.keys(), "its tables of candidates do not fit")
    _check_sizes(settings, tables, len(tags))
    _check_multiword_tables(tables)


def _check_multiword_tables(tables: Mapping[str, Table]) -> None:
    for name, first_word in multiword_tokens.FIRST_WORD_INDEX.items():
        for context, row in tables.get(name, {}).items():
            words = context[first_word:]
            has_counts = set(row) == {multiword_tokens.CONTRACTED, multiword_tokens.ADJACENT}
            require(context[0] and words and all(words) and has_counts, f"{name} has a wrong row")


def _has_valid_rows(table: Table, minimum: float, maximum: float) -> bool:
    """Return whether every row is a non-empty dict of numbers that are within these bounds."""
    rows = table.values()
    try:
        numbers = {minimum, *chain.from_iterable(map(dict.values, rows))}
        is_in_range = minimum <= min(numbers) and max(numbers) <= maximum
        return all(rows) and is_in_range and not isnan(sum(numbers))
    except TypeError:  # a row is no dict, or a count is no number
        return False


def _check_sizes(settings: Settings, tables: Mapping[str, Table], tags: int) -> None:
    """Check that each chain's |T| + 1 is greater than the number of tokens in any of its rows."""
    minimum = {"tag": tags + 1, "word": len(tables["lexicon"]), "case": len(CASES)}
    for name, names in define_chains(settings.options).items():
        rows = chain.from_iterable(tables[table].values() for table in names)
        types = max(minimum[name], max(map(len, rows), default=0))
        require(settings.sizes[name] > types, f"its size '{name}' and its tables do not fit")
