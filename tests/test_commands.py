"""The scripts and the command, as subprocesses."""

import os
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from helpers import COMMAND, ENVIRONMENT, EXAMPLES, ROOT, cli, refusal, write
from test_reading import TEXTS, conllu

from hmm_tagger import Tagger, read_tagged

pytestmark = pytest.mark.usefixtures("here")
TRAIN, DEV, TEST = (EXAMPLES / f"sents.{name}" for name in ("train", "devt", "test"))
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}


def tag(model, text, *options):
    result = cli("run", "-", model, "-", *options, stdin=text.encode())
    assert result.returncode == 0, result.stderr
    return result.stdout.decode(), result.stderr.decode()


def trained_on(text, *options):
    assert cli("build", write("train", text), "model", *options).returncode == 0
    return "model"


def start(*arguments):
    return subprocess.Popen([*COMMAND, *map(str, arguments)], env=ENVIRONMENT, **PIPES)


@pytest.mark.parametrize("files", [[TRAIN, DEV], [TRAIN]])
@pytest.mark.parametrize("options", [[], ["--textbook"], ["--order", "2"]])
def test_the_scripts_as_a_grader_runs_them(files, options):
    script = [sys.executable, "-S", "-E"]  # nothing installed, and nothing on the path
    built = subprocess.run(
        [*script, ROOT / "build_tagger.py", *files, "m", *options], capture_output=True
    )
    assert (built.returncode, built.stdout) == (0, b"")
    assert b"237 sentences" in built.stderr and b"development accuracy" in built.stderr
    ran = subprocess.run([*script, ROOT / "run_tagger.py", TEST, "m", "out"], capture_output=True)
    assert (ran.returncode, ran.stdout, ran.stderr) == (0, b"", b"")
    out, answer = (
        path.read_text().split("\n") for path in (Path("out"), EXAMPLES / "sents.answer")
    )
    assert [len(line.split(" ")) for line in out] == [len(line.split(" ")) for line in answer]
    pairs = list(zip(" ".join(out).split(), " ".join(answer).split()))
    assert sum(a == b for a, b in pairs) > 0.7 * len(pairs)


def test_the_same_bytes_from_any_hash_seed_locale_or_door(model):
    write("é.train", TRAIN.read_bytes())
    for seed in "12":
        env = {"PYTHONHASHSEED": seed, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
        assert cli("build", "é.train", "--quiet", DEV, "é.model", env=env).stderr == b""
        assert Path("é.model").read_bytes() == model.read_bytes()
        out = cli("run", "-", "é.model", "-", stdin="The café\n".encode(), env=env).stdout
        assert out.decode() == "The/DT café/NN\n"
    Tagger.train(read_tagged(TRAIN), read_tagged(DEV)).save("library")
    assert Path("library").read_bytes() == model.read_bytes()


def test_output_has_a_line_for_each_line(model):
    text = "\ufeff\n  The \t dog \r\n \nThe a\xa0b\u2028c\n\n"
    out, messages = tag(model, text)
    assert (out.split("\n")[:3], out.count("\n"), messages) == (["", "The/DT dog/NN", ""], 5, "")
    assert out.split("\n")[3].startswith("The/DT a\xa0b\u2028c/")
    assert tag(model, "") == ("", "")


def test_a_sentence_gets_the_same_tags_alone(model):
    lines = TEST.read_text().splitlines(keepends=True)
    assert tag(model, "".join(lines))[0].endswith(tag(model, lines[-1])[0])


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


def test_a_slash_model_tags_conllu(model):
    out, _ = tag(model, conllu((1, "The", "_"), (2, "old dog", "_")))
    assert out.startswith("1\tThe\t_\tDT\t_\t") and "\n2\told dog\t_\tNN" in out


@pytest.mark.parametrize(
    ("text", "warning", "first"),
    [
        ("The/DT dog/NN\n" * 3, "already tagged", "The/DT/"),
        ("The\tDT\ndog\tNN\n\n", "already tagged", "The\tDT\ndog\tNN\n\n"),
        ("dog\n" * 30, "--format vertical", "dog/NN\n"),
    ],
)
def test_doubtful_text_gets_one_warning(model, text, warning, first):
    out, messages = tag(model, text)
    assert warning in messages and messages.count("\n") == 1 and out.startswith(first)


def test_short_sentences_are_not_taken_for_columns(model):
    assert tag(model, "The .\n\nThe .\n") == ("The/DT ./.\n\nThe/DT ./.\n", "")


def test_format_can_be_forced(model):
    assert tag(model, "The\ndog\n", "--format", "vertical") == ("The\tDT\ndog\tNN\n", "")
    assert tag(model, "The dog\n", "--separator", "_") == ("The_DT dog_NN\n", "")


def test_scored_output(model):
    ranked = Tagger.load(model).tag(["The", "zorbs"], n_best=2)
    rows = [line.split("\t") for line in tag(model, "The zorbs\n", "--n-best", "2")[0].split("\n")]
    assert rows[0] == ["%% scores", *(f"{score:.3f}" for _, score in ranked)]
    assert rows[2] == ["zorbs", *(tagged[1][1] for tagged, _ in ranked)]
    assert tag(model, "The\n", "--confidence")[0].startswith(("The\tDT\t1.0", "The\tDT\t0.99"))


def test_odd_dev_files():
    assert b"defaults" in cli("build", TRAIN, write("dev", ""), "model").stderr
    assert b"accuracy 0.00%" in cli("build", TRAIN, write("dev", "dog/NEW\n"), "model").stderr


def test_a_dictionary_and_raw_text_alone():
    write("dictionary", "the D\ndog N V\nNew York\tN\nruns V\n")
    options = ["--dictionary", "dictionary", "--raw", write("raw", "the dog runs\n")]
    built = cli("build", write("empty", ""), write("dev", "the/D dog/N\n"), "model", *options)
    assert b"Baum-Welch" in built.stderr
    assert tag("model", "the runs\n")[0] == "the/D runs/V\n"
    write("dictionary", "the D\ndog\n")
    assert "dictionary:2: " in refusal(cli("build", TRAIN, "model", *options))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("build train dev", "would be overwritten"),
        ("build train vertical", "would be overwritten"),
        ("build train treebank", "would be overwritten"),
        ("build train dev train", "overwrite TRAIN"),
        ("build train dev link", "overwrite DEV"),
        ("build train test --raw test", "overwrite --raw"),
        ("build empty model", "empty: no tagged sentences"),
        ("build test model", "test:1: "),
        ("build train test model", "test:1: "),
        ("build missing model", "missing: cannot read"),
        ("build model dev new", "model:"),
        ("build missing nowhere/model", "nowhere/model: cannot write"),
        ("run test model test", "overwrite TEST"),
        ("run test model ./model", "overwrite MODEL"),
        ("run model test out", "test: not a model"),
        ("run test model nowhere/out", "cannot write"),
        ("run test model .", "cannot write"),
        ("run test model /dev/full", "No space"),
        ("run binary model out", "binary:3001: "),
        ("run binary model out --jobs 2", "binary:3001: "),
        ("evaluate dev dev --html link", "overwrite"),
    ],
)
def test_slips_lose_nothing(here, model, arguments, cause):
    for name, source in {"train": TRAIN, "dev": DEV, "test": TEST, "model": model}.items():
        write(name, source.read_bytes())
    texts = {"vertical": TEXTS["tabs"], "treebank": TEXTS["conllu"], "empty": "", "out": "old"}
    for name, text in {**texts, "binary": "The dog barks .\n" * 3000 + "\0"}.items():
        write(name, text)
    Path("link").symlink_to("dev")
    before = {path: path.read_bytes() for path in here.iterdir()}
    assert cause in refusal(cli(*arguments.split()))
    assert {path: path.read_bytes() for path in here.iterdir()} == before


@pytest.mark.parametrize(
    "arguments",
    [
        "",
        "tag",
        "build train",
        "build a b c d",
        "build train new --order 9",
        "build train new --ord 2",
        "build train new --smoothing none --discount 0.5",
        "build train new --tag-column 3",
        "build train new --encoding klingon",
        "build - - new",
        "run a b c --decoder greedy --beam-size 3",
        "run a b c --jobs 0",
        "cross-validate train --folds 1",
    ],
)
def test_bad_usage_exits_with_2(arguments):
    write("train", TRAIN.read_bytes())
    refusal(cli(*arguments.split()), status=2)
    assert os.listdir() == ["train"]


def test_any_other_old_file_is_replaced_through_its_link(model):
    write("old", "some notes\nof mine\n").chmod(0o640)
    Path("link").symlink_to("old")
    assert cli("build", TRAIN, DEV, "link").returncode == 0
    assert Path("link").is_symlink() and Path("old").read_bytes() == model.read_bytes()
    assert Path("old").stat().st_mode & 0o777 == 0o640


def test_devices_and_pipes_as_targets(model):
    expected = cli("run", TEST, model, "-").stdout
    assert cli("run", TEST, model, "/dev/stdout").stdout == expected
    with write("log", "kept\n").open("ab") as log:
        subprocess.run([*COMMAND, "run", TEST, model, "/dev/stdout"], stdout=log, env=ENVIRONMENT)
    assert Path("log").read_bytes() == b"kept\n" + expected
    os.mkfifo("fifo")
    with start("run", TEST, model, "fifo"):
        assert Path("fifo").read_bytes() == expected
    assert cli("run", TEST, "-", "-", stdin=cli("build", TRAIN, DEV, "-").stdout).stdout == expected


def test_a_full_disk_leaves_the_old_file():
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    result = cli(
        "build",
        TRAIN,
        write("model", "old"),
        env={"PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=limit,
    )
    assert "cannot write" in refusal(result)
    assert (os.listdir(), Path("model").read_text()) == (["model"], "old")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_an_interruption_leaves_the_old_file(model, number):
    with start("run", "-", model, write("out", "old")) as process:
        process.stdin.write(b"The dog barks .\n")
        process.stdin.flush()
        while not any(Path().glob(".hmm_tagger-*")):
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(number)
        assert process.wait(30) != 0 and process.stderr.read() == b""
    assert Path("out").read_text() == "old"
    assert number == signal.SIGKILL or os.listdir() == ["out"]


def test_a_filter_answers_each_line_and_stops_quietly(model):
    with start("run", "-", model, "-") as process:
        for _ in range(2):
            process.stdin.write(b"The dog\n")
            process.stdin.flush()
            assert process.stdout.readline() == b"The/DT dog/NN\n"
        process.stdout.close()  # as `head` does
        process.stdin.write(b"The dog\n")
        process.stdin.close()
        assert (process.wait(30), process.stderr.read()) == (0, b"")


@pytest.mark.parametrize("quiet", [[], ["--quiet"]])
def test_progress_shows_on_a_terminal(quiet):
    screen, terminal = os.openpty()
    subprocess.run([*COMMAND, "build", TRAIN, "model", *quiet], stderr=terminal, env=ENVIRONMENT)
    os.write(terminal, b"end")
    shown = b""
    while not shown.endswith(b"end"):
        shown += os.read(screen, 1000)
    os.close(screen)
    os.close(terminal)
    assert shown == b"end" if quiet else b"\rcounting" in shown
    assert b"\r" not in cli("build", TRAIN, "model").stderr


@pytest.mark.parametrize("command", [[], ["build"], ["run"], ["evaluate"], ["cross-validate"]])
def test_help_and_version(command):
    text = cli(*command, "--help").stdout.decode()
    assert text.startswith("example: ") and text.count("\n") < 45
    assert cli(*command, "--version").stdout.startswith(b"hmm-tagger 1.")
