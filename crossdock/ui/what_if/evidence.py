"""The days on which the levers are tried: those of a review, those that Today recorded, or the current one."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from crossdock.analysis.edits.under_way import before_the_shift
from crossdock.core.values.errors import InputError
from crossdock.core.values.words import counted
from crossdock.io.store.published import Published, PublishedDays
from crossdock.review.past_day import PastDay
from crossdock.review.reviewing import Answer, Review, review
from crossdock.review.sources import recorded_day
from crossdock.review.wording import generated_label, period
from crossdock.ui.state.advice import REVIEW, at_the_gate, finished
from crossdock.ui.state.jobs import Job
from crossdock.ui.state.workspace import Workspace
from crossdock.whatif.gain import Gain
from crossdock.whatif.levers import STUDY_SECONDS, Case, Past, Study, spread_over, study_levers

Work = Callable[[Job], Study | None]
THIS_DAY = "This day"
_LATEST_DAYS, _MOST_REVIEWED = 31, 8
_REVIEW_SECONDS = 16
# A day with fewer of its trucks finished is still under way, or was logged only in part.
_LEAST_FINISHED = 0.8


def sources(workspace: Workspace) -> dict[str, Work]:
    """By name, the best evidence first."""
    found: dict[str, Work] = {}
    reviewed = finished(workspace, REVIEW, any_day=True)
    if reviewed and reviewed.review.days:
        name = counted(len(reviewed.review.days), "reviewed day")
        found[name] = partial(_of_review, reviewed.review, STUDY_SECONDS)
    if recorded := _recorded(workspace):
        found[counted(len(recorded), "recorded day")] = partial(
            _of_recorded, workspace.store.published, recorded
        )
    view = workspace.fresh_view
    is_proved = bool(
        view and view.day.now == 1 and view.result.status == "optimal" and view.result.model == "auto"
    )
    case = Case(
        before_the_shift(workspace.day), view.plan if view else None, None, at_the_gate(workspace), is_proved
    )
    return found | {THIS_DAY: partial(_of_one_day, case, workspace.day.now > 1)}


def _recorded(workspace: Workspace) -> list[Published]:
    store, found = workspace.store.published, list[Published]()
    with suppress(InputError):
        days = [day for day in store.listing() if day.terminal == workspace.day.terminal]
        for day in reversed(days[:_LATEST_DAYS]):
            if any(facts.finished is not None for facts in store.log(day.id).values()):
                found.append(day)
        # The latest may be under way, and the others are looked at when they are used.
        if found and not _is_over(recorded_day(store, found[-1])):
            found.pop()
    return found


def _is_over(past: PastDay) -> bool:
    expected = [facts for facts in past.facts.values() if not facts.is_absent]
    return sum(facts.finished is not None for facts in expected) >= _LEAST_FINISHED * len(expected)


def _of_one_day(case: Case, is_under_way: bool, job: Job) -> Study | None:
    study = study_levers([case], stop=job.stop, progress=job.report)
    if study is None and not job.stop.is_set():
        raise InputError("No plan was found for this day. Plan the day says why.")
    return study and replace(study, is_from_the_start=is_under_way)


def _of_recorded(store: PublishedDays, recorded: list[Published], job: Job) -> Study | None:
    days = [recorded_day(store, day) for day in spread_over(recorded, _MOST_REVIEWED)]
    days = [day for day in days if _is_over(day)]
    if not days:
        raise InputError("Too few trucks of the recorded days are logged as finished. Choose This day.")
    found = review(days, None, _REVIEW_SECONDS / len(days), job.stop)
    return _of_review(found, STUDY_SECONDS - job.elapsed, job) if found.days else None


def _of_review(found: Review, seconds: float, job: Job) -> Study | None:
    past = Past(
        len(found.days),
        period([day.logged.day for day in found.days]),
        generated_label(found),
        _over_the_log(found, "as_booked"),
        _over_the_log(found, "hindsight"),
    )
    cases = [
        Case(day.best_plan.day, day.best_plan.plan, day.booked_plan[:2] if day.booked_plan else None)
        for day in found.days
    ]
    return study_levers(cases, past, seconds, job.stop, job.report)


def _over_the_log(found: Review, answer: Answer) -> Gain:
    actual, planned, days = found.totals["actual"], found.totals[answer], len(found.days)
    return Gain(
        minutes=(actual.minutes_on_site - planned.minutes_on_site) / days,
        late=(actual.late_trucks - planned.late_trucks) / days,
        detention=float(actual.detention - planned.detention) / days,
        units=float(actual.left_behind - planned.left_behind) / days,
    ).credited()
