"""Every apostrophe in a word is read as the corpus's usual one, both to split and to tag."""

import pytest
from helpers.files import ROOT
from helpers.samples import parse
from helpers.taggers import tag_string

from hmm_tagger import Tagger

APOSTROPHES = "'’‘ʼ´"
CLITICS = "I/P do/V n't/NOT know/V ./.\nWho/P 's/V there/R ?/.\nIt/P 's/V late/J ./.\n"


@pytest.mark.parametrize("typed", APOSTROPHES)
@pytest.mark.parametrize("usual", "'’")
def test_a_rare_apostrophe_in_train_is_still_looked_up_as_the_usual_one(usual, typed):
    stray = "don't/X Who's/X n't/X 's/X\n".replace("'", "’" if usual == "'" else "'")
    tagger = Tagger.train(parse(CLITICS.replace("'", usual) * 20 + stray), [])
    text, expected = (x.replace("'", typed) for x in ("I don't know. Who's there?", CLITICS))
    assert tagger.tag_sents(tagger.tokenize(text)) == parse(expected)[:2]


@pytest.mark.parametrize("typed", APOSTROPHES)
@pytest.mark.parametrize("usual", APOSTROPHES)
def test_the_usual_apostrophe_is_chosen_by_tokens_and_not_by_types(usual, typed):
    other = APOSTROPHES[APOSTROPHES.index(usual) - 1]
    text = f"bir/D o{usual}zi/N ./.\n" * 9 + f"o{other}zi/X a{other}b/X c{other}d/X\n"
    tagger = Tagger.train(parse(text + f"{other}/Q\n" * 20), [], order=1)
    assert tagger.tokenize(f"bir o{typed}zi.") == [["bir", f"o{typed}zi", "."]]
    assert tag_string(tagger, f"o{typed}zi a{typed}b") == "N X"


@pytest.mark.parametrize("usual", "'ʼ")
def test_quotation_marks_are_not_apostrophes(usual):
    quoted = "‘/OPEN know/V ’/CLOSE ./.\n" * 5 + "dogs/N '/POS\n" * 30
    tagger = Tagger.train(parse(CLITICS.replace("'", usual) * 20 + quoted), [])
    assert tagger.tag_sents(tagger.tokenize("‘know’.")) == parse(quoted)[:1]


def test_the_textbook_model_and_a_dictionary_take_a_word_as_it_is():
    corpus = parse("n't/NOT\n" * 20 + "n’t/X\n" * 3)
    assert tag_string(Tagger.train(corpus, [], textbook=True), "n’t") == "X"
    assert tag_string(Tagger.train(corpus, []), "n’t") == "NOT"
    assert tag_string(Tagger.train(corpus, []).with_dictionary({"n’t": ["X"]}), "n’t") == "X"


@pytest.mark.parametrize("format", [1, 2])
def test_a_released_model_needs_no_rebuild(format):
    tagger = Tagger.load(ROOT / f"tests/data/format-{format}/examples.model")
    expected = parse("We/PRP do/VBP n´t/RB know/VB ./.")
    assert tagger.tag_sents(tagger.tokenize("We don´t know.")) == expected
