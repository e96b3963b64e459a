"""Uploading files: what was understood is shown, and can be corrected, before it replaces the day."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePath

import streamlit as st

from crossdock.analysis.edits.changes import door_counts
from crossdock.analysis.figures.destinations import totals_text
from crossdock.charts.time_line import has_times, time_line
from crossdock.core.day import Day
from crossdock.core.door import make_doors
from crossdock.core.values import limits
from crossdock.core.values.errors import Correctable, InputError, LoneMatrix
from crossdock.core.values.table import Table
from crossdock.core.values.words import listed
from crossdock.io.day_tables import loads_table
from crossdock.io.reading.build.assemble import Fallback
from crossdock.io.reading.upload import Attempt, Reading, shortage_warning
from crossdock.io.store import Work
from crossdock.ui.data.column_map import column_maps
from crossdock.ui.data.corrections import corrections_form, open_questions
from crossdock.ui.data.dock_work import typed_break_times
from crossdock.ui.data.missing_facts import UNTIMED_WARNING, keep_typed_rate
from crossdock.ui.data.new_day import asks_duration, settled, terminal_choice
from crossdock.ui.data.pending import PendingUpload
from crossdock.ui.data.terminals import CURRENT
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import chart, day_summary, notice, showing_problems, table

_PREVIEW_LINES = 200


def upload(workspace: Workspace) -> None:
    state = st.session_state
    round_ = state.setdefault("upload_round", 0)
    first, second, doors = st.columns([3, 3, 1.7])
    uploads = [
        first.file_uploader("Inbound loads (A), or the whole day in one file", key=f"first_{round_}"),
        second.file_uploader(
            "Outbound loads (B) or appointments, if in a second file", key=f"second_{round_}"
        ),
    ]
    with doors:
        terminal = terminal_choice(workspace)
        fallback = Fallback(terminal=terminal) if terminal else _plain_doors(workspace.day)
    state.upload_waits = any(uploads)
    if not any(uploads):
        st.caption("Matrices, line lists or your system's export, as CSV, text, Excel, ODS or JSON.")
        if problem := state.pop("mapping_problem", None):
            notice("warning", "Your corrections were not remembered.", problem)
        return
    understood = st.container()
    folder = st.expander("Correct how the files are read")
    uploads.append(
        folder.file_uploader("Appointments, if in a third file", key=f"third_{round_}")
        if all(uploads)
        else None
    )
    identity = "".join(upload.file_id for upload in uploads if upload)
    pending: PendingUpload | None = state.get("pending_upload")
    if pending is None or pending.identity != identity:
        files = [(upload.name, upload.getvalue()) for upload in uploads if upload]
        pending = state.pending_upload = PendingUpload(identity, files)
    found = pending.read(fallback._replace(times_to_fit=typed_break_times(identity)))
    with folder:
        corrections_form(pending, found)
    with understood:
        accepted = _show(pending, found, lambda: settled(workspace, found, terminal, identity))
    if accepted:
        _accept(workspace, pending, found, accepted)


def is_waiting() -> bool:
    """Whether the boxes that `upload` has just drawn hold a file."""
    return bool(st.session_state.upload_waits)


def _plain_doors(current: Day) -> Fallback:
    usual = min(limits.DOORS // 2, max(1, door_counts(current)["inbound"]))
    count = st.number_input(
        "Doors a side", 1, limits.DOORS // 2, usual, help="Used if the file lists no doors."
    )
    return Fallback(make_doors(count, count), fitted_slots=True)


def _show(pending: PendingUpload, found: Attempt, settle: Callable[[], Day]) -> Day | None:
    """Lists get their columns to correct; matrices and our own workbook need only the lines that were read."""
    outcome, to_map = found.outcome, found.headers and not found.is_own_workbook
    if isinstance(outcome, InputError) and not to_map:
        if len(pending.files) == len(outcome.problems) == 1 and isinstance(outcome.problems[0], LoneMatrix):
            notice(
                "info",
                "Now add the other file.",
                f"{pending.files[0][0]} reads as one matrix of products by trucks, and a day needs both sides.",
            )
        else:
            _problems(pending, found, outcome)
        return None
    words, beside = st.columns([1, 2] if to_map else 2, gap="medium")
    with beside:
        if isinstance(outcome, Reading) and has_times(outcome.day):
            chart(time_line(outcome.day, found.doubts.trucks), "upload_time_line", tools=False)
        if to_map:
            column_maps(pending, found)
        elif isinstance(outcome, Reading):
            _lines(outcome.day)
        if to_map and isinstance(outcome, Reading):
            _notes(outcome)
    with words:
        if isinstance(outcome, InputError):
            _problems(pending, found, outcome)
            return None
        accepted = _understood(pending, found, outcome, settle)
        if not to_map:
            _notes(outcome)
    return accepted


def _bare(messages: tuple[str, ...]) -> list[str]:
    return [Correctable.of(message).bare for message in messages]


def _problems(pending: PendingUpload, found: Attempt, error: InputError) -> None:
    notice("error", "These files cannot be used yet. The current day is unchanged.", *_bare(error.problems))
    open_questions(pending, found)


def _understood(
    pending: PendingUpload, found: Attempt, reading: Reading, settle: Callable[[], Day]
) -> Day | None:
    # The planner's answers below change the day, so the summary above them is written last.
    summary, day, accepted = st.container(), reading.day, None
    open_questions(pending, found)
    with showing_problems("These choices do not make a day."):
        day = settle()
        accepted = day if st.button("Use this day", type="primary") else None
    totals = f"{totals_text(day).capitalize()}."
    warnings = [*_bare(reading.warnings), *filter(None, [shortage_warning(day), pending.problem])]
    if asks_duration(found, reading.day):
        warnings = [warning for warning in warnings if not warning.startswith(UNTIMED_WARNING)]
    with summary:
        notice("good", "Understood:", f"{day_summary(day)} {totals} {_arrivals(day)}".strip())
        if warnings:
            notice("warning", "Check before you plan:", *warnings)
    return accepted


def _notes(reading: Reading) -> None:
    shown = (*reading.warnings, shortage_warning(reading.day))
    if notes := _bare(tuple(note for note in reading.notes if note not in shown)):
        notice("plain", "Skipped or assumed:", *notes)
    day = reading.day
    if all(truck.arrival == truck.duration == 1 for _, truck in day.trucks()):
        st.caption(
            f"Every truck is there at {day.clock.begins(1)}, and takes {day.slot_minutes} min at its door."
        )
    if not day.transfer_slots:
        st.caption(
            "There is no transfer time, so a truck can load goods in the slot in which they are unloaded. "
            "Set one under Extra rules, Terminal."
        )


def _arrivals(day: Day) -> str:
    slots = [truck.arrival for _, truck in day.trucks()]
    first, last = day.clock.begins(min(slots)), day.clock.begins(max(slots))
    return "" if max(slots) == 1 else f"First arrival {first}, last {last}."


def _lines(day: Day) -> None:
    preview: Table = loads_table(day)
    table(preview[: _PREVIEW_LINES + 1], 6)
    if len(preview) > _PREVIEW_LINES + 1:
        st.caption(f"The first {_PREVIEW_LINES} of {len(preview) - 1:,} lines.")


def _accept(workspace: Workspace, pending: PendingUpload, found: Attempt, day: Day) -> None:
    state = st.session_state
    with suppress(InputError):
        files = listed(dict.fromkeys(PurePath(name).stem for name, _ in pending.files), 2)
        day = replace(day, name=day.name or files[: limits.NAME_LETTERS])
    try:
        pending.remember(found)
    except InputError as error:
        state.mapping_problem = str(error)
    if day.terminal:
        with suppress(InputError):
            workspace.store.keep_habit(CURRENT, day.terminal)
            keep_typed_rate(workspace.store, found, day)
    workspace.open(Work(day))
    state.upload_round += 1
    del state.pending_upload
    st.rerun()
