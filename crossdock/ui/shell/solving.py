"""The controls that start a solve, and the state of its result."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from crossdock.analysis.edits.building import with_new_doors_placed
from crossdock.analysis.edits.changes import door_counts, with_doors
from crossdock.analysis.edits.under_way import before_the_shift
from crossdock.analysis.figures.aims import is_paper_day, lacks_tariff
from crossdock.analysis.figures.verdict import NO_TARIFF, PAPER_MEANING, score_meaning, verdict
from crossdock.core.day import Day
from crossdock.core.objectives import OBJECTIVES
from crossdock.core.result import Result
from crossdock.core.truck import DIRECTIONS
from crossdock.core.values import limits
from crossdock.core.values.errors import InputError
from crossdock.core.values.words import counted
from crossdock.solvers.solve import MODELS
from crossdock.ui.shell.frame import go_to
from crossdock.ui.state.view import PlanView
from crossdock.ui.state.workspace import SOLVE, Workspace
from crossdock.ui.widgets.elements import day_summary, heading, notice, showing_problems
from crossdock.ui.widgets.shortage_choice import shortage_choice

_COMING = "The plan will show here when it is ready. Stop shows the best one so far."


def solve_controls(workspace: Workspace) -> None:
    """Each widget is reset from the workspace on every run, so Undo and other pages keep it true."""
    day, state = workspace.day, st.session_state
    counts = door_counts(day)
    state.objective = day.objective
    state.inbound_doors, state.outbound_doors, state.mixed_doors = counts.values()

    def change(make: Callable[[Day], Day]) -> None:
        try:
            workspace.change(make(workspace.day))
        except InputError as error:
            state.control_problems = error.problems

    def set_doors() -> None:
        wanted = state.inbound_doors, state.outbound_doors, state.get("mixed_doors")
        change(lambda day: with_new_doors_placed(with_doors(day, *wanted)))

    with st.container(horizontal=True, vertical_alignment="bottom", key="solve_controls"):
        st.selectbox(
            "Aim",
            OBJECTIVES,
            format_func=lambda name: OBJECTIVES[name].label,
            key="objective",
            on_change=lambda: change(lambda day: replace(day, objective=state.objective)),
            help=f"{PAPER_MEANING.capitalize() if is_paper_day(day) else score_meaning(day)}: lower is better.",
        )
        for side in (*DIRECTIONS, *["mixed"] * bool(counts["both"])):
            st.number_input(
                f"{side.capitalize()} doors",
                0,
                limits.DOORS,
                key=f"{side}_doors",
                on_change=set_doors,
                width=150,
            )
        _method_controls(workspace)
        pressed = st.button("Solve", type="primary", width=130)
    with st.container():
        if problems := state.pop("control_problems", None):
            notice("error", "The day was not changed.", *problems)
        if lacks_tariff(day):
            notice("warning", "Set your tariff under Loads and doors, Extra rules, Detention.", NO_TARIFF)
        _other_model_notice(workspace)
        if pressed:
            start_solve(workspace)


def _other_model_notice(workspace: Workspace) -> None:
    result, chosen = workspace.work.result, workspace.model
    if result is None or workspace.is_stale or workspace.job(SOLVE):
        return
    if result.model in MODELS and result.model != chosen:
        notice("warning", f"Press Solve to use {chosen}.", f"This result is from {result.model}.")


def _method_controls(workspace: Workspace) -> None:
    state = st.session_state
    state.model, state.time_limit = workspace.model, workspace.time_limit

    def keep() -> None:
        workspace.choose_method(state.model, state.time_limit)

    meanings = "\n".join(f"- **{name}**: {meaning}" for name, meaning in MODELS.items())
    st.selectbox("Model", MODELS, key="model", on_change=keep, help=meanings, width=150)
    most = float(limits.TIME_LIMIT_SECONDS)
    st.number_input(
        "Time limit (s)", 0.5, most, step=5.0, format="%g", key="time_limit", on_change=keep, width=150
    )


def start_solve(workspace: Workspace, model: str | None = None) -> None:
    with showing_problems("The solve did not start."):
        workspace.solve(model)
        st.rerun()


def solve_and_show(workspace: Workspace) -> None:
    """If the chosen model cannot take the day, the plan's page says so, beside the choice."""
    try:
        workspace.solve()
    except InputError as error:
        workspace.problems += error.problems
    go_to("plan")


def plan_this_day(workspace: Workspace, upload_waits: bool) -> None:
    """The current day's name, and the button that plans it. Leaving the page would drop a waiting upload."""
    with st.container(horizontal=True, vertical_alignment="bottom", key="solve_controls"):
        heading(workspace.day.title or "The current day", day_summary(workspace.day))
        if upload_waits:
            st.caption("Use or remove the upload first.", width="content")
            return
        pressed = st.button("Plan this day", key="plan_this_day", type="primary", width=150)
    if pressed:
        solve_and_show(workspace)


def result_state(workspace: Workspace) -> None:
    """Says so if there is no plan, or if the one shown is out of date."""
    result = workspace.work.result
    if workspace.job(SOLVE):
        if workspace.view is None:
            st.caption(_COMING)
        return
    if result is None:
        notice("info", "No plan yet.", f"{day_summary(workspace.day)} Press Solve to plan this day.")
    elif workspace.is_stale:
        stale_notice("Solve")
    elif result.plan is None:
        notice(
            "error",
            f"{verdict(result)}.",
            *result.notes,
            *[_tried(result)] * (result.status == "no_plan"),
            *["Undo takes back the last change."] * bool(workspace.history),
        )
        if not workspace.day.ships_short and any("ship_short" in note for note in result.notes):
            shortage_choice(workspace, then_solve=True)


def _tried(result: Result) -> str:
    return f"The {result.model} model tried for {result.seconds:.1f} s."


def stale_notice(button: str) -> None:
    notice("warning", "The plan is out of date.", f"The day has changed since it was solved. Press {button}.")


def under_way_notice(workspace: Workspace) -> None:
    day = workspace.day
    if day.now == 1:
        return
    text, button = st.columns([6, 1.3], vertical_alignment="center")
    started = sum(day.has_started(truck) for _, truck in day.trucks())
    with text:
        notice(
            "plain",
            f"The day is under way: it is {day.clock.begins(day.now)}.",
            f"Started, and so fixed: {counted(started, 'truck')}.",
        )
    button.button(
        "Back to the start of the day",
        on_click=lambda: workspace.change(before_the_shift(day)),
        width="stretch",
        help="Frees the started trucks. Your own pins, late arrivals, cancellations and closures stay.",
    )


def needs_plan(workspace: Workspace, key: str) -> PlanView | None:
    """The current plan, or else an offer to make one."""
    if workspace.fresh_view:
        return workspace.fresh_view
    if SOLVE in workspace.jobs:
        st.caption(_COMING)
        return None
    result_state(workspace)
    result = workspace.work.result
    if result and result.status == "infeasible" and not workspace.is_stale:
        if st.button("Change the day", type="primary"):
            go_to("data")
        return None
    if st.button("Solve", type="primary", key=f"solve_{key}"):
        start_solve(workspace, "auto")
    return None
