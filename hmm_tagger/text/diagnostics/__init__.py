"""Tell the user what looks wrong in a file.

A message says what was seen and what was expected. It advises an option only if that has been tried
on the file, or if the sign allows no other reading.

- `tagged_text.py` checks a corpus, and `untagged_text.py` a text that is to be tagged.
- `sheets.py` checks CSV that a person has corrected, and `folder_checks.py` the files of a folder.
- `unknown_share.py` checks that a text suits the model.
- `suggested_options.py` finds options that read a file which failed.
"""
