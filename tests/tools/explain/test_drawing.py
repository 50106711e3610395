"""Tests of hmm_tagger/tools/explain/drawing.py."""

import re
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import pytest
from helpers.commands import cli, explained, refusal
from helpers.files import JANET, SENTENCE, write
from helpers.samples import SMALL
from helpers.strategies import corpora, option_sets, sentences
from helpers.taggers import ignore_held_out_warnings
from hypothesis import given
from pytest import approx

from hmm_tagger import Tagger
from hmm_tagger.tools.explain.report import report_on_model

pytestmark = [ignore_held_out_warnings, pytest.mark.usefixtures("here")]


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


SVG = "{http://www.w3.org/2000/svg}"


def pictures(page):
    return [ElementTree.fromstring(x) for x in re.findall(r"<svg.*?</svg>", page, re.S)]


@given(corpora, option_sets(), sentences.filter(bool))
def test_any_model_draws_one_cell_of_the_best_path_for_each_word(corpus, options, words):
    page = report_on_model(Tagger.train(corpus, **options)._model, words, "viterbi").page()
    cells = [x for picture in pictures(page) for x in picture.findall(SVG + "g[@tabindex]")]
    assert sum(cell[0].get("fill") != "#fff" for cell in cells) == len(words) + 1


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


def boxes(picture, selector):
    return [(int(x.get("x")), int(x.get("y"))) for x in picture.iterfind(f".//{SVG}rect{selector}")]


@pytest.mark.parametrize("textbook", [True, False])
def test_eight_words_fit_one_band_whose_edges_have_their_own_row(train, textbook):
    words = "The extraordinarily old dog barks at postmen .".split()
    model = Tagger.train(train, [], textbook=textbook)._model
    (picture,) = pictures(report_on_model(model, words, "viterbi").page())
    (start, end), cells = boxes(picture, "[@rx='20']"), boxes(picture, "[@rx='4']")
    assert start[1] == end[1] < min(y for _, y in cells) - 40
    assert end[0] + 96 < int(picture.get("viewBox").split()[2])
    assert "Arcs into the chosen path's cell: (source state)" in "".join(picture.itertext())


def test_each_runner_up_has_a_box_even_if_it_was_pruned(tagger):
    report = report_on_model(tagger._model, "They can fish .".split(), "viterbi")
    (picture,) = pictures(report.page())
    labels = {x.text: (int(x.get("x")), int(x.get("y"))) for x in picture.findall(SVG + "text")}
    steps = [step for step in report.explanation["steps"] if step["runner_up"]]
    assert steps and boxes(picture, "[@stroke-dasharray]")
    for step in steps:
        centre = labels[step["word"]][0], labels[step["runner_up"]["tag"]][1]
        drawn = [(x + 48, y + 25) for x, y in boxes(picture, "[@rx='4']")]
        assert any(box == approx(centre, abs=1) for box in drawn)
