"""From counts to distributions: one recursion, and a small rule for each method."""
