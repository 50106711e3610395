"""Tests of hmm_tagger/commands/run.py."""

import pytest
from helpers.commands import cli, refusal, start
from helpers.files import write

pytestmark = pytest.mark.usefixtures("here")


def test_run_in_a_pipe_answers_each_line_and_exits_quietly_when_it_closes(model):
    with start("run", "-", model, "-") as process:
        for _ in range(2):
            process.stdin.write(b"The dog\n")
            process.stdin.flush()
            assert process.stdout.readline() == b"The/DT dog/NN\n"
        process.stdout.close()  # as `head` does
        process.stdin.write(b"The dog\n")
        process.stdin.close()
        assert (process.wait(30), process.stderr.read()) == (0, b"")


@pytest.mark.parametrize("format", ["csv", "conllu"])
def test_an_output_whose_extension_names_another_format_gets_a_warning(model, format):
    run = ["run", write("words", "The dog"), model, f"out.{format}"]
    assert f"give --output-format {format}" in cli(*run).stderr.decode()
    assert cli(*run, "--output-format", format).stderr == b""


def test_skip_bad_drops_no_sentence_of_test_and_the_help_says_so(here, model):
    write("test", 'word,note\nThe,x\n"dog,x\n')
    assert "test:3:" in refusal(cli("run", "test", model, "out", "--skip-bad"))
    assert b"no effect" in cli("run", "--help").stdout
