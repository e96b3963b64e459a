"""Saving, reopening and comparing scenarios."""

from contextlib import suppress
from dataclasses import replace

import streamlit as st

from crossdock.analysis.figures.verdict import verdict
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.values.errors import InputError, quoted
from crossdock.io.store import Saved, Store, Work
from crossdock.io.store.shelf import DAYS_IN_THE_BIN
from crossdock.ui.shell.frame import go_to
from crossdock.ui.state.view import read_ahead
from crossdock.ui.state.visitor import when
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import lazy_tabs, notice, remembered, showing_problems, table
from crossdock.ui.widgets.shelves import deleted_things, shelf_table, signature
from crossdock.ui.widgets.side_by_side import compare
from crossdock.ui.widgets.staleness import by

_CURRENT = "The current work"


def save_controls(workspace: Workspace) -> None:
    origin, store = workspace.scenario, workspace.store
    with st.container(horizontal=True, vertical_alignment="bottom", border=True):
        name = st.text_input(
            "Save the current day and plan as", workspace.day.title, key=f"name_{workspace.day.title}"
        )
        sign = signature(store, "scenario")
        as_new = st.button("Save as new", type="primary")
        over = st.button("Save over the open one", disabled=origin is None)
    with st.container(), showing_problems("Not saved."):
        if as_new or over:
            sign()
            workspace.scenario = (
                store.save_over(origin, workspace.work)
                if over and origin
                else store.save_new(name, workspace.work)
            )
            workspace.keep()
            st.session_state.just_saved = True
            st.rerun()
        if origin:
            saved = st.session_state.pop("just_saved", False)
            signed = f"{origin.name} ({when(origin.saved)}{by(origin.saved_by)})"
            notice("good" if saved else "plain", "Saved:" if saved else "Working on:", signed)


def saved_scenarios(workspace: Workspace) -> None:
    tabs = {"Saved": _saved, "Compare two": _compare_two, "Recent unsaved work": _recent, "Deleted": _deleted}
    # The decorator keeps a store problem inside the tab that met it.
    lazy_tabs(
        {name: showing_problems("Nothing was changed.")(show) for name, show in tabs.items()},
        "scenario_tab",
        workspace,
    )


def _saved(workspace: Workspace) -> None:
    store, state = workspace.store, st.session_state
    # What this tab last showed, so that it cannot delete a version that it never saw.
    seen: dict[int, Saved] = state.get("seen_scenarios", {})
    scenarios = state.seen_scenarios = {scenario.id: scenario for scenario in store.scenarios()}
    with st.container():
        if news := state.pop("scenario_news", None):
            notice("good", *news)
    if not scenarios:
        notice("plain", "Nothing is saved yet.", "Give the current work a name above.")
        return
    listing, actions = st.columns(2)
    with listing:
        table(shelf_table("Scenario", scenarios.values()))
    with actions:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            chosen = st.selectbox(
                "Scenario", scenarios, format_func=lambda key: scenarios[key].name, key="chosen_scenario"
            )
            opened = st.button("Open scenario", type="primary")
            # Keyed by scenario, so that it closes and a second click cannot delete the next one.
            with st.popover("Delete", key=f"delete_{chosen}", on_change="rerun"):
                st.text(f"Delete {quoted(scenarios[chosen].name)}?")
                deleted = st.button("Delete for everyone", key=f"delete_for_all_{chosen}")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            name = st.text_input("New name")
            renamed, copied = st.button("Rename"), st.button("Copy")
    scenario = seen.get(chosen)
    if scenario is None or not (opened or deleted or renamed or copied):
        # Read while the planner decides. A damaged one is reported when it is opened.
        with suppress(InputError):
            _, work = _open(store, scenarios[chosen], "first")
            read_ahead(work.solved_day, work.result)
        return
    if opened:
        scenario, work = _open(store, scenarios[chosen], "first")
        workspace.open(work, scenario)
        go_to("plan")
    elif copied:
        copy = store.save_new(name or store.free_name(f"{scenario.name} (copy)"), store.open(chosen)[1])
        state.scenario_news = ("Copied to", copy.name)
    elif deleted:
        store.delete(scenario)
        state.scenario_news = (
            f"Deleted: {scenario.name}.",
            f"It can be restored under Deleted for {DAYS_IN_THE_BIN} days.",
        )
    else:
        store.rename(scenario, name)
        state.scenario_news = ("Renamed to", name.strip())
    if not copied and workspace.scenario and workspace.scenario.id == chosen:
        workspace.scenario = None if deleted else replace(workspace.scenario, name=name.strip())
    st.rerun()


def _open(store: Store, scenario: Saved, place: str) -> tuple[Saved, Work]:
    """A `place` keeps the one that it last read, until that is saved again."""
    return remembered(f"{place}_scenario_read", scenario, lambda: store.open(scenario.id))


def _compare_two(workspace: Workspace) -> None:
    saved = {scenario.id: scenario for scenario in workspace.store.scenarios()}
    names = {0: _CURRENT} | {key: scenario.name for key, scenario in saved.items()}
    if len(names) < 2:
        notice("plain", "Nothing to compare yet.", "Save a scenario, change the day, and come back.")
        return
    left, right = st.columns(2)
    chosen = (
        left.selectbox("Compare", names, 1, names.__getitem__),
        right.selectbox("With", names, 0, names.__getitem__),
    )
    works = [
        _open(workspace.store, saved[key], place)[1] if key else workspace.work
        for key, place in zip(chosen, ("first", "second"), strict=True)
    ]
    plans = [_current_plan(work, names[key]) for work, key in zip(works, chosen, strict=True)]
    if plans[0] and plans[1]:
        first, second = (
            f"{names[key]} ({verdict(work.result).lower()})" if work.result else ""
            for key, work in zip(chosen, works, strict=True)
        )
        compare(plans[0], plans[1], (names[chosen[0]], names[chosen[1]]), "scenarios", titles=(first, second))


def _current_plan(work: Work, name: str) -> tuple[Day, Plan] | None:
    if work.result and work.result.plan and work.solved_day == work.day:
        return work.day, work.result.plan
    notice("warning", name, "has no plan that is up to date. Solve it first.")
    return None


def _recent(workspace: Workspace) -> None:
    store = workspace.store
    st.caption(
        f"Only {'you' if store.visitor.login else 'this browser'} can open this work. To share a day, save it."
    )
    drafts = {
        token: f"{name or 'Unnamed day'}, {when(changed)}{' (from before the upgrade, open to all)' * ownerless}"
        for ownerless in (False, True)
        for token, name, changed in store.recent_drafts(15, ownerless=ownerless)
    }
    with st.container(horizontal=True, vertical_alignment="bottom"):
        token = st.selectbox("Recent work", drafts, format_func=drafts.__getitem__)
        if st.button("Open a copy", disabled=not drafts) and (draft := workspace.store.draft(token)):
            workspace.open(*draft)
            go_to("plan")


def _deleted(workspace: Workspace) -> None:
    if not deleted_things(workspace.store):
        notice(
            "plain",
            "Nothing is deleted.",
            f"A deleted scenario can be restored here for {DAYS_IN_THE_BIN} days.",
        )
