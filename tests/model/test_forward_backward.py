"""Tests of hmm_tagger/model/forward_backward.py."""

from hmm_tagger.model import forward_backward


def test_rescoring_the_arcs_of_a_long_sentence_gives_the_same_result(tagger, gold, monkeypatch):
    words = [word for sentence in gold[:5] for word, _ in sentence]
    searches = [{"confidence": True}, {"decoder": "two-way"}]
    before = [tagger.tag(words, **search) for search in searches]
    monkeypatch.setattr(forward_backward, "MAX_KEPT_STEPS", 2)
    assert [tagger.tag(words, **search) for search in searches] == before
