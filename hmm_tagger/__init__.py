"""A hidden Markov part-of-speech tagger.

Start with `core/`, the textbook reference, or with `tagger.py`, the library's interface. Each
package imports only those above it in this list:

- core/ is the reference: counts, Kneser-Ney, Viterbi and the HMM.
- model/ is the tagger that the scripts run.
- training/ counts a corpus and tunes the model.
- storage/ reads and writes the model file.
- text/ reads and writes word/TAG text, and needs none of the three above.
- formats/ is optional: the other formats, and how they are detected.
- tools/ is optional: the tokenizer, explanations, evaluation and inspection.
- commands/ is the command line.

`corpus_files.py` and `text_files.py` choose between text/ and formats/.
"""

from .errors import TaggerError
from .ngrams import KneserNey
from .tagger import Tagger, read_tagged

__all__ = ["KneserNey", "Tagger", "TaggerError", "read_tagged"]
__version__ = "1.6.0"
