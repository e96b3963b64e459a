"""What one more door, or one more worker, would buy."""

import streamlit as st

from crossdock.analysis.figures.destinations import freight_left
from crossdock.analysis.figures.measures import fill_rate, saving_sentence
from crossdock.analysis.figures.verdict import verdict
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.result import Result
from crossdock.core.values.words import counted
from crossdock.solvers.solve import solve
from crossdock.ui.state.jobs import Job
from crossdock.ui.state.view import PlanView
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import notice
from crossdock.ui.widgets.progress import outcome_of
from crossdock.whatif.crew_sweep import crew_size, most_busy, with_crew_size
from crossdock.whatif.sweep import one_more_door

_ONE_MORE = "one_more"
_SECONDS_EACH = 3


def one_more_button(workspace: Workspace, view: PlanView) -> None:
    day, size = view.day, crew_size(view.day)
    unproved = view.result.status != "optimal"

    def work(job: Job) -> tuple[Plan, Result, dict[str, tuple[Day, Result]]]:
        # A door must get no credit for what the day as it stands would gain from more solving.
        today = (
            solve(day, time_limit=_SECONDS_EACH, start=view.plan, stop=job.stop) if unproved else view.result
        )
        start = today.plan or view.plan
        doors = one_more_door(day, start, 2 * _SECONDS_EACH, job.stop)
        found = {f"{side} door": (point.day, point.result) for side, point in doors.items()}
        if size:
            larger = with_crew_size(day, size + 1)
            found["worker"] = larger, solve(larger, time_limit=_SECONDS_EACH, start=start, stop=job.stop)
        return view.plan, today, found

    label, how = (
        "One more door or worker?" if size else "One more door?",
        f"Tries one more, with the auto model for up to {_SECONDS_EACH} s each.",
    )
    if st.button(label, disabled=workspace.is_stale, help=how):
        workspace.start(_ONE_MORE, "Trying one more", work, _SECONDS_EACH * (2 + bool(size) + unproved))


def one_more_answer(workspace: Workspace, view: PlanView) -> None:
    job = workspace.job(_ONE_MORE)
    if not outcome_of(job, _ONE_MORE, lambda job: (job.elapsed / (job.seconds or 1), "")) or job is None:
        return
    asked_of, solved_further, found = job.outcome
    # The job outlives a later solve of the same day, whose plan is then the one to measure against.
    today = solved_further if asked_of == view.plan else view.result
    base = today.plan or view.plan
    lines = [
        f"One more {what} {saving_sentence(day, result.plan, view.day, base)} ({verdict(result).lower()})."
        for what, (day, result) in found.items()
        if result.plan
    ]
    filled = [fill_rate(day, result.plan) for day, result in found.values() if result.plan]
    is_freight_left = base.short or freight_left(view.day, base)
    if is_freight_left and filled and max(filled) <= fill_rate(view.day, base):
        lines.append("None of them ships any more of the freight that is left behind.")
    if not view.day.roster:
        busy = counted(most_busy(view.day, view.plan), "worker")
        lines.append(
            f"This plan keeps up to {busy} busy, and waits for none. To see whether fewer would do, open the page What if."
        )
    if today.status != "optimal":
        lines.append("Today's plan is not proved best, so part of a gain may come from the further solving.")
    title = "Against this plan:"
    if base != view.plan:
        free = saving_sentence(view.day, base, view.day, view.plan)
        title = f"Solving again, with nothing added, {free}. Beyond that:"
    with st.container(horizontal=True, vertical_alignment="center", key="one_more_answer"):
        notice("info", title, *lines)
        st.button("Close", on_click=workspace.cancel, args=[_ONE_MORE])
