"""Tests of hmm_tagger/storage/keys.py."""

import gzip
import json

from helpers.files import ROOT

from hmm_tagger import Tagger
from hmm_tagger.model.settings import Options, Settings
from hmm_tagger.storage.keys import SETTING_KEYS
from hmm_tagger.storage.validation import OPTIONS


def read_json(path):
    _header, body = path.read_bytes().split(b"\n", 1)
    return json.loads(gzip.decompress(body).split(b"\n")[0])


def test_a_released_file_is_saved_again_with_the_same_keys_and_values(here):
    released = ROOT / "tests/data/format-2/xpos.model"
    Tagger.load(released).save("model")
    old, new = read_json(released), read_json(here / "model")
    # That release did not yet write `partial_types` or `labels`.
    assert new["options"].pop("partial_types") is False
    assert new.pop("layout") == {**old.pop("layout"), "labels": False}
    assert new.pop("chains").keys() == old.pop("chains").keys()
    assert new == old


def test_every_field_has_a_key():
    assert set(OPTIONS) == set(Options._fields)
    assert set(SETTING_KEYS.values()) == set(Settings._fields)
