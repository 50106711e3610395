"""The scripts and the command, as subprocesses."""

import os
import re
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest
from helpers import (
    COMMAND,
    DEV,
    ENVIRONMENT,
    EXAMPLES,
    ROOT,
    TEST,
    TEXTS,
    TRAIN,
    cli,
    conllu,
    posix,
    refusal,
    start,
    tag,
    trained_on,
    write,
)

from hmm_tagger import Tagger, read_tagged
from hmm_tagger.commands.cli import COMMANDS
from hmm_tagger.text.writers import OUTPUT_FORMATS

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.parametrize("files", [[TRAIN, DEV], [TRAIN]])
@pytest.mark.parametrize("options", [[], ["--textbook"], ["--order", "2"]])
def test_the_scripts_as_a_grader_runs_them(files, options):
    script = [sys.executable, "-S", "-E"]  # nothing installed, and nothing on the path
    built = subprocess.run(
        [*script, ROOT / "build_tagger.py", *files, "m", *options], capture_output=True
    )
    assert (built.returncode, built.stdout) == (0, b"")
    assert b"word/TAG, a sentence a line: The/DT dog/NN " in built.stderr
    assert b"237 sentences" in built.stderr and b"development accuracy" in built.stderr
    ran = subprocess.run([*script, ROOT / "run_tagger.py", TEST, "m", "out"], capture_output=True)
    assert (ran.returncode, ran.stdout, ran.stderr) == (0, b"", b"")
    out, answer = (
        path.read_text().split("\n") for path in (Path("out"), EXAMPLES / "sents.answer")
    )
    assert [len(line.split(" ")) for line in out] == [len(line.split(" ")) for line in answer]
    pairs = list(zip(" ".join(out).split(), " ".join(answer).split()))
    assert sum(a == b for a, b in pairs) > 0.7 * len(pairs)


@pytest.mark.parametrize("flag", ["-I", "-P"] if sys.version_info >= (3, 11) else ["-I"])
def test_the_scripts_find_the_package_beside_them(flag):
    for script, *files in [("build_tagger.py", TRAIN, "m"), ("run_tagger.py", TEST, "m", "out")]:
        subprocess.run([sys.executable, "-S", flag, ROOT / script, *files], check=True)
        alone = write(script, (ROOT / script).read_bytes())
        result = subprocess.run([sys.executable, "-S", "-E", flag, alone], capture_output=True)
        assert "put the whole hmm_tagger folder beside" in refusal(result)
    assert Path("out").read_text().count("\n") == TEST.read_text().count("\n")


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
    ("text", "expected"),
    [
        ("1\tThe\n2\tdog\n\n1\tThe\n", "1\tThe\tDT\n2\tdog\tNN\n\n1\tThe\tDT\n"),
        ("# n = 1\n1 The\n2 dog\n3 .\n\n", "# n = 1\n1\tThe\tDT\n2\tdog\tNN\n3\t.\t.\n\n"),
        ('<p n="1">\n <s>\nThe\ndog\n</s>\n', '<p n="1">\n <s>\nThe\tDT\ndog\tNN\n</s>\n'),
        ("<s>\nThe dog\n</s>\n", "<s>\nThe/DT dog/NN\n</s>\n"),
        ('sentence,word\n1,The\n1,","\n', 'sentence,word,pos\n1,The,DT\n1,",",","\n'),
        ("word;pos;note\nThe;;x\n", "word;pos;note\nThe;DT;x\n"),
        ("word,tag\nThe,O\n", "word,tag,pos\nThe,O,DT\n"),
        ("id\tword\n1\tThe\n", "id\tword\tpos\n1\tThe\tDT\n"),
        ("1\tThe" + "\t_" * 11 + "\n2\tdog" + "\t_" * 11, None),
        ("1 dog\n2 dogs\n", "1/CD dog/NN\n2/CD dogs/NNS\n"),
    ],
)
def test_tables_and_markup_as_test(model, text, expected):
    conll_2009 = "".join(
        f"{x}\t_\t_\t{t}" + "\t_" * 8 + "\n" for x, t in [("1\tThe", "DT"), ("2\tdog", "NN")]
    )
    out, messages = tag(model, text)
    assert (re.sub(r"(?<=\d)/\w+", "/CD", out), messages) == (expected or conll_2009, "")


@pytest.mark.parametrize(
    "text",
    ["<s>\n</s>\n<UNK>\n", "1 .\n2 .\n3 .\n\n", "1 dog\n\n2 dogs\n\n3 dogs\n", "word , tag\n"],
)
def test_sentences_that_resemble_a_table_stay_sentences(model, text):
    out, messages = tag(model, text)
    assert (re.sub(r"/[^/\s]+(?=\s)", "", out), messages) == (text, "")
    assert out.count("/") - text.count("/") == len(text.split())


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


@pytest.mark.parametrize(
    ("text", "warning", "first"),
    [
        ("The/DT dog/NN\n" * 3, "already tagged", "The/DT/"),
        ("The\tDT\ndog\tNN\n\n", "already tagged", "The\tDT\ndog\tNN\n\n"),
        ("dog\n" * 30, "--format vertical", "dog/NN\n"),
        ("The\tok\ndog\tcheck\nbarks\tok\n\n", "like a table", "The/DT ok/"),
        ("1\tThe\tok\n2\tdog\tok\n", "only column 2", "1\tThe\tDT\n"),
        ("The dog, the children. We left.\n", "--format prose", "The/DT dog,/"),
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
        ("build train dev test", "somebody's text"),
        ("build train dev table", "would be overwritten"),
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
        ("run test model other", "other: this is a model"),
        ("explain model dog --html other", "other: this is a model"),
        ("run model test out", "test: not a model"),
        ("run test model nowhere/out", "cannot write"),
        ("run test model .", "cannot write"),
        ("run binary model out", "binary:3001: "),
        ("run binary model out --jobs 2", "binary:3001: "),
        ("evaluate dev dev --html link", "overwrite"),
    ],
)
@posix
def test_slips_lose_nothing(here, model, arguments, cause):
    for name, source in {"train": TRAIN, "dev": DEV, "test": TEST, "model": model}.items():
        write(name, source.read_bytes())
    write("other", (ROOT / "tests/data/format-1/textbook.model").read_bytes())
    texts = {
        "vertical": TEXTS["tabs"],
        "treebank": TEXTS["conllu"],
        "table": TEXTS["csv"],
        "empty": "",
        "out": "old",
    }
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
        "run a b c --n-best 1000000",
        "run a b c --confidence --output-format conllu",
        "run a b c --output-format penn",
        "build train new --format prose",
        "build train new --k 1",
        "explain model",
        "cross-validate train --folds 1",
    ],
)
def test_bad_usage_exits_with_2(arguments):
    write("train", TRAIN.read_bytes())
    refusal(cli(*arguments.split()), status=2)
    assert os.listdir() == ["train"]


@posix
@pytest.mark.parametrize(
    "text", ["some notes\nof mine\n", '{\n "the": "DT",\n "a": "DT"\n}', "1,2\n" * 9]
)
def test_any_other_old_file_is_replaced_through_its_link(model, text):
    write("old", text).chmod(0o640)
    Path("link").symlink_to("old")
    assert cli("build", TRAIN, DEV, "link").returncode == 0
    assert Path("link").is_symlink() and Path("old").read_bytes() == model.read_bytes()
    assert Path("old").stat().st_mode & 0o777 == 0o640


@posix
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


@posix
def test_a_full_disk_leaves_the_old_file():
    import resource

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


@posix
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"])
def test_an_interruption_leaves_the_old_file(model, name):
    number = getattr(signal, name)
    if signal.getsignal(number) == signal.SIG_IGN:
        pytest.skip("a background job, or nohup, makes its children ignore this signal")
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


@posix
@pytest.mark.parametrize("quiet", [[], ["--quiet"]])
def test_progress_shows_on_a_terminal(quiet):
    screen, terminal = os.openpty()

    def build():
        subprocess.run(
            [*COMMAND, "build", TRAIN, "model", *quiet], stderr=terminal, env=ENVIRONMENT
        )
        os.write(terminal, b"end")

    threading.Thread(target=build).start()  # a terminal holds little until it is read
    shown = b""
    while not shown.endswith(b"end"):
        shown += os.read(screen, 1000)
    os.close(screen)
    os.close(terminal)
    assert shown == b"end" if quiet else len(set(re.findall(rb"\d+%", shown))) > 20
    assert b"\r" not in cli("build", TRAIN, "model").stderr


@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)])
def test_help_and_version(command):
    text = cli(*command, "--help").stdout.decode()
    assert text.startswith("example: ") and text.count("\n") < 50
    assert cli(*command, "--version").stdout.startswith(b"hmm-tagger 1.")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("arguments", ["--help", "--version", "run --help", "run test model -"])
def test_a_full_disk_on_standard_output_is_one_line(model, arguments):
    write("test", "The dog\n"), write("model", model.read_bytes())
    with open("/dev/full", "wb") as full:
        command = [*COMMAND, *arguments.split()]
        result = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, env=ENVIRONMENT)
    assert "No space" in refusal(result)


@posix
def test_a_model_is_not_written_to_a_terminal():
    screen, terminal = os.openpty()
    command = [*COMMAND, "build", TRAIN, "-"]
    result = subprocess.run(command, stdout=terminal, stderr=subprocess.PIPE, env=ENVIRONMENT)
    os.close(screen)
    os.close(terminal)
    assert "terminal" in refusal(result)


def test_the_build_says_which_columns_it_read():
    summary = cli("build", write("train", TEXTS["counter"]), "model").stderr.decode()
    assert "words in column 2 and tags in column 3: Le/D café/N #/SYM" in summary


def test_train_can_be_its_own_dictionary():
    model = trained_on(
        TEXTS["conllu"], "--tag-column", "xpos", "--dictionary", "train", "--textbook"
    )
    assert len(Tagger.load(model).tag(["café", "Le"], n_best=9)) == 1
    assert tag(model, "café Le\n")[0] == "café/n Le/d\n"


def test_a_space_in_a_tag_cannot_be_conllu():
    model = trained_on("The\tD def\ndog\tN sg\n\n")
    out, messages = tag(model, "The dog\n", "--output-format", "conllu")
    assert "\n2\tdog\t_\t_\tN_sg\t" in out and "'D_def'" in messages and messages.count("\n") == 1


def test_a_file_of_the_wrong_kind_is_named_with_its_command(model):
    message = refusal(cli("build", model, "new"))
    assert "this is a model file" in message and "`run`" in message
    message = refusal(cli("run", TEST, EXAMPLES / "janet.json", "out"))
    assert "JSON tables" in message and "`explain`" in message
