"""This tokenizer finds the words, the sentences and the tags of prose in one Viterbi pass.

Start with `tokenizer.py`. It takes one whitespace-delimited chunk at a time. `segmentations.py`
lists the ways to split a chunk, from `word_splitting.py` and `multiword_tokens.py`. `lattice.py`
decodes over them, and `sentence_boundaries.py` says where a sentence may end. See docs/prose.md.
"""
