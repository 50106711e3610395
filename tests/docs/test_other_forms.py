"""No recipe in docs/other-forms.md loses a token without saying so."""

import re
from pathlib import Path

import pytest
from helpers.commands import cli, refusal
from helpers.files import ROOT, block_of, write

from hmm_tagger import Tagger

pytestmark = pytest.mark.usefixtures("here")

XML, JSON, CSV = "ElementTree", "json.loads", 'literal_eval(x["tags"])'
TREES, PARTS, IDS = "leaf.split", "three parts", "has no ID"
W = '<w pos="D">a</w>'
# For each recipe: a sentence that it reads as a/D, and texts in which it cannot read `zz`.
TEXTS = {
    XML: [
        f"<t><s>{W}</s></t>",
        f'<t><s>{W}<c c5="P">zz</c></s></t>',
        f"<t><s>{W} zz</s></t>",
        f'<t><s>{W}</s><w pos="N">zz</w></t>',
        f"<t><s>{W}</s>zz</t>",
    ],
    JSON: [
        '{"tokens": ["a"], "tags": ["D"]}',
        '{"tokens": ["a", "zz"], "tags": ["D"]}',
        '{"tokens": ["a"], "tags": ["D", "zz"]}',
    ],
    CSV: ["tokens,tags\n['a'],['D']", "tokens,tags\n\"['a', 'zz']\",['D']"],
    TREES: [
        "(S (D a a))",
        "(S (D a a) (zz))",
        "(S (D a a) zz)",
        "(S zz (D a a))",
        "zz (S (D a a))",
    ],
    "pattern.fullmatch": ["a<D>", "a<D> zz", "a<D>zz"],
    "row[::2]": ["a D", "a D zz"],
    "two lists": ["a\tD", "a zz\tD", "a\tD\tzz", "a\tD\nzz"],
    "read_pairs": ["(a, D)", "(a, D) zz", "(a, D) (zz)", "('a', 'D') ('zz')", "('a', 'D', 'zz')"],
    PARTS: ["a/D/a", "a/D/a zz", "a/D/a a/b/zz/c"],
    IDS: ["1\ta\\D", "1\ta\\D zz", "1\ta\\D\nzz\\N", "zz\\N\ta\\D"],
    "do not line up": [
        {"words": "a", "tags": "D"},
        {"words": "a zz", "tags": "D"},
        {"words": "a\nzz", "tags": "D"},
        {"words": "a", "tags": "D\nzz"},
    ],
    "tags.csv": [
        {"words.csv": "id,word\n1,a", "tags.csv": "id,tag\n1,D"},
        {"words.csv": "id,word\n1,a\n2,zz", "tags.csv": "id,tag\n1,D"},
        {"words.csv": "id,word\n1,a", "tags.csv": "id,tag\n1,D\n2,zz"},
    ],
}


def follow(recipe, files):
    for name, text in (files if isinstance(files, dict) else {"corpus": files}).items():
        write(name, text + "\n")
    names = {}
    exec(block_of("other-forms.md", recipe), names)
    return names.get("sentences")


def test_every_recipe_is_tried_here():
    page = (ROOT / "docs/other-forms.md").read_text("utf-8")
    last_step_and_dictionary = 2
    assert len(re.findall("```python", page)) == len(TEXTS) + last_step_and_dictionary


@pytest.mark.parametrize("recipe", TEXTS)
def test_a_recipe_keeps_a_token_or_stops_or_says_what_it_left_out(recipe, capsys):
    good, *bad = TEXTS[recipe]
    assert list(filter(None, follow(recipe, good))) == [[("a", "D")]]
    assert capsys.readouterr().out == ""
    for text in bad:
        try:
            sentences = follow(recipe, text)
        except (AssertionError, ValueError, KeyError):
            continue
        assert "'zz'" in repr(sentences) or "zz" in capsys.readouterr().out, text


@pytest.mark.parametrize(("line", "kept"), [("zz lemma X", ""), ("a lemma D zz", "a D\n")])
def test_the_dictionary_recipe_says_what_it_left_out(line, kept, capsys):
    Tagger.train([[("a", "D")]], []).save("model_file")
    follow("lexicon", {"lexicon": line})
    assert Path("dictionary").read_text() == kept and "zz" in capsys.readouterr().out


@pytest.mark.parametrize("separator", "/_\\")
def test_an_id_before_each_sentence_gets_the_page_and_no_untried_advice(separator):
    text = "ID\tValue\n" + "x1\tOwls\\N_N hoot\\V_V loudly\\R_R\n" * 3
    message = refusal(cli("build", write("train", text.replace("\\", separator)), "model"))
    assert "docs/other-forms.md" in message and "--" not in message
    with pytest.warns(UserWarning, match="left out 1 sentence"):
        tagger = Tagger.train(follow(IDS, text), [], skip_bad=True)
    assert tagger.tags == ("N_N", "R_R", "V_V")
