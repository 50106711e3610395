"""Explain why a sentence gets its tags.

Start with `trace.py`, which records the decoder's work in the dicts of `explanation.py`.
`alternatives.py` adds what lost, and `recursions.py` the levels of each probability. `report.py`
presents them through `tables.py`, `backoff_tables.py`, `formulas.py` and `drawing.py`.
`table_hmm.py` reads an HMM whose probabilities are given, as in a textbook's example.
"""
