"""Tell the user what looks wrong in a file, whatever its format.

A message says what was seen and what was expected. It advises an option only if that has been tried
on the file, or if the sign allows no other reading.

- `tagged_text.py` checks a corpus, and `folder_checks.py` the files of a folder.
- `untagged_text.py` checks a text that is to be tagged. `already_tagged.py` finds tags in it, and
  `unknown_share.py` checks that it suits the model.
"""
