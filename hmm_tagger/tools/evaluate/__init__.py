"""Score tags against the right ones.

Start with `metrics.py`, which calls `perplexity.py`. The sentences to score come from two files,
through `alignment.py`, or from a model and one file, through `answers.py`. `columns.py` chooses
their columns, and `report.py` prints the scores. `cross_validation.py` estimates accuracy from one
corpus.
"""
