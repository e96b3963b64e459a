"""What one more door, or one more worker, would buy."""

import streamlit as st

from crossdock.analysis.figures.destinations import freight_left
from crossdock.ui.state.advice import ONE_MORE, one_more_lines
from crossdock.ui.state.view import PlanView
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import notice
from crossdock.ui.widgets.progress import outcome_of
from crossdock.whatif.crew_sweep import crew_size, with_crew_size
from crossdock.whatif.gain import Gain, gain_of
from crossdock.whatif.trials import OWN_SOLVES, Trials, standard, try_changes, with_one_more_door

_SECONDS_EACH = 3


def one_more_button(workspace: Workspace, view: PlanView) -> None:
    day, size = view.day, crew_size(view.day)
    if st.button("One more door or worker?" if size else "One more door?", disabled=workspace.is_stale):
        is_proved = view.result.status == "optimal" and view.result.model == "auto"
        changes = with_one_more_door(day)
        if size:
            changes["worker"] = with_crew_size(day, size + 1)
        workspace.start(
            ONE_MORE,
            "Trying one more",
            lambda job: try_changes(day, view.plan, changes, _SECONDS_EACH, job.stop, is_proved=is_proved),
            _SECONDS_EACH * (OWN_SOLVES + len(changes)),
        )


def one_more_answer(workspace: Workspace, view: PlanView) -> None:
    job = workspace.job(ONE_MORE)
    if not outcome_of(job, ONE_MORE, lambda job: (job.elapsed / (job.seconds or 1), "")) or job is None:
        return
    trials: Trials = job.outcome
    day, base = trials.base
    lines = one_more_lines(trials)
    if (base.short or freight_left(day, base)) and all(
        trials.gain(name).units <= 0 for name in trials.changed
    ):
        lines.append("None of them ships any more of the freight that is left behind.")
    if not trials.is_proved:
        lines.append("A gain that a longer search could also give is not counted.")
    title, free = "Against this plan:", gain_of(trials.base, (view.day, view.plan))
    if free != Gain() and standard(trials.base) < standard((view.day, view.plan)):
        title = f"Planning again, with nothing added, {free.text(day)}. Beyond that:"
    with st.container(horizontal=True, vertical_alignment="center", key="one_more_answer"):
        notice("info", title, *lines)
        st.button("Close", on_click=workspace.cancel, args=[ONE_MORE])
