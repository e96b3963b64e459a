"""Where a day comes from: an upload, a sample or the generator. And the day as files."""

from collections.abc import Callable

import streamlit as st

from crossdock.core.generators.plain import PAPER_SIZES, generate, generate_terminal
from crossdock.core.values import limits
from crossdock.core.values.words import dated
from crossdock.io.day_json import day_with_aim_to_json
from crossdock.io.day_tables import loads_table, matrix_table
from crossdock.io.samples import SAMPLES, sample
from crossdock.io.store import Work
from crossdock.io.writing import day_workbook, to_csv
from crossdock.ui.data.terminals import terminals
from crossdock.ui.data.upload import upload
from crossdock.ui.shell.solving import solve_and_show
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import showing_problems


def sources(workspace: Workspace) -> None:
    tabs = {
        "Upload": upload,
        "Terminals": terminals,
        "Samples": _samples,
        "Generate": _generator,
        "Templates and download": _downloads,
    }
    # Not lazy_tabs: an upload would vanish when its tab closed.
    for tab, show in zip(st.tabs(list(tabs)), tabs.values(), strict=True):
        with tab:
            show(workspace)


def _samples(workspace: Workspace) -> None:
    for column, (name, story) in zip(st.columns(len(SAMPLES), border=True), SAMPLES.items(), strict=True):
        if column.button(sample(name).name, width="stretch", wrap=True):
            workspace.open(Work(sample(name)))
            solve_and_show(workspace)
        column.caption(story)


def _generator(workspace: Workspace) -> None:
    kinds = {
        "The paper's: every truck at dawn": generate,
        "Busy terminal: arrivals and rules": generate_terminal,
    }
    first, second = st.columns(2)
    kind = first.selectbox("Kind of day", kinds)
    size = second.selectbox(
        "Start from one of the paper's sizes", PAPER_SIZES.values(), format_func=lambda size: size.label
    )
    labels = ("Inbound trucks", "Outbound trucks", "Products", "Doors on each side")
    *columns, seeding, button = st.columns(6, vertical_alignment="bottom")
    counts = [
        column.number_input(label, 1, limits.PRODUCTS, value)
        for column, label, value in zip(columns, labels, size, strict=True)
    ]
    seed = seeding.number_input("Seed", 0, 10**9, 0)
    if button.button("Generate", width="stretch"):
        with showing_problems():
            workspace.open(Work(kinds[kind](*counts, seed=seed)))
            st.rerun()


def _downloads(workspace: Workspace) -> None:
    day, plain = workspace.day, sample("six_trucks")
    groups: dict[str, dict[str, tuple[str, Callable[[], bytes | str]]]] = {
        "Templates to fill in": {
            "Whole day (XLSX)": ("template.xlsx", lambda: day_workbook(plain)),
            "Inbound matrix (CSV)": ("inbound.csv", lambda: to_csv(matrix_table(plain, "inbound"))),
            "Outbound matrix (CSV)": ("outbound.csv", lambda: to_csv(matrix_table(plain, "outbound"))),
            "Line list (CSV)": ("loads.csv", lambda: to_csv(loads_table(plain))),
        },
        "The current day": {
            "This day (XLSX)": (dated("day.xlsx", day.date), lambda: day_workbook(day)),
            "This day (JSON)": (dated("day.json", day.date), lambda: day_with_aim_to_json(day)),
        },
    }
    for title, files in groups.items():
        st.caption(title)
        with st.container(horizontal=True):
            for label, (name, make) in files.items():
                st.download_button(label, make, name, on_click="ignore")
