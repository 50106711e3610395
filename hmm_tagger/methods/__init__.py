"""The alternatives in the literature, for comparison. Each is one option."""
