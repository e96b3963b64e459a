"""`dashboard`."""

import argparse
import gc
import ipaddress
import json
import os
import re
import sys
import threading
import webbrowser
from pathlib import Path
from typing import Any

from crossdock.core.fields.validation import whole_problems
from crossdock.core.values.errors import InputError, quoted
from crossdock.io.samples import app_folder
from crossdock.io.store import FOLDER_VARIABLE
from crossdock.solvers.auto.warm_up import prepare

_LOCAL_NAMES = ("localhost", "127.0.0.1", "[::1]")


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("dashboard", help="open the dashboard in a browser")
    parser.add_argument("--port", type=int, help="default: the first free one from 8501")
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
    parser.add_argument("--data", type=Path, metavar="FOLDER", help="where saved scenarios are kept")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--allow-host",
        action="append",
        default=[],
        metavar="NAME",
        help="a host name to answer to besides the local ones, such as a proxy's; may be repeated",
    )
    parser.add_argument(
        "--user-header", metavar="HEADER", help="trust this header, which a proxy sets, to name the user"
    )
    parser.set_defaults(command=_serve)


def _serve(parsed: argparse.Namespace) -> int:
    from starlette.middleware import Middleware
    from starlette.middleware.trustedhost import TrustedHostMiddleware
    from streamlit import App, config

    from crossdock.ui.state.cookie import RENEWAL_ROUTE
    from crossdock.ui.state.visitor import LOGIN_KEY

    hosts = _host_names(parsed.host, parsed.allow_host)
    if parsed.user_header is not None and not re.fullmatch("[A-Za-z0-9_-]+", parsed.user_header):
        raise InputError(
            f"--user-header is {quoted(parsed.user_header)}. Give a header's name, such as X-Remote-User."
        )
    if parsed.port is not None and (problems := list(whole_problems("--port", parsed.port, 1, 65535))):
        raise InputError(problems)
    if parsed.data:
        os.environ[FOLDER_VARIABLE] = str(parsed.data.resolve())
    # A page gives up the interpreter at each thing it draws, and waits this long for a solve to hand it back.
    sys.setswitchinterval(0.001)
    threading.Thread(target=_get_ready, daemon=True).start()
    has_screen = sys.platform != "linux" or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    if has_screen and not parsed.no_browser:
        opener = threading.Timer(
            2, lambda: webbrowser.open(browser_address(parsed.host, config.get_option("server.port")))
        )
        opener.daemon = True
        opener.start()
    options = {
        "server.address": parsed.host,
        "server.port": parsed.port,
        "server.trustedUserHeaders": parsed.user_header and json.dumps({parsed.user_header: LOGIN_KEY}),
    }
    # Streamlit looks for its settings beside the script that it takes to have started it.
    sys.argv = [script := str(app_folder() / "streamlit_app.py")]
    guard = Middleware(TrustedHostMiddleware, allowed_hosts=hosts, www_redirect=False)
    App(script, routes=[RENEWAL_ROUTE], middleware=[guard]).run(
        config={name: value for name, value in options.items() if value}
    )
    return 0


def browser_address(host: str, port: int) -> str:
    """0.0.0.0 means every address to a server, and none to a browser on Windows."""
    name = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{name}]:{port}" if ":" in name else f"http://{name}:{port}"


def _get_ready() -> None:
    prepare()
    # The libraries and kernels stay for good, and a page makes little garbage. Searching for it would stall clicks.
    gc.collect()
    gc.freeze()
    gc.set_threshold(50_000)


def _host_names(address: str, allowed: list[str]) -> list[str]:
    """A web page can point a name of its own at this computer, and must then get no answer."""
    if bad := [name for name in allowed if not re.fullmatch(r"\*|(\*\.)?[\w.-]+|\[[0-9a-fA-F:]+\]", name)]:
        raise InputError(
            f"--allow-host is {quoted(name)}. Give a host name with no port or https://, such as dock.example.com."
            for name in bad
        )
    try:
        is_local = ipaddress.ip_address(address).is_loopback
    except ValueError:
        is_local = address == "localhost"
    return [*_LOCAL_NAMES, address, *allowed] if is_local or allowed else ["*"]
