"""Train a model from tagged sentences.

Start with `train.py`, which runs the stages in order. `held_out.py` sets some sentences aside.
`fitting.py` makes a model: `counting.py` fills its tables, `tuning.py` chooses its settings on the
held-out text, and `candidates.py` precomputes each common word's tags. `baum_welch.py` is entered
only if there is untagged text.
"""
