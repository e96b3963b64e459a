"""The part of the day that the Gantt chart and the stock show."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from crossdock.charts.gantt.chart import doors_in_lanes
from crossdock.charts.style import Window
from crossdock.core.plan import Visit
from crossdock.ui.state.view import PlanView
from crossdock.ui.widgets.screen import page_pixels

# The two fragments that draw on the time axis.
WORKBENCH, DETAILS = "workbench", "details"
_PHONE_PIXELS = 500
# So few fit any screen.
_FEW_SLOTS = 6
_WHOLE_DAY = "Whole day"
_MINUTES = {"8 h": 480, "4 h": 240, "2 h": 120, "1 h": 60}


def _spans(view: PlanView) -> dict[str, int]:
    if view.last_shown <= _FEW_SLOTS:
        return {_WHOLE_DAY: view.last_shown}
    slots = {name: minutes // view.day.slot_minutes for name, minutes in _MINUTES.items()}
    return {_WHOLE_DAY: view.last_shown} | {
        name: span for name, span in slots.items() if 0 < span < 0.8 * view.last_shown
    }


def _zoomed(view: PlanView) -> tuple[str, int]:
    """The chosen span and its left edge. A phone opens on a few hours, as no name fits a whole day there."""
    unchosen = ("4 h", view.day.now - 1) if page_pixels() < _PHONE_PIXELS else (_WHOLE_DAY, 0)
    chosen: tuple[str, int] = st.session_state.get("zoomed", unchosen)
    return chosen


def window_of(view: PlanView) -> Window:
    name, since = _zoomed(view)
    span = _spans(view).get(name, view.last_shown)
    since = max(0, min(since, view.last_shown - span))
    return since, since + span


def with_stock_in_step(view: PlanView, callback: Callable[..., None]) -> Callable[..., None]:
    """For a callback of the workbench that may move the window, which the stock below it shares."""

    def both(*arguments: Any) -> None:
        before = window_of(view)
        callback(*arguments)
        if window_of(view) != before:
            st.rerun([WORKBENCH, DETAILS])

    return both


def bring_into_view(view: PlanView, visit: Visit) -> None:
    """Pans to its time, and has the drag layer scroll to its door."""
    lane = [door.id for door in doors_in_lanes(view.day)].index(visit.door)
    st.session_state.found = {"lane": lane, "search": st.session_state.get("found", {}).get("search", 0) + 1}
    since, until = window_of(view)
    if visit.last_slot <= since or visit.first_slot > until:
        st.session_state.zoomed = (_zoomed(view)[0], _around(visit, until - since))


def zoom_controls(view: PlanView, selected: Visit | None) -> None:
    """Zooming in keeps the selected truck in the middle."""
    state, spans, (since, until) = st.session_state, _spans(view), window_of(view)
    if len(spans) == 1:
        return
    name = _zoomed(view)[0]
    state.zoom = name if name in spans else _WHOLE_DAY

    def zoom() -> None:
        start = _around(selected, spans[state.zoom]) if selected else max(since, view.day.now - 1)
        state.zoomed = (state.zoom, start)
        if selected and state.zoom != _WHOLE_DAY:
            bring_into_view(view, selected)

    def pan(start: int) -> None:
        state.zoomed = (name, start)

    st.selectbox(
        "Zoom",
        spans,
        key="zoom",
        width=130,
        on_change=with_stock_in_step(view, zoom),
        label_visibility="collapsed",
    )
    if until - since < view.last_shown:
        step, go = max(1, (until - since) // 2), with_stock_in_step(view, pan)
        with st.container(horizontal=True, gap="xsmall", width="content"):
            st.button("Earlier", on_click=go, args=[since - step], disabled=since == 0)
            st.button("Later", on_click=go, args=[since + step], disabled=until == view.last_shown)


def _around(visit: Visit, span: int) -> int:
    return (visit.first_slot + visit.last_slot - span) // 2
