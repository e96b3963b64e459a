"""Solve the day and read the plan."""

import streamlit as st

from crossdock.ui.plan import details, summary, workbench
from crossdock.ui.shell import frame, solving
from crossdock.ui.widgets import elements, floor_news, progress

workspace = frame.begin("plan")
elements.heading(
    workspace.day.title or "Plan the day",
    f"From the scenario '{workspace.scenario.name}'."
    if workspace.scenario
    else "A door and a time for every truck.",
)
solving.solve_controls(workspace)
with st.container():
    solving.under_way_notice(workspace)
    progress.watch_solve(workspace)
    solving.result_state(workspace)
so_far = floor_news.floor_news(workspace)
if view := workspace.view:
    summary.headline(workspace, view)
    workbench.workbench(workspace, view, so_far)
    summary.actions(workspace, view)
    details.details(workspace, view)
frame.page_link("benchmark")
