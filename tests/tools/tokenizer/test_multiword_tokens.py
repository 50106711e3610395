"""Tests of hmm_tagger/tools/tokenizer/multiword_tokens.py."""

import pytest
from helpers.commands import cli
from helpers.files import write
from helpers.samples import write_treebank
from helpers.taggers import trained_on_treebank

from hmm_tagger import Tagger, read_tagged

pytestmark = pytest.mark.usefixtures("here")


ARMENIAN = "Նա/PRON ի՞նչ=ինչ/PRON+՞/PUNCT ունի/VERB ։/PUNCT\nՆա/PRON ուր/ADV է/AUX ։/PUNCT\n"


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
def test_context_chooses_among_the_expansions_of_a_multiword_token(text, words):
    assert trained_on_treebank().tokenize(text) == [words.split()]


def test_a_form_is_seldom_expanded_into_words_that_are_seldom_contracted():
    both = "Vede/VERB del/DET mare/NOUN\nVede/VERB del=di/ADP+il/DET mare/NOUN\n"
    apart = "Vede/VERB di/ADP il/DET mare/NOUN\n" * 9
    tagger = trained_on_treebank(both + both.split("\n")[0] + "\n" + apart)
    assert tagger.tokenize("Vede del mare") == [["Vede", "del", "mare"]]


@pytest.mark.parametrize("options", [{"textbook": True}, {"order": 1}])
def test_every_kind_of_model_expands_multiword_tokens(options):
    assert trained_on_treebank(**options).tokenize("Va al mare.") == [
        ["Va", "a", "il", "mare", "."]
    ]


def test_an_infixed_symbol_becomes_a_word_of_its_own():
    words = ["Նա", "ուր", "՞", "է", "։"]
    assert trained_on_treebank(ARMENIAN).tokenize("Նա ու՞ր է։ Նա ու՞ր է։") == [words, words]


def test_conllu_has_the_ranges_and_other_formats_the_words():
    trained_on_treebank().save("model")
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


def test_a_range_moves_up_when_words_with_spaces_are_joined_before_it():
    path = write_treebank("New_York/PROPN va/VERB al=a/ADP+il/DET mare/NOUN")
    Tagger.train(read_tagged(write(path, path.read_text().replace("New_", "New "))), []).save("m")
    options = ["--format", "prose", "--output-format", "conllu"]
    out = cli("run", write("text", "New York va al mare"), "m", "-", *options).stdout.decode()
    rows = [" ".join(line.split("\t")[:2]) for line in out.split("\n") if "\t" in line]
    assert rows == ["1 New York", "2 va", "3-4 al", "3 a", "4 il", "5 mare"]


def test_a_word_may_hold_spaces_if_the_corpus_has_it():
    tagger = Tagger.train([[("ủy ban", "N"), ("họp", "V")]])
    assert tagger.tokenize("Ủy\nban họp, ủy họp") == [["Ủy ban", "họp", ",", "ủy", "họp"]]
