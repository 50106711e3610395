"""Tests of hmm_tagger/tools/inspection.py."""

import json

from helpers.commands import cli, refusal
from helpers.samples import SMALL

from hmm_tagger import Tagger


def test_inspect(here):
    Tagger.train(SMALL, []).save("model")

    def inspect(*options):
        assert cli("inspect", "model", *options).stdout.count(b"\n") > 4
        return json.loads(cli("inspect", "model", "--json", *options).stdout)

    whole = inspect()
    assert (whole["tokens"], whole["tags"]["VBZ"], whole["options"]["order"]) == (350, 53, 3)
    word = inspect("--word", "Walks")
    assert word["counts"] == {"VBZ": 3, "NNS": 1} and {"VBZ", "NNS"} <= word["candidates"].keys()
    new = inspect("--word", "rats")
    assert not new["known"] and new["views"]["suffix"]["sees"] == ["rats", "ats", "ts", "s"]
    assert next(iter(new["views"]["suffix"]["tags"])) == "NNS"
    tag = inspect("--tag", "NN")
    assert [(w, x["count"]) for w, x in tag["words"].items()] == [
        ("dog", 51),
        ("cat", 32),
        ("walk", 1),
    ]
    assert tag["followers"]["VBZ"]["count"] == 52
    assert "no tag 'nn'; choose from DT" in refusal(cli("inspect", "model", "--tag", "nn"))
