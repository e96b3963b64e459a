"""`review`: logged days in, three answers for each out."""

import math
import threading
import time
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.values.errors import InputError
from crossdock.core.values.exact import Exact
from crossdock.core.values.words import listed
from crossdock.io.log_files import LoggedDay
from crossdock.review.bookings import booked_day
from crossdock.review.goods import taken_by_log, units_to_ship, waited_for_goods
from crossdock.review.measured import Measured, Rates, measured_in
from crossdock.review.past_day import PastDay
from crossdock.review.planning import Planned, best_plan, broken_rule, units_shipped, with_goods
from crossdock.review.playing import played
from crossdock.review.stays import Figures, VehicleStay, figures_of, stays_in
from crossdock.review.true_day import TrueDay
from crossdock.solvers.solve import refuse_unusable

Answer = Literal["actual", "as_booked", "hindsight"]
ANSWERS: dict[Answer, str] = {
    "actual": "What happened",
    "as_booked": "Plan for the bookings",
    "hindsight": "With hindsight",
}
# The default time for both of a day's plans.
LEAST_SECONDS, TRUCKS_A_SECOND = 2.0, 60
_BOOKINGS_SHARE = 0.3


@dataclass(frozen=True)
class DayReview:
    """No plan that ships as much as hindsight's has less time on site than `least_minutes`, where that is proved.

    `broken_rule` is one that the floor did not keep, looked for only if it beat hindsight.
    However fast it worked, it left no less behind than `least_left_behind`.
    """

    true: TrueDay
    objective: str
    figures: dict[Answer, Figures]
    booked_plan: Planned | None
    best_plan: Planned
    least_minutes: int | None
    broken_rule: str
    least_left_behind: Exact

    @property
    def logged(self) -> PastDay:
        return self.true.logged

    @cached_property
    def stays(self) -> list[VehicleStay]:
        return stays_in(self.logged)


@dataclass(frozen=True)
class Review:
    """`skipped` names each day that could not be reviewed, and why. `not_reached` counts those after a stop."""

    days: tuple[DayReview, ...]
    measured: Measured
    skipped: tuple[tuple[str, str], ...] = ()
    not_reached: int = 0

    @cached_property
    def totals(self) -> dict[Answer, Figures]:
        return {answer: Figures.total(day.figures[answer] for day in self.days) for answer in ANSWERS}


def review(
    logged_days: Sequence[LoggedDay],
    objective: str | None = None,
    seconds_a_day: float | None = None,
    stop: threading.Event | None = None,
    progress: Callable[[int], None] | None = None,
) -> Review:
    """`progress` is told how many days are done. A stop keeps those, and drops the one in hand."""
    days = [PastDay.of(logged) for logged in logged_days]
    if not days:
        raise InputError("There is no day to review. Give a log with its loads.")
    if seconds_a_day is not None:
        refuse_unusable(days[0].day, "auto", seconds_a_day)
    measured, done, skipped = measured_in(days), list[DayReview](), []
    for logged in days:
        seconds = seconds_a_day or max(LEAST_SECONDS, len(logged.day.by_key) / TRUCKS_A_SECOND)
        try:
            found = review_day(logged, measured.rates, objective or aim_of(logged.day), seconds, stop)
        except InputError as error:
            skipped.append((name_of(logged.day), error.problems[0]))
        else:
            if stop and stop.is_set():
                break
            done.append(found)
        if progress:
            progress(len(done) + len(skipped))
    if len(skipped) == len(days):
        raise InputError(skipped_text(skipped))
    return Review(tuple(done), measured, tuple(skipped), len(days) - len(done) - len(skipped))


def skipped_text(skipped: Sequence[tuple[str, str]]) -> list[str]:
    reasons = dict.fromkeys(reason for _, reason in skipped)
    return [f"Left out: {listed(name for name, its in skipped if its == why)}. {why}" for why in reasons]


def aim_of(day: Day) -> str:
    """The usual aim ignores the inbound drivers' time, which is half of what a review reports."""
    return "dwell" if day.objective == Day.objective else day.objective


def name_of(day: Day) -> str:
    return day.date or day.name or "The day"


def review_day(
    logged: PastDay, rates: Rates, objective: str, seconds: float, stop: threading.Event | None = None
) -> DayReview:
    deadline = time.perf_counter() + seconds
    finishes = {key: facts.finished for key, facts in logged.served.items() if facts.finished is not None}
    if not finishes:
        raise InputError(
            "The log has no time at which a truck finished. Give each truck's Arrived, Started and Finished."
        )
    true = TrueDay(logged, rates, objective)
    to_ship = units_to_ship(true.day)
    most_shipped = sum(taken_by_log(logged).values())

    def scored(plan: Plan, shipped: Exact) -> Figures:
        last_slots = {visit.key: visit.last_slot for visit in plan.visits}
        return figures_of(logged, true.finishes(last_slots), to_ship - shipped)

    booked = booked_day(logged, rates, objective)
    booked_plan = best_plan(booked, [], _BOOKINGS_SHARE * seconds, stop) if booked else None
    as_played, as_logged, day = played(true, booked_plan), true.logged_plan(), true.day_in_hindsight
    really_shipped = _shipped_by_timetable(true.day, as_logged) if _has_timetable(day) else most_shipped
    if really_shipped < to_ship:
        day = replace(day, shortage="ship_short")
    best = best_plan(day, [as_logged, as_played[0]], deadline - time.perf_counter(), stop)
    actual = figures_of(logged, finishes, to_ship - really_shipped)
    hindsight = scored(best.plan, units_shipped(best.day, best.plan))
    least_minutes, broken = _least_minutes(true, best, hindsight), ""
    if actual.rank(objective) < hindsight.rank(objective):
        broken = broken_rule(best.day, as_logged, really_shipped)
        if broken and _may_keep_the_rules(true, best.day, as_logged):
            hindsight, least_minutes, broken = actual, None, ""
    return DayReview(
        true,
        objective,
        {"actual": actual, "as_booked": scored(*as_played), "hindsight": hindsight},
        booked_plan,
        best,
        least_minutes,
        broken,
        min(actual.left_behind, to_ship - most_shipped),
    )


def _may_keep_the_rules(true: TrueDay, day: Day, as_logged: Plan) -> bool:
    """Live trucks that share goods are loaded by a heuristic, whose failure proves nothing against the floor."""
    takers = Counter(product for truck in day.outbound for product in truck.full_load)
    if not day.loads_live or max(takers.values(), default=0) < 2 or waited_for_goods(true.logged):
        return False
    return not broken_rule(replace(day, shortage="ship_short"), as_logged, 0)


def _has_timetable(day: Day) -> bool:
    """Only then is it usual for a truck to leave without goods that are already in the building."""
    return day.ships_short and any(truck.room or truck.leaves_by for truck in day.outbound)


def _shipped_by_timetable(day: Day, as_logged: Plan) -> Exact:
    """The log is held to the same transfer time and rule for loading as the plans."""
    return units_shipped(day, with_goods(replace(day, floor_capacity=None), as_logged))


def _least_minutes(true: TrueDay, best: Planned, found: Figures) -> int | None:
    """The solver's bound is one on the reported time only if it scored just that."""
    stays = (stay for stay in stays_in(true.logged) if not stay.absent and not stay.is_dropped)
    is_same_score = best.day.objective == "dwell" and all(stay.minutes_on_site is not None for stay in stays)
    if best.slack is None or not is_same_score or not true.is_exact:
        return None
    return found.minutes_on_site - math.floor(best.slack * true.clock.slot_minutes)
