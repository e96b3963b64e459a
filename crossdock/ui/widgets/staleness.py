"""Says so when what a tab shows is not the latest."""

from collections.abc import Callable
from contextlib import suppress

import streamlit as st

from crossdock.core.values.clock import DAY_MINUTES
from crossdock.core.values.errors import InputError, quoted
from crossdock.io.store import Saved, Work
from crossdock.ui.state.visitor import local_now, when
from crossdock.ui.state.wall_clock import minutes_away, nearest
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
        _published_notice(workspace)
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


def _published_notice(workspace: Workspace) -> None:
    """For a copy that the floor's plan has overtaken, and for a visitor who has only the sample."""
    published, now = workspace.published, local_now()
    if published:
        if workspace.work.based_on == (published.id, published.revision) or workspace.is_published:
            return
        title = "The gate has another plan."
    else:
        published = None if workspace.token else nearest(workspace.store.published.listing(), now)
        if published is None or minutes_away(published, now) > DAY_MINUTES:
            return
        title = "This is a sample."
    told = (
        f"Revision {published.revision} for {published.title} was published at "
        f"{when(published.published)}{by(published.published_by)}."
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        notice("info", title, told)
        pressed = st.button("Open the published plan")
    with showing_problems():
        if pressed:
            workspace.open_published(published)
            st.rerun()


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
