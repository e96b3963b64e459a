"""Replan a day that is under way."""

import streamlit as st

from crossdock.ui import comparison, elements, frame, plan_chart, replanning, solving

workspace = frame.begin("replan")
elements.heading("Replan", "Say what changed. The rest of the day is planned again, moving few trucks.")
if view := solving.needs_plan(workspace, "replan"):
    changed, by_hand = st.tabs(["What changed", "Move a truck by hand"])
    with changed:
        replanning.what_changed(workspace, view)
    with by_hand:
        replanning.move_by_hand(workspace, view)
    if workspace.previous_plan:
        comparison.before_and_after(workspace, "replan")
    else:
        plan_chart.plain_gantt(view)
else:
    solving.under_way_notice(workspace)
