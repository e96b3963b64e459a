"""Live progress of a background job, with its Stop button."""

from collections.abc import Callable

import streamlit as st

from crossdock.analysis.figures.verdict import score_text
from crossdock.core.values.exact import pretty
from crossdock.core.values.words import counted
from crossdock.solvers.auto.warm_up import PREPARING
from crossdock.ui.state.jobs import QUEUE, Job
from crossdock.ui.state.workspace import SOLVE, Workspace
from crossdock.ui.widgets.elements import notice


def watch(
    job: Job,
    key: str,
    describe: Callable[[Job], tuple[float, str]],
    preview: Callable[[Job], None] | None = None,
) -> None:
    """`describe` gives the share done and a line of text. The page reruns when the job ends."""

    # Each look has the browser go over the whole page, which would delay one that is opened in mid-solve.
    @st.fragment(run_every=1 if preview or job.elapsed > 1 else 0.5)
    def live() -> None:
        if job.done.is_set():
            st.rerun()
        ahead = QUEUE.ahead_of(job)
        text, button = st.columns([8, 1], vertical_alignment="center")
        with text:
            if job.stop.is_set():
                notice("info", "Stopping.", "The best so far is kept.")
            elif (prepared := job.preparing) is not None:
                notice("info", *PREPARING)
                st.progress(prepared)
            elif ahead is None:
                share, line = describe(job)
                most = f" of at most {job.seconds:g} s" if job.seconds else ""
                notice("info", f"{job.label}: {job.elapsed:.0f} s{most}.", line)
                st.progress(min(1.0, share))
            else:
                place = f"It is behind {counted(ahead, 'other')}." if ahead else "It is next."
                notice("info", "Waiting its turn.", f"The computer is busy with other solves. {place}")
        button.button(
            "Stop",
            key=f"stop_{key}",
            on_click=job.stop.set,
            disabled=job.stop.is_set(),
            width="stretch",
            help="Keeps the best so far.",
        )
        if preview and job.latest:
            preview(job)

    live()


def watch_solve(workspace: Workspace) -> None:
    if SOLVE not in workspace.jobs:
        return
    job, day = workspace.jobs[SOLVE]

    def describe(job: Job) -> tuple[float, str]:
        best, bound = (score_text(day, getattr(job.latest, name, None)) for name in ("objective", "bound"))
        missed = getattr(job.latest, "missed", None)
        freight = f"Freight missed so far, by priority: {pretty(missed)}. " if missed else ""
        return job.elapsed / (
            job.seconds or 1
        ), f"{freight}Best score so far: {best}. Bound, which no plan can beat: {bound}."

    watch(job, SOLVE, describe)


def outcome_of(
    job: Job | None,
    key: str,
    describe: Callable[[Job], tuple[float, str]],
    preview: Callable[[Job], None] | None = None,
) -> bool:
    """Show a running job's progress, or a failed one's problems. Tell whether it has an outcome to show."""
    if job and not job.done.is_set():
        watch(job, key, describe, preview)
    elif job and job.problems:
        notice("error", f"{job.label} did not run.", *job.problems)
    return bool(job and job.done.is_set() and job.outcome)
