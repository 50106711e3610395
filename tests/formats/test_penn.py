"""Tests of hmm_tagger/formats/penn.py."""

import pytest
from helpers.files import write
from helpers.samples import parse

from hmm_tagger import read_tagged

pytestmark = pytest.mark.usefixtures("here")

TREES = {
    "one line": "(S (NP (DT a) (NN w{i})) (VP (VB b)))\n",
    "blank lines": "(S (NP (DT a) (NN w{i})) (VP (VB b)))\n\n",
    "indented": "( (S\n  (NP (DT a) (NN w{i}))\n  (VP (VB b))))\n",
    "not indented": "(S\n(NP (DT a) (NN w{i}))\n(VP (VB b)))\n",
}


@pytest.mark.parametrize("style", TREES)
@pytest.mark.parametrize("faults", [{0: ""}, {3: ""}, {9: ""}, {3: "))"}, {2: "", 3: "", 7: ""}])
def test_the_trees_around_a_broken_one_are_still_read(style, faults):
    trees = [TREES[style].format(i=i).replace("b))", "b)" + faults.get(i, ")")) for i in range(10)]
    with pytest.warns(UserWarning, match=f"left out {len(faults)} sentence"):
        found = read_tagged(write("file", "".join(trees)), skip_bad=True)
    assert found == [parse(f"a/DT w{i}/NN b/VB")[0] for i in range(10) if i not in faults]


@pytest.mark.parametrize("style", ["one line", "blank lines", "indented"])
def test_two_unbalanced_trees_are_not_merged_into_one(style):
    trees = [TREES[style].replace("b))", "b)" + ")" * n) for n in (1, 0, 1, 1, 2, 1)]
    with pytest.warns(UserWarning, match="left out 2 sentences"):
        assert list(map(len, read_tagged(write("file", "".join(trees)), skip_bad=True))) == [3] * 4
