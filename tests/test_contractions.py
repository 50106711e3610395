"""A treebank's range lines: counted in training, and written again from prose."""

import pytest
from helpers import cli, write
from test_storage import edited

from hmm_tagger import Tagger, TaggerError, read_tagged
from hmm_tagger.trained import load

pytestmark = pytest.mark.usefixtures("here")

# Written for these tests, and model-labelled. A contraction is form=word/TAG+word/TAG.
ITALIAN = """\
Il/DET gatto/NOUN dorme/VERB nel=in/ADP+il/DET giardino/NOUN ./PUNCT
Il/DET cane/NOUN va/VERB al=a/ADP+il/DET mare/NOUN ./PUNCT
Mangia/VERB del/DET pane/NOUN ./PUNCT
Vede/VERB il/DET cane/NOUN del=di/ADP+il/DET re/NOUN ./PUNCT
Vuole/VERB trovarlo=trovar/VERB+lo/PRON ./PUNCT
Vuole/VERB portarlo=portar/VERB+lo/PRON ./PUNCT
Vuole/VERB cantar/VERB in/ADP casa/NOUN ./PUNCT
"""
ARMENIAN = "Նա/PRON ի՞նչ=ինչ/PRON+՞/PUNCT ունի/VERB ։/PUNCT\nՆա/PRON ուր/ADV է/AUX ։/PUNCT\n"


def treebank(text):
    rows = []
    for line in text.splitlines():
        i = 1
        for token in line.split():
            form, _, words = token.rpartition("=")
            pairs = [word.split("/") for word in words.split("+")]
            if form:
                rows.append(f"{i}-{i + len(pairs) - 1}\t{form}" + "\t_" * 8)
            for word, tag in pairs:
                rows.append(f"{i}\t{word}\t_\t{tag}" + "\t_" * 6)
                i += 1
        rows.append("")
    return write("train.conllu", "\n".join(rows * 10))


def trained(text=ITALIAN, **options):
    return Tagger.train(read_tagged(treebank(text)), [], **options)


def test_the_counts_are_of_contracted_and_of_adjacent_words():
    trained(ITALIAN + "In/ADP il/DET mare/NOUN\n").save("model")
    tables = load("model").model.tables
    assert tables["contractions"]["nel", "in", "il"] == {"contracted": 10, "adjacent": 20}
    assert tables["endings"]["lo", "", "lo"] == {"contracted": 20, "adjacent": 20}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Il cane dorme nel giardino.", "Il cane dorme in il giardino ."),
        ("Nel mare.", "In il mare ."),
        ("Mangia del pane.", "Mangia del pane ."),
        ("Vede il gatto del re.", "Vede il gatto di il re ."),
        ("Vuole cantarlo.", "Vuole cantar lo ."),
    ],
)
def test_the_context_chooses_the_words(text, words):
    assert trained().tokenize(text) == [words.split()]


def test_words_that_are_seldom_contracted_are_seldom_read_into_a_form():
    both = "Vede/VERB del/DET mare/NOUN\nVede/VERB del=di/ADP+il/DET mare/NOUN\n"
    apart = "Vede/VERB di/ADP il/DET mare/NOUN\n" * 9
    tagger = trained(both + both.split("\n")[0] + "\n" + apart)
    assert tagger.tokenize("Vede del mare") == [["Vede", "del", "mare"]]


@pytest.mark.parametrize("options", [{"textbook": True}, {"order": 1}])
def test_any_model_expands_them(options):
    assert trained(**options).tokenize("Va al mare.") == [["Va", "a", "il", "mare", "."]]


def test_a_sign_inside_a_word_is_lifted_out():
    words = ["Նա", "ուր", "՞", "է", "։"]
    assert trained(ARMENIAN).tokenize("Նա ու՞ր է։ Նա ու՞ր է։") == [words, words]


def test_the_library_and_the_command_save_the_same_model():
    Tagger.train(read_tagged(treebank(ITALIAN))).save("saved")
    assert cli("build", "train.conllu", "built").returncode == 0
    assert load("saved").model.tables == load("built").model.tables
    assert Tagger.load("built").tokenize("al mare") == [["a", "il", "mare"]]
    assert cli("inspect", "built").returncode == 0


def test_a_sentence_that_was_read_is_still_a_list_of_pairs():
    sentence = read_tagged(treebank("al=a/ADP+il/DET mare/NOUN"))[0]
    assert sentence == [("a", "ADP"), ("il", "DET"), ("mare", "NOUN")]


def test_conllu_has_the_ranges_and_other_formats_the_words():
    trained().save("model")
    run = ["run", write("text", "Va al mare. Vuole trovarlo."), "model", "-", "--format", "prose"]
    assert cli(*run).stdout.decode().startswith("Va/VERB a/ADP il/DET mare/NOUN ./PUNCT\n")
    rows = [
        x.split("\t") for x in cli(*run, "--output-format", "conllu").stdout.decode().split("\n")
    ]
    assert [" ".join([*row[:2], row[3], row[9]]) for row in rows if len(row) > 1] == [
        "1 Va VERB _",
        "2-3 al _ _",
        "2 a ADP _",
        "3 il DET _",
        "4 mare NOUN SpaceAfter=No",
        "5 . PUNCT _",
        "1 Vuole VERB _",
        "2-3 trovarlo _ SpaceAfter=No",
        "2 trovar VERB _",
        "3 lo PRON _",
        "4 . PUNCT _",
    ]
    assert ["# text = Va al mare."] in rows


@pytest.mark.parametrize("wrong", ["contracte", "adjacen"])
def test_an_edited_table_is_refused_at_load(here, wrong):
    trained().save("model")
    with pytest.raises(TaggerError, match="wrong row"):
        Tagger.load(edited(here / "model", wrong + "[dt]\\b", wrong))


def test_a_range_moves_up_when_words_with_spaces_are_joined_before_it():
    path = treebank("New_York/PROPN va/VERB al=a/ADP+il/DET mare/NOUN")
    Tagger.train(read_tagged(write(path, path.read_text().replace("New_", "New "))), []).save("m")
    options = ["--format", "prose", "--output-format", "conllu"]
    out = cli("run", write("text", "New York va al mare"), "m", "-", *options).stdout.decode()
    rows = [" ".join(line.split("\t")[:2]) for line in out.split("\n") if "\t" in line]
    assert rows == ["1 New York", "2 va", "3-4 al", "3 a", "4 il", "5 mare"]
