"""What a short truck would carry if it waited. Each answer is a replan of the whole day."""

import threading
from dataclasses import replace
from typing import NamedTuple

from crossdock.analysis.edits.changes import with_truck
from crossdock.analysis.edits.news import Standing
from crossdock.analysis.edits.under_way import day_at
from crossdock.analysis.figures.measures import units_left_behind, units_text
from crossdock.core.cost import plan_loss
from crossdock.core.day import Day
from crossdock.core.plan import Plan, units_carried
from crossdock.core.result import Result
from crossdock.core.truck import TruckKey
from crossdock.core.values.exact import Exact
from crossdock.core.values.words import listed
from crossdock.whatif.replanner import Effort, Replanner

WAIT_MINUTES = (15, 30, 60)


class Wait(NamedTuple):
    """In `result`, the truck carries `more` units, and the other trucks together `others_lose` fewer."""

    minutes: int
    more: Exact
    others_lose: Exact
    day: Day
    result: Result


class Waits(NamedTuple):
    """The waits that help, each more than the shorter ones. None ships less in all."""

    key: TruckKey
    longest_minutes: int
    helpful: list[Wait]

    @property
    def text(self) -> str:
        if not self.helpful:
            return f"Let {self.key[1]} go: no plan was found in which a wait of up to {self.longest_minutes} min ships more."
        told = []
        for wait in self.helpful:
            price = f" (other trucks lose {units_text(wait.others_lose)})" if wait.others_lose else ""
            told.append(f"{units_text(wait.more)} more after {wait.minutes} min{price}")
        return f"If {self.key[1]} waits, it carries {listed(told)}."


def could_wait(day: Day, plan: Plan) -> list[TruckKey]:
    """The short trucks that have a time to keep and have not started, the shortest first."""
    trucks = {key: day.by_key[key] for key in plan.missing}
    keys = [key for key, t in trucks.items() if (t.pin.slot or t.leaves_by) and not day.has_started(t)]
    return sorted(keys, key=lambda key: -sum(plan.missing[key].values()))


def try_waits(
    day: Day, plan: Plan, key: TruckKey, seconds: float, stop: threading.Event | None = None
) -> Waits:
    """Takes about `seconds` in all, and less where the replans are proved best."""
    lengths = sorted({day.clock.slots_for(minutes) for minutes in WAIT_MINUTES})
    helpful, longest, most = list[Wait](), 0, 0.0
    for slots in lengths:
        effort = Effort(time_limit=seconds / len(lengths) / 2, stop=stop)
        later = day_at(with_wait(day, key, slots), plan, day.now, {})
        replan = Replanner(Standing(later, ()), _kept_to_the_last(later, plan, key, effort), effort).best()
        longest, new = slots * day.slot_minutes, replan.result.plan
        if new and plan_loss(replan.day, new) < plan_loss(day, plan):
            more = units_carried(replan.day, new, key) - units_carried(day, plan, key)
            in_all = units_left_behind(day, plan) - units_left_behind(replan.day, new)
            if more > most and in_all >= 0:
                helpful.append(Wait(longest, more, max(0, more - in_all), replan.day, replan.result))
                most = float(more)
            if key not in new.missing:
                break
        if stop and stop.is_set():
            break
    return Waits(key, longest, helpful)


def _kept_to_the_last(later: Day, plan: Plan, key: TruckKey, effort: Effort) -> Plan:
    """Where the replan starts from. On a large day, a short search would hardly come upon this one move."""
    truck = later.by_key[key]
    if truck.pin.slot or not truck.leaves_by:
        return plan
    pin = replace(truck.pin, slot=later.timing.last_start_to_end_by(truck, truck.leaves_by))
    pinned = Standing(with_truck(later, key, pin=pin), ())
    kept = Replanner(pinned, plan, effort).fewest().result.plan
    return kept if kept and plan_loss(later, kept) < plan_loss(later, plan) else plan


def with_wait(day: Day, key: TruckKey, slots: int) -> Day:
    """Its departure and its pinned time are so much later. It cannot start in a break, and may stand through one."""
    truck = day.by_key[key]
    start = truck.pin.slot and day.timing.first_working_slot(truck.pin.slot + slots)
    leaves_by = truck.leaves_by and truck.leaves_by + slots
    if start and leaves_by:
        leaves_by = max(leaves_by, day.timing.last_slot(truck, start))
    return with_truck(day, key, pin=replace(truck.pin, slot=start), leaves_by=leaves_by)
