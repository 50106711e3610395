"""The assignment's format is never taken for another, and a guess never discards a word."""

import re
import warnings
from pathlib import Path

import pytest
from helpers.commands import cli, refusal
from helpers.files import write
from helpers.samples import parse, slash_text
from hypothesis import example, given, settings
from hypothesis import strategies as st

from hmm_tagger import Tagger, TaggerError, read_tagged
from hmm_tagger.commands.tagging import FileTagger
from hmm_tagger.model.search import Search
from hmm_tagger.text.format import OutputOptions
from hmm_tagger.trained import TrainedModel

pytestmark = pytest.mark.usefixtures("here")


# Each of these is a sign of some other format.
AWKWARD = [
    *'1 2 3 1-2 1,000 ===== = *x* [ ] ( ) (S (NP ((  )) { , ; # ## %% _ . ! " <s> </s>'.split(),
    *'DT NN word pos tag id form word,pos 1,The sep=, -DOCSTART- ["a", The dog a<b>'.split(),
]
TAGS = ["DT", "NN", ".", ",", "#", "(", ")", "=", "_", "1", "pos", "SYM"]
awkward_pairs = st.tuples(st.sampled_from(AWKWARD), st.sampled_from(TAGS))


@settings(max_examples=400)
@given(st.lists(st.lists(awkward_pairs, max_size=10), min_size=1, max_size=12))
@example(parse("Hello/UH all/DT\nKind/JJ regards/NNS\n=====/SYM Earlier/JJR"))
@example(parse("a/DT\nb/NN\n\n" * 11 + "a/DT b/NN"))
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_slash_text_is_read_back_as_exactly_its_sentences(corpus):
    text = slash_text(corpus)
    assert read_tagged(write("train", text)) == [sentence for sentence in corpus if sentence]


def test_a_tagged_rule_is_a_word_beside_a_bad_token_and_in_penn_text():
    with pytest.warns(UserWarning, match="left out 1 sentence"):
        found = read_tagged(write("train", "a/D\n=====/S b/N\nc/V\nd/D oops\n"), skip_bad=True)
    assert found == parse("a/D\n=====/S b/N\nc/V")
    assert read_tagged(write("train", "[ a/D ]\n=====/S b/N\n")) == parse("a/D =====/S b/N")


@pytest.mark.parametrize(
    ("usual", "stray", "cause"),
    [("a/D b/N\n", "=====\n", "Penn text"), ("a/D\n./.\n", "a/D b/N\n", "several tokens")],
)
def test_one_line_that_decides_where_sentences_end_is_named(usual, stray, cause):
    line = 30 * usual.count("\n") + 1
    with pytest.warns(UserWarning, match=f"^train:{line}: .*{cause}"):
        read_tagged(write("train", usual * 30 + stray + usual))


@pytest.fixture(scope="module")
def tag_file():
    """A function from the text of TEST to that of OUT, for a model trained on slash text."""
    tagger = Tagger.train([[(word, TAGS[i % 3]) for i, word in enumerate(AWKWARD)]] * 3, [])
    tagging = FileTagger(TrainedModel(tagger._model, tagger._layout), Search(), OutputOptions())

    def run(text):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tagging.tag_file(str(write("test", text)), "out", print)
        return Path("out").read_text("utf-8")

    return run


def without_tags(out):
    return re.sub(r"/[^/\s]+(?=\s)", "", out)


short_lines = st.lists(st.sampled_from(AWKWARD), max_size=2)
numbered_lines = st.tuples(st.sampled_from("123"), st.sampled_from(AWKWARD)).map(list)
tagged_lines = st.tuples(st.sampled_from(AWKWARD), st.sampled_from(TAGS[:2])).map(list)
any_lines = st.lists(st.sampled_from(AWKWARD), max_size=10)
test_texts = st.lists(short_lines | numbered_lines | tagged_lines | any_lines, max_size=8)


@settings(max_examples=500)
@given(test_texts)
@example([["1", "The"], ["2", "dog"], ["3", "DT"], [], ["The", "dog", "word", "."]])
@example([["The", "DT"], ["dog", "NN"], []])
def test_out_has_the_lines_and_words_of_test(tag_file, lines):
    text = "".join(" ".join(words) + "\n" for words in lines)
    try:
        out = tag_file(text)
    except TaggerError:  # only CSV, from its header to its end, can be faulty
        assert re.search(r"(?m)^(word,pos|sep=,)\n(.*,.*\n|\S*\n|[#%].*\n)+\Z", text)
        return
    assert out.count("\n") == len(lines)
    for words, line in zip(lines, out.split("\n")):
        # A table has tabs or commas, and a line of XML is copied, but every word is still there.
        assert re.search(".*".join(map(re.escape, words)), line)
    if any(len(words) > 2 and words[0] == "The" and "," not in "".join(words) for words in lines):
        assert without_tags(out) == text  # no table has such a row


HEADINGS = "1 Aims\n2 Costs\n3 Dates\n\n"
SENTENCES = "The plan is short .\nWe start in May .\n"


@pytest.mark.parametrize(
    "opening",
    [
        HEADINGS,
        HEADINGS * 3000,
        HEADINGS.replace(" ", "\t"),
        "word,note\n",
        "1,The\n2,dog\n3,cat\n\n",
        "Notes\nword,pos\n",
        "1 _ _ _ a b c d e f\n",
        "The DT\ndog NN\ncat NN\n\n",
    ],
    ids=lambda text: repr(text[:30]),
)
def test_an_opening_that_resembles_a_table_does_not_make_the_file_one(tag_file, opening):
    text = opening + SENTENCES
    assert without_tags(tag_file(text)) == text.replace("\t", " ")


def test_a_pipe_is_checked_as_far_as_it_has_arrived(model):
    result = cli("run", "-", model, "-", stdin=(HEADINGS + SENTENCES).encode())
    assert without_tags(result.stdout.decode()) == HEADINGS + SENTENCES


def test_a_long_tagged_table_is_still_a_table(tag_file):
    assert re.sub("\t[^\t\n]+", "", tag_file("The DT x\ndog NN y\n\n" * 11)) == "The\ndog\n\n" * 11


@pytest.mark.parametrize(
    ("rows", "misfit"),
    [
        ("1\tThe\n2\tdog\n\n" * 20, "The plan is short .\n"),
        ("1\tThe\n2\tdog\n\n" * 20, "The\tplan\tis\tshort\n"),
        ("id,word\n" + "1,The\n2,dog\n\n" * 20, "1,The,kept\n"),
    ],
    ids=["spaces", "tabs", "csv"],
)
def test_a_later_line_that_would_lose_words_stops_the_run(model, rows, misfit):
    test, line = write("test", rows + misfit), rows.count("\n") + 1
    message = refusal(cli("run", test, model, write("out", "old")))
    assert f"test:{line}: " in message and "--format slash" in message
    assert Path("out").read_text() == "old"
    out = cli("run", test, model, "-", "--format", "slash").stdout.decode()
    assert without_tags(out) == (rows + misfit).replace("\t", " ")


def test_a_column_that_only_a_later_row_has_is_not_dropped_silently(model):
    test = write("test", "1\tThe\n2\tdog\n\n" * 300 + "1\tThe\n2\tdog\tnote\n")
    assert b"test:902: only column 2" in cli("run", test, model, "-").stderr


def test_csv_with_a_faulty_row_is_refused_and_not_taken_for_sentences(model):
    assert "test:3: " in refusal(cli("run", write("test", 'word,pos\na,\n"b,\nc,\n'), model, "-"))
