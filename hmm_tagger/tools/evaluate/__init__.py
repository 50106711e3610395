"""Score tags against the right ones.

Start with `metrics.py`, which calls `perplexity.py`. The sentences to score come from two files,
through `alignment.py`, or from a model and one file, through `answers.py`. `columns.py` chooses
their columns, `score_warnings.py` warns of doubtful scores, and `report.py` prints them.
`cross_validation.py` estimates accuracy from one corpus.
"""
