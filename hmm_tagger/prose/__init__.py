"""Ordinary text into sentences, words and tags, in one Viterbi pass. See docs/prose.md."""
