"""The top of the plan: one sentence, with its proof a click away. And what can be done with the plan."""

from dataclasses import replace
from functools import partial

import streamlit as st

from crossdock.analysis.figures.aims import is_paper_day, suited_aim
from crossdock.analysis.figures.verdict import made_by, paper_sum, paper_verdict, remarks_in
from crossdock.report.formats import FORMATS, Format
from crossdock.ui.plan.one_more import one_more_answer, one_more_button
from crossdock.ui.state.advice import advice_to_report
from crossdock.ui.state.view import PlanView
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import held_notice, notice, proof_mark, short_notice, warning_notices
from crossdock.ui.widgets.publishing import publish_control
from crossdock.ui.widgets.shortage_choice import shortage_choice


def headline(workspace: Workspace, view: PlanView) -> None:
    day, result = view.day, view.result
    with st.container(horizontal=True, vertical_alignment="center", key="headline"):
        if workspace.is_stale:
            notice("plain", "Earlier plan.", "It may not fit the day as it is now.")
        elif is_paper_day(day):
            lines = [paper_verdict(result), *made_by(result), paper_sum(result), *_remarks(workspace, view)]
            notice("info", view.headline, " ".join(lines))
        else:
            notice("info", view.headline, " ".join(_remarks(workspace, view)))
            proof_mark(result, _details(view), "proof")
        if day.has_times or day.date or day.terminal:
            publish_control(workspace)
    with st.container():
        warning_notices(result)
        held_notice(view.plan)
        if view.plan.held and not workspace.is_stale:
            shortage_choice(workspace, then_solve=True)
        short_notice(view.plan)


def actions(workspace: Workspace, view: PlanView) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.popover("Download", disabled=workspace.is_stale):
            with st.container(key="without_trial"):
                notice("warning", "", "Your move is not in these until you pin it.")
            for extension, form in FORMATS.items():
                st.download_button(
                    form.label,
                    partial(_written, form, workspace, view),
                    view.file_name(f"plan{extension}"),
                    on_click="ignore",
                    width="stretch",
                )
        one_more_button(workspace, view)
    with st.container():
        one_more_answer(workspace, view)


def _written(form: Format, workspace: Workspace, view: PlanView) -> bytes:
    """Another revision may have been published since the page was drawn."""
    return form.write(replace(workspace.view or view, advice=advice_to_report(workspace)))


def _remarks(workspace: Workspace, view: PlanView) -> list[str]:
    """Only what the planner may have to act on."""
    remarks = [*view.pin_effect, *remarks_in(view.result)]
    answers = workspace.answers
    if answers and answers.differ and answers.best.result is not workspace.work.result:
        remarks.append(f"This is the steadier of two answers. The other, on Replan, {answers.trade_off}.")
    elif view.day.objective != suited_aim(view.day):
        remarks += view.other_aim
    return remarks


def _details(view: PlanView) -> list[str]:
    saving = [] if view.result.model == "fcfs" else [view.saving]
    return list(filter(None, [*view.proof, *saving, view.freight_headline, view.fill_headline]))
