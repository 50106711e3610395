"""The scoring of tags against the right ones.

Start with `metrics.py`, which calls `perplexity.py`. `alignment.py` pairs the sentences of two
files, `report.py` prints the scores, and `cross_validation.py` estimates accuracy from one corpus.
"""
