"""Tests of hmm_tagger/text/diagnostics/tagged_text.py."""

from pathlib import Path

import pytest
from helpers.files import write
from helpers.samples import laid_out, parse

from hmm_tagger import Tagger, TaggerError, read_tagged

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (laid_out("{w}\t{t}", "\n") * 30, "blank line"),
        (laid_out("{w}\t{t}", "\n", "\n<s>\t<s>\n"), "'<s>' is read as a word"),
        ("text,label\nA cat sleeps.,good\nIt is a bad dog,bad\n", "holds whole sentences"),
    ],
)
def test_a_table_with_a_wrong_column_or_quoting_gets_a_warning(text, warning):
    with pytest.warns(UserWarning, match=warning):
        read_tagged(write("train", text))


@pytest.mark.parametrize(
    ("token", "options", "cause"),
    [
        ("{w}/{t}/{w} ", {}, "100% of the words"),
        ("{w}/X ", {}, "'X'.*more than one tag"),
        ("{w}\t:\t{t}\n", {"tag_column": 2}, "':'.*more than one tag"),
        ("{w}\t{lemma}\n", {}, "'The', with the tag 'the'"),
        ("doc1\t{w}\t{t}\n", {}, "'doc1'.*far fewer tags"),
        ("doc1\t{t}\t{w}\n", {}, "'doc1'.*words that change"),
        ("{t}/{w} ", {}, "'DT', with the tag 'The'"),
        ("[{w}/{t} {w}/{t}]NP ", {}, "half a pair of brackets"),
        ("({w!r}, {t!r})\n", {}, "half a pair of brackets.*other-forms"),
        ("{w}\t{lemma:.1}\n", {}, "do not begin as their words"),
        ("_\t{t}\n", {}, "every word is _"),
        ('{w}\t{t}\n""""\t.\n', {}, "format='csv'"),
    ],
)
def test_a_file_that_parses_but_is_misread_gets_a_warning(here, train, token, options, cause):
    text = "\n".join(
        "".join(token.format(w=w, t=t, lemma=w.lower()[:4]) for w, t in sentence)
        for sentence in train
    )
    with pytest.warns(UserWarning, match=cause):
        read_tagged(write("file", text), **options)


def test_too_many_tags_are_refused_with_what_was_seen(here):
    with pytest.raises(TaggerError, match=r"over 2,000 .* hold the separator"):
        read_tagged(write("file", "".join(f"w{i % 1500}/N/l{i}\n" for i in range(2500))))


def test_a_separator_in_some_tags_gets_a_warning_but_dates_and_addresses_do_not():
    line = "en/DT hund/NN ser/VB nu/AB här/AB en/DT katt/NN och/KN {} ./MAD\n"
    with pytest.warns(UserWarning, match=r"10% of the words hold .*'små/JJ\|UTR'"):
        read_tagged(write("file", line.format("små/JJ|UTR/NEU") * 20))
    for token in ("1/2/2001/CD", "http://a.org/b/ADD"):
        assert len(read_tagged(write("file", line.format(token) * 20))) == 20


def test_another_tag_set_gets_a_warning(here, train):
    with pytest.warns(UserWarning, match="most tags of DEV"):
        Tagger.train(train, parse("The/DET dog/NOUN barks/VERB ./."))
    with pytest.warns(UserWarning, match=r"^file:1: .*'one' on line 1, 'run' on line 2"):
        Tagger.train(train, [], dictionary=write("file", "a DT one\nran VBD run\ngot VBD get\n"))


def test_a_placeholder_for_a_tag_gets_one_warning(here):
    with pytest.warns(UserWarning, match=r"^file:2: .*'dog' look untagged") as caught:
        read_tagged(write("file", "The\tDT\ndog\t_\n\nA\tDT\ncat\t_\n"))
    assert len(caught) == 1
    assert read_tagged(write("file", "a/DT _/_\n")) == parse("a/DT _/_")


CORPUS = "The/DET dog/NOUN of/IN Rex/NP A/A1-2\n" * 10


@pytest.mark.parametrize(("tag", "common"), [("noun", "NOUN"), ("In", "IN")])
def test_a_rare_tag_in_another_case_gets_a_warning_with_its_file_and_line(tag, common):
    Path("train").mkdir()
    write("train/a", CORPUS)
    write("train/b", f"A/DET dog/NOUN\n\nA/DET x/{tag}\nA/DET x/{tag}\n")
    with pytest.warns(UserWarning, match=f"b:3: .*'{tag}' .* '{common}'") as caught:
        read_tagged("train")
    assert len(caught) == 1


@pytest.mark.parametrize("line", ["Rex/PN", "A/A2-1", "cat/NUON", "cat/noun " * 3])
def test_any_other_tag_may_be_real_and_gets_no_warning(line):
    assert len(read_tagged(write("train", CORPUS + line))) == 11


def test_a_tag_set_that_uses_both_cases_gets_no_warning():
    corpus = "she/PP3S- sings/Vr-3S well/Adv\n" * 10
    assert len(read_tagged(write("train", corpus + "is/VR-3S sings/VR-3s"))) == 11


@pytest.mark.parametrize(
    "rows", ["<s> START\n{}</s> END\n", "<s> <s>\n{}", "<BOS> X\n{}", "{}<eos> X\n"]
)
def test_a_mark_between_sentences_gets_a_warning_whatever_its_tag(rows):
    with pytest.warns(UserWarning, match="is read as a word.*separates sentences"):
        read_tagged(write("train", (rows.format("old JJ\nowls NN\n") + "\n") * 3))


def test_a_word_in_angle_brackets_inside_sentences_gets_no_warning():
    assert len(read_tagged(write("train", "the DT\n<UNK> NN\nran VB\n\n" * 3))) == 3
