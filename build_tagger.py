"""Train a tagger: python build_tagger.py TRAIN [DEV] MODEL [options]"""

import os
import sys

HERE = os.path.dirname(os.path.realpath(__file__))
sys.path.insert(0, HERE)  # Python leaves it out under -I and -P
try:
    from hmm_tagger.commands.cli import main
except ModuleNotFoundError as error:
    sys.exit(f"error: {error}; put the whole hmm_tagger folder beside this script, in {HERE}")

if __name__ == "__main__":
    sys.exit(main(["build", *sys.argv[1:]]))
