"""`backup`."""

import argparse
import shutil
from pathlib import Path
from typing import Any

from crossdock.cli.console import say
from crossdock.core.values.errors import InputError
from crossdock.io.store import Store


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("backup", help="copy the data folder, even while the dashboard runs")
    parser.add_argument("target", type=Path, metavar="FOLDER", help="a new folder for the copy")
    parser.add_argument("--data", type=Path, metavar="FOLDER", help="the dashboard's, if it was given one")
    parser.set_defaults(command=_back_up)


def _back_up(parsed: argparse.Namespace) -> int:
    store, target = Store(parsed.data), parsed.target
    if not store.path.is_file():
        raise InputError(f"{store.path}: there is no store to copy. Name the dashboard's folder with --data.")
    if (target / store.path.name).exists():
        raise InputError(f"{target}: this folder already holds a store. Name a new one.")
    try:
        target.mkdir(parents=True, exist_ok=True, mode=0o700)
        # These are replaced whole or only added to, so a plain copy is safe.
        for path in (path for pattern in ("*.json", "*.jsonl") for path in store.path.parent.glob(pattern)):
            shutil.copyfile(path, target / path.name)
    except OSError as error:
        raise InputError(
            f"{target}: the copy cannot be written ({error.strerror}). Choose another place."
        ) from None
    store.database.copy_to(target / store.path.name)
    say(f"Copied {store.path.parent} to {target}")
    return 0
