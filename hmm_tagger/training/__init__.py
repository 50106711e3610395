"""From tagged sentences to a model: count, tune, and perhaps re-estimate."""
