"""The current day's loads, its balance, and the extra rules that stay folded away until wanted."""

from functools import partial

import streamlit as st

from crossdock.analysis.tables import balance_table
from crossdock.core.day import DIRECTIONS
from crossdock.io.day_tables import doors_table, loads_table, matrix_table, stock_table, trucks_table
from crossdock.io.reading.upload import shortage_warning
from crossdock.ui.editor import edit_table
from crossdock.ui.elements import notice, table
from crossdock.ui.rule_forms import detention_form, handling_form, settings_form
from crossdock.ui.workspace import Workspace

_MOST_MATRIX_CELLS = 20_000


def loads_and_balance(workspace: Workspace) -> None:
    day = workspace.day
    with st.container():
        if warning := shortage_warning(day):
            notice("warning", "Short of goods.", warning)
    loads, balance = st.columns([3, 2])
    fits = day.inbound and day.outbound and 0 < len(day.products) * len(day.by_key) <= _MOST_MATRIX_CELLS
    names = ["Inbound", "Outbound", "Line list"] if fits else ["Line list"]
    for name, tab in zip(
        names, loads.tabs(names, key=f"loads_tab_{len(names)}", on_change="rerun"), strict=True
    ):
        if not tab.open:
            continue
        with tab:
            if name == "Line list":
                edit_table(workspace, "Loads", loads_table, choices={0: list(DIRECTIONS)})
            else:
                edit_table(workspace, name, partial(matrix_table, direction=DIRECTIONS[name == "Outbound"]))
            st.caption("Double-click a cell to change it. Add or remove trucks in the line list.")
    with balance.tabs(["Supply against demand"])[0]:
        table(balance_table(day), 9)


def extra_rules(workspace: Workspace) -> None:
    folder = st.expander(
        "Extra rules: arrivals, due times, door kinds, breaks, floor, detention",
        key="rules",
        on_change="rerun",
    )
    if not folder.open:
        return
    trucks, doors, terminal, stock, detention = folder.tabs(
        ["Trucks", "Doors", "Terminal", "Opening stock", "Detention"], key="rules_tab", on_change="rerun"
    )
    if trucks.open:
        with trucks:
            st.caption(
                "Write times as 07:30, or 01:00 +1 for the next day. Arrivals and durations round up to whole slots, due times down."
            )
            edit_table(workspace, "Trucks", trucks_table, locked=2)
            handling_form(workspace)
    if doors.open:
        with doors:
            st.caption(
                "Write kinds as cold, tall and closures as 12:00-12:30, 15:00-15:15. Closures widen to whole slots."
            )
            edit_table(workspace, "Doors", doors_table, choices={1: [*DIRECTIONS, "both"]})
    if terminal.open:
        with terminal:
            settings_form(workspace)
    if stock.open:
        with stock:
            edit_table(workspace, "Opening stock", stock_table)
    if detention.open:
        with detention:
            detention_form(workspace)
