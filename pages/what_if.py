"""Ask what-if questions of the day."""

import streamlit as st

from crossdock.ui import door_sweep, elements, fragility, frame, quick_changes

workspace = frame.begin("what_if")
elements.heading("What if", workspace.day.name)
questions = {
    "How many doors do I need?": door_sweep.door_sweep,
    "Quick changes": quick_changes.quick_changes,
    "How fragile is this plan?": fragility.fragility_panel,
}
for tab, show in zip(
    st.tabs(list(questions), key="question", on_change="rerun"), questions.values(), strict=True
):
    if tab.open:
        with tab:
            show(workspace)
