"""Tests of hmm_tagger/text/writers.py."""

import csv
import re
from pathlib import Path

import pytest
from helpers.commands import cli, refusal, tag, trained_on
from helpers.files import write
from helpers.samples import TEXTS, conllu, parse
from hypothesis import given
from hypothesis import strategies as st

from hmm_tagger import Tagger, read_tagged
from hmm_tagger.commands.tagging import FileTagger
from hmm_tagger.formats.penn import Penn
from hmm_tagger.model.search import Search
from hmm_tagger.text.format import OutputOptions, UntaggedText
from hmm_tagger.text.layout import OUTPUT_FORMATS, FileOptions, Layout, TrainingConventions
from hmm_tagger.text.sentences import Sentence
from hmm_tagger.text_files import lay_out, read_untagged
from hmm_tagger.trained import TrainedModel

pytestmark = pytest.mark.usefixtures("here")


@given(st.lists(st.text(' \t\v",;=a\n#', max_size=6), min_size=1, max_size=4))
def test_other_cells_come_out_as_they_went_in(tagger, notes):
    with open("file", "w", encoding="utf-8", newline="") as file:
        rows = [["note", "word", "more"], *([note, "dog", note] for note in notes)]
        csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_ALL).writerows(rows)
    FileTagger(TrainedModel(tagger._model, tagger._layout), Search(), OutputOptions()).tag_file(
        "file", "out", print
    )
    assert re.sub(r",(pos|[A-Z]+)\n", "\n", Path("out").read_text()) == Path("file").read_text()


def test_conllu_that_we_create_is_in_nfc_with_no_stray_white_space(model):
    out, _ = tag(model, "cafe\u0301 dog\xa0\n", "--output-format", "conllu")
    assert "# text = café dog\n1\tcafé\t" in out and "\n2\tdog\t" in out
    assert tag(model, "cafe\u0301 dog\xa0\n")[0].startswith("cafe\u0301/")


@pytest.mark.parametrize(
    ("format", "text", "expected"),
    [
        ("underscore", "Le café\n", "Le_D café_N\n"),
        ("tabs", "%% note\nLe\ncafé \n#\n\n3/4\n", "%% note\nLe\tD\ncafé\tN\n#\tSYM\n\n3/4\tCD\n"),
        ("conll-2003", "-DOCSTART-\n\nLe\ncafé\n", "-DOCSTART-\n\nLe\tD\ncafé\tN\n"),
        ("tabs", "Le café\n", "Le/D café/N\n"),
        ("hashes", "###\nLe\ncafé\n###\n", "###/###\nLe/D\ncafé/N\n###/###\n"),
        ("slash", "Le\n3/4\n", "Le/D\n3/4/CD\n"),
        ("conllu", "Le café\n", "Le/D café/N\n"),
    ],
)
def test_output_follows_the_training_text(format, text, expected):
    assert tag(trained_on(TEXTS[format]), text) == (expected, "")


@pytest.mark.parametrize(("options", "column"), [([], 3), (["--tag-column", "xpos"], 4)])
def test_conllu_changes_only_its_column(options, column):
    rows = [line.split("\t") for line in TEXTS["conllu"].split("\n")]
    blanked = [
        [*row[:column], "_", *row[column + 1 :]] if row[0].isdigit() else row for row in rows
    ]
    text = "\n".join(map("\t".join, blanked))
    assert tag(trained_on(TEXTS["conllu"], *options), text) == (TEXTS["conllu"], "")


def test_tags_that_are_not_universal_go_in_xpos(model):
    text = conllu((1, "The", "DET"), (2, "old dog", "_"))
    out, messages = tag(model, text)
    assert out.startswith("1\tThe\t_\tDET\tDT\t") and "\n2\told dog\t_\t_\tNN" in out
    assert "XPOS" in messages and messages.count("\n") == 1
    assert tag(model, text, "--tag-column", "upos")[0].startswith("1\tThe\t_\tDT\tdet\t")
    out, messages = tag(trained_on("The/NOUN\n"), text)
    assert out.startswith("1\tThe\t_\tNOUN\tdet\t") and not messages


MORPHOLOGY = """# text = Les chats
1\tLes\tle\tDET\tD+é\tDefinite=Def|Number=Plur\t2\tdet\t_\t_
2\tchats\tchat\tNOUN\tN\t_\t0\troot\t_\tSpaceAfter=No

"""


@pytest.mark.parametrize(("names", "columns"), [("feats", [5]), ("upos,xpos,feats", [3, 4, 5])])
def test_joined_tags_go_back_to_their_columns(names, columns):
    rows = [line.split("\t") for line in MORPHOLOGY.split("\n")]
    text = "\n".join(
        "\t".join("_" if i in columns else x for i, x in enumerate(row)) for row in rows
    )
    assert tag(trained_on(MORPHOLOGY * 3, "--tag-column", names), text) == (MORPHOLOGY, "")


def test_a_plain_tag_cannot_fill_two_columns(model):
    result = cli("run", "-", model, "-", "--tag-column", "upos,feats", stdin=MORPHOLOGY.encode())
    assert "does not fill 2 columns" in refusal(result, status=2)


@pytest.mark.parametrize(
    "text", ["The dog\n\n", "1\tThe\n2\tdog\n", conllu((1, "The", "_"), (2, "dog", "_"))]
)
def test_any_input_can_be_written_in_any_format(model, text):
    rows = "1\tThe\t_\t_\tDT\t_\t_\t_\t_\t_\n2\tdog\t_\t_\tNN\t_\t_\t_\t_\t_\n\n"
    out = {name: tag(model, text, "--output-format", name)[0] for name in OUTPUT_FORMATS}
    assert out["slash"].strip() == "The/DT dog/NN"
    assert re.sub(r"\d\t", "", out["vertical"]).strip() == "The\tDT\ndog\tNN"
    assert out["conllu"] == ("" if "_" in text else "# sent_id = 1\n# text = The dog\n") + rows


def test_a_space_in_a_word_cannot_be_slash_text(model):
    out, messages = tag(model, "old dog\n", "--format", "vertical", "--output-format", "slash")
    assert out.startswith("old_dog/") and "space" in messages


def test_scored_output(model):
    ranked = Tagger.load(model).tag(["The", "zorbs"], n_best=2)
    rows = [line.split("\t") for line in tag(model, "The zorbs\n", "--n-best", "2")[0].split("\n")]
    assert rows[0] == ["%% scores", *(f"{score:.3f}" for _, score in ranked)]
    assert rows[2] == ["zorbs", *(tagged[1][1] for tagged, _ in ranked)]
    assert tag(model, "The\n", "--confidence")[0].startswith(("The\tDT\t1.0", "The\tDT\t0.99"))


def test_a_space_in_a_tag_cannot_be_conllu():
    model = trained_on("The\tD def\ndog\tN sg\n\n")
    out, messages = tag(model, "The dog\n", "--output-format", "conllu")
    assert "\n2\tdog\t_\t_\tN_sg\t" in out and "'D_def'" in messages and messages.count("\n") == 1


AWKWARD = '=)/UH @name/NNP -LRB-/-LRB- +1/= café/NN "/`` ,/, a;b/NN\nNA/NNP'


def test_csv_keeps_text_as_text_and_reads_back():
    corpus = parse(AWKWARD)
    Tagger.train(corpus * 9, []).save("model")
    words = write("words", "\n".join(" ".join(word for word, _ in x) for x in corpus))
    assert cli("run", words, "model", "out.csv", "--output-format", "csv").stderr == b""
    assert Path("out.csv").read_bytes().startswith(b"\xef\xbb\xbfsentence,word,tag\n")
    with open("out.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))[1:]
    assert not any(cell.startswith(tuple("=+-@")) for row in rows for cell in row)
    expected = [[str(n), word, tag] for n, pairs in enumerate(corpus, 1) for word, tag in pairs]
    assert [[cell.lstrip(" ") for cell in row] for row in rows] == expected
    assert read_tagged("out.csv") == corpus
    cli("run", "out.csv", "model", "again.csv", "--output-format", "csv")
    assert Path("again.csv").read_bytes() == Path("out.csv").read_bytes()


def test_prose_as_conllu(model):
    options = ["--format", "prose", "--output-format", "conllu"]
    out = cli("run", "-", model, "-", *options, stdin=b"We  didn't\ngo. Go").stdout.decode()
    rows = [line.split("\t") for line in out.split("\n")]
    assert [row if len(row) == 1 else [*row[:2], row[9]] for row in rows] == [
        ["# newpar"],
        ["# sent_id = 1"],
        ["# text = We didn't go."],
        ["1", "We", "_"],
        ["2", "did", "SpaceAfter=No"],
        ["3", "n't", "_"],
        ["4", "go", "SpaceAfter=No"],
        ["5", ".", "_"],
        [""],
        ["# sent_id = 2"],
        ["# text = Go"],
        ["1", "Go", "_"],
        [""],
        [""],
    ]
    assert rows[3] == ["1", "We", "_", "_", "PRP", *"_____"]


words = st.text('aB/_#%1é,"<>\xa0\u2028', min_size=1, max_size=4)
pairs = st.tuples(words, st.text("NV|$#,+", min_size=1, max_size=2))
texts = st.lists(st.lists(pairs, min_size=1), min_size=1)
NO_CONVENTIONS = TrainingConventions(Layout(), set(), lambda word: False)


@given(texts, st.sampled_from(["slash", "vertical", "conllu"]))
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_what_we_write_we_read_back(here, corpus, format):
    if format == "conllu":  # where white space cannot end a form
        corpus = [[("a".join(w.split()) or "a", t) for w, t in x] for x in corpus]
    given = [Sentence(1, [], [], [w for w, _ in x], [], []) for x in corpus]
    text = UntaggedText("", Penn(Layout("penn")), iter(given))
    output, _, sentences = lay_out(text, OutputOptions(format), NO_CONVENTIONS)
    tags = [[t for _, t in x] for x in corpus]
    written = [line for lines in map(output.write, sentences, tags) for line in lines]
    path = write("file", "\n".join(written))
    assert read_tagged(path, format=format, separator=output.layout.separator) == corpus


@given(texts, st.sampled_from(",;\t"))
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_csv_that_we_tag_we_read_back(here, corpus, delimiter):
    with open("file", "w", encoding="utf-8", newline="") as file:
        rows = [(n, w, "a note") for n, sentence in enumerate(corpus) for w, _ in sentence]
        csv.writer(file, delimiter=delimiter, quoting=csv.QUOTE_ALL).writerows(
            [("sentence", "word", "note"), *rows]
        )
    _, format, found = read_untagged("file", FileOptions(), NO_CONVENTIONS)
    written = [line for x, y in zip(found, corpus) for line in format.write(x, [t for _, t in y])]
    assert read_tagged(write("file", "\n".join(written)), format="csv") == corpus


def confident(model, text, format, *options):
    out, _ = tag(model, text, "--confidence", "--output-format", format, *options)
    return out.lstrip("\ufeff")


@pytest.mark.parametrize("options", [[], ["--jobs", "2"]])
def test_confidences_in_new_csv_are_those_of_vertical_text(small_model, options):
    text = "We left .\n\nThe zorb , too\n" * 700
    rows = list(csv.DictReader(confident(small_model, text, "csv", *options).splitlines()))
    lines = confident(small_model, text, "vertical").split("\n")
    vertical = [line.split("\t") for line in lines if line]
    assert [[x["word"], x["tag"], x["confidence"]] for x in rows] == vertical
    assert [int(x["row_number"]) for x in rows] == list(range(1, 4901))
    assert list(rows[0]) == ["sentence", "word", "tag", "confidence", "row_number"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "word;tag;note\nThe;;x;extra\n",
            "word;tag;note;confidence;row_number\nThe;DT;x;P;1;extra\n",
        ),
        ("word,note\nThe,x\n", "word,note,pos,confidence,row_number\nThe,x,DT,P,1\n"),
        (
            "Confidence,word,tag,row_number\n2,The,,7\n",
            "Confidence,word,tag,row_number\nP,The,DT,7\n",
        ),
        ("The\n", "sentence,word,tag,confidence,row_number\n1,The,DT,P,1\n"),
    ],
)
def test_confidences_join_the_columns_of_csv(model, text, expected):
    assert re.sub(r"\d\.\d{4}", "P", confident(model, text, "csv", "--format", "csv")) == expected


def test_confidences_go_in_the_misc_field_of_conllu(model):
    out = confident(model, "We left.", "conllu", "--format", "prose")
    miscs = [line.split("\t")[-1] for line in out.split("\n") if "\t" in line]
    assert len(miscs) == 3 and re.fullmatch(r"SpaceAfter=No\|Confidence=[01]\.\d{4}", miscs[1])
    assert confident(model, out, "conllu") == out
    plus = confident(model, "# global.columns = FORM XPOS\nThe\t_\n", "conllu")
    assert re.fullmatch(r"# global.columns = FORM XPOS MISC\nThe\tDT\tConfidence=\S+\n", plus)


@pytest.mark.parametrize("options", [[], ["--keep-tags"]])
def test_an_old_confidence_is_removed_when_conllu_is_tagged_again(model, options):
    text = confident(model, "We left.", "conllu", "--format", "prose")
    plain, _ = tag(model, "We left.", "--output-format", "conllu", "--format", "prose")
    assert tag(model, text, *options)[0] == plain and "SpaceAfter" in plain
    for value in ("low", "3", "0.5", ""):
        noted = plain.replace("SpaceAfter=No", f"Confidence={value}")
        assert tag(model, noted, *options)[0] == noted


@pytest.mark.parametrize("old", ["12.00%", '"12,00 %"', "1.20E-01"])
def test_a_confidence_that_a_spreadsheet_reformatted_is_replaced(model, old):
    out = confident(model, f"word,tag,confidence,row_number\nThe,,{old},1\n", "csv")
    assert re.search(r"\nThe,DT,\d\.\d{4},1\n", out)


def test_a_persons_notes_in_a_column_named_confidence_are_kept(model):
    out = confident(model, "word,confidence\nThe,5\ndog,sure\n", "csv")
    expected = "word,confidence,pos,tagger_confidence,row_number\nThe,5,DT,P,1\ndog,sure,NN,P,2\n"
    assert re.sub(r"\d\.\d{4}", "P", out) == expected and confident(model, out, "csv") == out
    ours = confident(model, "word,tag,confidence,row_number\nThe,,checked,1\ndog,,0.5,2\n", "csv")
    assert re.search(r"The,DT,checked,1\ndog,NN,\d\.\d{4},2", ours)


@pytest.mark.parametrize(("given", "cells"), [("VERB+", "VERB\t_\t_"), ("A+B+C", "A\t_\tB+C")])
def test_a_given_tag_that_does_not_fit_the_columns_makes_valid_conllu(given, cells):
    model = trained_on(MORPHOLOGY * 3, "--tag-column", "upos,feats")
    out, _ = tag(model, f"word,tag\nLes,{given}\n", "--keep-tags", "--output-format", "conllu")
    assert f"1\tLes\t_\t{cells}\t_\t_\t_\t_\n" in out


@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_csv_keeps_its_byte_order_mark(model, mark):
    assert tag(model, mark + "sentence,word\n1,The\n")[0] == mark + "sentence,word,pos\n1,The,DT\n"
    assert tag(model, mark + "word,x\nThe,\n", "--output-format", "slash")[0] == "The/DT\n"
