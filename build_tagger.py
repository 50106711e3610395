"""Train a tagger: python build_tagger.py TRAIN [DEV] MODEL [options]"""

import os
import sys

# Python 2 must be able to parse this file, so it has no f-strings.
if sys.version_info[0] == 2:  # noqa: UP036 - on old servers, `python` is that
    command = ["python3", os.path.abspath(__file__)] + sys.argv[1:]
    try:
        if os.name == "nt":  # where exec does not wait
            import subprocess

            sys.exit(subprocess.call(command))
        os.execvp(command[0], command)
    except OSError:
        pass
if sys.version_info < (3, 8):  # noqa: UP036
    sys.exit("error: this needs Python 3.8 or later; install it, and put it on the PATH as python3")

HERE = os.path.dirname(os.path.realpath(__file__))
sys.path.insert(0, HERE)  # Python leaves it out under -I and -P
try:
    from hmm_tagger.commands.cli import main
except ModuleNotFoundError as error:
    remedy = "put the whole hmm_tagger folder beside this script, in " + HERE
    sys.exit("error: " + str(error) + "; " + remedy)

if __name__ == "__main__":
    sys.exit(main(["build"] + sys.argv[1:]))
