"""The one control by which a plan becomes the terminal's."""

import streamlit as st

from crossdock.core.values.errors import InputError
from crossdock.io.store import SecondThoughts
from crossdock.ui.state.visitor import local_now, when
from crossdock.ui.state.wall_clock import date_to_publish
from crossdock.ui.state.workspace import SOLVE, Workspace
from crossdock.ui.widgets.elements import notice
from crossdock.ui.widgets.staleness import by

_MOST_DOUBTS = 5


def publish_control(workspace: Workspace) -> None:
    """A popover, for a row of buttons. Once a page."""
    published, is_published = workspace.published, workspace.is_published
    label = f"Published: revision {published.revision}" if published and is_published else "Publish"
    with st.popover(
        label,
        type="primary" if published and not is_published else "secondary",
        disabled=workspace.fresh_view is None or SOLVE in workspace.jobs,
    ):
        if published:
            notice(
                "good" if is_published else "plain",
                "The gate has this plan." if is_published else "This is a draft.",
                f"Revision {published.revision} was published at {when(published.published)}{by(published.published_by)}.",
            )
        else:
            day = workspace.day
            place = " on ".join([day.terminal or "the terminal", date_to_publish(day, local_now())])
            notice("plain", "", f"Make this the plan for {place}. The gate and the foreman see it on Today.")
        if not is_published:
            _publish_button(workspace, published.revision if published else 0)


def _publish_button(workspace: Workspace, revision: int) -> None:
    state, work = st.session_state, workspace.work

    def publish(over: int | None) -> None:
        # A solve may have ended between the drawing and the click.
        if workspace.work is not work:
            return
        try:
            workspace.publish(over)
        except InputError as error:
            state.not_published = (work, error)

    with st.container(key="without_trial_published"):
        notice("warning", "", "Your move is not in it until you pin it.")
    refused, error = state.get("not_published", (None, None))
    if refused is work and isinstance(error, SecondThoughts):
        doubts = list(error.problems[:_MOST_DOUBTS])
        if rest := len(error.problems) - len(doubts):
            doubts.append(f"And {rest} more.")
        notice("warning", "Not published yet.", *doubts)
        st.button("Publish anyway", on_click=publish, args=[error.revision])
        return
    if refused is work:
        notice("error", "Not published.", *error.problems)
    label = f"Publish as revision {revision + 1}" if revision else "Publish this plan"
    st.button(label, type="primary", on_click=publish, args=[None])
