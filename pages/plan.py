"""Solve the day and read the plan."""

import streamlit as st

from crossdock.ui.data.new_day import sample_of
from crossdock.ui.plan import details, summary, workbench
from crossdock.ui.shell import frame, solving
from crossdock.ui.widgets import elements, floor_news, progress

workspace = frame.begin("plan")
origin = ""
if workspace.scenario:
    origin = f"From the scenario '{workspace.scenario.name}'."
elif sample_of(workspace.day):
    origin = "A sample. Upload yours under Loads and doors."
elements.heading(workspace.day.title or "Plan the day", origin)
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
