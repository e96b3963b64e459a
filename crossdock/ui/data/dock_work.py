"""How the dock is worked: its breaks, and whether trucks are loaded as goods come."""

from dataclasses import replace

import streamlit as st

from crossdock.analysis.edits.changes import shared_closures, with_shared_closures_as_breaks
from crossdock.core.day import Day
from crossdock.core.fields.text import cell_of
from crossdock.io.columns import DAY_SETTINGS
from crossdock.io.day_tables import cell_text, with_settings
from crossdock.io.reading.extract.terminal_sheets import period_ends
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import notice, remembered, showing_problems

_BREAKS, _LOADING = DAY_SETTINGS["breaks"], DAY_SETTINGS["loading"]


def _loads_live(day: Day, key: str) -> Day:
    """The key follows the day, so that Undo and other forms keep the box true."""
    is_live = st.checkbox(
        _LOADING.choices["live"], day.loads_live, key=f"{key}_{day.loading}", help=_LOADING.help
    )
    return day if is_live == day.loads_live else replace(day, loading="live" if is_live else "staged")


def loading_choice(workspace: Workspace) -> None:
    with showing_problems():
        day = _loads_live(workspace.day, "loads_live")
        if day is not workspace.day:
            workspace.change(day)
            st.rerun()


def break_offer(workspace: Workspace, key: str) -> None:
    """Where all doors close together. A day under way has trucks that were timed by the closure."""
    day = workspace.day
    if day.now > 1 or not (shared := shared_closures(day)):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        when = cell_of(_BREAKS, shared, day.clock)
        notice("info", f"Every door is closed {when}.", "In a break, trucks may stay at their doors.")
        st.button(
            "Make it a break",
            key=f"break_{key}",
            on_click=lambda: workspace.change(with_shared_closures_as_breaks(day)),
        )


def as_worked_here(day: Day, identity: str) -> Day:
    """An uploaded day with the planner's answers. Raises `InputError` if they do not make a day."""
    given = cell_text(cell_of(_BREAKS, day.breaks, day.clock))
    key = f"upload_breaks_{identity}_{given}"

    def note_the_times() -> None:
        st.session_state.typed_breaks = identity, st.session_state[key]

    typed = st.text_input(
        _BREAKS.title,
        given,
        key=key,
        on_change=note_the_times,
        placeholder="None",
        help=_BREAKS.help,
        width=160,
    )
    worked = _loads_live(day, f"upload_live_{identity}")
    if typed.strip() == given:
        return worked
    reading = remembered("upload_with_breaks", (day, typed), lambda: with_settings(day, breaks=typed))
    for note in reading.notes:
        st.text(note)
    return replace(worked, breaks=reading.day.breaks)


def typed_break_times(identity: str) -> tuple[float, ...]:
    """The minutes of the day that an upload's slots should not round."""
    its_upload, typed = st.session_state.get("typed_breaks", ("", ""))
    return tuple(period_ends(typed)) if its_upload == identity else ()
