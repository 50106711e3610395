"""The loop of docs/correcting.md works for a corpus in any format."""

from pathlib import Path

import pytest
from helpers.commands import cli, refusal, tag
from helpers.files import block_of, write
from helpers.samples import ITALIAN, laid_out, write_treebank

from hmm_tagger import Tagger, read_tagged
from hmm_tagger.trained import load_model

pytestmark = pytest.mark.usefixtures("here")

TREEBANK = "1\tThe\t_\tDET\tDT\t_\t_\t_\t_\t_\n2\tdog\t_\tNOUN\tNN\tNumber=Sing\t_\t_\t_\t_\n\n" * 2
CORPORA = {
    "slash": (laid_out("{w}/{t}"), []),
    "underscore": (laid_out("{w}_{t}"), []),
    "a separator": (laid_out("{w}|{t}"), ["--separator", "|"]),
    "a format": (laid_out("{w}/{t}"), ["--format", "slash"]),
    "columns": (laid_out("x\t{t}\t{w}", "\n", "\n\n"), ["--word-column", 3, "--tag-column", 2]),
    **{x: (TREEBANK, ["--tag-column", x]) for x in ["upos", "xpos", "feats", "upos,feats", 4, 5]},
}


@pytest.mark.parametrize("name", ["a.csv", "z.csv"])
@pytest.mark.parametrize("kind", CORPORA)
def test_our_csv_joins_a_corpus_and_changes_neither_its_layout_nor_its_tags(kind, name):
    text, options = CORPORA[kind]
    Path("corpus").mkdir()
    write("corpus/m", text)
    assert cli("build", "corpus", "old", *options).returncode == 0
    sheet, _ = tag("old", "The dog\n" * 9, "--confidence", "--output-format", "csv")
    write(f"corpus/{name}", sheet.replace("dog", "zorb"))
    dev = write(name, sheet.replace("dog", "blick"))
    built = cli("build", "corpus", dev, "new", "--quiet", *options)
    assert (built.returncode, built.stderr) == (0, b"")
    old, new = load_model("old"), load_model("new")
    assert new.layout == old.layout and set(new.model.tags) == set(old.model.tags)
    assert new.model.word_counts()["zorb"] == 9


def test_a_folders_layout_is_that_of_the_format_with_the_most_tokens():
    Path("corpus").mkdir()
    for name, text in {"a": "a\tA\n" * 3, "b": "b_B b_B\n", "c": "c_C c_C\n", "d": ""}.items():
        write(f"corpus/{name}", text)
    Tagger.train(read_tagged("corpus")).save("model")
    assert tag("model", "b\nc c\n")[0] == "b_B\nc_C c_C\n"


def test_an_option_that_does_not_fit_a_file_names_it_and_is_never_just_ignored():
    Path("corpus").mkdir()
    write("corpus/a", TREEBANK), write("corpus/b", "word,pos\nThe,DT\n")
    build = ["build", "corpus", "model", "--tag-column"]
    assert f"{Path('corpus/b')}: the file has no column" in refusal(cli(*build, "xpos"), 2)
    for name in "ab":
        write(f"corpus/{name}", "sentence,word,tag,mine\n1,The,X,DT\n")
    assert "no column 'xpos'" in refusal(cli(*build, "xpos"), 2)
    assert [read_tagged("corpus", tag_column=x)[0] for x in ("mine", 4)] == [[("The", "DT")]] * 2


def test_a_sheet_whose_corrections_are_in_a_column_of_another_name_gets_a_warning():
    Path("corpus").mkdir()
    for file, name in {"a.csv": "corrected", "b.csv": "correction"}.items():
        write(f"corpus/{file}", f"sentence,word,tag,{name}\n1,can,MD,VBP\n")
    with pytest.warns(UserWarning, match=r"b\.csv:1: .*column tag.*corrected.*correction"):
        read_tagged("corpus", tag_column="corrected")


def test_a_part_that_a_person_left_out_of_a_joined_tag_is_an_underscore():
    Path("corpus").mkdir()
    write("corpus/a", TREEBANK), write("corpus/b.csv", "sentence,word,tag\n1,now,ADV\n")
    corpus = read_tagged("corpus", tag_column="upos,feats")
    assert corpus[-1] == [("now", "ADV+_")]
    corpus[-1] = [("now", "ADV")]  # as version 1.4 read it
    Tagger.train(corpus, []).save("model")
    out, said = tag("model", "1\tnow\t_\tX\t_\tOld=Yes\t_\t_\t_\t_\n")
    assert (out, said) == ("1\tnow\t_\tADV" + "\t_" * 6 + "\n", "")


def test_the_export_keeps_spacing_and_multiword_tokens_and_stops_at_a_changed_word():
    assert cli("build", write_treebank(ITALIAN), "model").returncode == 0
    Path("corpus").mkdir()
    command = "run", write("text", "Il cane va al mare."), "model"
    prose = "--format", "prose", "--output-format"
    cli(*command, "new.conllu", *prose, "conllu")
    sheet = cli(*command, "-", *prose, "csv", "--confidence").stdout.decode()
    recipe = block_of("correcting.md", "corrected.conllu")

    write("corpus/new.csv", sheet.replace("mare,NOUN", "mare,PROPN"))
    exec(recipe, {})
    expected = Path("new.conllu").read_text().replace("mare\t_\tNOUN", "mare\t_\tPROPN")
    assert Path("corrected.conllu").read_text() == expected
    assert all(part in expected for part in ("4-5\tal", "SpaceAfter=No", "PROPN"))

    for changed in (sheet.replace("mare", "7"), sheet + "2,Va,VERB,,\n"):
        write("corpus/new.csv", changed)
        with pytest.raises(AssertionError):
            exec(recipe, {})
