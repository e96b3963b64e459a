"""Stock on the floor, and the goods that came in and went out, on the Gantt chart's time axis."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import plotly.graph_objects as go

from crossdock.analysis.stock import Trace, total_trace, traces
from crossdock.charts import style
from crossdock.charts.style import Figure, inert, shortened
from crossdock.core.day import Day
from crossdock.core.exact import pretty
from crossdock.core.plan import Plan


def stock_chart(day: Day, plan: Plan, products: Sequence[str], *, total: bool = True) -> Figure:
    """A line for each of `products`, and for the `total`. The bars add up whatever is shown."""
    last_slot = max(1, plan.last_slot)
    chart = style.figure(
        380,
        barmode="relative",
        hovermode="closest",
        xaxis={**style.time_axis(day, last_slot), "anchor": "y2"},
        yaxis={
            **style.UNMEASURED,
            "domain": [0.42, 1],
            "title": {"text": "On the floor"},
            "rangemode": "tozero",
            "gridcolor": style.GRID,
        },
        yaxis2={
            **style.UNMEASURED,
            "domain": [0, 0.36],
            "title": {"text": "In and out"},
            "gridcolor": style.GRID,
        },
    )
    chart.update_layout(margin_t=56)
    lines, everything = traces(day, plan, products), total_trace(day, plan)
    if total:
        fill = {"fill": "tozeroy", "fillcolor": "rgba(138,148,160,0.15)"}
        chart.add_trace(_line(day, "Total", everything, last_slot, style.GREY, "solid", **fill))
        if day.floor_capacity is not None:
            limit = {
                "x": [0, last_slot],
                "y": [float(day.floor_capacity)] * 2,
                "line": {"color": style.LATE, "dash": "dash", "width": 1},
            }
            chart.add_trace(go.Scatter(**limit, name="Floor capacity", mode="lines", hoverinfo="name+y"))
    for (product, trace), colour, dash in zip(
        lines.items(), cycle(style.SERIES), cycle(("solid", "dash", "dot"))
    ):
        chart.add_trace(_line(day, product, trace, last_slot, colour, dash))
    shown = [everything] if total else list(lines.values())
    for name, part, sign, colour in (
        ("Came in", "came_in", 1, style.INBOUND),
        ("Went out", "went_out", -1, style.OUTBOUND),
    ):
        by_slot: dict[int, Any] = {}
        for trace in shown:
            for slot, amount in zip(trace.slots[1:], getattr(trace, part)[1:], strict=True):
                by_slot[slot] = by_slot.get(slot, 0) + amount
        chart.add_bar(
            x=[slot - 0.5 for slot in by_slot],
            y=[sign * float(amount) for amount in by_slot.values()],
            yaxis="y2",
            name=name,
            width=0.7,
            marker_color=colour,
            hoverinfo="text",
            hovertext=[
                f"{name}: {pretty(amount)}, {day.clock.span(slot, slot)}" for slot, amount in by_slot.items()
            ],
        )
    return chart


def _line(day: Day, name: str, trace: Trace, last_slot: int, colour: str, dash: str, **look: Any) -> Any:
    """The level after a slot is drawn from the middle of that slot, where its bars stand."""
    hover = [
        f"{inert(name)}: {pretty(level)} at {day.clock.ends(slot)}"
        for slot, level in zip(trace.slots, trace.on_floor, strict=True)
    ]
    return go.Scatter(
        x=[*(max(0, slot - 0.5) for slot in trace.slots), last_slot],
        y=[float(level) for level in (*trace.on_floor, trace.on_floor[-1])],
        name=inert(shortened(name, 24)),
        mode="lines",
        line={"shape": "hv", "color": colour, "dash": dash, "width": 2},
        hovertext=[*hover, hover[-1]],
        hoverinfo="text",
        **look,
    )


def busiest_products(day: Day, most: int = 4) -> list[str]:
    return sorted(day.products, key=lambda product: -day.supply.get(product, 0))[:most]
