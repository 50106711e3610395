"""Train a model from tagged sentences.

Start with `train.py`, which runs the stages in order: `held_out.py` sets some sentences aside,
`counting.py` fills the tables, `tuning.py` chooses the settings on the held-out text,
`baum_welch.py` learns from untagged text if there is any, and `candidates.py` precomputes each
common word's tags.
"""
