"""The two things that the Gantt chart's lanes are drawn with."""

from typing import Any

import plotly.graph_objects as go


def span_bars(spans: list[tuple[int, int]], lanes: list[float], **look: Any) -> Any:
    """A bar for each span of first and last slot."""
    lengths = [last - first + 1 for first, last in spans]
    return go.Bar(orientation="h", base=[first - 1 for first, _ in spans], x=lengths, y=lanes, **look)


def free_texts(placed: list[tuple[float, int, str]], size: int, colour: str) -> Any:
    """Plotly draws these without first measuring each piece, as it does a bar's own text."""
    return go.Scatter(
        x=[x for x, _, _ in placed],
        y=[y for _, y, _ in placed],
        text=[text for _, _, text in placed],
        mode="text",
        textfont={"size": size, "color": colour},
        showlegend=False,
        hoverinfo="skip",
    )
