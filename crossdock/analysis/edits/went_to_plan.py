"""The facts that a plan gives, for a planner who says that it was followed."""

from dataclasses import replace

from crossdock.core.day import Day
from crossdock.core.facts import Facts, TruckLog
from crossdock.core.plan import Plan, Visit
from crossdock.core.truck import TruckKey


def went_to_plan(day: Day, plan: Plan, log: TruckLog, now: int) -> TruckLog:
    """The log, with what it lacks until the minute `now` filled in from the plan. It changes no fact."""
    filled: dict[TruckKey, Facts] = dict(log)
    for key, truck in day.by_key.items():
        facts, visit = log.get(key, Facts()), plan.by_key.get(key)
        if facts.is_absent:
            continue
        if visit:
            facts = _with_stay(day, visit, facts, now)
        # A vehicle that reloads arrives once, as its inbound truck.
        if facts.arrived is None and not truck.reloads:
            arrived = min([day.clock.minute_at(truck.arrival), *facts.times.values()])
            facts = replace(facts, arrived=arrived) if arrived <= now else facts
        if facts.known:
            filled[key] = facts
    return filled


def _with_stay(day: Day, visit: Visit, facts: Facts, now: int) -> Facts:
    begins, ends = day.clock.minute_at(visit.first_slot), day.clock.minute_at(visit.last_slot + 1)
    if not facts.has_started:
        came_too_late = facts.arrived is not None and facts.arrived > begins
        if begins >= now or came_too_late:
            return facts
        facts = replace(facts, started=begins)
    if facts.started is not None and facts.finished is None:
        # A logged stay is rounded outward, so its length says nothing, but its end does.
        done = max(ends, facts.started) if day.by_key[visit.key].is_logged else facts.started + ends - begins
        facts = replace(facts, finished=done) if done <= now else facts
    return replace(facts, door=facts.door or visit.door)
