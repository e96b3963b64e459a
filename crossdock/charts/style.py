"""Colours and axes shared by all charts. The colours follow Okabe and Ito's colour-blind safe set."""

import html
import math
from typing import Any

import plotly.graph_objects as go

from crossdock.core.day import Day
from crossdock.core.values.clock import heading_time

Figure = Any
# The part of the day on show, as the slots that have ended at its left and right edges.
Window = tuple[int, int]
INBOUND, OUTBOUND = "#0072B2", "#E69F00"
SIDE_COLOUR = {"inbound": INBOUND, "outbound": OUTBOUND}
SIDE_TEXT = {"inbound": "#FFFFFF", "outbound": "#1A1A1A"}
PAUSED_COLOUR, PAUSED_TEXT = {"inbound": "#BFDCEC", "outbound": "#F9E7BF"}, "#57606A"
LATE, STOCK, GREY = "#D55E00", "#009E73", "#8A94A0"
SHORT, DEPARTURE = "#C1121F", "#9B59B6"
SERIES = ("#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#0072B2", "#E69F00", "#8A94A0", "#B8A900")
GRID = "rgba(138,148,160,0.22)"
LEFT_MARGIN, DOOR_LETTERS = 90, 12
_CAPITAL_PIXELS, _CLOCK_PIXELS = 9, 64
_ROUND_MINUTES = (5, 10, 15, 30, 60, 120, 180, 240, 360, 720, 1440)
# For an axis whose labels are known to fit. To make room for them, Plotly would draw the whole chart twice.
UNMEASURED = {"automargin": False, "tickangle": 0, "ticklabeloverflow": "allow"}


def inert(text: str) -> str:
    """Users' text, shown as typed: Plotly would render some HTML, and LaTeX between dollar signs."""
    return html.escape(text, quote=False).replace("$", "&#36;")


def shortened(text: str, letters: int) -> str:
    """The end of a numbered name, such as TRK-0042, tells it apart better than its start. Not so for Leeds 10:00."""
    if len(text) <= letters:
        return text
    kept = max(1, letters - 1)
    is_numbered = text[-1].isdigit() and text[-3:-2] != ":"
    return "…" + text[-kept:] if is_numbered else text[:kept] + "…"


def figure(height: int, **layout: Any) -> Figure:
    margin = {"l": LEFT_MARGIN, "r": 24, "t": 34, "b": 34}
    legend = {"orientation": "h", "x": 0, "xanchor": "left", "y": 1, "yanchor": "top", "yref": "container"}
    return go.Figure(
        layout={"height": height, "margin": margin, "legend": legend, "template": "none", **layout}
    )


def door_margin(day: Day) -> int:
    """Room for the doors' names. Charts that share the Gantt chart's time axis leave the same."""
    return max(LEFT_MARGIN, _CAPITAL_PIXELS * min(DOOR_LETTERS, max(len(door.id) for door in day.doors)) + 10)


def tick_step(slots: int, most: int = 14) -> int:
    return next(
        (step for step in (1, 2, 4, 6, 8, 12, 24, 36, 48) if slots / step <= most), math.ceil(slots / most)
    )


def time_axis(day: Day, window: Window, width: int) -> dict[str, Any]:
    """Slot t runs from t - 1 to t, so clock times label the lines between slots."""
    since, until = window
    most = max(2, (width - door_margin(day)) // _CLOCK_PIXELS)
    round_steps = (
        minutes // day.slot_minutes for minutes in _ROUND_MINUTES if minutes % day.slot_minutes == 0
    )
    step = next(
        (step for step in round_steps if (until - since) / step <= most), tick_step(until - since, most)
    )
    marks = range(since + -since % step, until + 1, step)
    return {
        **UNMEASURED,
        "range": [since, until],
        "tickvals": list(marks),
        "ticktext": [heading_time(day.clock.ends(mark)) for mark in marks],
        "showgrid": True,
        "gridcolor": GRID,
        "zeroline": False,
    }
