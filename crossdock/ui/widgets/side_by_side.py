"""Two plans side by side: the change in each figure, Gantt charts on one axis, and the trucks that moved."""

from collections.abc import Sequence

import streamlit as st

from crossdock.analysis.compare.comparison import (
    Planned,
    effect,
    is_flattered,
    is_like_for_like,
    moved_sentence,
    what_changed,
)
from crossdock.analysis.compare.moves import Move, moves_to_make
from crossdock.analysis.edits.addresses import left_without_truck
from crossdock.analysis.figures.destinations import left_text
from crossdock.analysis.figures.measures import figures
from crossdock.analysis.figures.verdict import verdict
from crossdock.analysis.tables import move_table
from crossdock.charts.gantt.chart import gantt, is_crowded
from crossdock.charts.style import Figure
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import (
    figure_row,
    held_notice,
    large_chart,
    notice,
    remembered,
    short_notice,
    table,
    warning_notices,
)


def compare(
    before: Planned,
    after: Planned,
    names: tuple[str, str],
    key: str,
    lead: str = "",
    titles: tuple[str, str] | None = None,
) -> None:
    subject = f"Against '{names[0]}', '{names[1]}'" if titles else "The new plan"
    if changes := [*what_changed(before, after), *left_without_truck(before[0], after[0])]:
        notice("plain", f"In '{names[1]}':" if titles else "What changed:", " ".join(changes))
    notice("info", lead + moved_sentence(before[1], after), f"{subject} {effect(before, after)}.")
    figures_and_charts(before, after, titles or names, key, "In the first" if titles else "Before")


def figures_and_charts(
    before: Planned, after: Planned, names: tuple[str, str], key: str, against: str
) -> None:
    moves = moves_to_make(after[0], before[1], after[1])
    held_notice(after[1])
    short_notice(after[1])
    if left := left_text(*after):
        notice("warning", "Left behind:", f"{left}.")
    row = figures(*after, before)
    if is_flattered(before, after) or not is_like_for_like(before[1], after[1]):
        row = [figure._replace(better=None) for figure in row]
    figure_row(row, against, key)
    charts = remembered(f"two_charts_of_{key}", (before, after), lambda: _on_one_axis(before, after, moves))
    columns = st.container(key=f"two_charts_{key}").columns(2)
    for column, figure, name, side in zip(columns, charts, names, "ab", strict=True):
        with column:
            notice("plain", name)
            large_chart(figure, f"{key}_{side}")
    if moves:
        st.caption("The trucks that moved are in full colour above.")
        # Beneath a large day's charts it is a screen away, and is drawn only if asked for.
        is_near = not is_crowded(after[1])
        listing = st.expander(
            "The trucks that moved", is_near, key=f"moves_{key}_{is_near}", on_change="rerun"
        )
        if listing.open:
            with listing:
                table(move_table(moves, before[0], after[0]))


def _on_one_axis(before: Planned, after: Planned, moves: Sequence[Move]) -> list[Figure]:
    marked = [(move.direction, move.truck) for move in moves]
    begin = min(day.clock.start for day, _ in (before, after))
    end = max(day.clock.start + plan.last_slot * day.slot_minutes for day, plan in (before, after))
    overview = is_crowded(before[1]) or is_crowded(after[1])
    charts = []
    for day, plan in (before, after):
        last = day.clock.slots_for(end - day.clock.start)
        figure = gantt(day, plan, marked=marked, last_slot=last, width=620, overview=overview)
        edges = [(minute - day.clock.start) / day.slot_minutes for minute in (begin, end)]
        charts.append(figure.update_xaxes(range=edges))
    return charts


def before_and_after(workspace: Workspace, key: str) -> None:
    """The current plan against the one before the latest change."""
    view, previous = workspace.fresh_view, workspace.previous_plan
    if view and previous:
        warning_notices(view.result)
        compare(previous, (view.day, view.plan), ("Before", "After"), key, f"{verdict(view.result)}. ")
