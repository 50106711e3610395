"""Train a tagger: python build_tagger.py TRAIN [DEV] MODEL [options]"""

import sys

from hmm_tagger.commands.cli import main

if __name__ == "__main__":
    sys.exit(main(["build", *sys.argv[1:]]))
