"""Tests of hmm_tagger/storage/validation.py."""

import gzip
import json
import re
import zlib
from contextlib import suppress

import pytest
from helpers.files import RELEASED, write
from helpers.taggers import ignore_held_out_warnings, trained_on_treebank
from hypothesis import given, settings
from hypothesis import strategies as st

from hmm_tagger import Tagger, TaggerError
from hmm_tagger.core.kneser_ney import KneserNey
from hmm_tagger.storage import model_file

pytestmark = [ignore_held_out_warnings, pytest.mark.usefixtures("here")]


@pytest.mark.parametrize("wrong", ["contracte", "adjacen"])
def test_an_edited_table_is_refused_at_load(here, wrong):
    trained_on_treebank().save("model")
    with pytest.raises(TaggerError, match="wrong row"):
        Tagger.load(edited(here / "model", wrong + "[dt]\\b", wrong))


@settings(max_examples=150)
@given(st.data())
def test_a_wrong_file_with_the_right_checksum_gives_tags_or_an_error(here, model, data):
    text = bytearray(gzip.decompress(model.read_bytes().split(b"\n", 1)[1]))
    for _ in range(3):
        i = data.draw(st.integers(0, 3000) | st.integers(0, len(text) - 1))
        text[i] = data.draw(st.sampled_from(b"09a\xff\0"))
    body = zlib.compress(text)
    with suppress(TaggerError):
        tagger = Tagger.load(write("odd", model_file._make_header(2, len(text), body) + body))
        assert len(tagger.tag(["The", "zorblat", "barks"])) == 3


def edited(model, pattern, replacement):
    """A copy of a model file with one change, and the right checksum."""
    text = gzip.decompress(model.read_bytes().split(b"\n", 1)[1]).decode()
    text, changes = re.subn(pattern, replacement, text, count=1)
    assert changes
    body = zlib.compress(text.encode())
    return write("odd", model_file._make_header(2, len(text.encode()), body) + body)


@pytest.mark.parametrize(
    ("pattern", "replacement", "fault"),
    [
        ('"tag": 42', '"tag": 0', "size 'tag'"),
        ('"tag": 42', '"tag": 9', "do not fit"),
        ('"separator": "/"', '"separator": ""', "'separator'"),
        ('"separator": "/"', '"separator": " "', "separator"),
        ('"format": "slash"', '"format": ["slash"]', "'format'"),
        (r'"tags": \[\]', '"tags": [0]', "'tags'"),
        ('"header": 0', '"header": "x"', "'header'"),
        (r'"margin": [\d.]+', '"margin": NaN', "'margin'"),
        (r'"margin": [\d.]+', '"margin": -1', "'margin'"),
        (r'"temperature": [\d.]+', '"temperature": 0', "'temperature'"),
        (r'"exponents": \[', '"exponents": [1, ', "'exponents'"),
        (r'"slack": \[[\d.]+, ', '"slack": [', "'slack'"),
        ('"order": 3', '"order": 2', "chain 'tag'"),
        ('"kneser-ney"', '"add-k"', "chain 'tag'"),
        ('"spelling"', '"katz"', "'unknown'"),
        (r", 5.0\]", ", 5.0, 1]", "parameter list 'tag'"),
        (r"\[0[.\d]*, 5.0", "[7, 5.0", "parameter list 'tag'"),
        ("# followers", "# leaders", "followers is missing"),
        (r"(# t\|t1\t\d+\n)", r"\1a\t", "wrong context"),
        (r'(# lexicon.*\n.*\n\t{")', r"\1NEW", "a tag that the model lacks"),
        (r'(# t\|suffix-0.*\n.*\n\t{")', r"\1NEW", "a tag that the model lacks"),
        (r'(# P\(case.*\n.*\n\t{")', r"\1NEW", "do not fit"),
        *(
            (r'"NN":\d+', f'"NN":{x}', "not counts")
            for x in ["0", "-1", "NaN", "1e999", '"1"', "[]"]
        ),
        *((r"\t{.*", "\t" + x, "not counts") for x in ["{}", "7", "[1]"]),
        (r"\t{.*", "\t{", "cannot be read"),
    ],
)
def test_an_edited_file_is_refused_at_load(here, model, pattern, replacement, fault):
    with pytest.raises(TaggerError, match=f"^odd: the model is damaged: .*{fault}"):
        Tagger.load(edited(model, pattern, replacement))


VALUES = ["null", "true", "0", "-1", "2", "0.5", "1e-320", "1e300", "NaN", '""', '"x"', "[]", "{}"]


@settings(max_examples=300)
@given(st.sampled_from([path for path in RELEASED if path.parent.name == "format-2"]), st.data())
def test_any_setting_that_passes_validation_can_tag(here, path, data):
    first = gzip.decompress(path.read_bytes().split(b"\n", 1)[1]).decode().split("\n")[0]
    values = list(re.finditer(r'(?<=[ \[])([\w.-]+|"[^"]*")(?=[,\]}])', first))
    start, end = data.draw(st.sampled_from(values)).span()
    value = data.draw(st.sampled_from(VALUES))
    with suppress(TaggerError):
        tagger = Tagger.load(edited(path, f"^(.{{{start}}}).{{{end - start}}}", rf"\g<1>{value}"))
        assert len(tagger.tag(["The", "zorblat", "left"], confidence=True)) == 3
        json.dumps(tagger.explain(["The", "zorblat"]), allow_nan=False)


def test_an_internal_error_is_not_reported_as_a_damaged_model(model, monkeypatch):
    tagger = Tagger.load(model)
    monkeypatch.setattr(KneserNey, "interpolate", lambda *_: {}["bug"])
    with pytest.raises(KeyError):
        tagger.tag(["The", "zorblat"])
