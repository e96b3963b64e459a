"""Whether a plan still holds, by what a log says so far, and which departures are at risk."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from crossdock.analysis.risk.projection import Projection
from crossdock.analysis.risk.simulation import feeders
from crossdock.core.day import Day
from crossdock.core.facts import ABSENCES, TruckLog
from crossdock.core.plan import Plan
from crossdock.core.truck import TruckKey
from crossdock.core.values.words import counted, door_text, hours_and_minutes

# A start that slips by less, and puts no departure at risk, is no reason to plan again.
SLIP_MINUTES = 15
_MOST_REASONS = 4

Threat = Literal["departure", "freight", "due"]
_WORST_FIRST: tuple[Threat, ...] = ("departure", "freight", "due")


@dataclass(frozen=True)
class Risk:
    """A truck would be `minutes` later than both its deadline and the plan, or leave without so many `units`.

    `because` is the truck that it began with, which may be the same one. `text` says it all in a sentence.
    """

    key: TruckKey
    threat: Threat
    minutes: int
    units: float
    because: TruckKey
    text: str


@dataclass(frozen=True)
class Outlook:
    """Both are worst first. A plan that holds has neither."""

    reasons: tuple[str, ...] = ()
    at_risk: tuple[Risk, ...] = ()

    @property
    def holds(self) -> bool:
        return not self.reasons


def outlook(day: Day, plan: Plan, log: TruckLog, now: int) -> Outlook:
    """The plan played on from the facts, with nobody reacting. `now` is in minutes, as the log is."""
    ahead = Projection(day, plan, log, now)
    to_leave = [key for key in ahead.outcomes if ahead.facts(key).finished is None]
    risks = sorted(
        (risk for key in to_leave if (risk := _risk(ahead, key))),
        key=lambda risk: (_WORST_FIRST.index(risk.threat), -risk.minutes, -risk.units),
    )
    slips = defaultdict[TruckKey, int](int)
    for key in to_leave:
        minutes = ahead.minutes_after(key, plan.by_key[key].last_slot)
        if minutes >= SLIP_MINUTES and key not in ahead.stays:
            slips[ahead.culprit(key)] += minutes
    culprits = dict.fromkeys([*(risk.because for risk in risks), *sorted(slips, key=lambda key: -slips[key])])
    reasons = {key: _what_is_wrong(ahead, key) for key in culprits}
    for key, text in (*_unplanned(ahead), *_stranded(ahead)):
        reasons.setdefault(key, text)
    return Outlook(_few(list(reasons.values())), tuple(risks))


def _few(reasons: list[str]) -> tuple[str, ...]:
    if len(reasons) <= _MOST_REASONS:
        return tuple(reasons)
    shown = reasons[: _MOST_REASONS - 1]
    return (*shown, f"{counted(len(reasons) - len(shown), 'more truck')} are off the plan.")


def _risk(ahead: Projection, key: TruckKey) -> Risk | None:
    """The worst that threatens a truck. An inbound truck's due time is no departure, but a fixed one is."""
    truck, planned, clock = ahead.day.by_key[key], ahead.plan.by_key[key].last_slot, ahead.day.clock
    units = ahead.outcomes[key].units_missed

    def risk(threat: Threat, minutes: int, because: TruckKey, words: str) -> Risk:
        blame = "" if because == key else f", because of {because[1]}"
        return Risk(key, threat, minutes, units, because, f"{truck.id} would {words}{blame}.")

    if truck.leaves_by and (minutes := ahead.minutes_after(key, max(truck.leaves_by, planned))):
        by = hours_and_minutes(ahead.minutes_after(key, truck.leaves_by))
        words = f"miss its {clock.ends(truck.leaves_by)} departure by {by}"
        return risk("departure", minutes, ahead.culprit(key), words)
    if units:
        sources = feeders(ahead.day, ahead.plan)[key]
        absent = (source for source in sources if source and source in ahead.absent)
        source = max(absent, key=sources.__getitem__, default=None) or ahead.late_feeder(key) or key
        words = f"leave without {round(units, 3):,.12g} of its {round(sum(sources.values()), 3):,.12g}"
        return risk("freight", 0, ahead.culprit(source), words)
    if key[0] == "outbound" and truck.due and (minutes := ahead.minutes_after(key, max(truck.due, planned))):
        by = hours_and_minutes(ahead.minutes_after(key, truck.due))
        more = f" ({hours_and_minutes(minutes)} more than planned)" if planned > truck.due else ""
        return risk("due", minutes, ahead.culprit(key), f"be {by} late for {clock.ends(truck.due)}{more}")
    return None


def _what_is_wrong(ahead: Projection, key: TruckKey) -> str:
    facts, name, clock = ahead.facts(key), key[1], ahead.day.clock
    if facts.is_absent and facts.status:
        return f"{name} is {ABSENCES[facts.status]}."
    if key in ahead.stays:
        return _what_is_wrong_at_door(ahead, key)
    planned = ahead.plan.by_key[key]
    if not ahead.is_here(key):
        overdue = ahead.now - clock.minute_at(ahead.day.by_key[key].expected_arrival)
        if overdue > 0:
            return f"{name} is {hours_and_minutes(overdue)} overdue."
    due_there = f"{door_text(planned.door)} at {clock.begins(planned.first_slot)}"
    if clock.minute_at(planned.first_slot) >= ahead.now:
        return f"{name} cannot start at {due_there}."
    if facts.arrived is not None and facts.arrived > clock.minute_at(planned.first_slot):
        return f"{name} came at {clock.text(facts.arrived)}, and was due at {due_there}."
    return f"{name} is still waiting, and was due at {due_there}."


def _what_is_wrong_at_door(ahead: Projection, key: TruckKey) -> str:
    facts, name, clock = ahead.facts(key), key[1], ahead.day.clock
    planned, door = ahead.plan.by_key.get(key), ahead.stays[key].visit.door
    in_its_way = (
        visit
        for visit in ahead.plan.visits
        if visit.door == door and visit.key not in ahead.stays and ahead.waits_for(visit.key) == key
    )
    blocked = next(in_its_way, None)
    if blocked and (not planned or planned.door != door or planned.first_slot > blocked.first_slot):
        where = f"{door_text(door)}, where {blocked.truck} is due at {clock.begins(blocked.first_slot)}"
        return f"{name} {'is' if facts.finished is None else 'was'} at {where}."
    if not planned:
        return f"{name} is not in the plan."
    ends = clock.minute_at(planned.last_slot + 1)
    if facts.finished is not None and facts.finished > ends:
        return f"{name} was done {hours_and_minutes(facts.finished - ends)} late."
    if facts.finished is None and ahead.now > ends:
        return f"{name} is still at {door_text(door)}, {hours_and_minutes(ahead.now - ends)} after its time."
    if facts.started is not None and (late := facts.started - clock.minute_at(planned.first_slot)) > 0:
        return f"{name} started {hours_and_minutes(late)} late."
    return f"{name} is at {door_text(door)} before its goods."


def _unplanned(ahead: Projection) -> Iterator[tuple[TruckKey, str]]:
    for key, facts in ahead.log.items():
        if key in ahead.plan.by_key or facts.is_absent:
            continue
        if key in ahead.day.by_key and facts.has_started:
            yield key, f"{key[1]} has started, though the plan holds it for lack of goods."
        elif key not in ahead.day.by_key and facts.has_arrived and facts.finished is None:
            yield key, f"{key[1]} is here, and is not in the plan."


def _stranded(ahead: Projection) -> Iterator[tuple[TruckKey, str]]:
    """Outbound trucks that will not take the freight that is addressed to them, as they never come or have left."""
    day = ahead.day
    for key, sources in feeders(day, ahead.plan).items():
        truck, facts = day.by_key[key], ahead.facts(key)
        addressed = [
            source
            for source in sources
            if source and (truck.room is not None or truck.id in day.by_key[source].reserved)
        ]
        if addressed and facts.is_absent and facts.status:
            yield key, f"{truck.id} is {ABSENCES[facts.status]}, and its freight has no truck."
        elif facts.finished is not None and ahead.outcomes[key].units_missed:
            for source in addressed:
                if source not in ahead.absent and _began(ahead, source) > facts.finished:
                    yield key, f"{truck.id} left before {source[1]} was unloaded."


def _began(ahead: Projection, key: TruckKey) -> float:
    facts = ahead.facts(key)
    return next((minute for minute in (facts.started, facts.finished) if minute is not None), float("inf"))
