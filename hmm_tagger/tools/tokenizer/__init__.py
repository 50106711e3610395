"""A tokenizer that finds the words, the sentences and the tags of prose in one Viterbi pass.

Start with `tokenizer.py`. It takes one whitespace-delimited chunk at a time. `segmentations.py`
lists the ways to split a chunk, from `word_splitting.py`, `multiword_tokens.py` and
`punctuation.py`. `lattice.py` decodes over them, and `sentence_boundaries.py` says where a sentence
may end. Nothing is cut inside one of the clusters of `graphemes.py`. See docs/prose.md.
"""
