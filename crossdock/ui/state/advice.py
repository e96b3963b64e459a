"""The what-if answers that a tab has worked out, gathered for the manager's page and the reports."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.truck import TruckKey
from crossdock.core.values.errors import InputError
from crossdock.io.samples import is_sample
from crossdock.report.advice import Advice
from crossdock.ui.state.view import PlanView
from crossdock.ui.state.workspace import Workspace
from crossdock.whatif.costs import Costs, has_money
from crossdock.whatif.crew_sweep import crew_conclusion, crew_size
from crossdock.whatif.levers import Study, first_look, not_applying
from crossdock.whatif.sweep import conclusion
from crossdock.whatif.trials import Trials
from crossdock.whatif.waits import Waits

# The kinds of job.
REVIEW, STUDY, DOOR_SWEEP, CREW_SWEEP, ONE_MORE, WAITS = [
    "review",
    "study",
    "sweep",
    "crew_sweep",
    "one_more",
    "waits",
]


class OfPlan(NamedTuple):
    """An answer that holds for one plan only. A job outlives a later solve of the same day."""

    plan: Plan
    answer: Any


def finished(workspace: Workspace, kind: str, *, any_day: bool = False) -> Any:
    job = workspace.job(kind, any_day=any_day)
    return job.outcome if job and job.done.is_set() else None


def costs_habit(day: Day) -> str:
    """Costs belong to a terminal and its currency."""
    return f"costs/{day.terminal}/{day.detention.currency}"


def costs_of(workspace: Workspace, day: Day) -> Costs:
    costs = Costs()
    with suppress(InputError):
        costs = Costs.from_text(workspace.store.habit(costs_habit(day)))
    return costs if has_money(day) else Costs(costs.working_days)


def at_the_gate(workspace: Workspace) -> set[TruckKey]:
    """The trucks that are here by now, or that Today has logged as arrived."""
    day = workspace.day
    here = {key for key, truck in day.by_key.items() if truck.arrival <= day.now}
    if published := workspace.published:
        with suppress(InputError):
            here |= {
                key for key, facts in workspace.store.published.log(published.id).items() if facts.has_arrived
            }
    return here


def _worked_out(workspace: Workspace) -> Study | None:
    """A study of past days outlives the current day."""
    found: Study | None = finished(workspace, STUDY, any_day=True)
    return found if found and (found.past or workspace.job(STUDY)) else None


def _at_a_glance(workspace: Workspace) -> Study | None:
    view = workspace.fresh_view
    if view is None:
        return None
    if view.day.now > 1 or view.result.model == "fcfs":
        # Neither the rest of a day nor an unplanned one shows what a day's planning is worth.
        return Study(view.day, left_out=not_applying(view.day))
    return first_look((view.day, view.plan), view.unplanned, at_the_gate(workspace))


def advice_of(workspace: Workspace) -> Advice | None:
    """The latest study that was worked out, or else what the plan on screen shows."""
    return _advice(workspace, _worked_out(workspace) or _at_a_glance(workspace))


def advice_to_report(workspace: Workspace) -> Advice | None:
    """Only once a question was asked, and never from another terminal's days."""
    study = _worked_out(workspace)
    if study and study.day.terminal == workspace.day.terminal:
        return _advice(workspace, study)
    advice = _advice(workspace, _at_a_glance(workspace))
    return advice if advice and advice.answers else None


def _advice(workspace: Workspace, study: Study | None) -> Advice | None:
    if study is None:
        return None
    answers = tuple(_answers(workspace, workspace.fresh_view))
    return Advice(study, costs_of(workspace, study.day), answers, not study.past and is_sample(study.day))


def _answers(workspace: Workspace, view: PlanView | None) -> Iterator[str]:
    day = workspace.day

    def whole(kind: str) -> Any:
        job = workspace.job(kind)
        return job and not job.stop.is_set() and finished(workspace, kind)

    if points := whole(DOOR_SWEEP):
        yield conclusion(points)
    if crews := whole(CREW_SWEEP):
        yield " ".join(crew_conclusion(crews, costs_of(workspace, day), crew_size(day)))
    if (tried := whole(ONE_MORE)) and workspace.job(STUDY) is None:
        yield " ".join(one_more_lines(tried))
    if view and (waits := waits_of(workspace, view)):
        yield waits.text


def one_more_lines(trials: Trials) -> list[str]:
    return [f"One more {name} {trials.gain(name).text(trials.base[0])}." for name in trials.changed]


def waits_of(workspace: Workspace, view: PlanView) -> Waits | None:
    found: OfPlan | None = finished(workspace, WAITS)
    return found.answer if found and found.plan == view.plan else None
