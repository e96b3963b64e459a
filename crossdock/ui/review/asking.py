"""Choosing the days to review."""

from contextlib import suppress

import streamlit as st

from crossdock.core.door import make_doors
from crossdock.core.terminal import Terminal
from crossdock.core.values import limits
from crossdock.core.values.errors import Correctable, InputError
from crossdock.core.values.words import counted
from crossdock.io.log_files import LoggedDays
from crossdock.io.reading.build.assemble import Fallback
from crossdock.io.reading.cells.options import ReadOptions
from crossdock.io.reading.columns import mappings
from crossdock.io.reading.upload import File
from crossdock.review.sources import SAMPLE_LOG, read_past_days, recorded_day, sample_file, sample_month
from crossdock.review.wording import period
from crossdock.ui.review.running import start
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import notice, remembered, showing_problems

# Saved terminals go by their names, which are never numbers.
_AS_NOW, _NONE = 0, 1
_CHOICES: dict[str | int, str] = {_AS_NOW: "As the current day", _NONE: "None: plain doors"}
_USUAL_DAYS = 31


def upload(workspace: Workspace) -> None:
    files_column, terminal_column = st.columns([2, 1])
    uploads = files_column.file_uploader(
        "The gate log and its loads, in one file or several", accept_multiple_files=True
    )
    fallback = Fallback()
    with terminal_column, showing_problems("This terminal cannot be used."):
        fallback = _where(workspace)
    if not uploads:
        st.caption(
            "Beside each truck's load and booked time, give the columns Arrived, Started and Finished. "
            "The sample month shows the layout."
        )
        return
    files = [(upload.name, upload.getvalue()) for upload in uploads]
    found = remembered("review_upload", (files, fallback), lambda: _read(files, fallback))
    if isinstance(found, InputError):
        problems = [Correctable.of(problem) for problem in found.problems]
        if all(problem.flag.startswith("--doors") for problem in problems):
            notice("info", "How many doors are there?", "Fill in the doors, or choose a terminal.")
        else:
            notice("error", "These files cannot be used yet.", *(problem.bare for problem in problems))
        return
    days = [logged.day for logged in found.days]
    trucks = counted(sum(len(day.by_key) for day in days), "truck")
    notice("good", "Understood:", f"{counted(len(days), 'day')} with {trucks}. {period(days)}")
    if warnings := [Correctable.of(text).bare for text in found.warnings]:
        notice("warning", "Check before you review:", *warnings)
    if st.button("Review these days", type="primary"):
        start(workspace, lambda: found.days, warnings)
        st.rerun()
    if notes := [Correctable.of(note).bare for note in found.notes if note not in found.warnings]:
        notice("plain", "Skipped or assumed:", *notes)


def _read(files: list[File], fallback: Fallback) -> LoggedDays | InputError:
    try:
        with st.spinner("Reading the files"):
            return read_past_days(files, ReadOptions(), fallback, mappings.remembered())
    except InputError as error:
        return error


def _where(workspace: Workspace) -> Fallback:
    store, names, usual = workspace.store, list[str](), ""
    with suppress(InputError):
        names, usual = [saved.name for saved in store.terminals.listing()], store.habit("terminal")
    options: list[str | int] = [*names, _AS_NOW, _NONE]
    first = next(choice for choice in (workspace.day.terminal, usual, *names, _NONE) if choice in options)
    chosen = st.selectbox(
        "Terminal",
        options,
        options.index(first),
        lambda choice: _CHOICES.get(choice, str(choice)),
        help="Its doors, breaks and tariff are used where the files give none.",
    )
    if chosen != _NONE:
        terminal: Terminal | None = store.terminal(chosen) if isinstance(chosen, str) else workspace.terminal
        return Fallback(terminal=terminal)
    with st.container(horizontal=True):
        inbound, outbound, mixed = (
            st.number_input(f"{use} doors", 0, limits.DOORS, None) or 0
            for use in ("Inbound", "Outbound", "Mixed")
        )
    return Fallback(make_doors(inbound, outbound, mixed)) if mixed or (inbound and outbound) else Fallback()


def recorded(workspace: Workspace) -> None:
    store = workspace.store.published
    with showing_problems("The recorded days cannot be read."):
        listing = store.listing()
        if not listing:
            notice("info", "No day has been recorded yet.", "Publish a plan, and log its trucks under Today.")
            return
        with st.container(horizontal=True, vertical_alignment="bottom"):
            names = list(dict.fromkeys(day.terminal for day in listing))
            name = (
                st.selectbox("Terminal", names, format_func=lambda n: n or "Unnamed")
                if names[1:]
                else names[0]
            )
            dates = sorted(day.date for day in listing if day.terminal == name)
            first = st.selectbox("From", dates, max(0, len(dates) - _USUAL_DAYS))
            later = dates[dates.index(first) :]
            last = st.selectbox("To", later, len(later) - 1)
            chosen = [day for day in reversed(listing) if day.terminal == name and first <= day.date <= last]
            pressed = st.button("Review these days", type="primary")
        if pressed:
            start(workspace, lambda: [recorded_day(store, day) for day in chosen])
            st.rerun()


def sample(workspace: Workspace) -> None:
    st.caption(
        "Generated data: a month of simulated trucks, worked by a simulated foreman who serves them in the order "
        "in which they come."
    )
    with st.container(horizontal=True):
        pressed = st.button("Review the sample month", type="primary")
        st.download_button(
            "Download its log", lambda: sample_file(SAMPLE_LOG)[1], SAMPLE_LOG, "text/csv", on_click="ignore"
        )
    if pressed:
        start(workspace, sample_month)
        st.rerun()
