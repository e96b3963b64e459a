"""What the lists of scenarios and of terminals have in common."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

import streamlit as st

from crossdock.core.values import limits
from crossdock.core.values.errors import InputError
from crossdock.core.values.table import Table
from crossdock.io.store import Saved, Store
from crossdock.io.store.shelf import DAYS_IN_THE_BIN, Shelf
from crossdock.ui.state.visitor import when
from crossdock.ui.widgets.elements import notice
from crossdock.ui.widgets.staleness import by


def signature(store: Store, key: str) -> Callable[[], None]:
    """Asks who is saving, unless a login says so. Call what it returns just before saving."""
    if store.visitor.login:
        return lambda: None
    known = ""
    with suppress(InputError):
        known = store.user()
    name = st.text_input(
        "Your name", known, limits.NAME_LETTERS, f"signature_{key}_{known}", placeholder="Optional", width=180
    )
    return lambda: store.keep_habit("name", " ".join((name or "").split()))


def shelf_table(title: str, things: Iterable[Saved]) -> Table:
    rows: Table = [[saved.name, when(saved.saved), saved.saved_by or "No name given"] for saved in things]
    return [[title, "Saved", "By"], *rows]


def deleted_things(shelf: Shelf[Any]) -> bool:
    """Offers to restore one. Tells whether there was anything to show."""
    if name := st.session_state.pop(f"restored_{shelf.noun}", None):
        notice("good", "Restored:", name)
    deleted = {
        gone.id: f"{gone.name}, deleted {when(gone.deleted)}{by(gone.deleted_by)}" for gone in shelf.bin()
    }
    if deleted:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            key = st.selectbox(
                f"Deleted {shelf.noun}s, kept for {DAYS_IN_THE_BIN} days",
                deleted,
                format_func=deleted.__getitem__,
            )
            pressed = st.button("Restore", key=f"restore_{shelf.noun}")
        if pressed:
            st.session_state[f"restored_{shelf.noun}"] = shelf.restore(key)
            st.rerun()
    return bool(deleted or name)
