"""When no work is done at a door: the terminal's breaks, and each door's closures."""

from collections import defaultdict
from typing import Any

from crossdock.charts import style
from crossdock.charts.gantt.lane_marks import span_bars
from crossdock.charts.style import inert
from crossdock.core.day import Day
from crossdock.core.values.clock import runs


def break_bands(day: Day) -> list[dict[str, Any]]:
    """One across all the doors for each break."""
    spans, doors = runs(day.breaks), len(day.doors)
    bands = span_bars(
        spans,
        [(doors + 1) / 2] * len(spans),
        name="Break",
        legendrank=1001,
        width=doors,
        marker={"color": "rgba(138,148,160,0.28)"},
        hovertext=[f"Break {day.clock.span(*span)}" for span in spans],
        hoverinfo="text",
    )
    return [bands] if spans else []


def closure_blocks(day: Day, lane: dict[str, int]) -> list[dict[str, Any]]:
    """Neighbours that close together share a block, as each hatched bar is slow to draw."""
    names = {k: inert(door) for door, k in lane.items()}
    lanes_closed: dict[tuple[int, int], set[int]] = defaultdict(set)
    for door in day.doors:
        for span in runs(door.closed):
            lanes_closed[span].add(lane[door.id])
    blocks = [(span, *block) for span, lanes in lanes_closed.items() for block in runs(lanes)]
    hatch = {"color": "rgba(138,148,160,0.15)", "pattern": {"shape": "/", "fgcolor": style.GREY, "size": 6}}
    closed = span_bars(
        [span for span, _, _ in blocks],
        [(top + bottom) / 2 for _, top, bottom in blocks],
        name="Closed",
        width=[bottom - top + 0.84 for _, top, bottom in blocks],
        marker=hatch,
        hovertext=[
            f"Closed {day.clock.span(*span)}: {names[top]}" + f" to {names[bottom]}" * (bottom > top)
            for span, top, bottom in blocks
        ],
        hoverinfo="text",
    )
    return [closed] if blocks else []
