"""What every page starts with. A deep link on a fresh server skips the entry script, so nothing lives there."""

import streamlit as st

from crossdock.core.values.errors import InputError
from crossdock.core.values.words import listed
from crossdock.io.store import Store
from crossdock.ui.state.visitor import browser_zone, cookie_script, current_visitor, open_test
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.editor import unapplied_tables
from crossdock.ui.widgets.elements import notice
from crossdock.ui.widgets.progress import watch_solve
from crossdock.ui.widgets.screen import fit_to_screen
from crossdock.ui.widgets.staleness import staleness_notices

PAGES = {
    "plan": ("Plan the day", "view_timeline"),
    "data": ("Loads and doors", "table"),
    "what_if": ("What if", "help"),
    "today": ("Today", "local_shipping"),
    "replan": ("Replan", "update"),
    "review": ("Review", "history"),
    "scenarios": ("Scenarios", "folder_open"),
    "benchmark": ("Benchmark", "speed"),
}
# Streamlit's own margins would push the Gantt chart off a laptop's screen, and its Stop is not ours.
_COMPACT = """<style>
[data-testid=stMainBlockContainer] {padding: .3rem 2.2rem 3rem}
[data-testid=stHeader], [data-testid=stToolbar] {background: none; pointer-events: none}
[data-testid=stMainMenu] {pointer-events: auto}
[data-testid=stVerticalBlock] {gap: .7rem}
[data-testid=stStatusWidget] button {display: none}
[class*=st-key-two_charts] [data-testid=stColumn] {min-width: min(100%, 480px)}
</style>"""
_BRAND = '<b style="font-size:1.2rem;margin-right:1rem">Crossdock</b>'


def go_home() -> None:
    st.switch_page("pages/plan.py", query_params=st.query_params.to_dict())


def go_to(page: str) -> None:
    st.switch_page(f"pages/{page}.py")


def _open_published(workspace: Workspace, terminal: str, date: str) -> None:
    try:
        if published := workspace.store.published.find(terminal, date):
            workspace.open_published(published)
    except InputError as error:
        workspace.store_problem = str(error)


def _set_up(page: str) -> None:
    st.set_page_config(f"{PAGES[page][0]} · Crossdock", "🚚", layout="wide")
    st.html(_COMPACT)
    fit_to_screen()


def _address() -> dict[str, str]:
    workspace = st.session_state.get("workspace")
    return {"work": workspace.token} if workspace and workspace.token else {}


def page_links() -> None:
    st.html(_BRAND + cookie_script(), width="content", unsafe_allow_javascript=True)
    for name in PAGES:
        # It is for students of the paper, who find it at the foot of the plan.
        if name != "benchmark":
            page_link(name)


def page_link(name: str) -> None:
    title, icon = PAGES[name]
    st.page_link(f"pages/{name}.py", label=title, icon=f":material/{icon}:", query_params=_address())


def begin_without_work(page: str) -> Store:
    """For a page that shows only what is shared, and places the `page_links` itself."""
    _set_up(page)
    if "store" not in st.session_state:
        workspace = st.session_state.get("workspace")
        st.session_state.store = workspace.store if workspace else Store(visitor=current_visitor())
    store: Store = st.session_state.store
    return store


def begin(page: str) -> Workspace:
    _set_up(page)
    if "workspace" not in st.session_state:
        address = st.query_params.get("work")
        st.session_state.workspace = Workspace(address, current_visitor(), browser_zone(), open_test())
    workspace: Workspace = st.session_state.workspace
    workspace.collect()
    if "date" in st.query_params:
        _open_published(workspace, st.query_params.get("terminal", ""), st.query_params["date"])
    if st.query_params.to_dict() != _address():
        st.query_params.from_dict(_address())

    with st.container(horizontal=True, vertical_alignment="center", key="navigation"):
        page_links()
        st.button(
            "Undo",
            icon=":material/undo:",
            type="tertiary",
            disabled=not workspace.history,
            on_click=workspace.undo,
        )
    # One container, so that what follows keeps its place whether or not there is news.
    with st.container():
        if workspace.store_problem:
            notice("warning", "Your work is not being saved.", workspace.store_problem)
        staleness_notices(workspace)
        if workspace.problems:
            notice("error", "The solve did not run.", *workspace.problems)
            workspace.problems = ()
        if page != "data" and (tables := unapplied_tables(workspace)):
            notice(
                "warning",
                f"Your latest edits to {listed(tables)} are not applied.",
                "Mend them under Loads and doors.",
            )
        if page != "plan":
            watch_solve(workspace)
    return workspace
