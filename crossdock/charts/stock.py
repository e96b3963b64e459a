"""What has come in and what has gone out, with the stock between them, on the Gantt chart's time axis."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from crossdock.analysis.figures.destinations import freight_left, goods_noun
from crossdock.analysis.figures.stock import Trace, total_trace, traces
from crossdock.charts import style
from crossdock.charts.style import Figure, Window, inert, shortened
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.values.exact import Exact, pretty

_ROW_PIXELS, _TITLE_PIXELS = 104, 26
# How far before a slot's end its goods are drawn as coming and going. Apart, goods that pass straight through show.
_COMES, _GOES = 0.7, 0.3


def stock_chart(
    day: Day,
    plan: Plan,
    products: Sequence[str],
    *,
    total: bool = True,
    window: Window | None = None,
    width: int = 1000,
) -> Figure:
    """A row for each of `products`. The `total` adds one for all of them, and one for a floor that has a capacity."""
    window = window or (0, max(1, plan.last_slot))
    end, everything = max(window[1], plan.last_slot), total_trace(day, plan)
    letters, left = 40 if width > 600 else 14, freight_left(day, plan)
    rows = [
        (
            _title(shortened(name, letters), trace, left.get(name, 0), width),
            _in_and_out(day, name, trace, end),
        )
        for name, trace in traces(day, plan, products).items()
    ]
    if not rows or (total and len(day.products) > 1):
        name = f"All {goods_noun(day)}s"
        rows.append(
            (_title(name, everything, sum(left.values()), width), _in_and_out(day, name, everything, end))
        )
    if total and day.floor_capacity is not None:
        title = f"<b>On the floor</b>, which holds {pretty(day.floor_capacity)}"
        rows.append((title, _floor(day, everything, day.floor_capacity, end)))
    layout: dict[str, Any] = {"annotations": []}
    data = []
    for k, (title, lines) in enumerate(rows):
        number, top = str(k + 1) if k else "", 1 - (k + _TITLE_PIXELS / _ROW_PIXELS) / len(rows)
        layout[f"yaxis{number}"] = style.UNMEASURED | {
            "domain": [max(0, 1 - (k + 1) / len(rows)), top],
            "rangemode": "tozero",
            "nticks": 3,
            "gridcolor": style.GRID,
            "zerolinecolor": style.GRID,
            "fixedrange": True,
        }
        place = {"xref": "paper", "yref": "paper", "x": 0, "y": top, "xanchor": "left", "yanchor": "bottom"}
        layout["annotations"].append(place | {"text": title, "showarrow": False})
        data += [
            line | {"yaxis": f"y{number}", "showlegend": k == 0 and "legendgroup" in line} for line in lines
        ]
    top_margin = 54 if width > 600 else 74
    chart = style.figure(
        _ROW_PIXELS * len(rows) + top_margin + 10,
        margin={"l": style.door_margin(day), "r": 24, "t": top_margin, "b": 10},
        xaxis=style.time_axis(day, window, width)
        | {"side": "top", "anchor": "free", "position": 1, "fixedrange": True},
        legend_traceorder="normal",
        **layout,
    )
    return chart.add_traces(data)


def _title(name: str, trace: Trace, left_behind: Exact, width: int) -> str:
    came, went = pretty(trace.on_floor[0] + sum(trace.came_in)), pretty(sum(trace.went_out))
    peak = max(trace.on_floor)
    stock = f", at most {pretty(peak)} in stock" if peak else ", straight across the floor"
    left = f", {pretty(left_behind)} left behind" * bool(left_behind)
    return f"<b>{inert(name)}</b>: {came} in, {went} out{left}{stock * (width > 600)}"


def _in_and_out(day: Day, name: str, trace: Trace, end: int) -> list[dict[str, Any]]:
    came = [trace.on_floor[0] + amount for amount in accumulate(trace.came_in)]
    went = list(accumulate(trace.went_out))
    hover = [
        f"{inert(name)} by {day.clock.ends(slot)}: {pretty(a)} in, {pretty(b)} out, {pretty(level)} in stock"
        for slot, a, b, level in zip(trace.slots, came, went, trace.on_floor, strict=True)
    ]
    out = _steps("Gone out", trace.slots, went, _GOES, end, style.OUTBOUND, hover)
    into = _steps("Come in", trace.slots, came, _COMES, end, style.INBOUND, hover)
    # What leaves in a slot is not stock at its end, so the green is as tall as the title says.
    passing = into | {"y": out["y"]}
    return [
        out,
        _band("Leaving in that slot", passing, "rgba(138,148,160,0.25)"),
        _band("In stock", into, "rgba(0,158,115,0.35)"),
        into,
    ]


def _band(name: str, top: dict[str, Any], colour: str) -> dict[str, Any]:
    """Fills from the line before it up to `top`."""
    unseen = {"line": {"shape": "hv", "width": 0}, "hovertext": None, "hoverinfo": "skip"}
    return top | unseen | {"name": name, "legendgroup": name, "fill": "tonexty", "fillcolor": colour}


def _floor(day: Day, trace: Trace, capacity: Exact, end: int) -> list[dict[str, Any]]:
    hover = [
        f"{pretty(level)} at {day.clock.ends(slot)}"
        for slot, level in zip(trace.slots, trace.on_floor, strict=True)
    ]
    level = _steps("On the floor", trace.slots, trace.on_floor, 0.5, end, style.STOCK, hover)
    limit = _steps("Floor capacity", [0], [capacity], 0, end, style.LATE, ["Floor capacity"])
    return [level | {"fill": "tozeroy", "fillcolor": "rgba(0,158,115,0.25)"}, limit | {"line_dash": "dash"}]


def _steps(
    name: str,
    slots: list[int],
    levels: Sequence[Exact],
    before_end: float,
    end: int,
    colour: str,
    hover: list[str],
) -> dict[str, Any]:
    return {
        "type": "scatter",
        "name": name,
        "legendgroup": name,
        "mode": "lines",
        "x": [*(max(0, slot - before_end) for slot in slots), end],
        "y": [float(level) for level in (*levels, levels[-1])],
        "line": {"shape": "hv", "color": colour, "width": 2},
        "hovertext": [*hover, hover[-1]],
        "hoverinfo": "text",
    }
