"""Who is at the browser, and what time it is there."""

import hashlib
import secrets
from collections.abc import Callable
from datetime import UTC, datetime, timedelta, tzinfo
from zoneinfo import ZoneInfo

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from crossdock.core.day import Day
from crossdock.core.facts import TruckLog, latest_minute
from crossdock.io.store import Visitor
from crossdock.ui.state.cookie import COOKIE, is_secret, script_to_set
from crossdock.ui.state.wall_clock import minute_on, runs_at

# Where Streamlit puts the value of a header that the operator has chosen to trust.
LOGIN_KEY = "crossdock_login"


def current_visitor() -> Visitor:
    """The store has only a digest of the browser's secret, so a backup gives nobody another's work."""
    if login := str(st.user.get(LOGIN_KEY) or "").strip():
        # A header is read as Latin-1, and proxies send UTF-8.
        return Visitor(f"user:{login}", login.encode("latin-1", "replace").decode("utf-8", "replace"))
    return Visitor(f"browser:{hashlib.sha256(_secret().encode()).hexdigest()}")


def _secret() -> str:
    if "browser_secret" not in st.session_state:
        sent = str(st.context.cookies.get(COOKIE))
        st.session_state.browser_secret = sent if is_secret(sent) else secrets.token_hex(16)
    return str(st.session_state.browser_secret)


def cookie_script() -> str:
    return script_to_set(_secret())


def open_test() -> Callable[[], bool]:
    """Tells, later and from any thread, whether this tab is still open."""
    context = get_script_run_ctx()
    session = context.session_id if context else ""
    return lambda: runtime.exists() and runtime.get_instance().is_active_session(session)


def browser_zone() -> tzinfo | None:
    try:
        return ZoneInfo(st.context.timezone or "")
    except (KeyError, ValueError, OSError):
        return None


def local_now() -> datetime:
    return datetime.now(browser_zone())


def minute_now(day: Day, seconds_ago: float = 0) -> int:
    """The minute of the day, by its own time zone or else the browser's."""
    # In UTC, a moment ago is never in the other turn of an hour that comes twice.
    now = local_now().astimezone(UTC) if day.time_zone else local_now()
    return minute_on(day, now - timedelta(seconds=seconds_ago))


def planning_minute(day: Day, log: TruckLog) -> int:
    """The time that a planner works from. On a day that is not running, it is where its log or its last replan ends."""
    clock = minute_now(day) if is_today(day) else day.clock.minute_at(day.now)
    return max(clock, latest_minute(log) or 0)


def is_today(day: Day) -> bool:
    """If not, `minute_now` is only the time of day."""
    return runs_at(day, local_now())


def when(seconds: float) -> str:
    return f"{datetime.fromtimestamp(seconds, browser_zone()):%Y-%m-%d %H:%M}"
