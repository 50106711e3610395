"""What every job needs to read and write text. This package knows nothing about the model.

Start with `slash.py`, the assignment's word/TAG format. It is one `Format`, as `format.py` defines
them, and a `Layout` from `layout.py` records how one file uses a format.

- `lines.py` turns bytes into numbered lines, and a format turns those into `sentences.py`'s.
- `source.py` is one open tagged file. `tagged.py` collects such files into a corpus, and
  `faults.py` counts the sentences that cannot be read.
- `untagged.py` recognises a TEST that plainly has a sentence on each line.
- `diagnostics/` warns of anything that looks misread, often from a `sample.py` of the first lines.
- `output_files.py` saves a file safely. `overwriting.py` refuses to replace an input, a model or a
  person's text.
"""
