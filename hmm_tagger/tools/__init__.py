"""The optional tools. The assignment's two commands never import them.

- `tokenizer/` splits ordinary text into sentences and words.
- `explain/` shows why a sentence gets its tags.
- `evaluate/` scores tags against the right ones.
- `inspection.py` shows what a model holds.
- `pages.py` formats their reports as text and as HTML.
"""
