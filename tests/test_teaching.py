"""The lecture's example, the max, the formulas that `explain` prints, and the pages that teach."""

import itertools
import json
import re
import shutil
import subprocess
import sys
from math import log2
from xml.etree import ElementTree

import pytest
import reference
from helpers import (
    ENVIRONMENT,
    EXAMPLES,
    JANET,
    ROOT,
    SENTENCE,
    SMALL,
    block_of,
    cli,
    corpora,
    explained,
    option_sets,
    parse,
    posix,
    refusal,
    sentences,
    write,
)
from hypothesis import example, given
from hypothesis import strategies as st
from pytest import approx

from hmm_tagger import Tagger, TaggerError
from hmm_tagger.tools.explain import trace
from hmm_tagger.tools.explain.report import of_trained
from hmm_tagger.tools.explain.table_hmm import GivenHMM

pytestmark = [pytest.mark.usefixtures("here"), pytest.mark.filterwarnings("ignore:no held-out")]
SVG = "{http://www.w3.org/2000/svg}"


def pictures(page):
    return [ElementTree.fromstring(x) for x in re.findall(r"<svg.*?</svg>", page, re.S)]


def test_janet_gets_the_answer_of_the_book():
    found = json.loads(explained(JANET, SENTENCE, "--json"))
    assert found["tags"] == ["NNP", "MD", "VB", "DT", "NN"] and found["is_probability"]
    assert 2 ** found["score"] * 1e15 == approx(2.0136, abs=5e-5)
    assert 2 ** found["likelihood"] * 1e15 == approx(3.4463, abs=5e-5)
    (the,) = (cell for cell in found["steps"][3]["states"] if cell["chosen"])
    assert [arc["source"] for arc in the["arcs"]] == [["VB"], ["RB"], ["NN"], ["JJ"]]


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
            trace.explain_given(GivenHMM(a, b, "file"), words)
        return
    found = trace.explain_given(GivenHMM(a, b, "file"), words)
    assert (found["score"], found["likelihood"]) == approx((log2(max(paths)), log2(sum(paths))))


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


@given(corpora, sentences)
def test_every_arc_is_shown_and_the_likelihood_is_the_sum_of_all_paths(corpus, words):
    tagger = Tagger.train(corpus, [], textbook=True, sparse=False)
    found = tagger.explain(words, decoder="exact")
    oracle = reference.Textbook(corpus, 0.75)
    paths = itertools.product(tagger.tags, repeat=len(words))
    total = log2(sum(2 ** oracle.score(words, tags) for tags in paths))
    sparse = Tagger.train(corpus, [], textbook=True).explain(words)
    assert (found["likelihood"], sparse["likelihood"]) == approx((total, total))
    deltas = {"": 0.0}
    for step in found["steps"]:
        for cell in step["states"]:
            t = cell["tag"]
            emission = tagger.emission(step["word"], t) if t else 1
            sums = {t1: x + log2(tagger.transition(t, [t1]) * emission) for t1, x in deltas.items()}
            assert {arc["source"][0]: arc["score"] for arc in cell["arcs"]} == approx(sums)
            assert cell["arcs"][0]["score"] == cell["delta"] == approx(max(sums.values()))
        deltas = {cell["tag"]: cell["delta"] for cell in step["states"]}


def test_with_too_many_paths_the_likelihood_says_that_it_is_a_part(tagger, monkeypatch):
    words = ["zorb", "blick", "frell"]
    monkeypatch.setattr(trace, "MOST_ARCS", 60)
    part, whole = tagger.explain(words), tagger.explain(words, decoder="exact")
    assert (part["likelihood_is_whole"], whole["likelihood_is_whole"]) == (False, True)
    assert part["likelihood"] < whole["likelihood"]


def test_it_says_what_removed_a_tag_that_the_word_was_seen_with(tagger):
    def removed(tagger, words, **options):
        return [
            (x["tag"], x["by"]) for x in tagger.explain(words, **options)["steps"][1]["removed"]
        ]

    corpus, words = parse("the/D can/N\nwe/P can/M"), ["They", "can", "fish", "."]
    assert removed(tagger, words) == [("NN", "pruning")]
    assert removed(tagger, words, decoder="exact") == []
    listed = {"the": ["D"], "can": ["N", "M"]}
    textbook = Tagger.train(corpus, [], textbook=True, dictionary=listed)
    assert removed(textbook, ["the", "can"], decoder="exact") == [("M", "sparse")]
    default = Tagger.train(corpus, [], dictionary={"can": ["N"]})
    assert removed(default, ["the", "can"]) == [("M", "dictionary")]


def evaluated(formula, numbers):
    for sign, python in {"−": "-", "·": "*", "^": "**", "S(c)": "S"}.items():
        formula = formula.replace(sign, python)
    return eval(re.sub(r"\[\w+\]", "", formula), {}, numbers)


@given(corpora, option_sets(), sentences)
@example(
    parse("a/N"),
    {"smoothing": "witten-bell", "raw": [["a", "dog", "sat"], ["Zed", "ran"]], "iterations": 1},
    ["a"],
)
def test_each_printed_line_follows_from_the_formula_above_it(corpus, options, words):
    sections = of_trained(Tagger.train(corpus, **options)._model, words, "viterbi").sections
    recursions = [x for x in sections if x.rows and x.rows[0][0] == "token | c"]
    assert len(recursions) > 2 * len(words)
    for _, (names, *levels, floor), _, note in recursions:
        alpha, weight = re.search(r"  α = (.*?) +λ = (.*)", note).groups()
        p = float(floor[-1])
        if guess := re.search(r"guess = .* = (0.6 · (\S+) / .*)\n.*\n += (.*)", note):
            assert p == approx(evaluated(guess[1], {}), rel=2e-3, abs=1e-6)
            assert float(guess[2]) == approx(evaluated(guess[3], {}), rel=5e-3)
        for row in reversed(levels):
            x = {k.replace("(c)", ""): float(n) for k, n in zip(names[1:], row[1:]) if n}
            expected = [evaluated(alpha, x), evaluated(weight, x)] if x["S"] else [0, 1]
            assert x["α"] == approx(expected[0], rel=1e-3, abs=1e-6)
            assert x.get("λ", expected[1]) == approx(expected[1], rel=1e-3, abs=1e-6)
            assert x["P"] == approx(x["α"] + x.get("λ", 1) * p, rel=2e-3, abs=1e-3)
            p = x["P"]


@given(corpora, option_sets(), sentences.filter(bool))
def test_any_model_draws_one_cell_of_the_best_path_for_each_word(corpus, options, words):
    page = of_trained(Tagger.train(corpus, **options)._model, words, "viterbi").page()
    cells = [x for picture in pictures(page) for x in picture.findall(SVG + "g[@tabindex]")]
    assert sum(cell[0].get("fill") != "#fff" for cell in cells) == len(words) + 1


def test_the_case_factor_is_named_and_the_start_is_told_from_not_first(model):
    text = explained(model, "The dog barks")
    assert "emission = P(w | w1, t1, t) · P(case | w, first, t)" in text
    assert "title | first , t = DT" in text and "lower | not first , t = NN" in text
    assert "DT | t1 = (start)" in text and "is left out" in explained(model, "the dog barks")


def test_attached_punctuation_earns_a_remedy_that_works(model):
    assert b"give --format prose" in cli("explain", model, "The", "dog.").stderr
    result = cli("explain", model, "The", "dog.", "--format", "prose")
    assert result.stdout.startswith(b"The/DT dog/NN ./.\n") and result.stderr == b""


def test_the_best_path_runs_from_the_start_through_the_rows_of_its_tags():
    (picture,) = pictures(explained(JANET, SENTENCE, "--html", "-"))
    rows = {x.text: int(x.get("y")) for x in picture.findall(SVG + "text")}
    path = [x.get("d") for x in picture.findall(SVG + "path") if x.get("stroke-width") == "4"]
    heights = [[int(y) for y in re.findall(r" (\d+)", line)] for line in path]
    expected = [rows[t] for t in ("start", "NNP", "MD", "VB", "DT", "NN")]
    assert [start for start, _ in heights] == approx(expected, abs=6)
    cells = picture.findall(SVG + "g[@tabindex]")
    (the,) = (cell for cell in cells if cell.get("aria-label").startswith("the, DT"))
    assert len(cells) == 13 and {"max", "RB", "-39.494 (1.292e-12)"} <= set(the.itertext())


def test_a_long_sentence_wraps_and_loses_no_word(model):
    words = [f"word{i}" for i in range(25)]
    bands = pictures(explained(model, " ".join(words), "--html", "-"))
    texts = [x for band in bands for x in band.iter(SVG + "text")]
    assert len(bands) > 3 and all(0 < int(x.get("x")) < 1200 for x in texts)
    assert [x.text for x in texts if x.text in words and x.get("font-weight")] == words


def test_right_to_left_words_keep_their_punctuation():
    Tagger.train(SMALL, []).save("model")
    page = explained("model", "שלום!", "--html", "-")
    assert "<h1><bdi>שלום!</bdi>/" in page and re.search('direction="rtl"[^>]*>שלום!<', page)
    files = write("out", "אב/A גד/A ./A"), write("answer", "אב/A גד/B ./A")
    page = cli("evaluate", *files, "--html", "-").stdout.decode()
    assert '<bdi dir="rtl">אב <mark><bdi>גד</bdi></mark> .</bdi>' in page


def test_the_drawing_in_the_readme_is_current():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert f"explain examples/janet.json {SENTENCE} --html" in readme and "trellis.svg" in readme
    drawing = re.search(r"<svg.*</svg>", explained(JANET, SENTENCE, "--html", "-"), re.S)[0]
    assert drawing + "\n" == (ROOT / "docs/trellis.svg").read_text("utf-8")


def squeezed(text):
    return " ".join(text.split())


@pytest.mark.parametrize(
    ("page", "word", "source"),
    [
        ("../README.md", "def interpolate", "core/kneser_ney.py"),
        ("../README.md", "in arcs", "core/viterbi.py"),
        ("model.md", "p_word = word.p_word", "model/word_aware_hmm.py"),
    ],
)
def test_quoted_code_is_current(page, word, source):
    code = (ROOT / "hmm_tagger" / source).read_text("utf-8")
    assert squeezed(block_of(page, word)) in squeezed(code)


@posix
@pytest.mark.parametrize("page", ["tutorial.md", "explain.md"])
def test_the_commands_print_what_the_page_says(here, page):
    text = (ROOT / "docs" / page).read_text("utf-8")
    shutil.copytree(EXAMPLES, here / "examples")
    for script in ROOT.glob("*.py"):
        shutil.copy(script, here)
    for corpus in re.findall(r'text = """(.*?)"""', text, re.S):
        write("five.train", corpus.replace("... ", ""))
    commands = "".join(re.findall(r"```sh\n(.*?)```", text, re.S)).replace(
        "python3", sys.executable
    )
    out = subprocess.check_output(["sh", "-ec", commands], env=ENVIRONMENT).decode()
    quoted = "...\n".join(re.findall(r"```text\n(.*?)```", text, re.S)).split("...\n")
    assert len(quoted) > 1
    for lines in quoted:
        assert squeezed(lines) in squeezed(out)


@pytest.mark.parametrize("listed", ["caf\xe9", "cafe\u0301"])
@pytest.mark.parametrize("typed", ["caf\xe9", "cafe\u0301"])
def test_the_words_of_given_tables_match_however_their_accents_are_typed(listed, typed):
    tables = {"transition": {"": {"N": 1}}, "emission": {"N": {listed: 0.5}}}
    found = json.loads(explained(write("tables", json.dumps(tables)), typed, "--json"))
    assert (found["words"], found["score"]) == ([typed], -1)
