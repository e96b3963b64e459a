"""Replan a day that is under way."""

import streamlit as st

from crossdock.ui.replan import answers, by_hand, what_changed
from crossdock.ui.shell import frame, solving
from crossdock.ui.state.view import read_ahead
from crossdock.ui.widgets import elements, plan_chart

workspace = frame.begin("replan")
view = workspace.fresh_view
facts = [workspace.day.terminal, workspace.day.title, view.issue.label if view else ""]
with st.container(horizontal=True, vertical_alignment="bottom", key="solve_controls"):
    elements.heading("Replan", " · ".join(filter(None, facts)))
    solving.method_controls(workspace)
with st.container():
    what_changed.state_of_the_plan(workspace)
changed, moved = st.tabs(["What changed", "Move a truck by hand"], key="replan_tab", on_change="rerun")
# The first is drawn even while closed, or it would lose an upload.
with changed:
    what_changed.what_changed(workspace)
if moved.open:
    with moved:
        by_hand.move_by_hand(workspace)
if view and workspace.previous_plan:
    answers.outcome(workspace, view, workspace.previous_plan)
elif view:
    plan_chart.plain_gantt(view)
if view:
    read_ahead(view.day, view.result)
for answer in workspace.answers or ():
    read_ahead(answer.day, answer.result)
