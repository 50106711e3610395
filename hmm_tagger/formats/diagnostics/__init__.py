"""The checks and the advice that only the other formats need.

- `columns.py` checks the words of any table, and `sheets.py` CSV that a person has corrected.
- `untagged_text.py` checks a text to be tagged whose format was detected.
- `suggested_options.py` finds options that read a file which failed.
"""
