"""The top of the plan: its verdict, and what it saves."""

from functools import partial

import streamlit as st

from crossdock.analysis.figures.verdict import gap_sentences, made_by, remarks_in, verdict_and_score
from crossdock.report.formats import FORMATS, Format
from crossdock.ui.plan.one_more import one_more_answer, one_more_button
from crossdock.ui.state.view import PlanView
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import Tone, held_notice, notice, short_notice, warning_notices
from crossdock.ui.widgets.publishing import publish_control
from crossdock.ui.widgets.shortage_choice import shortage_choice


def headline(workspace: Workspace, view: PlanView) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="headline"):
        if workspace.is_stale:
            notice("plain", "Earlier plan.", "It may not fit the day as it is now.")
        else:
            _verdict(view, _better_answer(workspace) or view.other_aim)
        one_more_button(workspace, view)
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
        publish_control(workspace)
    with st.container():
        one_more_answer(workspace, view)
        warning_notices(view.result)
        held_notice(view.plan)
        if view.plan.held and not workspace.is_stale:
            shortage_choice(workspace, then_solve=True)
        short_notice(view.plan)


def _written(form: Format, workspace: Workspace, view: PlanView) -> bytes:
    """Another revision may have been published since the page was drawn."""
    return form.write(workspace.view or view)


def _better_answer(workspace: Workspace) -> list[str]:
    answers = workspace.answers
    if not answers or not answers.differ or answers.best.result is workspace.work.result:
        return []
    return [f"This is the steadier of two answers. The other, on Replan, {answers.trade_off}."]


def _verdict(view: PlanView, advice: list[str]) -> None:
    day, result = view.day, view.result
    tone: Tone = "good" if result.status == "optimal" else "info"
    saving = [] if result.model == "fcfs" else [view.saving, *advice]
    notice(
        tone,
        " ".join(filter(None, [view.freight_headline, view.fill_headline, verdict_and_score(day, result)])),
        " ".join(
            [
                *view.unweighted,
                *view.missed_gap,
                *gap_sentences(day, result),
                *view.pin_effect,
                *saving,
                *remarks_in(result),
                *made_by(result),
            ]
        ),
        stress=view.gain * bool(saving) * (not view.pin_effect),
    )
