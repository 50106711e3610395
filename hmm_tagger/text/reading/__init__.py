"""From lines whose layout is known to sentences."""
