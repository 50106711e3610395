"""The tagger that the scripts run, built on the core.

Start with `word_aware_hmm.py`, which has the default model's equations, and then `model.py`, which
puts the parts together:

- `chains.py`, `smoothing.py`, `fractional.py` and `tables.py` turn counts into probabilities.
- `emissions.py` gives a word its candidate tags, and `case_aware_emissions.py` adds its capitals.
  `unknown_words.py` and `unseen_symbols.py` guess the tags of a rare word.
- `lookup.py` finds each word of a sentence, in the form that `normalization.py` gives it.
- `pruning.py`, `decoders.py`, `forward_backward.py`, `zeros.py` and `search.py` choose the tags.
"""
