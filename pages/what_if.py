"""Ask what-if questions of the day."""

import streamlit as st

from crossdock.ui.shell import frame, solving
from crossdock.ui.what_if import appointments, crew_sweep, door_sweep, fragility, levers, quick_changes
from crossdock.ui.widgets import elements

workspace = frame.begin("what_if")
elements.heading("What if", workspace.day.title)
with st.container():
    solving.under_way_notice(workspace)
questions = {
    "What would help most?": levers.levers_panel,
    "How many doors?": door_sweep.door_sweep,
    "How many workers?": crew_sweep.crew_sweep,
    "Appointments": appointments.appointments_panel,
    "Quick changes": quick_changes.quick_changes,
    "Delays": fragility.fragility_panel,
}
elements.lazy_tabs(questions, "question", workspace)
