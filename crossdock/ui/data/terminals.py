"""Setting up a terminal, and keeping it for the days to come."""

import re
from dataclasses import replace

import streamlit as st

from crossdock.analysis.compare.differences import differences
from crossdock.core.terminal import Terminal
from crossdock.core.values.errors import quoted
from crossdock.io.door_phrases import doors_text
from crossdock.io.store import Saved
from crossdock.io.terminal_files import moved_into, read_terminal, settings_text
from crossdock.io.terminal_json import terminal_to_json
from crossdock.ui.data.dock_work import loading_choice
from crossdock.ui.data.rule_forms import door_line
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import notice, showing_problems, table
from crossdock.ui.widgets.shelves import deleted_things, shelf_table, signature

# The habit that names the terminal in which a visitor's new loads are planned.
CURRENT = "terminal"


def terminals(workspace: Workspace) -> None:
    st.caption(
        "A terminal is what stays the same from day to day: doors, breaks, clock, crew and the other settings under "
        "Extra rules. Save it once, and each day's loads are planned in it."
    )
    door_line(workspace, "terminals")
    loading_choice(workspace)
    notice(
        "plain",
        "This day's terminal:",
        f"{doors_text(workspace.terminal.doors)} {settings_text(workspace.terminal)}",
    )
    with st.container():
        if news := st.session_state.pop("terminal_news", None):
            notice("good", *news)
    with showing_problems("Nothing was changed."):
        # What this tab last showed, so that it cannot replace or delete a version that it never saw.
        seen: dict[str, Saved] = st.session_state.get("seen_terminals", {})
        shelf = st.session_state.seen_terminals = {
            saved.name: saved for saved in workspace.store.terminals.listing()
        }
        for part in (_save, _saved, _import):
            with st.container(), showing_problems("Nothing was changed."):
                part(workspace, {name: seen.get(name, saved) for name, saved in shelf.items()})
        deleted_things(workspace.store.terminals)


def _done(*news: str) -> None:
    st.session_state.terminal_news = news
    st.rerun()


def _save(workspace: Workspace, shelf: dict[str, Saved]) -> None:
    store, day = workspace.store, workspace.day
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = " ".join(st.text_input("Terminal name", day.terminal, key=f"terminal_{day.terminal}").split())
        sign = signature(store, "terminal")
        is_its_own = name in shelf and name == day.terminal
        pressed = st.button("Save the changes" if is_its_own else "Save terminal", type="primary")
    terminal = replace(workspace.terminal, name=name)
    kept = store.terminal(name) if is_its_own else None
    if kept and (changes := differences(kept.idle_day(), terminal.idle_day())):
        notice("warning", f"Not yet saved to {quoted(name)}:", " ".join(changes))
    if pressed:
        sign()
        if is_its_own:
            store.terminals.save_over(shelf[name], terminal)
        else:
            store.terminals.save_new(name, terminal)
        store.keep_habit(CURRENT, name)
        workspace.name_terminal(name)
        _done(f"Saved: {name}.", "New loads will be planned in this terminal.")


def _saved(workspace: Workspace, shelf: dict[str, Saved]) -> None:
    store = workspace.store
    if not shelf:
        return
    listing, actions = st.columns(2)
    with listing:
        table(shelf_table("Terminal", shelf.values()), 5)
    with actions:
        name = st.selectbox("Saved terminal", shelf)
        terminal = store.terminal(name)
        if terminal is None:
            return
        with st.container(horizontal=True):
            used = st.button("Use for this day")
            file_name = f"terminal_{re.sub(r'[^0-9A-Za-zÀ-ɏ]+', '_', name).strip('_')}.json"
            st.download_button("Export", terminal_to_json(terminal), file_name, on_click="ignore")
            with st.popover("Delete", key=f"delete_terminal_{shelf[name].id}", on_change="rerun"):
                st.text(f"Delete {quoted(name)}?")
                deleted = st.button("Delete for everyone", key=f"delete_terminal_for_all_{shelf[name].id}")
    if used:
        workspace.change(moved_into(workspace.day, terminal))
        store.keep_habit(CURRENT, name)
        _done(f"This day is now in {name}.", "So will new loads be.")
    if deleted:
        store.terminals.delete(shelf[name])
        _done(f"Deleted: {name}.", "It can be restored below.")


def _import(workspace: Workspace, shelf: dict[str, Saved]) -> None:
    state, store = st.session_state, workspace.store
    with st.popover("Import a terminal"):
        file = st.file_uploader(
            "An exported terminal, or any day as JSON or a workbook",
            key=f"terminal_file_{state.get('imports', 0)}",
        )
    if file:
        read: Terminal = read_terminal((file.name, file.getvalue()))
        name = store.terminals.free_name(read.name or file.name.rpartition(".")[0] or file.name)
        store.terminals.save_new(name, replace(read, name=name))
        state.imports = state.get("imports", 0) + 1
        _done(f"Imported: {name}.", doors_text(read.doors))
