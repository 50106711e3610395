"""The entry point of `python -m hmm_tagger`."""

import sys

from .commands.cli import main

if __name__ == "__main__":
    sys.exit(main())
