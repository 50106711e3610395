"""The keys in a model file's JSON, and the field that each one holds.

The keys are part of the format, and `inspect --json` prints them too, so they never change. To
rename a field, change only its value here. The keys are written in this order. Those of the options
are the names of the fields of `Options`, which therefore cannot be renamed.
"""

from __future__ import annotations

from typing import Any, Mapping

# The fields of `Settings`.
SETTING_KEYS = {
    "options": "options",
    "sizes": "sizes",
    "parameters": "parameters",
    "exponents": "exponents",
    "sparse": "sparse",
    "margin": "margin",
    "slack": "slack",
    "reach": "candidate_margin",
    "temperature": "temperature",
    "adapts": "normalizes",
}
# The fields of `Layout` that a model keeps.
LAYOUT_KEYS = {
    "format": "format",
    "separator": "separator",
    "word": "word",
    "tags": "tags",
    "names": "names",
    "header": "header",
    "counter": "id_column",
    "sentence": "sentence",
    "markup": "markup",
    "stops": "splits_at_punctuation",
    "labels": "has_sentence_labels",
}


def fields_to_keys(record: object, keys: Mapping[str, str]) -> dict[str, Any]:
    """Return the fields of a record, each under its key in the file."""
    return {key: getattr(record, field) for key, field in keys.items()}


def keys_to_fields(values: Mapping[str, Any], keys: Mapping[str, str]) -> dict[str, Any]:
    """Return the values from a file, each under the name of its field."""
    return {field: values[key] for key, field in keys.items()}
