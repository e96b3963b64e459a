"""The figures and the Gantt chart, on which a planner finds a truck, reads why it waits, and moves it."""

import streamlit as st

from crossdock.analysis.compare.moves import TrialPlan
from crossdock.analysis.edits.changes import with_truck
from crossdock.analysis.edits.under_way import day_at
from crossdock.analysis.figures.measures import figures, saving_sentence
from crossdock.core.day import Day, own_pins
from crossdock.core.truck import Pin, TruckKey
from crossdock.core.values.words import door_text, listed
from crossdock.ui.plan.drag_layer import board_of, drag_layer
from crossdock.ui.plan.zoom import WORKBENCH, bring_into_view, window_of, with_stock_in_step, zoom_controls
from crossdock.ui.state.view import PlanView, SoFar
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import (
    figure_row,
    large_chart,
    notice,
    remembered,
    showing_problems,
    truck_label,
)
from crossdock.ui.widgets.screen import page_pixels

_MOST_FAULTS = 4
# What stands above the chart is outside this fragment, and can be told of a move on trial only by a style.
# Streamlit would keep a style that stood on its own after the fragment has run again.
_ON_TRIAL = """<span></span><style>
body .st-key-solve_controls button[kind=primary] {background: none; color: inherit}
body .st-key-headline > :first-child {opacity: .4}
body [data-testid=stLayoutWrapper]:has(> .st-key-without_trial, > .st-key-without_trial_published) {display: flex}
</style>"""


@st.fragment(key=WORKBENCH)
def workbench(workspace: Workspace, view: PlanView, so_far: SoFar | None) -> None:
    state, trial, movable = st.session_state, view.trial, not workspace.is_stale
    view.reach_to(so_far)
    plan = trial.plan if trial else view.plan
    if state.get("truck") not in plan.by_key:
        state.truck = None
    selected: TruckKey | None = state.truck

    def find() -> None:
        if state.truck in plan.by_key:
            bring_into_view(view, plan.by_key[state.truck])

    def tapped_or_dropped(key: TruckKey, place: Pin | None) -> None:
        state.truck = None if key == selected and not place else key
        if place and not workspace.is_stale:
            view.move(key, place)

    if trial:
        figure_row(
            figures(view.day, plan, (view.day, view.plan), valid=not trial.faults), "Before the move", "plan"
        )
    else:
        figure_row(view.figures, "", "plan")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.selectbox(
            "Find a truck",
            sorted(plan.by_key, key=lambda key: key[::-1]),
            None,
            truck_label,
            key="truck",
            on_change=with_stock_in_step(view, find),
            placeholder="Find a truck",
            label_visibility="collapsed",
            width=250,
        )
        zoom_controls(view, plan.by_key[selected] if selected else None)
        against = "the plan before the move" if trial else "first come, first served"
        st.caption(
            f"Changes above are against {against}. " * bool(trial or view.unplanned)
            + "Click a bar for why; drag it to move it."
        )
    large_chart(view.gantt(selected, window_of(view), page_pixels(), so_far), "gantt", tools=False)
    board = remembered(
        "board",
        (view, trial, movable, view.last_shown),
        lambda: board_of(view.day, plan, view.last_shown, movable=movable),
    )
    drag_layer(view.day, board | {"found": state.get("found")}, with_stock_in_step(view, tapped_or_dropped))
    if trial and movable:
        _trial_bar(workspace, view, trial)
    elif selected and not trial:
        _truck_bar(workspace, view, selected)


def _trial_bar(workspace: Workspace, view: PlanView, trial: TrialPlan) -> None:
    day, faults = view.day, trial.faults
    places = (
        f"{name} to {door_text(str(pin.door))} at {day.clock.begins(pin.slot or 1)}"
        for (_, name), pin in trial.pins.items()
    )
    moves = listed(places, 3)
    st.container(key="on_trial").html(_ON_TRIAL)
    with st.container(horizontal=True, vertical_alignment="center", key="truck_bar"):
        with (words := st.container()):
            if faults:
                more = [f"And {len(faults) - _MOST_FAULTS} more."] * (len(faults) > _MOST_FAULTS)
                more += ["Solving around it cannot mend that."] * trial.is_hopeless
                notice("error", f"Moving {moves} breaks a rule.", " ".join(faults[:_MOST_FAULTS] + more))
            else:
                effect = saving_sentence(day, trial.plan, day, view.plan)
                notice("info", f"Moving {moves} breaks no rule.", f"It {effect}. Pin it to keep it.")
        pinned = st.button("Pin it and solve around", type="secondary" if trial.is_hopeless else "primary")
        st.button(
            "Undo the move",
            type="primary" if trial.is_hopeless else "secondary",
            on_click=with_stock_in_step(view, view.take_back),
        )
    if pinned:
        with words, showing_problems("It cannot be pinned there, and nothing was changed. With the pin:"):
            _solve_around(workspace, view, trial.pinned_day())


def _truck_bar(workspace: Workspace, view: PlanView, key: TruckKey) -> None:
    day, visit, partners = view.day, view.plan.by_key[key], view.partners(key)
    verb = "It feeds" if visit.direction == "inbound" else "It is fed by"
    feeding = [f"{verb} {listed(name for _, name in partners)}."] * bool(partners)
    title = f"{visit.truck} starts at {day.clock.begins(visit.first_slot)}, at door {visit.door}."
    with st.container(horizontal=True, vertical_alignment="center", key="truck_bar"):
        with (words := st.container()):
            notice("plain", title, " ".join(view.reasons.of(visit) + view.why_short(key) + feeding))
        freed = key in own_pins(day) and st.button("Unpin and solve", disabled=workspace.is_stale)
    if freed:
        with words, showing_problems():
            _solve_around(workspace, view, with_truck(day, key, pin=Pin()))


def _solve_around(workspace: Workspace, view: PlanView, changed: Day) -> None:
    workspace.replan(day_at(changed, view.plan, changed.now, {}), view.plan)
    st.rerun()
