"""What stands around the board. It needs no workspace, so a phone starts no solve."""

import streamlit as st

from crossdock.core.values import limits
from crossdock.core.values.errors import quoted
from crossdock.io.store import Published, Store
from crossdock.ui.shell.frame import page_links
from crossdock.ui.today.choice import day_choice, day_to_show
from crossdock.ui.today.log_view import log_button
from crossdock.ui.today.screen import POLL_SECONDS
from crossdock.ui.widgets.elements import heading, notice, showing_problems


def top_row(store: Store, published: Published | None) -> None:
    """On a narrow screen the pages fold into a menu."""
    with st.container(horizontal=True, vertical_alignment="center", key="today_row"):
        with st.container(horizontal=True, vertical_alignment="center", key="wide_pages"):
            page_links()
        with st.container(key="narrow_pages", width="content"), st.popover("Menu"):
            page_links()
        if published:
            with st.popover("Day"):
                day_choice(store, published)
                address = {"terminal": published.terminal, "date": published.date}
                st.page_link("pages/plan.py", label="Open this plan", query_params=address)
            log_button()
            if not store.visitor.login:
                _name(store)


def _name(store: Store) -> None:
    def keep() -> None:
        store.keep_habit("name", " ".join(st.session_state.tapper.split()))

    with st.popover("Name"):
        st.text_input(
            "Your name, for the log", store.user(), limits.NAME_LETTERS, key="tapper", on_change=keep
        )


def nothing_published(store: Store) -> None:
    heading("Today")
    if store.published.listing():
        asked = ", ".join(filter(None, map(st.query_params.get, ("terminal", "date"))))
        notice("info", f"No plan is published for {quoted(asked)}." if asked else "Choose a day.")
        day_choice(store, None)
    else:
        notice(
            "info",
            "No plan is published yet.",
            "Once a planner presses Publish on Plan the day, the gate and the foreman find each truck here, "
            "and tap when it arrives, reaches its door and is done.",
        )
    _wait_for_a_plan(store)


@st.fragment(run_every=POLL_SECONDS)
def _wait_for_a_plan(store: Store) -> None:
    with showing_problems("The published plans cannot be read."):
        if day_to_show(store):
            st.rerun()
