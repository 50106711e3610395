"""Tag a text: python run_tagger.py TEST MODEL OUT [options]"""

import sys

from hmm_tagger.commands.cli import main

if __name__ == "__main__":
    sys.exit(main(["run", *sys.argv[1:]]))
