"""The tagger that the scripts run, built on the core.

Start with `word_aware_hmm.py`, which has the default model's equations, and then `model.py`, which
puts the parts together:

- `chains.py`, `smoothing.py`, `fractional.py` and `tables.py` turn counts into probabilities.
- `normalization.py`, `unknown_words.py`, `unseen_symbols.py` and `emissions.py` give each word its
  candidate tags.
- `pruning.py`, `decoders.py`, `forward_backward.py`, `zeros.py` and `search.py` choose among them.
"""
