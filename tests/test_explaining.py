"""Seeing inside the model: the library's numbers, `inspect` and `explain`."""

import json
import os
import re
import subprocess
import sys
from html.parser import HTMLParser
from math import log2
from pathlib import Path

import pytest
import reference
from helpers import (
    ROOT,
    SMALL,
    all_paths,
    cli,
    corpora,
    option_sets,
    parse,
    refusal,
    sentences,
    write,
)
from hypothesis import given, settings
from pytest import approx

from hmm_tagger import KneserNey, Tagger, TaggerError

pytestmark = pytest.mark.filterwarnings("ignore:no held-out")
STORED = 1e-7  # a model keeps its candidates to seven digits


def test_transitions_and_emissions_are_those_of_the_formula():
    textbook, oracle = Tagger.train(SMALL, [], textbook=True), reference.Textbook(SMALL, 0.75)
    for w, t, t1 in [("dog", "NN", "DT"), ("The", "DT", ""), ("zorb", "VBZ", "IN")]:
        expected = list(oracle.factors({"w": w, "t": t, "t1": t1}))
        assert [textbook.transition(t, ("X", t1)), textbook.emission(w, t)] == approx(expected)

    default, oracle = Tagger.train(SMALL, [], discount=0.6), reference.Default(SMALL, 0.6)
    here = {"w": "cat", "t": "NN", "t1": "DT", "t2": "IN", "family": "DT", "first": False}
    for context, levels in [(["IN", "DT"], 2), (["DT"], 3), ([], 5)]:
        floor = 1 / (len(default.tags) + 2)
        expected = reference.kneser_ney(oracle.steps, "t", reference.TAG[levels:], 0.6, here, floor)
        assert default.transition("NN", context) == approx(expected)
    start = reference.positions(["a"], ["DT"], str)[0]
    assert default.transition("DT", ["", ""]) == approx(next(oracle.factors(start, True)))
    for t in ("NN", "NNP", "CD"):  # the last is no candidate
        here.update(t=t, case="title")
        case = reference.kneser_ney(oracle.tokens, "case", reference.CASE, 0.6, here, 1 / 6)
        assert default.emission("Cat", t) == approx(oracle.emission(here) * case, rel=1e-2)


def test_a_dictionary_forbids_an_emission():
    tagger = Tagger.train(SMALL, [], dictionary={"dog": ["VBZ"]})
    assert tagger.emission("dog", "NN") == 0 < tagger.emission("dog", "VBZ")


@settings(max_examples=200)
@given(corpora, option_sets(), sentences)
def test_an_explanation_adds_up(corpus, options, words):
    tagger = Tagger.train(corpus, **options)
    found = json.loads(json.dumps(tagger.explain(words), allow_nan=False))
    steps, paths = found["steps"], all_paths(tagger, words)
    assert found["score"] == approx(sum(x["transition"] + x["emission"] for x in steps))
    assert found["score"] == approx(paths[tuple(found["tags"])])
    assert found["score"] == approx(paths[tuple(t for _, t in tagger.tag(words))])
    deltas = {tuple(steps[0]["states"][0]["back"]): 0}
    for step in steps:
        for x in step["states"]:
            assert x["delta"] == approx(deltas[tuple(x["back"])] + x["transition"] + x["emission"])
        deltas = {tuple(x["state"]): x["delta"] for x in step["states"]}
        for recursion in step["recursions"].values():
            p, guessed = recursion["floor"], recursion["guessed"]
            for x in reversed(recursion["levels"]):
                alpha = x["count"] and (x["count"] - x["discount"]) / (x["total"] + x["extra"])
                p, guessed = alpha + (1 if guessed else x["gamma"]) * p, False
                assert (x["alpha"], x["probability"]) == approx((alpha, p), abs=STORED)
        product = reference.prod(x["probability"] for x in step["recursions"].values())
        if product:
            assert step["transition"] + step["emission"] == approx(
                log2(product), rel=1e-6, abs=10 * STORED
            )


@given(corpora, sentences)
def test_the_runner_up_is_the_best_path_with_another_tag(corpus, words):
    found = Tagger.train(corpus, [], textbook=True).explain(words)
    paths = reference.Textbook(corpus, 0.75).paths(words)
    assert found["is_probability"]
    for i, step in enumerate(found["steps"][:-1]):
        others = [score for tags, score in paths.items() if tags[i] != step["tag"]]
        assert bool(others) == bool(step["runner_up"])
        if others:
            assert step["runner_up"]["behind"] == approx(found["score"] - max(others), abs=1e-9)


def test_the_deciding_term_is_named():
    corpus = parse("x/A y/C\n" * 5 + "x/B z/D\n" * 3 + "z/A z/D")
    runner_up = Tagger.train(corpus, [], textbook=True).explain(["x", "z"])["steps"][0]["runner_up"]
    assert (runner_up["tag"], runner_up["term"], runner_up["step"]) == ("A", "transition", 1)
    # P(D | B) over P(D | A). Of the 7 continuation counts, D has 2, and there are 5 types.
    lower = 1.25 / 7 + 0.75 * 5 / 7 / 6
    assert runner_up["against"] == approx(log2((0.75 + 0.25 * lower) / (0.25 / 6 + 0.25 * lower)))


def test_a_guess_makes_the_score_no_probability():
    tagger = Tagger.train(SMALL, [], textbook=True, unknown="classes")
    assert [tagger.explain([w])["is_probability"] for w in ("dog", "zorb")] == [True, False]


def test_the_command_prints_the_explanation(model):
    words = ["The", "dog", "--", "barks"]
    expected = Tagger.load(model).explain(words)
    assert json.loads(cli("explain", "--json", model, " ".join(words)).stdout) == expected
    text = cli("explain", model, "The", "dog").stdout.decode()
    assert text.startswith("The/DT dog/NN\n") and "a score, not a probability" in text
    assert all(name in text for name in ("δ", "back", "runner-up", "S(c)", "α", "γ", "1/(|T|+1)"))


def test_words_and_tags_stay_text_in_the_drawing(here):
    class Page(HTMLParser):
        def handle_starttag(self, tag, attributes):
            markup.update([tag, *dict(attributes)])

        def handle_data(self, data):
            texts.add(data)

    markup, texts = set(), set()
    Tagger.train([[("<script>", "<img>"), ("a&lt;", '"onclick="x')]]).save("model")
    result = cli("explain", "model", "<script>", "a&lt;", "\x1b[2J", "--html", "page")
    Page().feed(Path("page").read_text("utf-8"))
    assert "svg" in markup and not markup & {"script", "img", "onclick", "src", "href"}
    assert {"<script>", "<img>", "a&lt;", '"onclick="x'} <= texts
    assert b"\x1b" not in result.stdout
    assert "overwrite MODEL" in refusal(cli("explain", "model", "a", "--html", "model"))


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


def test_a_temperature_calibrates_and_changes_no_tag():
    """x is A nine times in ten in training, but only seven in ten on DEV."""
    corpus, dev = parse("x/A\n" * 180 + "x/B\n" * 20), parse("x/A\n" * 70 + "x/B\n" * 30)
    (_, tag, raw), (_, same, p) = (
        Tagger.train(corpus, x).tag(["x"], confidence=True)[0] for x in ([], dev)
    )
    assert tag == same == "A" and raw > 0.88 and p == approx(0.7, abs=0.01)
    textbook = Tagger.train(corpus, dev, textbook=True, discount=0.75)
    assert textbook.tag(["x"], confidence=True)[0][2] == approx(0.9, abs=0.01)


def test_help_and_repr(tagger):
    assert repr(tagger) == "<Tagger: default model, order 3, kneser-ney, 40 tags, 803 words>"
    assert repr(KneserNey({("a", "b"): 1})) == "<KneserNey: 2-grams, 1 tokens, discount 0.75>"
    public = [getattr(Tagger, name) for name in vars(Tagger) if not name.startswith("_")]
    assert len(public) > 10 and all(member.__doc__ for member in public)
    with pytest.raises(TaggerError, match="tuple"):
        tagger.transition("NN", "DT")


def test_a_type_checker_sees_options_and_results(here):
    pytest.importorskip("mypy")
    lines = [
        "from hmm_tagger import Tagger, read_tagged",
        "tagger = Tagger.train(read_tagged('x', skip_bad=True), order=2, dictionary={'a': ['B']})",
        "p: float = tagger.tag(['a'], confidence=True)[0][2] + tagger.evaluate([])['accuracy']",
        "Tagger.train([], smoothign='none')",
        "Tagger.train([], order='three')",
        "tagger.tag(['a'], beam=2)",
        "tagger.evaluate([])['acuracy']",
        "n: int = tagger.explain(['a'])['tags'][0]",
        "t: str = tagger.tag_sents([['a']], n_best=2)[0][0][1]",
    ]
    command = [sys.executable, "-m", "mypy", "--strict", write("use.py", "\n".join(lines))]
    result = subprocess.run(command, capture_output=True, env={**os.environ, "MYPYPATH": str(ROOT)})
    assert set(re.findall(rb"use.py:(\d+): error", result.stdout)) == {
        b"%d" % n for n in range(4, 10)
    }


def test_two_dashes_are_a_word_after_the_first_two(model):
    result = cli("explain", model, "--json", "--", "We", "--", "left", "--")
    assert json.loads(result.stdout)["words"] == ["We", "--", "left", "--"]
