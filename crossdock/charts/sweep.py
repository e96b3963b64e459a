"""A door sweep, as a heat map or, if only one side varies, a curve."""

from collections.abc import Mapping

import numpy as np

from crossdock.analysis.figures.verdict import score_text, verdict
from crossdock.charts import style
from crossdock.charts.style import Figure, inert
from crossdock.whatif.gain import work_done_text
from crossdock.whatif.sweep import Doors, Point


def sweep_chart(
    points: Mapping[Doors, Point], today: Doors | None = None, framed: Doors | None = None
) -> Figure:
    """A star marks a value that is not proved best."""
    inbound, outbound = (list(range(min(counts), max(counts) + 1)) for counts in zip(*points, strict=True))
    values = {doors: None if p.shown_score is None else float(p.shown_score) for doors, p in points.items()}
    labels = {
        doors: ("impossible" if p.result.status == "infeasible" else "none found")
        if values[doors] is None
        else inert(score_text(p.day, p.shown_score, brief=True)) + "*" * (p.result.status != "optimal")
        for doors, p in points.items()
    }
    if len({p.rank[0] for p in points.values() if p.rank}) > 1:
        # A lower score is worth nothing if more freight stays behind.
        labels |= {
            doors: f"{work_done_text(p.day, p.result.plan)}<br>{labels[doors]}"
            for doors, p in points.items()
            if p.result.plan
        }
    if today in labels and today:
        labels[today] += " (today)" if "<br>" in labels[today] else "<br>(today)"
    hover = {
        (i, o): f"{i} inbound, {o} outbound: {labels[i, o]}<br>{verdict(p.result)}"
        for (i, o), p in points.items()
    }
    axis = {"dtick": 1, "showgrid": False, "zeroline": False, "fixedrange": True}
    if min(len(inbound), len(outbound)) == 1:
        side, order = int(len(inbound) == 1), sorted(points)
        chart = style.figure(
            360,
            xaxis=axis | {"title": {"text": ("Inbound doors", "Outbound doors")[side]}},
            yaxis={"showticklabels": False, "showgrid": False, "zeroline": False},
        )
        symbols = ["circle" if points[doors].result.status == "optimal" else "circle-open" for doors in order]
        chart.add_scatter(
            x=[doors[side] for doors in order],
            y=[values[doors] for doors in order],
            mode="lines+markers+text",
            text=[labels[doors] for doors in order],
            textposition="top center",
            cliponaxis=False,
            marker={"size": 11, "symbol": symbols, "color": style.INBOUND},
            hovertext=[hover[doors] for doors in order],
            hoverinfo="text",
        )
        return chart.update_layout(margin_b=50)
    chart = style.figure(
        max(300, 40 * len(outbound) + 80),
        xaxis=axis | {"title": {"text": "Inbound doors"}},
        yaxis=axis | {"title": {"text": "Outbound doors"}},
    )
    # Colour by rank, or the one-door corner would wash out every other difference.
    levels = sorted({p.rank for p in points.values() if p.rank})
    shades = {
        doors: levels.index(p.rank) / max(1, len(levels) - 1) if p.rank else -1 for doors, p in points.items()
    }
    grid = [[(i, o) for i in inbound] for o in outbound]
    chart.add_heatmap(
        x=inbound,
        y=outbound,
        xgap=2,
        ygap=2,
        showscale=False,
        colorscale=[[0, "#D9DDE2"], [0.5, "#E3F0F8"], [1, "#4FA3D6"]],
        zmin=-1,
        zmax=1,
        z=[[shades.get(doors, np.nan) for doors in row] for row in grid],
        text=[[labels.get(doors, "") for doors in row] for row in grid],
        texttemplate="%{text}",
        textfont={"size": 12, "color": "#10202E"},
        hovertext=[[hover.get(doors, "") for doors in row] for row in grid],
        hoverinfo="text",
    )
    if framed:
        chart.add_shape(
            type="rect",
            x0=framed[0] - 0.5,
            x1=framed[0] + 0.5,
            y0=framed[1] - 0.5,
            y1=framed[1] + 0.5,
            line={"color": style.OUTBOUND, "width": 4},
        )
    return chart.update_layout(margin={"b": 50, "t": 10})
