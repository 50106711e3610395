"""Tests of hmm_tagger/tagger.py."""

import os
import re
import subprocess
import sys
from contextlib import suppress
from functools import partial
from inspect import signature
from io import StringIO
from itertools import product

import pytest
from helpers.files import ROOT, write

from hmm_tagger import KneserNey, Tagger, TaggerError, read_tagged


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


@pytest.mark.parametrize(
    ("call", "remedy"),
    [
        (lambda t: t.tag("The dog"), "split"),
        (lambda t: t.tag([("The", "DT")]), "without tags"),
        (lambda t: t.tag(["a", ""]), "non-empty"),
        (lambda t: t.tag(None), "list of words"),
        (lambda t: t.tag_sents(["The", "dog"]), "list of words"),
        (lambda t: t.tag(["a"], decoder="greedy", n_best=2), "does not rank"),
        (lambda t: t.tag(["a"], decoder="exact", beam_size=2), "no beam size"),
        (lambda t: t.tag(["a"], n_best=2, confidence=True), "choose one"),
        (lambda t: t.tag(["a"], beam=2), "beam_size"),
        (lambda t: t.accuracy([]), "no tagged words"),
        (lambda t: t.accuracy([["to", "be"]]), "word and a tag"),
        (lambda t: t.save(None), "not a path"),
        (lambda t: Tagger.train("sents.train"), "read_tagged"),
        (lambda t: Tagger.train([("The", "DT")]), "pairs"),
        (lambda t: Tagger.train([[("The", None)]]), "sentence 1"),
        (lambda t: Tagger([[("The", "DT")]]), r"Tagger.train\(sentences\)"),
        (lambda t: Tagger(train=[[("The", "DT")]]), r"Tagger.train\(sentences\)"),
        (lambda t: Tagger.train([]), "no tagged sentences"),
    ],
)
def test_misuse_is_refused_with_the_remedy(tagger, call, remedy):
    with pytest.raises(TaggerError, match=remedy):
        call(tagger)


def test_the_library_accepts_any_iterables(tagger, train, dev):
    lazy = Tagger.train((iter(sentence) for sentence in train), iter(dev))
    assert (
        lazy.tag(iter(["The", "dog"]))
        == tagger.tag(("The", "dog"))
        == [("The", "DT"), ("dog", "NN")]
    )
    assert tagger.tag([]) == []


@pytest.mark.parametrize("tag", [None, ""])
@pytest.mark.parametrize("call", [Tagger.train, partial(Tagger.cross_validate, folds=2)])
def test_a_callers_bad_sentences_can_be_left_out(train, tag, call):
    good, spoilt = train[:30], [*train[:9], [("a", "DT"), ("b", tag)], *train[9:30]]
    with pytest.raises(TaggerError, match=r"sentence 10: .* no tag.* skip_bad=True"):
        call(spoilt)
    with pytest.warns(UserWarning, match="left out 1 sentence .* at sentence 10"):
        assert repr(call(spoilt, skip_bad=True)) == repr(call(good))
    with pytest.raises(TaggerError, match="most of the text"):
        call([*good[:2], *[[("b", tag)]] * 3], skip_bad=True)


WRONG_VALUES = [None, 3, b"a", "a\0b", ["a", ["b"]], [[None]], {"a": 1}, StringIO("a/D"), object()]


def test_any_misuse_raises_tagger_error(here):
    corpus = [[("a", "D")], [("b", "N")]]
    tagger = Tagger.train(corpus, [])
    calls = {
        read_tagged: {"path": write("file", "a/D")},
        Tagger.train: {"sentences": corpus, "dev": []},
        Tagger.load: {"path": "missing"},
        tagger.save: {"path": "model"},
        tagger.tag: {"words": ["a"]},
        tagger.tag_sents: {"sentences": [["a"]]},
        tagger.evaluate: {"gold": corpus},
        tagger.explain: {"words": ["a"]},
        tagger.tokenize: {"text": "a"},
        tagger.transition: {"tag": "D"},
        tagger.emission: {"word": "a", "tag": "D"},
        tagger.with_dictionary: {"dictionary": {"a": ["D"]}},
        KneserNey: {"counts": {}},
        KneserNey({("a", "b"): 1}).probability: {"token": "a"},
    }
    for function, arguments in calls.items():
        with pytest.raises(TaggerError):
            function(**arguments, no_such_option=1)
        for name, value in product(signature(function).parameters, WRONG_VALUES):
            with suppress(TaggerError):  # some of the values are right for some options
                function(**{**arguments, name: value})
