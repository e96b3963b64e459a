"""Says so when what a tab shows is not the latest."""

from collections.abc import Callable
from contextlib import suppress

import streamlit as st

from crossdock.core.values.errors import InputError, quoted
from crossdock.io.store import Saved, Work
from crossdock.ui.state.visitor import when
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import notice, showing_problems


def staleness_notices(workspace: Workspace) -> None:
    store, origin = workspace.store, workspace.scenario
    if workspace.address_refused:
        notice(
            "info",
            "That address holds no work of yours.",
            "Unsaved work is private to its browser, and old work is cleared. To share a day, save it under Scenarios.",
        )
    if newer := workspace.newer:
        told = f"You have since worked on {quoted(newer.name or 'an unnamed day')}, at {when(newer.changed)}."
        _offer(
            workspace,
            "This is not your latest work.",
            told,
            "Open the latest",
            lambda: store.draft(newer.token),
        )
    with suppress(InputError):
        saved = next((s for s in store.scenarios() if s.id == origin.id), None) if origin else None
        if origin and saved and saved.revision != origin.revision:
            told = f"{quoted(saved.name)} was saved again at {when(saved.saved)}{by(saved.saved_by)}."
            _offer(
                workspace,
                "This copy is out of date.",
                told,
                "Open that one",
                lambda: store.open(saved.id)[::-1],
            )


def by(user: str) -> str:
    return f" by {user}" if user else ""


def _offer(
    workspace: Workspace,
    title: str,
    told: str,
    label: str,
    fetch: Callable[[], tuple[Work, Saved | None] | None],
) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        notice("warning", title, told)
        pressed = st.button(label)
    with showing_problems():
        if pressed and (found := fetch()):
            workspace.open(*found)
            st.rerun()
