"""A hidden Markov part-of-speech tagger: counts, Kneser-Ney and Viterbi."""

from .errors import TaggerError
from .ngrams import KneserNey
from .tagger import Tagger, read_tagged

__all__ = ["KneserNey", "Tagger", "TaggerError", "read_tagged"]
__version__ = "1.2.0"
