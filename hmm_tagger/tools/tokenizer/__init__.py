"""A tokenizer that finds the words, the sentences and the tags of prose in one Viterbi pass.

Start with `tokenizer.py`. Each of its steps takes one chunk, which is the text between two spaces.

1. `graphemes.py` splits the chunk into clusters that are never cut. The later steps see it in NFC,
   with the corpus's usual apostrophe, and without its optional marks.
2. `word_splitting.py` groups those into the likeliest tokens, by the counts of tokens and shapes.
3. `segmentations.py` keeps a few choices: the best split, that split with its full stop attached
   or detached, and the words that each token may stand for.
4. `punctuation.py` tells from its spacing whether a quote opens or closes, and may read a
   look-alike, such as `|` for the Hindi danda, as the corpus's full stop.
5. `multiword_tokens.py` weighs a split by how often its words were one token, over how often they
   were adjacent. A new form may be split at the affixes where others were. With no range lines,
   `can not` is offered only if the corpus has it far more often than `cannot`. `frequencies.py`
   scores a new word by its letters, or the choice with the fewest words would always win.
6. `lattice.py` extends every state through every choice, with the core's `advance`.
7. At each space, the state with the best δ + log₂ P(end | state) starts a new sentence, which
   competes with the states that go on. `sentence_boundaries.py` adds a few small weights to it.

A few chunks later, the best path fixes the sentence's end, and what came before it is forgotten.
"""
