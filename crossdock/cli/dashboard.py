"""`dashboard`."""

import argparse
import os
import sys
import threading
import webbrowser
from pathlib import Path
from typing import Any

from crossdock.core.errors import InputError
from crossdock.core.validation import whole_problems
from crossdock.io.samples import app_folder
from crossdock.io.store import FOLDER_VARIABLE
from crossdock.solvers.search.warm_up import warm_up


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("dashboard", help="open the dashboard in a browser")
    parser.add_argument("--port", type=int, help="default: the first free one from 8501")
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
    parser.add_argument("--data", type=Path, metavar="FOLDER", help="where saved scenarios are kept")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.set_defaults(command=_serve)


def _serve(parsed: argparse.Namespace) -> int:
    from streamlit import config
    from streamlit.web import cli

    if parsed.port is not None and (problems := list(whole_problems("--port", parsed.port, 1, 65535))):
        raise InputError(problems)
    if parsed.data:
        os.environ[FOLDER_VARIABLE] = str(parsed.data.resolve())
    # A page gives up the interpreter at each thing it draws, and waits this long for a solve to hand it back.
    sys.setswitchinterval(0.001)
    threading.Thread(target=warm_up, daemon=True).start()
    has_screen = sys.platform != "linux" or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    if has_screen and not parsed.no_browser:
        opener = threading.Timer(
            2, lambda: webbrowser.open(f"http://{parsed.host}:{config.get_option('server.port')}")
        )
        opener.daemon = True
        opener.start()
    flags = [f"--server.address={parsed.host}", *([f"--server.port={parsed.port}"] if parsed.port else [])]
    cli.main(["run", str(app_folder() / "streamlit_app.py"), *flags], standalone_mode=False)
    return 0
