"""Bring in a day and edit it."""

import streamlit as st

from crossdock.ui.data import day_editor, sources
from crossdock.ui.shell import frame, solving
from crossdock.ui.widgets import elements

workspace = frame.begin("data")
elements.heading("Loads and doors", "Upload your loads, pick a sample or generate a day.")
with st.container(border=True):
    sources.sources(workspace)
solving.plan_this_day(workspace)
with st.container():
    solving.under_way_notice(workspace)
    if workspace.is_stale:
        solving.stale_notice("Plan this day")
day_editor.loads_and_balance(workspace)
day_editor.extra_rules(workspace)
