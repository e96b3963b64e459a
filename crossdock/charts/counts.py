"""Plain bar charts."""

import math
from collections.abc import Mapping, Sequence

from crossdock.charts import style
from crossdock.charts.style import Figure, inert, shortened

_AXIS_LETTERS = 48


def share_chart(shares: Mapping[str, float], title: str) -> Figure:
    """The share of simulated days with each outcome."""
    labels = max(2, _AXIS_LETTERS // (max(map(len, shares)) + 2))
    chart = style.figure(
        250,
        xaxis=style.UNMEASURED
        | {"type": "category", "title": {"text": title}, "dtick": math.ceil(len(shares) / labels)},
        yaxis=style.UNMEASURED | {"tickformat": ".0%", "gridcolor": style.GRID},
    )
    chart.add_bar(
        x=list(shares),
        y=list(shares.values()),
        marker_color=style.INBOUND,
        hovertemplate="%{x}: %{y:.0%} of days<extra></extra>",
    )
    return chart.update_layout(margin={"l": 44, "t": 10, "b": 60})


def ranking_chart(amounts: Mapping[str, float], title: str) -> Figure:
    ranks = list(range(len(amounts)))
    names = {
        "tickvals": ranks,
        "ticktext": [inert(shortened(name, 22)) for name in amounts],
        "autorange": "reversed",
        "automargin": True,
    }
    chart = style.figure(250, xaxis={"title": {"text": title}, "gridcolor": style.GRID}, yaxis=names)
    chart.add_bar(
        x=list(amounts.values()), y=ranks, orientation="h", marker_color=style.OUTBOUND, hoverinfo="x"
    )
    return chart.update_layout(margin={"t": 10, "b": 60})


def seconds_chart(labels: Sequence[str], seconds: Mapping[str, Sequence[float | None]]) -> Figure:
    """Mean solving time of each model, on a log scale."""
    axis = {
        "type": "log",
        "title": {"text": "Seconds a day"},
        "dtick": 1,
        "gridcolor": style.GRID,
        "exponentformat": "none",
    }
    chart = style.figure(
        360,
        xaxis={
            "type": "category",
            "title": {"text": "Inbound, outbound, products, doors"},
            "automargin": True,
        },
        yaxis=axis,
    )
    for k, (name, values) in enumerate(seconds.items()):
        marker = {"color": style.SERIES[(k + 4) % len(style.SERIES)], "size": 11, "symbol": k}
        chart.add_scatter(x=list(labels), y=list(values), name=name, mode="markers", marker=marker)
    return chart
