"""The two things that the Gantt chart's lanes are drawn with. Plotly would check a trace object twice, and plain data once."""

from typing import Any


def span_bars(spans: list[tuple[int, int]], lanes: list[float], **look: Any) -> dict[str, Any]:
    """A bar for each span of first and last slot."""
    return {
        "type": "bar",
        "orientation": "h",
        "base": [first - 1 for first, _ in spans],
        "x": [last - first + 1 for first, last in spans],
        "y": lanes,
        **look,
    }


def free_texts(placed: list[tuple[float, int, str]], size: int, colour: str) -> dict[str, Any]:
    """Plotly draws these without first measuring each piece, as it does a bar's own text."""
    return {
        "type": "scatter",
        "x": [x for x, _, _ in placed],
        "y": [y for _, y, _ in placed],
        "text": [text for _, _, text in placed],
        "mode": "text",
        "textfont": {"size": size, "color": colour},
        "showlegend": False,
        "hoverinfo": "skip",
    }
