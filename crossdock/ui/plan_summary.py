"""The top of the plan: its verdict and figures, the Gantt chart, and why a truck starts when it does."""

from functools import partial

import streamlit as st

from crossdock.analysis.measures import figures, saving_sentence
from crossdock.analysis.verdict import missing_text, score_text, verdict
from crossdock.charts.gantt import gantt
from crossdock.core.day import TruckKey
from crossdock.core.words import counted, listed
from crossdock.report.formats import FORMATS
from crossdock.ui.elements import Tone, chart, figure_row, notice, truck_label
from crossdock.ui.progress import outcome_of
from crossdock.ui.view import PlanView
from crossdock.ui.workspace import Workspace
from crossdock.whatif.sweep import one_more_door

_EXTRA_DOOR = "extra_door"
_EXTRA_DOOR_SECONDS = 6


def headline(workspace: Workspace, view: PlanView) -> None:
    text, extra, files = st.columns([7.2, 1.45, 1.3], vertical_alignment="center")
    with text:
        score = f"score {score_text(view.day, view.result.objective)}"
        if workspace.is_stale:
            notice("plain", "Earlier plan.", "It may not fit the day as it is now.")
        else:
            tone: Tone = "good" if view.result.status == "optimal" else "info"
            notice(tone, f"{verdict(view.result)} ({score}).", " ".join([view.saving, *view.result.notes]))
    if extra.button("One more door?", width="stretch", disabled=workspace.is_stale):
        workspace.start(
            _EXTRA_DOOR,
            "Trying another door",
            lambda job: one_more_door(view.day, view.plan, _EXTRA_DOOR_SECONDS, job.stop),
        )
    with files.popover("Download", width="stretch", disabled=workspace.is_stale):
        for extension, form in FORMATS.items():
            st.download_button(
                form.label, partial(form.write, view), f"plan{extension}", on_click="ignore", width="stretch"
            )
    with st.container():
        _extra_door(workspace, view)
        if view.plan.held:
            lines = (f"{held.truck} misses {missing_text(held)}." for held in view.plan.held[:8])
            rest = ["The rest are under Trucks."] * (len(view.plan.held) > 8)
            notice("error", f"{counted(len(view.plan.held), 'truck')} held for lack of goods.", *lines, *rest)
    figure_row(figures(view.day, view.plan, view.unplanned), "First come, first served")


def _extra_door(workspace: Workspace, view: PlanView) -> None:
    job = workspace.job(_EXTRA_DOOR)
    if not outcome_of(job, _EXTRA_DOOR, lambda job: (job.elapsed / _EXTRA_DOOR_SECONDS, "")) or job is None:
        return
    lines = []
    for side, point in job.outcome.items():
        if point.result.plan:
            gain = saving_sentence(point.day, point.result.plan, view.day, view.plan)
            score = f"score {score_text(point.day, point.result.objective)}, {verdict(point.result).lower()}"
            lines.append(f"One more {side} door {gain} ({score}).")
    notice("info", "Against this plan:", *lines)


def gantt_with_reasons(view: PlanView) -> None:
    state = st.session_state
    keys = [visit.key for visit in view.plan.visits]
    if state.get("truck") not in view.plan.by_key:
        state.truck = None
    selected: TruckKey | None = state.truck

    def pick() -> None:
        clicked = [tuple(point.get("customdata") or ()) for point in state.gantt.selection.points]
        state.truck = next((key for key in clicked if key in view.plan.by_key), state.truck)

    partners = view.partners(selected) if selected else []
    figure = gantt(view.day, view.plan, selected=selected, marked=partners, width=1250)
    chart(figure, "gantt", on_select=pick, selection_mode="points")
    picker, reason = st.columns([1, 3], vertical_alignment="center")
    picker.selectbox(
        "Why does this truck start when it does?",
        keys,
        None,
        truck_label,
        key="truck",
        placeholder="Choose a truck, or click its bar",
    )
    if selected:
        visit = view.plan.by_key[selected]
        verb = "It feeds" if visit.direction == "inbound" else "It is fed by"
        feeding = [f"{verb} {listed(name for _, name in partners)}."] * bool(partners)
        with reason:
            title = (
                f"{visit.truck} starts at {view.day.clock.begins(visit.first_slot)}, at door {visit.door}."
            )
            notice("plain", title, " ".join(view.reasons.of(visit) + feeding))
