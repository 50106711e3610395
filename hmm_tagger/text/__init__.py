"""The reading and writing of corpus files. This package knows nothing about the model.

Start with `tagged.py`, which reads TRAIN, or `untagged.py`, which reads TEST. Both go through the
same stages:

- `lines.py` turns bytes into numbered lines.
- `detect.py` finds the file's `Layout`, with `detect_tables.py` and `detect_columns.py`.
- `readers.py` and `table_reader.py` turn the lines into sentences.
- `given_tags.py` reads the tags that TEST already has, and `kept_tags.py` keeps them.
- `diagnostics.py` and `remedies.py` warn of a likely misreading, and suggest options. `slips.py`
  warns of a person's slips in tagged text, and `coverage.py` of a text that suits another model.
- `writers.py` puts the tags back into text, and `output_files.py` saves it safely.
  `overwriting.py` refuses to replace an input, a model or a person's text.
"""
