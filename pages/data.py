"""Bring in a day and edit it."""

import streamlit as st

from crossdock.ui.data import day_editor, sources, upload
from crossdock.ui.shell import frame, solving
from crossdock.ui.widgets import elements

workspace = frame.begin("data")
elements.heading("Loads and doors", "Upload your loads, pick a sample or generate a day.")
with st.container(border=True):
    sources.sources(workspace)
upload_waits = upload.is_waiting()
solving.plan_this_day(workspace, upload_waits)
with st.container():
    solving.under_way_notice(workspace)
    if workspace.is_stale and not upload_waits:
        solving.stale_notice("Plan this day")
day_editor.loads_and_balance(workspace)
day_editor.extra_rules(workspace)
