"""The day's log: who said what and when, and ways to fill it, take an entry back and download it."""

import streamlit as st

from crossdock.core.facts import MOMENTS, TruckLog
from crossdock.core.values.clock import Clock
from crossdock.core.values.table import Table
from crossdock.core.values.words import dated
from crossdock.io.store import LogEntry, Published, Store
from crossdock.io.writing import to_csv
from crossdock.ui.state.visitor import when
from crossdock.ui.today.screen import board_of
from crossdock.ui.today.wording import SOURCES, STATUSES, entry_text, fact_text
from crossdock.ui.widgets.elements import showing_problems, table
from crossdock.ui.widgets.log_controls import log_controls
from crossdock.ui.widgets.staleness import by

_OPEN = "log_is_open"


def log_button() -> None:
    st.button("Log", on_click=lambda: st.session_state.update({_OPEN: True}))


def log_view(store: Store, published: Published) -> None:
    if st.session_state.get(_OPEN):
        _log(store, published)


@st.dialog("The log", width="large", on_dismiss=lambda: st.session_state.pop(_OPEN, None))
def _log(store: Store, published: Published) -> None:
    with showing_problems():
        board, entries = board_of(store, published), store.published.entries(published.id)
        clock = board.day.clock
        log_controls(store, published, board.now)
        if not entries:
            st.caption("Nothing is logged yet.")
            return
        st.caption("The latest first.")
        table(_history(entries, clock), 9)
        standing = {entry.id: entry for entry in reversed(entries) if entry.undone is None}
        with st.container(horizontal=True, vertical_alignment="bottom"):
            chosen = st.selectbox(
                "Take back an entry",
                standing,
                None,
                lambda key: (
                    f"{when(standing[key].made)[-5:]} {SOURCES[standing[key].source]}, {entry_text(standing[key], clock)}"
                ),
                key="entry_to_undo",
            )
            pressed = st.button("Take it back", disabled=chosen is None)
            st.download_button(
                "Download as CSV",
                lambda: to_csv(log_table(store.published.log(published.id), published.date, clock)),
                dated("log.csv", published.date),
                "text/csv",
                on_click="ignore",
            )
        if pressed and chosen:
            store.published.undo(published.id, chosen)
            st.rerun()


def _history(entries: list[LogEntry], clock: Clock) -> Table:
    """A row for each truck of each entry, the latest first."""
    rows: Table = [["Truck", "What", "By", "Entered", "How", "Undone"]]
    for entry in reversed(entries):
        said: dict[tuple[str, str], list[str]] = {}
        for fact in entry.facts:
            said.setdefault(fact.truck, []).append(fact_text(fact, clock))
        undone = f"{when(entry.undone)}{by(entry.undone_by)}" if entry.undone else None
        source = [entry.made_by or "No name given", when(entry.made), SOURCES[entry.source], undone]
        rows += ([name, ", ".join(texts), *source] for (_, name), texts in said.items())
    return rows


def log_table(log: TruckLog, date: str, clock: Clock) -> Table:
    """Each time has its date, so that none can be read as another day's."""

    def dated_time(minute: int | None) -> str | None:
        return None if minute is None else clock.dated_text(minute, date)

    rows: Table = [["Truck", "Direction", "Arrived", "Started", "Finished", "Door", "Status"]]
    for (direction, name), facts in log.items():
        times = (dated_time(facts.times.get(moment)) for moment in MOMENTS)
        rows.append([name, direction, *times, facts.door, facts.status and STATUSES[facts.status].lower()])
    return rows
