"""Read and write corpus files. This package knows nothing about the model.

Start with `tagged.py`, which reads TRAIN, or `untagged.py`, which reads TEST. Both go through the
same stages:

- `lines.py` turns bytes into numbered lines.
- `detect/` finds the file's `Layout`, which `layout.py` defines. `source.py` does this for a tagged
  file as it opens it.
- `readers.py` and `table_reader.py` turn the lines into sentences. `faults.py` counts those that
  cannot be read.
- `diagnostics/` warns of anything that looks misread.
- `given_tags.py` reads the tags that TEST already has, and `kept_tags.py` checks them for
  --keep-tags. `dictionary.py` reads a tag dictionary.
- `writers.py` puts the tags back into text, and `output_files.py` saves it safely.
  `overwriting.py` refuses to replace an input, a model or a person's text.
"""
