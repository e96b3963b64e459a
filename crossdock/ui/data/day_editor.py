"""The current day's loads, its balance, and the extra rules that stay folded away until wanted."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from crossdock.analysis.figures.destinations import is_all_by_destination
from crossdock.analysis.tables import balance_table, room_table
from crossdock.core.truck import DIRECTIONS, Direction
from crossdock.io.columns import DOOR_COLUMNS, TRUCK_COLUMNS
from crossdock.io.day_tables import (
    doors_table,
    loads_table,
    matrix_table,
    opening_stock_table,
    reserved_table,
    trucks_table,
)
from crossdock.io.reading.upload import shortage_warning
from crossdock.ui.data.building_form import building_form
from crossdock.ui.data.rule_forms import detention_form, door_line, handling_form, settings_form
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.editor import edit_table
from crossdock.ui.widgets.elements import lazy_tabs, notice, table
from crossdock.ui.widgets.shortage_choice import shortage_choice

_MOST_MATRIX_CELLS = 20_000
_HOW_TO_EDIT = "Double-click a cell to change it. Add or remove trucks in the line list."


def loads_and_balance(workspace: Workspace) -> None:
    day = workspace.day
    with st.container():
        if warning := shortage_warning(day):
            notice("warning", "Short of goods.", warning)
            shortage_choice(workspace, then_solve=False)
    loads, balance = st.columns([3, 2])
    fits = day.inbound and day.outbound and 0 < len(day.products) * len(day.by_key) <= _MOST_MATRIX_CELLS
    has_orders = not is_all_by_destination(day)
    sides = (side for side in DIRECTIONS if fits and (has_orders or side == "inbound"))
    tabs: dict[str, Callable[[Workspace], None]] = {
        side.capitalize(): partial(_matrix, side) for side in sides
    }
    tabs["Line list"] = _line_list
    with loads:
        lazy_tabs(tabs, f"loads_tab_{len(tabs)}", workspace)
        st.caption(
            _HOW_TO_EDIT + " Departures and their room are under Extra rules." * bool(day.destination_freight)
        )
    balances = {
        **({"Freight against room": room_table(day)} if day.destination_freight else {}),
        **({"Supply against demand": balance_table(day)} if has_orders else {}),
    }
    for tab, rows in zip(balance.tabs(list(balances)), balances.values(), strict=True):
        with tab:
            table(rows, 9)


def _matrix(side: Direction, workspace: Workspace) -> None:
    edit_table(workspace, side.capitalize(), partial(matrix_table, direction=side))


def _line_list(workspace: Workspace) -> None:
    edit_table(workspace, "Loads", loads_table, choices={0: list(DIRECTIONS)})


def extra_rules(workspace: Workspace) -> None:
    folder = st.expander(
        "Extra rules: times, door kinds, breaks, building, crew, floor, reserved goods, detention",
        key="rules",
        on_change="rerun",
    )
    tabs = {
        "Trucks": _trucks,
        "Doors": _doors,
        "Building": building_form,
        "Terminal": settings_form,
        "Reserved goods": _reserved,
        "Opening stock": _opening_stock,
        "Detention": detention_form,
    }
    if folder.open:
        with folder:
            lazy_tabs(tabs, "rules_tab", workspace)


def _trucks(workspace: Workspace) -> None:
    st.caption(
        "Write times as 07:30, or 01:00 +1 for the next day. "
        "Arrivals and durations round up to whole slots, due times and departures down."
    )
    edit_table(
        workspace, "Trucks", partial(trucks_table, to_edit=True), locked=2, fields=TRUCK_COLUMNS.values()
    )
    handling_form(workspace)


def _doors(workspace: Workspace) -> None:
    door_line(workspace, "rules")
    st.caption(
        "Write kinds as cold, tall and closures as 12:00-12:30, 15:00-15:15. Closures widen to whole slots."
    )
    edit_table(workspace, "Doors", partial(doors_table, to_edit=True), fields=DOOR_COLUMNS.values())


def _reserved(workspace: Workspace) -> None:
    st.caption("Goods on an inbound truck that are addressed to one outbound truck, and can go on no other.")
    edit_table(workspace, "Reserved goods", reserved_table)


def _opening_stock(workspace: Workspace) -> None:
    edit_table(workspace, "Opening stock", opening_stock_table)
