"""The tab that takes the day's news and replans. It works from the last plan that there was, or from none."""

import datetime

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from crossdock.analysis.compare.comparison import Planned
from crossdock.analysis.compare.differences import differences
from crossdock.analysis.edits.under_way import before_the_shift
from crossdock.analysis.figures.verdict import verdict
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.values.clock import DAY_MINUTES
from crossdock.core.values.errors import InputError
from crossdock.io.fresh_export import read_as_change
from crossdock.ui.replan.events import EventsForm
from crossdock.ui.state.visitor import local_now
from crossdock.ui.state.workspace import SOLVE, Workspace
from crossdock.ui.widgets.elements import KEPT, notice, remembered, showing_problems, slot_picker

_PROTECTED_MINUTES = 30
_FORM = "events"


def state_of_the_plan(workspace: Workspace) -> None:
    """Says why there is no valid plan, if there is none."""
    result = workspace.work.result
    if workspace.fresh_view or SOLVE in workspace.jobs:
        return
    if result and not workspace.is_stale:
        notice("error", f"{verdict(result)}.", *result.notes)
    elif (followed := _followed(workspace))[1].visits:
        changes = " ".join(differences(followed[0], workspace.day))
        notice("warning", "The day was edited after it was planned.", f"{changes} Replan takes that in too.")
    else:
        notice("info", "No plan yet.", "Replan plans the whole day, from the time that you give.")


@st.fragment
def what_changed(workspace: Workspace) -> None:
    day, (planned_day, plan) = workspace.day, _followed(workspace)
    # The form is kept, through moves by hand and other pages, until it has led to a plan.
    round_ = f"{workspace.adopted[_FORM]}_{hash((day.title, day.clock))}_{day.now}"
    clock, window, export = st.columns([1, 1, 2], vertical_alignment="bottom")
    with clock:
        last = max(plan.last_slot, *(truck.arrival for _, truck in day.trucks()))
        now = slot_picker(
            "The time is now",
            day,
            f"now_{round_}",
            day.now,
            last,
            _slot_now(day, last),
            **KEPT,
        )
    protect = window.number_input(
        "Protect the next (min)",
        0,
        DAY_MINUTES,
        _PROTECTED_MINUTES,
        15,
        key="protect",
        help="Trucks that start within this time are moved only if they must be.",
        **KEPT,
    )
    with export.popover("Upload a fresh export of this day", icon=":material/upload:"):
        uploads = st.file_uploader(
            "The day as it now stands", accept_multiple_files=True, key=f"export_{round_}"
        )
    with st.container():
        fresh = _fresh_export(day, uploads) if uploads else day
    form = EventsForm(fresh or day, plan, now, round_)
    form.draw()
    with st.container(horizontal=True, vertical_alignment="center"):
        pressed = st.button("Replan", type="primary", disabled=SOLVE in workspace.jobs or fresh is None)
        st.caption("All other trucks planned before now are taken as started, and keep their door and time.")
    if pressed:
        with showing_problems("There is no plan with this, and nothing was changed."):
            workspace.propose(form.standing(planned_day), plan, protect, _FORM)
            st.rerun()
    elif refusal := workspace.refusal:
        notice("error", f"{verdict(refusal)} with this, and nothing was changed.", *refusal.notes)


def _followed(workspace: Workspace) -> Planned:
    """The plan that the foreman has, with its day. An empty one if there is none on this day's clock."""
    day, last = workspace.day, workspace.work.last_planned
    if last is None or last.planned is None or last.day.clock != day.clock:
        return day, Plan(())
    return before_the_shift(last.day) if day.now < last.day.now else last.day, last.planned[1]


def _slot_now(day: Day, last: int) -> int:
    """By the wall clock, if the day is running."""
    if day.date is None:
        return day.now
    minutes = (
        local_now().replace(tzinfo=None) - datetime.datetime.fromisoformat(day.date)
    ).total_seconds() / 60
    slot = day.clock.slots_for(minutes - day.clock.start) + 1
    return slot if day.now <= slot <= last else day.now


def _fresh_export(day: Day, uploads: list[UploadedFile]) -> Day | None:
    files = [(upload.name, upload.getvalue()) for upload in uploads]
    try:
        key = (day, [upload.file_id for upload in uploads])
        reading = remembered("fresh_export", key, lambda: read_as_change(files, day))
    except InputError as error:
        notice("error", "This export cannot be used. Mend it, or remove it.", *error.problems)
        return None
    changes = differences(day, reading.day, most_named=12) or ["Nothing."]
    notice("info", "What differs in the export:", *changes)
    if reading.warnings:
        notice("warning", "Check how it was read:", *reading.warnings)
    st.caption("A truck that has started stays in the day, even if the export no longer lists it.")
    return reading.day
