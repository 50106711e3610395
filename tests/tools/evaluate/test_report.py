"""Tests of hmm_tagger/tools/evaluate/report.py."""

import re
from html.parser import HTMLParser
from pathlib import Path

import pytest
from helpers.commands import evaluate

pytestmark = pytest.mark.usefixtures("here")


def test_words_and_tags_stay_text():
    class Page(HTMLParser):
        def handle_starttag(self, tag, attributes):
            markup.update([tag, *dict(attributes)])

        def handle_data(self, data):
            texts.append(data)

    markup, texts = set(), []
    evaluate('<script>/<img> a&lt;/"onclick="x', "<script>/<b> a&lt;/<b>", "--html", "page")
    Page().feed(Path("page").read_text("utf-8"))
    assert not markup & {"script", "img", "b", "onclick", "src", "href"}
    assert {"<script>", "<img>", "<b>", "a&lt;", '"onclick="x'} <= {text.strip() for text in texts}


def test_the_report_leads_with_errors_from_different_places():
    answer = "a/N a/N\n" * 20 + "".join(f"w/T{i}\n" for i in range(300))
    result = evaluate(answer.replace("a/N", "a/V"), answer, "--html", "page")
    lines = result.stdout.decode().split("\n")
    assert lines[0] == "out against answer" and lines.index("Commonest errors") < 10
    assert [line.split()[-3:] for line in lines if "[a]" in line] == [
        [n, "a", "[a]"] for n in ("8", "16")
    ]
    page = Path("page").read_text("utf-8")
    assert page.index("heat map") < page.index("Commonest errors") < page.index("T299")
    assert page.split("heat map")[1].split("</table>")[0].count("<tr>") == 51


def test_the_heat_map_has_right_tags_in_rows():
    evaluate("a/V a/V a/V a/N a/N a/V", "a/N a/N a/N a/N a/N a/V", "--html", "page")
    rows = Path("page").read_text("utf-8").split('class="map">')[1].split("</table>")[0]
    cells = [re.findall(r"<t[hd][^>]*>(?:<span>)?(\w*)", row) for row in rows.split("<tr>")[1:]]
    assert cells == [["", "N", "V"], ["N", "2", "3"], ["V", "", "1"]]


def test_the_heat_map_has_the_tags_that_are_confused_most():
    """The 60 common tags are never wrong. Of the others, E0 is wrong once, and E59 60 times."""
    answer = "".join(f"w/C{i}\n" * 70 + f"w/E{i}\n" * (i + 1) for i in range(60))
    evaluate(re.sub(r"E\d+", "X", answer), answer, "--html", "page")
    rows = Path("page").read_text("utf-8").split('class="map">')[1].split("</table>")[0]
    assert set(re.findall(r"<span>(\w+)", rows)) == {"X", *(f"E{i}" for i in range(11, 60))}
