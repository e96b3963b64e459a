"""Keeps a planner's page in step with the log of its published day, and says whether the plan still holds."""

from contextlib import suppress
from importlib.resources import files

import streamlit as st

from crossdock.analysis.log.gaps import gaps_in
from crossdock.analysis.risk.outlook import outlook
from crossdock.core.values.errors import InputError
from crossdock.core.values.words import counted
from crossdock.io.store import Published
from crossdock.ui.state.view import SoFar
from crossdock.ui.state.visitor import is_today, planning_minute
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import notice, remembered, showing_problems

_POLL_SECONDS = 2
_MOST_RISKS = 2
_nudge = st.components.v2.component(
    "floor_news", js=files("crossdock.ui.widgets").joinpath("floor_news.js").read_text(encoding="utf-8")
)


def floor_news(workspace: Workspace, minute: int | None = None) -> SoFar | None:
    """Once a page. Returns the log and the minute for its chart, if the day is published and has facts.

    The page reruns when the log or the revision changes, and each minute once there are facts. A `minute` stops the clock.
    """
    published, so_far = workspace.published, None
    with st.container():
        if published is None:
            return None
        with showing_problems("The log cannot be read."):
            days = workspace.store.published
            version = days.version(published.id)
            log = remembered("floor_log", (published, version), lambda: days.log(published.id))
            so_far = (
                SoFar(log, planning_minute(workspace.day, log) if minute is None else minute) if log else None
            )
            _watch(workspace, published, version, so_far if minute is None else None)
            if so_far:
                _notice(workspace, published, so_far)
    return so_far


@st.fragment(run_every=_POLL_SECONDS)
def _watch(workspace: Workspace, published: Published, version: int, so_far: SoFar | None) -> None:
    news = None
    with suppress(InputError):
        latest = workspace.store.published.version(published.id)
        now = so_far and planning_minute(workspace.day, so_far.log)
        if latest != version or (so_far and so_far.now != now):
            news = f"{latest} {now}"
    if _nudge(key="floor_news", data={"news": news}, on_ready_change=lambda: None).get("ready") and news:
        st.rerun()


def _notice(workspace: Workspace, published: Published, so_far: SoFar) -> None:
    planned = workspace.store.published.work(published.id, published.revision).planned
    if planned is None:
        return
    if gaps := list(gaps_in(*planned, *so_far)):
        notice("warning", "Check the log.", *gaps)
    ahead = remembered("outlook", (published, so_far), lambda: outlook(*planned, *so_far))
    subject = "The plan" if workspace.is_published else "The published plan"
    moment = planned[0].clock.time_of_day(so_far.now)
    if not is_today(planned[0]):
        moment += f" on {published.date}"
    if ahead.holds and not workspace.is_published:
        notice(
            "warning",
            f"The gate still has revision {published.revision}.",
            "Publish to give it the plan on this page.",
        )
        return
    if ahead.holds:
        done = sum(facts.finished is not None for facts in so_far.log.values())
        notice(
            "good",
            f"The plan holds at {moment}.",
            f"{done:,} of {counted(len(planned[0].by_key), 'truck')} done.",
        )
        return
    lines = [" ".join(ahead.reasons)]
    if risks := [risk.text for risk in ahead.at_risk]:
        more = [f"And {len(risks) - _MOST_RISKS:,} more."] if risks[_MOST_RISKS:] else []
        lines.append(" ".join(["At risk:", *risks[:_MOST_RISKS], *more]))
    notice(
        "error" if risks else "warning", f"{subject} no longer holds at {moment}.", *lines, stress="At risk:"
    )
