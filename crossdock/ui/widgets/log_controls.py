"""Two ways to fill a published day's log at once: the plan's word for it, or a file."""

import streamlit as st

from crossdock.analysis.edits.went_to_plan import went_to_plan
from crossdock.core.day import Day
from crossdock.core.facts import TruckLog
from crossdock.core.values.errors import InputError
from crossdock.core.values.words import counted
from crossdock.io.log_files import read_log
from crossdock.io.store import Published, Store
from crossdock.io.store.logbook import Source
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import notice, remembered, showing_problems

_FILLED = "log_filled"


def log_controls(owner: Workspace | Store, published: Published, now_minute: int) -> None:
    """It goes by the published plan, whatever draft is on screen. The page reruns once the log has changed."""
    store = owner.store if isinstance(owner, Workspace) else owner
    with showing_problems("The log was not changed."):
        planned = store.published.work(published.id, published.revision).planned
        if planned is None:
            return
        with st.container(horizontal=True):
            followed = st.button(
                "Everything so far went to plan",
                help="Fills in the planned doors and times where nothing is logged.",
            )
            with st.popover("Upload a log"):
                _upload(store, published, planned[0])
        if followed:
            log = went_to_plan(*planned, store.published.log(published.id), now_minute)
            _enter(store, published, log, "plan")
        _outcome(store, published)


def _upload(store: Store, published: Published, day: Day) -> None:
    state = st.session_state
    upload = st.file_uploader(
        "A log, or an export with actual times", key=f"log_file_{state.setdefault('log_round', 0)}"
    )
    if upload is None:
        st.caption("Columns: Truck, and any of Direction, Arrived, Started, Finished, Door and Status.")
        return
    try:
        files = [(upload.name, upload.getvalue())]
        reading = remembered("log_reading", (upload.file_id, published), lambda: read_log(files, day))
    except InputError as error:
        notice("error", "This log cannot be read.", *error.problems)
        return
    notice("plain", f"Understood: facts about {counted(len(reading.log), 'truck')}.", *reading.notes)
    if reading.warnings:
        notice("warning", "Check:", *reading.warnings)
    if st.button("Add them to the log", type="primary"):
        with showing_problems("The log was not changed."):
            _enter(store, published, reading.log, "file")


def _enter(store: Store, published: Published, log: TruckLog, source: Source) -> None:
    state = st.session_state
    state[_FILLED] = (published.id, store.published.enter(published.id, log, source))
    if source == "file":
        state.log_round += 1
    st.rerun()


def _outcome(store: Store, published: Published) -> None:
    state = st.session_state
    day, entry = state.get(_FILLED, (None, None))
    if day != published.id:
        return
    if entry is None:
        del state[_FILLED]
        notice("plain", "Nothing new.", "The log had all of that already.")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        trucks = counted(len({fact.truck for fact in entry.facts}), "truck")
        notice("good", "Logged:", f"{counted(len(entry.facts), 'fact')} about {trucks}.")
        pressed = st.button("Take them back")
    if pressed:
        store.published.undo(published.id, entry.id)
        del state[_FILLED]
        st.rerun()
