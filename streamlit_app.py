"""The dashboard's entry point: navigation and nothing else."""

import streamlit as st

from crossdock.ui.shell.frame import PAGES, go_home

pages = [st.Page(f"pages/{name}.py", title=title) for name, (title, _) in PAGES.items()]
st.navigation([st.Page(go_home, title="Crossdock", default=True), *pages], position="hidden").run()
