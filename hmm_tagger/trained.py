"""A model with the layout of its training text. A model file holds the two."""

from __future__ import annotations

from typing import IO, Any, NamedTuple

from .checks import Predicate, accept_choice, accept_integer, accept_list, is_dict, is_flag
from .errors import TaggerError
from .model.model import Model
from .paths import Path, display_name, open_input
from .storage import model_file
from .storage.keys import LAYOUT_KEYS, fields_to_keys, keys_to_fields
from .storage.validation import CorruptModelError, check_fields, require
from .text.layout import TAGGED_FORMATS, Layout, TrainingConventions, is_separator

MAX_COLUMN_NUMBER = 1_000_000
LAYOUT: dict[str, Predicate] = {
    "format": accept_choice(TAGGED_FORMATS),
    "separator": lambda x: x == " " or is_separator(x),  # in trees, a space separates tag and word
    "word": accept_integer(1, MAX_COLUMN_NUMBER),
    "tags": accept_list(accept_integer(1, MAX_COLUMN_NUMBER)),
    "names": accept_list(lambda x: isinstance(x, str)),
    "header": accept_integer(0),
    "counter": accept_integer(0, MAX_COLUMN_NUMBER),
    "sentence": accept_integer(0, MAX_COLUMN_NUMBER),
    "markup": is_flag,
    "stops": is_flag,
    "labels": is_flag,
}


class TrainedModel(NamedTuple):
    """A model, with the layout of the text that it was trained on."""

    model: Model
    layout: Layout

    def conventions(self) -> TrainingConventions:
        """Return what the readers and writers of text need to know about the model."""
        return TrainingConventions(
            self.layout, set(self.model.tags), self.model.lookup.variants.knows
        )

    def to_bytes(self, compression: int = model_file.COMPRESSION) -> bytes:
        """Return the bytes of the model file."""
        layout = self.layout
        if not layout.names:  # the counter's place then tells whether ANSWER has the same columns
            layout = layout._replace(id_column=layout.counter)
        fields = fields_to_keys(layout, LAYOUT_KEYS)
        return model_file.encode_model(self.model, fields, compression)


def load_model(path: Path) -> TrainedModel:
    """Read the model file at a path."""
    with open_input(path) as file:
        return read_model(file, display_name(path))


def read_model(file: IO[bytes], name: str) -> TrainedModel:
    """Read an open model file. All of it is checked here, so any later error is a bug of ours."""
    try:
        model, layout = model_file.decode_model(file, name)
        return TrainedModel(model, _check_layout(layout))
    except CorruptModelError as fault:
        raise TaggerError(f"the model is damaged: {fault}; copy or build it again", name) from fault


def _check_layout(fields: Any) -> Layout:
    require(is_dict(fields), "it has no layout")
    # Format 1 kept only some of the keys.
    defaults = fields_to_keys(Layout(tags=[], names=[]), LAYOUT_KEYS)
    values = check_fields({**defaults, **fields}, LAYOUT, "layout field")
    layout = Layout(**keys_to_fields(values, LAYOUT_KEYS))
    require(layout.separator != " " or layout.format == "penn", "its separator is a space")
    return layout
