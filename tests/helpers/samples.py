"""Small corpora, and the same ones in every format. All are model-labelled."""

import gzip

from .files import write


def parse(text):
    return [[tuple(token.rsplit("/", 1)) for token in line.split()] for line in text.split("\n")]


def slash_text(corpus):
    return "".join(" ".join(map("/".join, sentence)) + "\n" for sentence in corpus)


def conllu(*rows):
    return "".join(f"{n}\t{w}\t_\t{t}\t{t.lower()}\t_\t_\t_\t_\t_\n" for n, w, t in rows) + "\n"


CONLLU_ROW = "{}\t{}\t_\t{}\t{}\t_\t_\t_\t_\t_\n"  # ID, FORM, UPOS and XPOS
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


def laid_out(token, between=" ", end="\n", corpus=TWO_SENTENCES):
    """A corpus as text, with a token for each word w, its tag t and its number i."""
    rows = ([token.format(i=i, w=w, t=t) for i, (w, t) in enumerate(x, 1)] for x in corpus)
    return "".join(between.join(row) + end for row in rows)


ANSWER = "The/D zorb/N barks/V\n\nThe/D dog/N\n"
OUT = "The/D zorb/V barks/V\n\nThe/D dog/N\n"
# "the" is too common to be guessed at. No two words tie as another's nearest relative.
SMALL = parse(
    "The/DT dog/NN barks/VBZ\n" * 50
    + "the/DT dogs/NNS bark/VBP at/IN the/DT cat/NN\n" * 30
    + "A/DT cat/NN walks/VBZ to/IN Rex/NNP\nRex/NNP walks/VBZ the/DT dog/NN\n"
    "Walks/NNS tire/VBP 12/CD cats/NNS\nA/DT walk/NN at/IN Cat/NNP\nThe/DT cat/NN walks/VBZ"
)
# After D: N 3 times, J once. The tags are D, N, J and the end, so |T| + 1 = 5.
# Of 13 events, N is 4; of 9 words, dog is 3, and there are 4 different ones.
WORKED_CORPUS = parse("a/D dog/N\na/D dog/N\na/D cat/N\na/D big/J dog/N")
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


def dictionary_of(corpus):
    found = {}
    for word, tag in dict.fromkeys(pair for sentence in corpus for pair in sentence):
        found.setdefault(word, []).append(tag)
    return found


def coarsen(corpus):
    """Six tags make a model quick. The tag `.` has hardly any new words."""
    return [[(w, t[0] if t[0] in "NVDJ." else "X") for w, t in x] for x in corpus]
