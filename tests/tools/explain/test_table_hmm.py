"""Tests of hmm_tagger/tools/explain/table_hmm.py."""

import itertools
import json
from math import log2

import pytest
from helpers.commands import cli, explained, refusal
from helpers.files import JANET, SENTENCE, write
from helpers.taggers import ignore_held_out_warnings
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hmm_tagger import TaggerError
from hmm_tagger.tools.explain import trace
from hmm_tagger.tools.explain.table_hmm import TableHMM

pytestmark = [ignore_held_out_warnings, pytest.mark.usefixtures("here")]


def test_janet_gets_the_answer_of_the_book():
    found = json.loads(explained(JANET, SENTENCE, "--json"))
    assert found["tags"] == ["NNP", "MD", "VB", "DT", "NN"] and found["is_probability"]
    assert 2 ** found["score"] * 1e15 == approx(2.0136, abs=5e-5)
    assert 2 ** found["likelihood"] * 1e15 == approx(3.4463, abs=5e-5)
    (the,) = (cell for cell in found["steps"][3]["states"] if cell["chosen"])
    assert [arc["source"] for arc in the["arcs"]] == [["VB"], ["RB"], ["NN"], ["JJ"]]
    assert [sum(x["posterior"] for x in step["states"]) for step in found["steps"]] == approx(
        [1] * 6
    )


rows = st.dictionaries(st.sampled_from(["A", "B", "C", ""]), st.sampled_from([0, 0.1, 0.2, 0.25]))


@given(
    st.lists(rows, min_size=7, max_size=7), st.lists(st.sampled_from("ABC"), min_size=1, max_size=3)
)
def test_given_tables_agree_with_brute_force(drawn, words):
    a = {(t,): row for t, row in zip(["", *"ABC"], drawn)}
    b = {(t,): {w: p for w, p in row.items() if w} for t, row in zip("ABC", drawn[4:])}
    has_end = any("" in row for row in a.values())
    paths = []
    for tags in itertools.product("ABC", repeat=len(words)):
        p = a[tags[-1:]].get("", 0) if has_end else 1
        for t1, t, w in zip(["", *tags], tags, words):
            p *= a[t1,].get(t, 0) * b[t,].get(w, 0)
        paths.append(p)
    if not any(paths):
        with pytest.raises(TaggerError):
            trace.explain_table_hmm(TableHMM(a, b, "file"), words)
        return
    found = trace.explain_table_hmm(TableHMM(a, b, "file"), words)
    assert (found["score"], found["likelihood"]) == approx((log2(max(paths)), log2(sum(paths))))

    def sum_paths(t1, words, last):
        """Sum P(words, tags | t1) over all tags, with the factor last(t) at the last of them."""
        if not words:
            return last(t1)
        terms = {t: a[t1,].get(t, 0) * b[t,].get(words[0], 0) for t in "ABC"}
        return sum(p * sum_paths(t, words[1:], last) for t, p in terms.items())

    for i, step in enumerate(found["steps"][:-1], 1):
        for cell in step["states"]:
            forward = sum_paths("", words[:i], cell["tag"].__eq__)
            backward = sum_paths(
                cell["tag"], words[i:], lambda t: a[t,].get("", 0) if has_end else 1
            )
            expected = forward, backward, forward * backward / sum(paths)
            assert (2 ** cell["forward"], 2 ** cell["backward"], cell["posterior"]) == approx(
                expected
            )


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ('"emission"', '"emissions"', 'no table "emission"'),
        ('"MD": 0.0006', '"MD": "0.0006"', "transition['']['MD'] is '0.0006'"),
        ("0.308431", "-1", "from 0 to 1"),
        ("0.308431", "NaN", "from 0 to 1"),
        ("0.308431", "true", "from 0 to 1"),
        ("0.308431", "0.3,", "odd:15: not valid JSON"),
        ('{"will": 0.308431}', "[0.3]", "is no row"),
        ('"": {', '"<s>": {', "no row for the start"),
        ('"MD": 0.0006', '"NNP": 0.0006', "'NNP' is given twice"),
        ('"Janet"', '"Jane"', "no tag emits 'Janet'"),
        ('"NNP": 0.2767', '"NNP": 0', "from the start to a tag that emits 'Janet'"),
        ('"NNP": 0.3777', '"": 0.3777', "from 'VB' or 'NN' to the end"),
    ],
)
def test_faulty_tables_get_one_line(old, new, fault):
    odd = write("odd", JANET.read_text().replace(old, new))
    assert fault in refusal(cli("explain", odd, SENTENCE))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_tables_as_windows_saves_them(encoding):
    saved = write("saved", JANET.read_text().replace("\n", "\r\n").encode(encoding))
    assert explained(saved, SENTENCE) == explained(JANET, SENTENCE)


@pytest.mark.parametrize("listed", ["caf\xe9", "cafe\u0301"])
@pytest.mark.parametrize("typed", ["caf\xe9", "cafe\u0301"])
def test_the_words_of_given_tables_match_however_their_accents_are_typed(listed, typed):
    tables = {"transition": {"": {"N": 1}}, "emission": {"N": {listed: 0.5}}}
    found = json.loads(explained(write("tables", json.dumps(tables)), typed, "--json"))
    assert (found["words"], found["score"]) == ([typed], -1)


@pytest.mark.parametrize("own_row", ["", ', "</s>": {"</s>": 1}'])
def test_an_end_state_with_a_name_is_refused_and_the_remedy_works(own_row):
    transition = '"": {"N": 0.5, "V": 0.5}, "N": {"</s>": 0.8}, "V": {"</s>": 0.1}'
    text = '{"transition": {ROWS}, "emission": {"N": {"a": 0.4}, "V": {"a": 0.6}}}'
    message = refusal(cli("explain", write("m", text.replace("ROWS", transition + own_row)), "a"))
    assert "'</s>' emits nothing" in message and '""' in message
    write("m", text.replace("ROWS", transition.replace("</s>", "")))
    assert explained("m", "a").startswith("a/N\n")


def test_matrices_are_told_that_rows_need_names():
    tables = write("m", '{"transition": [[1]], "emission": [[1]]}')
    assert "need names" in refusal(cli("explain", tables, "0"))
