"""Tests of hmm_tagger/training/held_out.py."""

from pathlib import Path
from unicodedata import normalize

import pytest
from helpers.commands import cli
from helpers.files import TRAIN, write
from helpers.samples import slash_text

from hmm_tagger import Tagger, TaggerError, read_tagged

pytestmark = pytest.mark.usefixtures("here")

# Each sentence has two tokens, and a word of its own.
CORPUS = [[("é", "D"), (f"w{i}", "NV"[i % 7 % 2])] for i in range(200)]


def model_bytes(tagger):
    tagger.save("saved")
    return Path("saved").read_bytes()


def test_train_as_dev_gets_a_warning_and_then_the_build_of_no_dev():
    warning, *summary = cli(
        "build", TRAIN, write("copy", TRAIN.read_bytes()), "own"
    ).stderr.splitlines()
    assert warning.startswith(b"warning: copy: 100% of the tokens of DEV")
    assert summary == cli("build", TRAIN, "no dev").stderr.splitlines()
    assert Path("own").read_bytes() == Path("no dev").read_bytes()


def test_only_the_new_sentences_of_dev_tune(train, dev):
    with pytest.warns(UserWarning, match="% of the tokens of DEV"):
        mixed = Tagger.train(train, [*train, *dev])
    assert model_bytes(mixed) == model_bytes(Tagger.train(train, dev))


def test_a_tenth_may_be_repeated_and_no_more():
    Tagger.train(CORPUS[:100], CORPUS[98:118])  # a warning would fail the test
    with pytest.warns(UserWarning, match="^15% of"):
        Tagger.train(CORPUS[:100], CORPUS[97:117])


@pytest.mark.parametrize("respell", [str.upper, lambda word: normalize("NFD", word)])
def test_other_tags_capitals_or_accents_do_not_hide_a_copy(respell):
    with pytest.warns(UserWarning, match="^100% of"):
        Tagger.train(CORPUS, [[(respell(w), "N") for w, _ in x] for x in CORPUS])


def test_the_saved_model_counts_the_repeated_sentences():
    with pytest.warns(UserWarning, match="held-out tenth"):
        tagger = Tagger.train(CORPUS[:95] + CORPUS)
    assert tagger._model.word_counts()["é"] == 295


def test_repeated_sentences_do_not_check_baum_welch():
    with pytest.warns(UserWarning) as caught:
        Tagger.train(CORPUS[:9], CORPUS[:9], raw=[["é", "new"]], iterations=1)
    assert "can check Baum-Welch" in str(caught[-1].message)


def test_a_fold_is_scored_on_its_new_sentences_with_one_warning():
    first, second = CORPUS[:40], CORPUS[20:60]
    with pytest.warns(UserWarning, match="^50% of the tokens of fold 1") as caught:
        result = Tagger.cross_validate(first + second, 2)
    expected = Tagger.train(second).accuracy(first[:20]), Tagger.train(first).accuracy(second[20:])
    assert len(caught) == 1 and result["folds"] == list(expected)


@pytest.mark.filterwarnings("ignore:100% of the tokens")
def test_a_fold_that_is_all_repeats_is_scored_without_its_copies():
    assert Tagger.cross_validate(CORPUS[:50] * 2, 4)["mean"] < 0.9
    with pytest.raises(TaggerError, match="none is left to train on"):
        Tagger.cross_validate(CORPUS[:1] * 10, 2)


def write_folder(columns):
    """CORPUS, of which the last quarter is a sheet with these columns after the tags."""
    Path("corpus").mkdir()
    write("corpus/a", slash_text(CORPUS[:150]))
    pairs = [(n, *pair) for n, sentence in enumerate(CORPUS[150:], 1) for pair in sentence]
    rows = [f"{n},{w},{t},0.9,{i}\n" for i, (n, w, t) in enumerate(pairs, 1)]
    write("corpus/b", f"sentence,word,tag,{columns}\n" + "".join(rows))
    return "corpus"


@pytest.mark.parametrize("command", ["cross-validate corpus --folds 2", "build corpus model"])
@pytest.mark.parametrize("columns", ["confidence,row_number", "confidence,line"])
def test_a_score_on_our_own_sheets_gets_a_warning_with_their_share(command, columns):
    write_folder(columns)
    said = cli(*command.split()).stderr.decode()
    assert ("25% of the scored tokens" in said) == ("row_number" in columns)
    assert said.count("warning") == ("row_number" in columns)


def test_the_library_warns_of_our_own_sheets_too_but_a_build_with_no_such_score_does_not():
    folder = write_folder("confidence,row_number")
    with pytest.warns(UserWarning, match="25% of the scored tokens.*only agreement"):
        Tagger.cross_validate(read_tagged(folder), 2)
    assert cli("build", folder, "model", "--quiet").stderr == b""
    assert b"warning" not in cli("build", folder, write("dev", "é/D new/N"), "model").stderr
