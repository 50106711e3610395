"""Scores, explanations, and the text and pages that show them."""
