"""The form that gives the doors their places."""

from typing import Literal

import streamlit as st

from crossdock.analysis.edits.building import USUAL_SPACING, USUAL_WIDTH, with_places, without_places
from crossdock.charts.building import Building
from crossdock.charts.floor import empty_floor_chart
from crossdock.core.values.exact import exact
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import chart, showing_problems
from crossdock.ui.widgets.screen import page_pixels

_SHAPES: dict[str, Literal[1, 2]] = {"Two sides, facing": 2, "One side": 1}


def building_form(workspace: Workspace) -> None:
    day = workspace.day
    st.caption(
        "Once doors have places, plans choose them for the least forklift travel. "
        "To move a single door, change its X and Y under Doors."
    )
    with st.form("building", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        sides = _SHAPES[st.selectbox("Doors are along", _SHAPES)]
        spacing = st.number_input(
            "From door to door (m)", 0.0, value=float(USUAL_SPACING), step=0.5, format="%g"
        )
        width = st.number_input("Building's width (m)", 0.0, value=float(USUAL_WIDTH), step=5.0, format="%g")
        placed = st.form_submit_button("Place the doors")
        cleared = st.form_submit_button(
            "Remove the places", disabled=all(door.x is None for door in day.doors)
        )
    if placed or cleared:
        with showing_problems():
            workspace.change(
                with_places(day, sides, exact(spacing), exact(width)) if placed else without_places(day)
            )
            st.rerun()
    if day.has_places:
        chart(empty_floor_chart(day, page_pixels()), "building", tools=False)
        st.caption(Building(day, page_pixels()).size)
