"""Detect a file's layout from its first lines, which `sample.py` summarises.

Start with `formats.py`. `tables.py` recognises a table by its header or its quotes, and
`columns.py` finds what each column holds. `other_forms.py` recognises what no option can read.
"""
