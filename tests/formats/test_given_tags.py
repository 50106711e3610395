"""Tests of hmm_tagger/formats/given_tags.py, through `run --keep-tags`."""

import re

import pytest
from helpers.commands import cli, refusal, tag, trained_on
from helpers.files import write
from helpers.samples import conllu, parse

from hmm_tagger import Tagger, TaggerError
from hmm_tagger.model.search import DECODERS

pytestmark = pytest.mark.usefixtures("here")

# Left alone, `can fish` is M V. If `can` is V, then `fish` is N.
CORPUS = "They/P can/M fish/V\n" * 9 + "They/P can/V fish/N\nThey/P sell/V fish/N\n" * 2
XPOS = "{i}\t{w}\t_\tX\t{t}\t_\t_\t_\t_\t_"


@pytest.fixture(scope="module")
def fish(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fish")
    rows = [enumerate(sentence, 1) for sentence in parse(CORPUS.strip())]
    lines = ["".join(XPOS.format(i=i, w=w, t=t) + "\n" for i, (w, t) in x) for x in rows]
    train = write(folder / "train", "\n".join(lines))
    assert cli("build", train, folder / "model", "--tag-column", "xpos").returncode == 0
    return folder / "model"


def rows(template, *tags):
    pairs = enumerate(zip(["They", "can", "fish"], tags), 1)
    return "".join(template.format(i=i, w=w, t=t) + "\n" for i, (w, t) in pairs)


def sample(template, before="", empty=""):
    """A partly tagged table, and the same table once it has been filled."""
    return before + rows(template, empty, "V", empty), before + rows(template, "P", "V", "N")


TEXTS = {
    "slash": ("They can/V fish\n", "They/P can/V fish/N\n"),
    "two columns": ("They\ncan\tV\nfish\n", rows("{w}\t{t}", *"PVN")),
    "padded columns": ("They\ncan\t\tV\nfish\n", rows("{w}\t{t}", *"PVN")),
    "placeholders": sample("{w}\t{t}", empty="_"),
    "numbered": sample("{i}\t{w}\t{t}"),
    "header": sample("{w}\t{t}\tx", "word\ttag\tnote\n"),
    "csv": sample("1,{w},{t}", "sentence,word,tag\n"),
    "csv with ;": sample("{t};{w}", "tag;word\n", "_"),
    "conllu": sample(XPOS, "# sent_id = 1\n", "_"),
}
OTHERS = {
    "spaces": ("They\ncan V\nfish\n", rows("{w}\t{t}", *"PVN"), []),
    "a third column": (*sample("{w}\t{t}\tlemma"), []),
    "a chosen column": (*sample("{w}\tx\t{t}"), ["--tag-column", "3"]),
    "no header": (*sample("{w},{t},x"), ["--format", "csv"]),
    "a separator": ("They can=V fish\n", "They=P can=V fish=N\n", ["--separator", "="]),
    "upos": (
        *sample("{i}\t{w}\t_\t{t}\tM\t_\t_\t_\t_\t_", empty="_"),
        ["--tag-column", "upos", "--output-format", "conllu"],
    ),
    "converted": (TEXTS["csv"][0], TEXTS["slash"][1], ["--output-format", "slash"]),
    "trees": ("(S (P They) (V can) (M fish))", "They/P can/V fish/M\n", ["--format", "penn"]),
}


@pytest.mark.parametrize("kind", [*TEXTS, *OTHERS])
def test_a_given_tag_is_kept_and_informs_its_neighbour(fish, kind):
    text, filled, options = OTHERS.get(kind) or (*TEXTS[kind], [])
    assert tag(fish, text, "--keep-tags", *options) == (filled, "")


@pytest.mark.parametrize("kind", TEXTS)
def test_without_the_option_one_warning_names_it(fish, kind):
    header, _, _ = TEXTS[kind][0].rpartition("They")
    _, said = tag(fish, TEXTS[kind][0])
    assert said.count("\n") == 1 and "give --keep-tags" in said
    assert f":{header.count(chr(10)) + (1 if kind == 'slash' else 2)}: " in said


def test_a_table_may_have_a_word_with_a_space(fish):
    out, _ = tag(fish, "They\ncan\tV\nflying fish\n", "--keep-tags")
    assert out.startswith("They\tP\ncan\tV\nflying fish\t")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("word,tag,pos\nThey,,P\ncan,V,M\n", ":1: the tags are read from the column pos"),
        ("They can fish\n" * 3 + "can\tV\n", ":4: a tag after a tab"),
    ],
)
def test_tags_that_are_not_read_get_a_warning(fish, text, warning):
    assert warning in tag(fish, text, "--keep-tags")[1]


def test_a_later_line_that_does_not_fit_the_table_loses_no_word(fish):
    text = write("text", TEXTS["numbered"][0] * 100 + "They can sell fish\n")
    assert "text:301: " in refusal(cli("run", text, fish, "out", "--keep-tags"))


def test_a_tag_far_into_the_text_is_noticed(fish):
    assert ":301: " in tag(fish, "They can fish\n" * 300 + TEXTS["slash"][0] * 2)[1]


def test_fully_tagged_conllu_is_retagged_with_no_warning(fish):
    text = conllu((1, "They", "P"), (2, "can", "V"), (3, "fish", "N"))
    out, said = tag(fish, text, "--tag-column", "upos")
    assert "can\t_\tM" in out and said == ""


def test_a_slash_that_no_tag_follows_is_part_of_its_word(fish):
    out, said = tag(fish, "and/or 3/4/N /V can/\n", "--keep-tags")
    assert [x.rpartition("/")[0] for x in out.split()] == ["and/or", "3/4", "/V", "can/"]
    assert out.split()[1] == "3/4/N" and said == tag(fish, "and/or /V can/\n")[1] == ""


def test_a_token_on_each_line_keeps_its_layout():
    model = trained_on("###/###\n" + CORPUS.replace("\n", "\n###/###\n").replace(" ", "\n"))
    assert tag(model, "They\ncan/V\nfish\n", "--keep-tags") == (rows("{w}/{t}", *"PVN"), "")


def test_a_tag_that_the_model_lacks_is_kept_with_one_warning(fish):
    out, said = tag(fish, "word,tag\nThey,\ncan,aux\nfish,verb\n", "--keep-tags")
    assert out == "word,tag\nThey,P\ncan,aux\nfish,verb\n"
    assert said.count("\n") == 1 and ":3: the model has no tag 'aux'" in said
    text = write("text", 'word,tag\nThey,\ncan,"a\nb"\n')
    assert "text:3: " in refusal(cli("run", text, fish, "-", "--keep-tags"))


@pytest.mark.parametrize(
    "options",
    [*(["--decoder", x] for x in DECODERS), ["--jobs", "2"], ["--n-best", "3"], ["--confidence"]],
)
def test_it_works_with_every_other_option(fish, options):
    out, _ = tag(fish, TEXTS["slash"][0] * 1500, "--keep-tags", *options)
    out = out.replace("\t", "/")
    assert out.count("can/V") == out.count("fish/N") == 1500 and not re.search(
        r"can\S*/[^V]", out.replace("/1.0", "")
    )


def test_the_library_takes_pairs_among_the_words(fish):
    tagger, words = Tagger.load(fish), ["They", ("can", "V"), ("fish", None)]
    expected = [("They", "P"), ("can", "V"), ("fish", "N")]
    assert tagger.tag(words, keep_tags=True) == expected != tagger.tag(["They", "can", "fish"])
    assert tagger.tag_sents([words] * 2500, keep_tags=True, jobs=2) == [expected] * 2500
    assert tagger.tag(["can/V"], keep_tags=True)[0][0] == "can/V"
    with pytest.warns(UserWarning, match="no tag 'aux'") as caught:
        assert tagger.tag_sents([[("can", "aux")]] * 2, keep_tags=True) == [[("can", "aux")]] * 2
    assert len(caught) == 1
    for bad in (words, [("can", 1)], [("", "V")], "They can"):
        with pytest.raises(TaggerError):
            tagger.tag(bad, keep_tags=bad is not words)
