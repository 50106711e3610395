"""The argument parser, and the handler that turns any failure into one line and a status."""

from __future__ import annotations

import gc
import re
import signal
import sys
import warnings
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from functools import partial
from importlib import import_module
from typing import Any, NoReturn, Sequence

from .. import __version__
from ..errors import ON_COMMAND_LINE, TaggerError, UsageError, format_option, quote
from ..text.output_files import STOP_SIGNALS
from .console import Console, show

COMMANDS = ("build", "run", "evaluate", "cross-validate", "inspect", "explain")
MEMORY_HUNGRY_OPTIONS = (
    "n_best",
    "confidence",
    "decoder",
    "beam_size",
    "jobs",
    "order",
    "raw",
    "textbook",
)
LITERAL_MARK = "\0"  # marks an argument that is no option. No real argument holds a NUL
HELP = """\
example: hmm-tagger build sents.train sents.devt model_file
         hmm-tagger run sents.test model_file sents.out

A hidden Markov part-of-speech tagger.

commands:
  build TRAIN [DEV] MODEL   train a model on tagged text
  run TEST MODEL OUT        tag a text, or a folder of them
  evaluate [OUT] ANSWER     score a tagger's output, or a --model, against the right tags
  cross-validate TRAIN      estimate accuracy from one tagged file
  inspect MODEL             show what a model holds, or knows of a word or a tag
  explain MODEL WORD...     show why a sentence gets its tags

`hmm-tagger COMMAND --help` lists a command's options, and --version gives the version.
"""


class _Parser(ArgumentParser):
    def __init__(self, command: str, usage: str, example: str) -> None:
        super().__init__(
            prog=f"hmm-tagger {command}",
            usage=f"%(prog)s {usage} [options]",
            formatter_class=partial(RawDescriptionHelpFormatter, max_help_position=26, width=100),
            allow_abbrev=False,  # a new option could break somebody's abbreviation
        )
        # Take -0.4,0.6 for a value and not an option, as argparse itself does from Python 3.14.
        self._negative_number_matcher = re.compile(r"-\.?\d")
        self.example = f"example: {self.prog} {example}\n"
        self.add_argument("--version", action="version", version=f"hmm-tagger {__version__}")
        self.add_argument("--quiet", action="store_true", help="show only warnings and errors")

    def format_help(self) -> str:
        return self.example + "\n" + super().format_help()

    def _print_message(self, message: str, file: Any = None) -> None:
        show(message)  # argparse would not report a failure to write

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{_unmark(message)}; see `{self.prog} --help`")


def _unmark(text: str) -> str:
    return text.replace(LITERAL_MARK, "")


def _parse_arguments(parser: ArgumentParser, arguments: Sequence[str], options: Namespace) -> None:
    """Parse a command's arguments into `options`.

    Older versions of argparse mishandle `--`, so the arguments after it are marked while it works.
    """
    end = arguments.index("--") if "--" in arguments else len(arguments)
    literals = [LITERAL_MARK + argument for argument in arguments[end + 1 :]]
    parser.parse_intermixed_args([*arguments[: end + 1], *literals], options)
    for name, value in vars(options).items():
        if isinstance(value, str):
            setattr(options, name, _unmark(value))
        elif value == []:  # before Python 3.13, that is what is left of --option=--
            setattr(options, name, "--")
        elif isinstance(value, list):
            setattr(options, name, list(map(_unmark, value)))


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. Return 0 when done, 1 on bad input or I/O, and 2 on bad usage.

    Ctrl-C is raised again, after the unfinished output has been removed.
    """
    console, options, context_token = Console(), Namespace(), ON_COMMAND_LINE.set(True)
    if sys.implementation.name == "cpython":
        # The tables have no reference cycles. Searching for some would take a third of the time.
        gc.disable()
    for number in (getattr(signal, name, None) for name in STOP_SIGNALS):
        if number and signal.getsignal(number) != signal.SIG_IGN:  # nohup makes us ignore it
            signal.signal(number, _exit_on_signal)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", UserWarning)
            warnings.showwarning = lambda message, *_, **__: console.say(f"warning: {message}")
            _dispatch(sys.argv[1:] if arguments is None else arguments, options, console)
    except TaggerError as error:
        console.say(f"error: {error}")
        return 2 if isinstance(error, UsageError) else 1
    except MemoryError as error:
        error.__traceback__ = None  # a traceback holds on to the memory
        console.say(f"error: out of memory; {_give_memory_advice(options)}")
        return 1
    except KeyboardInterrupt:
        # Python then ends the process by the signal, which tells a shell to stop its loop too.
        sys.excepthook = _report_all_but_interrupt
        raise
    except BrokenPipeError:
        pass  # the reader has all that it wants, as after `| head`
    finally:
        console.progress("")
        ON_COMMAND_LINE.reset(context_token)
        if hasattr(gc, "freeze"):
            gc.freeze()  # Python would otherwise search the tables for cycles at exit
    return 0


def _give_memory_advice(options: Namespace) -> str:
    """Return what the user could give up in order to need less memory."""
    given = [
        format_option(name, getattr(options, name))
        for name in MEMORY_HUNGRY_OPTIONS
        if vars(options).get(name)
    ]
    less = "a smaller corpus" if "train" in options else "shorter sentences"
    return f"try without {' or '.join(given)}, or with {less}" if given else f"try {less}"


def _exit_on_signal(number: int, _: Any) -> NoReturn:
    """Unwind on a signal to stop, so that the unfinished output is removed."""
    sys.exit(128 + number)


def _report_all_but_interrupt(kind: type[BaseException], *details: Any) -> None:
    if kind is not KeyboardInterrupt:
        sys.__excepthook__(kind, *details)


def _dispatch(arguments: Sequence[str], options: Namespace, console: Console) -> None:
    command = arguments[0] if arguments else ""
    if command in ("-h", "--help", "--version"):
        return show(f"hmm-tagger {__version__}\n" if command == "--version" else HELP)
    if command not in COMMANDS:
        cause = f"{quote(command)} is not a command" if command else "no command was given"
        raise UsageError(f"{cause}; choose from {', '.join(COMMANDS)}, or see --help")
    module = import_module("." + command.replace("-", "_"), __package__)
    parser = _Parser(command, module.USAGE, module.EXAMPLE)
    module.add_arguments(parser)
    _parse_arguments(parser, arguments[1:], options)
    console.quiet = options.quiet
    module.main(options, console)
