"""What a model file holds: a model, and the layout of the text that it was trained on."""

from __future__ import annotations

from typing import IO, Any, NamedTuple

from .errors import TaggerError
from .model.model import Model
from .paths import Path, display, reading
from .storage import model_file
from .storage.validation import (
    Test,
    Unsound,
    among,
    checked,
    is_dict,
    is_flag,
    list_of,
    require,
    whole,
)
from .text.layout import TAGGED_FORMATS, Habits, Layout, is_separator

MOST_COLUMNS = 1_000_000
is_column = whole(0, MOST_COLUMNS)
LAYOUT: dict[str, Test] = {
    "format": among(TAGGED_FORMATS),
    "separator": lambda x: x == " " or is_separator(x),  # in trees, a space parts tag and word
    "word": whole(1, MOST_COLUMNS),
    "tags": list_of(whole(1, MOST_COLUMNS)),
    "names": list_of(lambda x: isinstance(x, str)),
    "header": whole(0),
    "counter": is_column,
    "sentence": is_column,
    "markup": is_flag,
    "stops": is_flag,
    "labels": is_flag,
}


class Trained(NamedTuple):
    model: Model
    layout: Layout

    def habits(self) -> Habits:
        return Habits(self.layout, set(self.model.tags), self.model.lookup.variants.knows)

    def encoded(self, compression: int = model_file.COMPRESSION) -> bytes:
        fields = {name: getattr(self.layout, name) for name in LAYOUT}
        return model_file.encode(self.model, fields, compression)


def load(path: Path) -> Trained:
    with reading(path) as file:
        return decode(file, display(path))


def decode(file: IO[bytes], name: str) -> Trained:
    """All of the file is checked here, so that any later error is a bug of ours, and shows."""
    try:
        model, layout = model_file.decode(file, name)
        return Trained(model, checked_layout(layout))
    except Unsound as fault:
        raise TaggerError(f"the model is damaged: {fault}; copy or build it again", name) from fault


def checked_layout(fields: Any) -> Layout:
    require(is_dict(fields), "it has no layout")
    usual = {**Layout()._asdict(), "tags": [], "names": []}  # format 1 kept only some fields
    layout = Layout(**checked({**usual, **fields}, LAYOUT, "layout field"))
    require(layout.separator != " " or layout.format == "penn", "its separator is a space")
    return layout
