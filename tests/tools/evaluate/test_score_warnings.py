"""Tests of hmm_tagger/tools/evaluate/score_warnings.py: no score hides that it saw the answers."""

import random
import re
import warnings

import pytest
from helpers.commands import cli, evaluate, tag
from helpers.files import EXAMPLES, TRAIN, write
from helpers.samples import CONLLU_ROW, laid_out, parse, slash_text
from hypothesis import example, given, settings
from hypothesis import strategies as st

from hmm_tagger import Tagger

pytestmark = pytest.mark.usefixtures("here")


def test_kept_answers_get_a_warning_after_advice_that_names_evaluate(model):
    answer = (EXAMPLES / "sents.answer").read_text().replace("WP$", "WP")
    assert all(x in tag(model, answer)[1] for x in ("--keep-tags", "evaluate TEST --model"))
    out, _ = tag(model, answer, "--keep-tags")
    assert b"all 225 tags agree" in evaluate(out, answer).stderr
    assert cli("evaluate", "answer", "answer").stderr == b""


def test_a_short_text_may_be_tagged_perfectly():
    assert evaluate("a/D\n" * 100, "a/D\n" * 100).stderr == b""
    assert b"101" in evaluate("a/D\n" * 101, "a/D\n" * 101).stderr


def test_the_training_text_gets_a_warning_and_new_text_none(model, tagger, train, gold):
    assert b"training saw all" in cli("evaluate", TRAIN, "--model", model).stderr
    with pytest.warns(UserWarning, match="training saw all"):
        tagger.accuracy(train[:60])
    assert tagger.accuracy(gold) < 1


def test_the_answer_as_its_own_dictionary_gets_a_warning(model):
    answer = write("answer", "The/DT zorb/VB\n")
    said = cli("evaluate", answer, "--model", model, "--dictionary", answer).stderr
    assert b"includes the answers" in said


def test_joined_tags_against_one_of_their_parts_get_a_warning():
    joined, parts = "a/D+x b/N+y c/V+z", "a/D b/N c/V"
    assert b"'D+x'" in evaluate(joined, parts).stderr
    with pytest.warns(UserWarning, match="two tag sets.*tag_column"):
        Tagger.train(parse(joined), []).accuracy(parse(parts))


def lay_out_rows(corpus, row, header=""):
    return header + laid_out(row, "", "\n", corpus)


LAYOUTS = {
    "slash": (slash_text, []),
    "vertical": (lambda x: lay_out_rows(x, "{w}\t{t}\n"), []),
    "csv": (lambda x: lay_out_rows(x, "{w},{t}\n", "word,gold\n"), ["--tag-column", "gold"]),
    "upos": (lambda x: lay_out_rows(x, CONLLU_ROW.format("{i}", "{w}", "{t}", "_")), []),
    "joined": (
        lambda x: lay_out_rows(x, CONLLU_ROW.format("{i}", "{w}", "{t}", "x{t}")),
        ["--tag-column", "upos,xpos"],
    ),
}
MAX_CHANCE_SCORE = 0.6  # with five tags, chance is 0.2


def make_random_corpus(rng, size):
    def pair():
        return "".join(rng.choices("abcdefghij", k=7)), rng.choice("ABCDE")

    return [[pair() for _ in range(12)] for _ in range(size)]


def assert_is_honest(result):
    said = result.stderr.decode()
    scores = re.findall(r"(?:accuracy|mean|known words) +([\d.]+)%", result.stdout.decode() + said)
    assert "warning" in said or all(float(x) < 100 * MAX_CHANCE_SCORE for x in scores), said


@settings(max_examples=10)
@given(
    st.integers(0, 1000),
    st.sampled_from([0, 2, 10, 20, 40]),
    st.sampled_from(list(LAYOUTS)),
    st.sampled_from(list(LAYOUTS)),
    st.sampled_from([[], ["--keep-tags"], ["--confidence"]]),
)
@example(1, 2, "slash", "slash", [])  # the only known words are those of two repeats
def test_random_tags_never_score_far_above_chance_without_a_warning(
    seed, repeats, train_layout, test_layout, run_options
):
    rng = random.Random(seed)
    corpus, new = make_random_corpus(rng, 20), make_random_corpus(rng, 10)
    corpus += rng.choices(corpus, k=repeats)
    if seed % 2:
        rng.shuffle(corpus)
    dev = new + corpus[:repeats]

    lay_out, options = LAYOUTS[train_layout]
    write("train", lay_out(corpus)), write("dev", lay_out(dev))
    options = [*options, "--order", "1"]
    assert_is_honest(cli("build", "train", "dev", "model", *options))
    assert_is_honest(cli("build", "train", "model", *options))
    assert_is_honest(cli("cross-validate", "train", "--folds", "2", *options))
    assert_is_honest(cli("evaluate", "train", "--model", "model"))

    lay_out, options = LAYOUTS[test_layout]
    write("answer", lay_out(new)), write("out", "")
    cli("run", "answer", "model", "out", *run_options)
    for arguments in (["out", "answer"], ["out", "answer", "--model", "model"]):
        assert_is_honest(cli("evaluate", *arguments))
        assert_is_honest(cli("evaluate", *arguments, *options))
    assert_is_honest(cli("evaluate", "answer", "--model", "model"))

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert Tagger.cross_validate(corpus, 2, order=1)["mean"] < MAX_CHANCE_SCORE or caught


def test_two_taggers_that_agree_are_not_accused_of_copying(here):
    text = "a/D b/N\n" * 60
    said = cli("evaluate", write("mine", text), write("ours", text)).stderr.decode()
    assert "all 120 tags agree" in said and "if one of the files holds the right answers" in said
