"""Printing, writing files, and Ctrl-C."""

import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from crossdock.core.values.errors import InputError
from crossdock.core.values.exact import Exact, pretty


def say(message: str) -> None:
    """The work goes on if nobody reads the messages any more, as in `2>&1 | head`."""
    try:
        print(message, file=sys.stderr, flush=True)
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stderr.fileno())


def print_table(table: Sequence[Sequence[str | Exact | float | None]]) -> None:
    texts = [
        ["" if v is None else str(v) if isinstance(v, str | float) else pretty(v) for v in row]
        for row in table
    ]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    for row in texts:
        print("  ".join(text.ljust(width) for text, width in zip(row, widths, strict=True)).rstrip())
    print()


def check_output(path: Path, extensions: Sequence[str], inputs: Sequence[str] = ()) -> None:
    """Called before the work, so that a bad name does not waste it."""
    if path.suffix.lower() not in extensions:
        raise InputError(f"{path}: the extension is not known. Use one of: {', '.join(extensions)}.")
    if not path.parent.is_dir():
        raise InputError(f"{path}: its folder does not exist. Create it first.")
    if any(path.resolve() == Path(name).resolve() for name in inputs):
        raise InputError(f"{path}: this is one of the input files. Choose another name.")


def write_file(path: Path, data: bytes) -> None:
    try:
        path.write_bytes(data)
    except OSError as error:
        raise InputError(
            f"{path}: the file cannot be written ({error.strerror}). Choose another place."
        ) from None
    say(f"Wrote {path}")


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """Ctrl-C acts as the dashboard's Stop: the best so far is kept."""
    stop = threading.Event()
    previous = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, previous)
