"""Forms for the terminal's settings, the detention tariff and the handling rate."""

import streamlit as st

from crossdock.analysis.edits.changes import timed_by_rate, with_derived_durations, with_handling_rate
from crossdock.core.day import Day
from crossdock.core.detention import BRAZIL, BRAZIL_NOTE, PRESETS, Detention
from crossdock.core.fields.declaration import Field
from crossdock.core.fields.text import cell_of
from crossdock.core.values.exact import exact
from crossdock.io.columns import DAY_SETTINGS
from crossdock.io.day_tables import cell_text, with_settings
from crossdock.io.door_phrases import with_door_phrases
from crossdock.ui.data.dock_work import break_offer
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import notice, showing_problems

# The tariff and these have forms of their own. The aim is chosen beside Solve, and only a replan moves the time.
_ELSEWHERE = (
    "pays_default_tariff",
    "objective",
    "now",
    "terminal",
    "unload_rate",
    "load_rate",
    "setup_minutes",
)
_IN_THE_FORM = [field for field in DAY_SETTINGS.values() if not field.within and field.name not in _ELSEWHERE]
_WORKING = ("breaks", "loading", "shortage")
_ROWS = {
    "This day": [field for field in _IN_THE_FORM if not field.terminal],
    "The terminal": [field for field in _IN_THE_FORM if field.terminal and field.name not in _WORKING],
    "How it is worked": [DAY_SETTINGS[name] for name in _WORKING],
}


def _input(field: Field, day: Day) -> str:
    value, hint = cell_text(cell_of(field, field.of(day), day.clock)), field.help or None
    if field.choices:
        options = list(field.choices)
        return st.selectbox(field.title, options, options.index(value), field.choices.__getitem__, help=hint)
    return st.text_input(field.title, value, help=hint, placeholder=field.told.unset.capitalize())


def settings_form(workspace: Workspace) -> None:
    day = workspace.day
    with st.form("settings", border=False):
        changes: dict[str, str] = {}
        for title, fields in _ROWS.items():
            st.caption(title)
            with st.container(horizontal=True):
                changes |= {field.key: _input(field, day) for field in fields}
        st.caption(
            "Trucks, breaks and closures keep their clock times when the start or the slot length changes."
        )
        submitted = st.form_submit_button("Apply")
    if notes := st.session_state.pop("settings_notes", None):
        notice("info", "Applied.", *notes)
    if submitted:
        with showing_problems():
            reading = with_settings(day, **changes)
            workspace.change(
                with_derived_durations(
                    reading.day, timed_by_rate(day) if reading.day.clock != day.clock else ()
                )
            )
            st.session_state.settings_notes = reading.notes
            st.rerun()


def detention_form(workspace: Workspace) -> None:
    day, tariff = workspace.day, workspace.day.detention
    if not day.has_tariff:
        notice(
            "plain",
            "No tariff is set, so no money is shown.",
            "Enter yours and press Apply, or take a preset.",
        )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Presets", width="content")
        for name, preset in PRESETS.items():
            if st.button(name):
                workspace.change(day.with_tariff(preset))
                st.rerun()
        if day.has_tariff and st.button("No tariff"):
            workspace.change(day.with_tariff(None))
            st.rerun()
    if (tariff.currency, tariff.per) == (PRESETS[BRAZIL].currency, PRESETS[BRAZIL].per):
        notice("plain", "", BRAZIL_NOTE)
    with st.form(f"detention_{hash(tariff)}", border=False):
        columns = st.columns(6)
        free = columns[0].number_input(
            "Free hours", 0.0, value=float(tariff.free_hours), step=0.5, format="%g"
        )
        currency = columns[1].text_input("Currency", tariff.currency, max_chars=12)
        rate = columns[2].number_input("Rate an hour", 0.0, value=float(tariff.rate), step=1.0)
        per_tonne = (
            columns[3].selectbox("For each", ("truck", "tonne of capacity"), int(tariff.per == "tonne"))
            != "truck"
        )
        whole = (
            columns[4].selectbox("Then charge", ("the excess", "from arrival"), int(tariff.from_arrival))
            != "the excess"
        )
        capacity = columns[5].number_input(
            "Usual capacity (t)", 0.0, value=float(tariff.default_capacity), step=1.0, format="%g"
        )
        submitted = st.form_submit_button("Apply")
    if submitted:
        with showing_problems():
            new = Detention(
                exact(free),
                exact(rate),
                "tonne" if per_tonne else "truck",
                whole,
                currency.strip(),
                exact(capacity),
            )
            workspace.change(day.with_tariff(new))
            st.rerun()


def handling_form(workspace: Workspace) -> None:
    day = workspace.day
    with st.form(f"handling_{day.unload_rate}_{day.load_rate}_{day.setup_minutes}", border=False):
        *places, setup, button = st.columns(4, vertical_alignment="bottom")
        unloading, loading = (
            place.number_input(
                f"{job} rate (units an hour)", 0.0, value=float(rate or 30), step=5.0, format="%g"
            )
            for place, job, rate in zip(
                places, ("Unloading", "Loading"), (day.unload_rate, day.load_rate), strict=True
            )
        )
        minutes = setup.number_input(
            "Set-up time (min)", 0, value=day.setup_minutes if day.unload_rate else 10, step=5
        )
        submitted = button.form_submit_button("Derive all durations")
    if submitted:
        with showing_problems():
            workspace.change(with_handling_rate(day, exact(unloading), minutes, exact(loading)))
            st.rerun()


def door_line(workspace: Workspace, key: str) -> None:
    """Many doors in one line of text. It is emptied once it has been applied."""
    state = st.session_state
    with (
        st.form(f"door_line_{key}_{state.setdefault('door_lines', 0)}", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        text = st.text_input(
            "Add or change doors",
            placeholder="11-24 inbound, 31-44 outbound, 21-24 cold, break 12:00-12:30",
            help="Name a door, a range, or all; then inbound, outbound, mixed, a kind such as cold, "
            "closed 09:00-10:00, open, plain or remove. A break stops all doors, and trucks may stay at them.",
        )
        submitted = st.form_submit_button("Apply to the doors")
    if notes := state.pop(f"door_notes_{key}", None):
        notice("info", "Applied.", *notes)
    if submitted and text.strip():
        with showing_problems():
            day, state[f"door_notes_{key}"] = with_door_phrases(workspace.day, text)
            workspace.change(day)
            state.door_lines += 1
            st.rerun()
    break_offer(workspace, key)
