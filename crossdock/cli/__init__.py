"""The `crossdock` command. Results go to standard output, messages to standard error."""

import argparse
import errno
import io
import os
import sys
import threading
from collections.abc import Sequence
from importlib.metadata import version
from typing import NoReturn

from crossdock.cli import backup, benchmark, dashboard, days, replan, review, solve
from crossdock.cli.console import say
from crossdock.core.values.errors import InputError
from crossdock.solvers.runtime.run import THREAD_NAME

_PIPE_CLOSED = 141


def command_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="crossdock", description="Plans which truck stands at which door, and when."
    )
    parser.add_argument("--version", action="version", version=f"crossdock {version('crossdock')}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in (dashboard, solve, replan, review, days, benchmark, backup):
        module.add_commands(commands)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Return the exit status: 0 with a plan, 1 without one, 2 for bad input."""
    parsed = command_parser().parse_args(arguments)
    try:
        return int(parsed.command(parsed))
    except InputError as error:
        say("\n".join(f"error: {problem}" for problem in error.problems))
        return 2


def run() -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        status = main()
        sys.stdout.flush()
    except KeyboardInterrupt:
        status = 130
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument.
        if not isinstance(error, BrokenPipeError) and (os.name != "nt" or error.errno != errno.EINVAL):
            raise
        status = _PIPE_CLOSED
    if status == _PIPE_CLOSED:
        os._exit(status)
    if any(thread.name == THREAD_NAME for thread in threading.enumerate()):
        # HiGHS's presolve and Numba's compiler cannot be interrupted, and must not outlast the time limit.
        sys.stderr.flush()
        os._exit(status)
    sys.exit(status)
