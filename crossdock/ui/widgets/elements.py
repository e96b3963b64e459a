"""Small pieces that every page uses. Users' text goes through these, never through Markdown."""

import html
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Literal, TypeVar

import pandas as pd
import streamlit as st

from crossdock.analysis.figures.destinations import goods_noun
from crossdock.analysis.figures.measures import Headline
from crossdock.analysis.figures.verdict import missing_text, short_text, verdict, warnings_in
from crossdock.charts.style import GREY, INBOUND, LATE, OUTBOUND, STOCK, Figure
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.result import Result
from crossdock.core.truck import TruckKey
from crossdock.core.values.errors import InputError
from crossdock.core.values.exact import Exact
from crossdock.core.values.table import Table
from crossdock.core.values.words import counted
from crossdock.io.writing import to_csv

Tone = Literal["good", "info", "warning", "error", "plain"]
# For a widget that keeps its value while it is not drawn.
KEPT: dict[str, Any] = {"persist_state": "session"}
_Made = TypeVar("_Made")
_COLOURS = {"good": STOCK, "info": INBOUND, "warning": OUTBOUND, "error": LATE, "plain": GREY}
# A remedy names the choice as a file states it too, for those who have no screen.
_WITHOUT_FILE_VALUE = "'Ship what we have' (ship_short)", "'Ship what we have'"
_FONT = {"family": '"Source Sans", sans-serif', "size": 11.25}
_OWN_THEME = {
    "font": _FONT,
    "paper_bgcolor": "rgba(0,0,0,0)",
    "plot_bgcolor": "rgba(0,0,0,0)",
    "margin_pad": 7,
    "hoverlabel": {"bgcolor": "#1A2330", "bordercolor": GREY, "font": _FONT | {"color": "white", "size": 13}},
    "modebar": {"bgcolor": "rgba(0,0,0,0)", "color": GREY, "activecolor": INBOUND},
}


def heading(text: str, aside: str = "") -> None:
    st.html(
        f'<span role="heading" aria-level="1" style="font-size:1.45rem;font-weight:700;margin-right:1rem">{html.escape(text)}</span>'
        f'<span style="opacity:.75;display:inline-block">{html.escape(aside)}</span>'
    )


def notice(tone: Tone, title: str, *lines: str, stress: str = "") -> None:
    """A bold lead; then one sentence beside it, or several as a list. The words in `stress` are bold too."""
    items = [html.escape(line.replace(*_WITHOUT_FILE_VALUE)) for line in lines]
    if stressed := html.escape(stress):
        items = [item.replace(stressed, f"<b>{stressed}</b>", 1) for item in items]
    body = (
        f'<ul style="margin:.2rem 0 0">{"".join(f"<li>{item}</li>" for item in items)}</ul>'
        if items[1:]
        else " ".join(items)
    )
    colour, role = _COLOURS[tone], "alert" if tone == "error" else "status"
    st.html(
        f'<div role="{role}" style="border-left:4px solid {colour};background:{colour}1f;border-radius:6px;'
        f'padding:.45rem .8rem;overflow-wrap:anywhere"><b>{html.escape(title)}</b> {body}</div>'
    )


def proof_mark(result: Result, details: Sequence[str], key: str) -> None:
    """The verdict as a small mark that opens on its `details`."""
    icon = ":material/verified:" if result.status == "optimal" else ":material/timelapse:"
    with st.container(key=key, width="content"), st.popover(verdict(result), icon=icon, type="tertiary"):
        notice("plain", "", *details)


def warning_notices(result: Result) -> None:
    if warnings := warnings_in(result):
        notice("warning", "Warning:", *warnings)


def held_notice(plan: Plan, most: int = 8) -> None:
    if plan.held:
        lines = (f"{held.truck} misses {missing_text(held)}." for held in plan.held[:most])
        rest = ["The rest are on Plan the day, under Trucks."] * (len(plan.held) > most)
        notice("error", f"{counted(len(plan.held), 'truck')} held for lack of goods.", *lines, *rest)


def short_notice(plan: Plan) -> None:
    if count := len(plan.short):
        notice(
            "warning", f"{counted(count, 'truck')} leave{'s' * (count == 1)} short:", f"{short_text(plan)}."
        )


@contextmanager
def showing_problems(title: str = "That did not work, and nothing was changed.") -> Iterator[None]:
    try:
        yield
    except InputError as error:
        notice("error", title, *error.problems)


def table(
    rows: Sequence[Sequence[str | Exact | float | None]], most_rows: int = 12, as_bars: str | None = None
) -> None:
    """The first row is the header. `as_bars` is the title of a column of percentages."""
    data = [
        [value if value is None or isinstance(value, str) else float(value) for value in row]
        for row in rows[1:]
    ]
    frame = pd.DataFrame(data, columns=[str(title) for title in rows[0]])
    height = 35 * (min(max(1, len(data)), most_rows) + 1) + 3
    bars = st.column_config.ProgressColumn(format="%d", min_value=0, max_value=100, color=STOCK)
    config = {as_bars: bars} if as_bars else None
    st.dataframe(frame, hide_index=True, height=height, row_height=35, placeholder="", column_config=config)


def table_with_download(rows: Table, name: str, most_rows: int = 12, as_bars: str | None = None) -> None:
    table(rows, most_rows, as_bars)
    csv_button(rows, name)


def csv_button(rows: Table, name: str) -> None:
    st.download_button("Download as CSV", lambda: to_csv(rows), name, "text/csv", on_click="ignore", key=name)


def chart(figure: Figure, key: str, *, tools: bool = True, **options: Any) -> Any:
    config = {
        "displaylogo": False,
        "showSendToCloud": False,
        "modeBarButtonsToRemove": ["select2d", "lasso2d"],
        "displayModeBar": tools and "hover",
    }
    return st.plotly_chart(figure, key=key, config=config, height=figure.layout.height, **options)


def large_chart(figure: Figure, key: str, *, tools: bool = True) -> None:
    """Drawn once. With a template, or with no `datarevision`, Streamlit has Plotly draw a chart twice.

    So this goes without Streamlit's theme, and screen.css colours its labels.
    """
    if not figure.layout.datarevision:
        figure.layout.template = None
        figure.update_layout(_OWN_THEME, datarevision=1)
    chart(figure, key, tools=tools, theme=None)


def remembered(name: str, key: object, make: Callable[[], _Made]) -> _Made:
    """A page reruns on every click, so slow work is kept until its `key` changes."""
    # Apart from the widgets' keys, which may be the same words on another page.
    kept = st.session_state.setdefault("remembered", {})
    if name not in kept or kept[name][0] != key:
        kept[name] = (key, make())
    made: _Made = kept[name][1]
    return made


def lazy_tabs(tabs: Mapping[str, Callable[..., None]], key: str, *arguments: object) -> None:
    """Draw only the open tab, by calling its function with the arguments."""
    for tab, show in zip(st.tabs(list(tabs), key=key, on_change="rerun"), tabs.values(), strict=True):
        if tab.open:
            with tab:
                show(*arguments)


def figure_row(figures: Sequence[Headline], against: str, key: str) -> None:
    """Unless `against` is empty, each figure has a hint that gives the other plan's."""
    for column, figure in zip(st.container(key=f"figures_{key}").columns(len(figures)), figures, strict=True):
        column.metric(
            figure.name,
            _escaped(figure.value),
            _escaped(figure.change) if figure.change else None,
            delta_color="gray" if figure.better is None else "blue" if figure.better else "orange",
            delta_arrow="off",
            help=f"{against}: {_escaped(figure.other)}" if against and figure.other else None,
        )


def day_summary(day: Day) -> str:
    trucks = f"{len(day.inbound):,} inbound and {counted(len(day.outbound), 'outbound truck')}"
    return f"{trucks}, {counted(len(day.products), goods_noun(day))}, {counted(len(day.doors), 'door')}."


def truck_label(key: TruckKey) -> str:
    return f"{key[1]} ({key[0]})"


def _escaped(text: str) -> str:
    """For figures, in which only the currency is the user's. A colon between digits is a time."""
    return re.sub(r"([\\`*_\[\]<>$~!&#]|:(?!\d))", r"\\\1", text)
