"""Replan a day that is under way."""

import streamlit as st

from crossdock.ui.replan import answers, by_hand, what_changed
from crossdock.ui.shell import frame
from crossdock.ui.state.view import read_ahead
from crossdock.ui.widgets import elements, floor_news, plan_chart, publishing

workspace = frame.begin("replan")
view = workspace.fresh_view
with st.container(horizontal=True, vertical_alignment="bottom", key="solve_controls"):
    elements.heading("Replan", " · ".join(filter(None, [workspace.day.terminal, workspace.day.title])))
    typed = what_changed.time_now(workspace)
    publishing.publish_control(workspace)
with st.container():
    what_changed.state_of_the_plan(workspace)
so_far = floor_news.floor_news(workspace, typed.minute)
changed, moved = st.tabs(["News", "Move a truck by hand"], key="replan_tab", on_change="rerun")
# The first is drawn even while closed, or it would lose an upload.
with changed:
    what_changed.what_changed(workspace, typed)
if moved.open:
    with moved:
        by_hand.move_by_hand(workspace)
# A draft is compared with the plan that the floor has, if there is one.
before = view.issue.replaces if view else None
if view and before and not view.issue.is_published:
    answers.outcome(workspace, view, before)
elif view:
    if before:
        answers.change_sheet_button(view)
    plan_chart.plain_gantt(view, so_far)
if view:
    read_ahead(view.day, view.result)
for answer in workspace.answers or ():
    read_ahead(answer.day, answer.result)
