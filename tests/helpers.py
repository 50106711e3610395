"""Commands, strategies and sample texts that several files of tests share."""

import gzip
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import strategies as st

from hmm_tagger import Tagger, read_tagged
from hmm_tagger.model.smoothing import SMOOTHERS
from hmm_tagger.model.unknown_words import STRATEGIES

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples"
COMMAND = [sys.executable, "-m", "hmm_tagger"]
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(ROOT)}
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX")

WORDS = ["a", "A", "dog", "Dog", "dogs", "DOG", "ran", "<s>", "7"]
corpora = st.lists(
    st.lists(
        st.tuples(st.sampled_from(WORDS), st.sampled_from(["N", "NNS", "NNP", "</s>"])),
        min_size=1,
        max_size=6,
    ),
    min_size=1,
    max_size=14,
)
sentences = st.lists(st.sampled_from([*WORDS, "dogged", "Zed"]), max_size=4)


@st.composite
def option_sets(draw):
    options = {
        "textbook": draw(st.booleans()),
        "order": draw(st.sampled_from([3, 2, 4, 1])),
        "smoothing": draw(st.sampled_from(list(SMOOTHERS))),
        "sparse": draw(st.none() | st.booleans()),
        "unknown": draw(st.sampled_from(list(STRATEGIES))),
    }
    if options["smoothing"] == "kneser-ney":
        options["discount"] = draw(st.none() | st.floats(0, 1))
    if STRATEGIES[options["unknown"]].rare:
        options["rare"] = draw(st.none() | st.integers(1, 3))
    if draw(st.booleans()):
        options["dictionary"] = {"dog": ["N", "V"], "Zed": ["NNP"]}
    if draw(st.integers(0, 3)) == 3:
        options.update(
            raw=[["a", "dog", "sat"], ["Zed", "ran"]], iterations=draw(st.integers(0, 2))
        )
    return options


def cli(*arguments, stdin=b"", env=None, **more):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=stdin,
        capture_output=True,
        env={**ENVIRONMENT, **(env or {})},
        timeout=120,
        **more,
    )


def refusal(result, status=1):
    """The one line with which a command failed."""
    message = result.stderr.decode()
    assert (result.returncode, message.count("\n")) == (status, 1), message
    assert message.startswith("error: ")
    return message


def write(name, content):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return Path(name)


def parse(text):
    return [[tuple(token.rsplit("/", 1)) for token in line.split()] for line in text.split("\n")]


def block_of(page, word):
    """The one block of code on a page of the docs that holds a word."""
    blocks = re.findall(r"```\w+\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.S)
    (block,) = (block for block in blocks if word in block)
    return block


def conllu(*rows):
    return "".join(f"{n}\t{w}\t_\t{t}\t{t.lower()}\t_\t_\t_\t_\t_\n" for n, w, t in rows) + "\n"


CLEAN = [[("Le", "D"), ("café", "N"), ("#", "SYM")], [("3/4", "CD"), ("a_b", "JJ|NN")]]


def table(row, after="\n", before=""):
    """CLEAN, a row for each word w with its tag t, its number i and its sentence's number n."""
    return "".join(
        before.format(n=n)
        + "".join(row.format(n=n, i=i, w=w, t=t) + "\n" for i, (w, t) in enumerate(sentence, 1))
        + after
        for n, sentence in enumerate(CLEAN, 1)
    )


TEXTS = {
    "slash": "Le/D café/N #/SYM\n3/4/CD a_b/JJ|NN\n",
    "underscore": "Le_D café_N #_SYM\n3/4_CD a_b_JJ|NN\n",
    "tabs": "%% a comment\nLe\tD\ncafé\tN\n#\tSYM\n\n3/4\tCD\na_b\tJJ|NN\n\n",
    "conll-2003": "-DOCSTART- -X- O\n\nLe D B\ncafé N I\n# SYM O\n\n3/4 CD O\na_b JJ|NN O\n",
    "hashes": "###/###\nLe/D\ncafé/N\n#/SYM\n###/###\n3/4/CD\na_b/JJ|NN\n###/###\n",
    "conllu": "# text = x\n"
    + conllu(
        ("1-2", "Lecafé", "_"), (1, "Le", "D"), (2, "café", "N"), ("2.1", "x", "V"), (3, "#", "SYM")
    )
    + conllu((1, "3/4", "CD"), (2, "a_b", "JJ|NN")),
    "counter": table("{i}\t{w}\t{t}"),
    "counter and spaces": table("{i} {w} {t}"),
    "counter, no blank lines": table("{i}\t{w}\t{t}", ""),
    "counter and ranges": table("{i}\t{w}\t{t}", before="# sent_id = {n}\n1-2\tx\t_\n"),
    "sentence numbers": table("{n}\t{i}\t{w}\t{t}", ""),
    "conll-2009": table("{i}\t{w}\tx\tx\t{t}\tP" + "\t_" * 8),
    "conll-2009, two-part ids": table("{n}_{i}\t{w}\tx\t_\t{t}" + "\t_" * 10),
    "conll-u plus": "# global.columns = ID UPOS FORM MY:NE\n" + table("{i}\t{t}\t{w}\t*"),
    "comments": table("{w}\t{t}", before="# sent_id = {n}\n# text =x y\n"),
    "header": "Lemma\tPOS\tWord\n" + table("x\t{t}\t{w}"),
    "csv": "sentence,word,tag,pos\n" + table('{n},"{w}",O,{t}', ""),
    "csv, first rows marked": "Sentence #,Word,POS\n" + table(",{w},{t}", "", "Sentence: {n}"),
    "csv with ; and blank rows": "word;tag\n" + table("{w};{t}", ";\n"),
    "csv with an index": ",sent_id,token,pos\n" + table("{i},{n},{w},{t}", ""),
    "csv with no header": table("{w},{t}"),
    "quoted tabs": '"word"\t"tag"\n' + table('"{w}"\t"{t}"'),
    "quoted blank rows": table('"{w}","{t}"', '"",""\n'),
    "quoted tabs, no header": table('"{w}"\t"{t}"'),
    "exported": "# Exported: 3 May\n# by hand\n" + table("{w}\t{t}", before="# sentence {n}\n"),
    "exported with spaces": "# Exported: today\n# by hand\n" + table("{w} {t}"),
    "exported csv": '# Exported: 3 May,\n"#Source, notes",\nword,pos\n' + table("{w},{t}"),
    "sep line": "sep=|\nword|pos\n" + table('{w}|"{t}"'),
    "a cell of two lines": "word,pos,note\n" + table('{w},{t},"a\n\nb"'),
    "conll-u plus with no id": "# global.columns = FORM UPOS\n# text = x\ty\n" + table("{w}\t{t}"),
    "conll-u plus, id last": "# global.columns = FORM UPOS ID\nx\t_\t1-2\n"
    + table("{w}\t{t}\t{i}"),
    "id lines": table("{w}\t{t}", before="s-{n}\n"),
    "shakti": table("1\t((\tNP\n1.{i}\t{w}\t{t}\n\t))", "</Sentence>\n", "<Sentence id='{n}'>\n"),
    "trees with no indents": "(S (D Le)\n(S (N café))\n(SYM #))\n(S\n(CD 3/4)\n(JJ|NN a_b))\n",
    "vrt": '<text id="a b">\n' + table("{w}\t{t}\tx\n<g/>", "</s>\n", "<s>\n") + "</text>\n",
    "xml and lines": "<?xml x?>\n<S n=1>\nLe_D café_N #_SYM\n</S>\n3/4_CD a_b_JJ|NN\n",
    "chunks": "*x* notice\n=====\n[ Le/D\n\ncafé/N ]\n#/SYM\n=====\n[ 3/4/CD ] a_b/JJ|NN\n",
    "trees": "( (S (NP (D Le)\n (N café)) (-NONE- *T*-1) (SYM #)))\n(X (CD 3/4)(JJ|NN a_b))\n",
}

SAVINGS = {
    "plain": str.encode,
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "crlf twice": lambda text: text.replace("\n", "\r\r\n").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "trailing space": lambda text: text.replace("\n", " \t\n").encode(),
    "leading space": lambda text: text.replace("\n", "\n  ").encode(),
    "doubled spaces": lambda text: text.replace(" ", "  ").encode(),
    "blank lines around": lambda text: ("\n" * 300 + text + "\n\n").encode(),
    "marks after cat": lambda text: ("\ufeff" + text.replace("\n", "\n\ufeff")).encode(),
    "ctrl-z": lambda text: text.encode() + b"\x1a",
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip, padded": lambda text: gzip.compress(text.encode()) + bytes(512),
    "gzip twice over": lambda text: (
        gzip.compress(text[:9].encode()) + gzip.compress(text[9:].encode())
    ),
    **{
        name: lambda text, name=name: text.encode(name)
        for name in (
            "utf-8-sig",
            "utf-16",
            "utf-32",
            "utf-16-le",
            "utf-16-be",
            "utf-32-le",
            "utf-32-be",
        )
    },
}

GOOD = "a/D b/N c/V\n"

TWO_SENTENCES = parse("The/DT dog/NN ran/VBD\nA/DT cat/NN sat/VBD")


def laid_out(token, between=" ", end="\n"):
    return "".join(between.join(token.format(w=w, t=t) for w, t in x) + end for x in TWO_SENTENCES)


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


def write_treebank(text):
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


def trained_on_treebank(text=ITALIAN, **options):
    return Tagger.train(read_tagged(write_treebank(text)), [], **options)


ANSWER = "The/D zorb/N barks/V\n\nThe/D dog/N\n"

OUT = "The/D zorb/V barks/V\n\nThe/D dog/N\n"


def evaluate(out, answer, *options):
    return cli("evaluate", write("out", out), write("answer", answer), *options)


def tags_of(tagged):
    return tuple(pair[1] for pair in tagged)


def all_paths(tagger, words):
    return {tags_of(x): score for x, score in tagger.tag(words, decoder="exact", n_best=10_000)}


# "the" is too common to be guessed at. No two words tie as another's nearest relative.
SMALL = parse(
    "The/DT dog/NN barks/VBZ\n" * 50
    + "the/DT dogs/NNS bark/VBP at/IN the/DT cat/NN\n" * 30
    + "A/DT cat/NN walks/VBZ to/IN Rex/NNP\nRex/NNP walks/VBZ the/DT dog/NN\n"
    "Walks/NNS tire/VBP 12/CD cats/NNS\nA/DT walk/NN at/IN Cat/NNP\nThe/DT cat/NN walks/VBZ"
)

EXAMPLE_TEXT = (EXAMPLES / "sents.test").read_text() + "\n"


def tokenized(tagger, text):
    return " | ".join(" ".join(words) for words in tagger.tokenize(text))


# After D: N 3 times, J once. The tags are D, N, J and the end, so |T| + 1 = 5.
# Of 13 events, N is 4; of 9 words, dog is 3, and there are 4 different ones.
WORKED_CORPUS = parse("a/D dog/N\na/D dog/N\na/D cat/N\na/D big/J dog/N")

RELEASED = sorted((ROOT / "tests/data").glob("format-*/*.model"))

JANET, SENTENCE = EXAMPLES / "janet.json", "Janet will back the bill"


def explained(model, words, *options):
    result = cli("explain", model, words, *options)
    assert result.returncode == 0, result.stderr
    return result.stdout.decode()


def tag_string(tagger, text, **options):
    return " ".join(tag for _, tag in tagger.tag(text.split(), **options))


def dictionary_of(corpus):
    found = {}
    for word, tag in dict.fromkeys(pair for sentence in corpus for pair in sentence):
        found.setdefault(word, []).append(tag)
    return found
