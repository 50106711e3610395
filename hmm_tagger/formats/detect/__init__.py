"""Detect a file's layout from its first lines.

Start with `rules.py`, which has the order of the rules. `tables.py` recognises a table by its
header or its quotes, and `columns.py` finds what each column holds. `other_forms.py` recognises
what no option can read. `guess.py` decides how many lines of a text to be tagged are looked at.
"""
