"""The formats other than word/TAG text. The assignment's job never loads this package.

Each has a file that reads it, writes tags back into it and creates it: `vertical.py`, `csv.py`,
`conllu.py`, and `penn.py`, which is only read. The first three are tables, and share `table.py`,
with `table_reader.py` and `rows.py`. `registry.py` finds the class of a layout.

- `detect/` finds a file's layout. `source.py` uses it to open a tagged file, `untagged.py` to open
  a text to be tagged, and `old_files.py` to tell what an output would replace.
- `given_tags.py` and `kept_tags.py` serve --keep-tags, and `dictionary.py` reads a tag dictionary.
- `diagnostics/` has the checks and the advice that only these formats need.
"""
