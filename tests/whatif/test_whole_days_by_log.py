"""Whole days are played with random true times, which heed no rule, and replanned from their logs as they go."""

import os
import random
from collections import Counter
from dataclasses import replace

import pytest

from crossdock import check, day_to_json, result_to_json, solve
from crossdock.analysis.edits.went_to_plan import went_to_plan
from crossdock.core.facts import Facts
from crossdock.core.plan import carried
from crossdock.core.values.crew import on_duty
from crossdock.io.day_json import day_from_json
from crossdock.io.result_json import result_from_json
from crossdock.whatif.replan import replanner_by_log
from crossdock.whatif.replanner import Effort
from tests.days import freight_day, mixed_rules_day, working_day

SEEDS = int(os.environ.get("CROSSDOCK_SEEDS", "30"))


def planned_day(seed):
    """The first of this seed's days that has a plan, and would have one for its held trucks too."""
    for k in range(100):
        number = 100 * seed + k + seed % 5
        day = [working_day, working_day, freight_day, lambda n: mixed_rules_day(n, 7)][seed % 4](number)
        plan = solve(day, time_limit=2).plan
        held = [day.by_key["outbound", line.truck] for line in plan.held] if plan else []
        if plan and all(
            not t.pin.slot and any(door.takes("outbound", t) for door in day.doors) for t in held
        ):
            return day, plan
    raise AssertionError


def true_times(day, draw):
    """Any door and any time: two at one door, in a break, before the shift, and before their goods."""
    truth = {}
    for key in day.by_key:
        arrived = day.clock.start + draw.randint(-20, 120)
        started = arrived + draw.choice([0, draw.randint(0, 60)])
        finished = started + draw.choice([0, 30, draw.randint(5, 100), draw.randint(5, 100)])
        truth[key] = Facts(arrived, started, finished, draw.choice(day.doors).id)
        if draw.random() < 0.15:
            truth[key] = replace(truth[key], **{draw.choice(["arrived", "started", "door"]): None})
    if draw.random() < 0.25:
        truth[draw.choice(list(truth))] = Facts(status=draw.choice(["cancelled", "no_show"]))
    return truth


def known_at(truth, now):
    log = {}
    for key, facts in truth.items():
        log[key] = replace(facts, **{moment: None for moment, minute in facts.times.items() if minute > now})
    return log


def assert_facts_are_kept(day, plan, log, now):
    clock = day.clock
    for key, facts in log.items():
        visit = plan.by_key.get(key)
        if facts.is_absent:
            assert key not in day.by_key
        elif facts.has_started:
            begins, ends = clock.minute_at(visit.first_slot), clock.minute_at(visit.last_slot + 1)
            assert facts.door in (None, visit.door)
            if facts.started is not None:
                assert 0 <= max(facts.started, clock.start) - begins < clock.slot_minutes
            if facts.finished is None:
                assert ends > now
            else:
                assert ends >= facts.finished
                assert ends - facts.finished < clock.slot_minutes or visit.first_slot == visit.last_slot
        elif visit:
            assert clock.minute_at(visit.first_slot) >= now


def assert_the_rest_keeps_the_rules(booked, day, plan, log):
    """In its own arithmetic, and against the booked day wherever a replan may bend nothing."""
    doors = {door.id: door for door in booked.doors}
    for visit in (v for v in plan.visits if not log[v.key].has_started):
        truck, door = booked.by_key[visit.key], doors[visit.door]
        worked = [slot for slot in visit.slots if slot not in booked.breaks]
        assert (len(worked), worked[0], worked[-1]) == (truck.duration, visit.first_slot, visit.last_slot)
        assert door.takes(visit.direction, truck)
        assert door.closed.isdisjoint(visit.slots)
        assert (
            log[visit.key].has_arrived or visit.first_slot >= truck.arrival or visit.truck in day.reloaded_as
        )
        assert visit.last_slot <= (day.by_key[visit.key].leaves_by or visit.last_slot)
        others = [other for other in plan.visits if other != visit]
        assert all(set(visit.slots).isdisjoint(o.slots) for o in others if o.door == visit.door)
        for slot in worked if day.roster and truck.workers else ():
            busy = sum(day.by_key[v.key].workers for v in plan.visits if slot in v.slots)
            assert busy <= on_duty(day.roster, slot)
        if day.by_key[visit.key].reloads:
            assert visit.first_slot > plan.by_key["inbound", truck.reloads].last_slot
        if visit.direction == "inbound" and truck.units and day.floor_capacity is not None:
            assert sum(stock_after(day, plan, visit.last_slot, 0).values()) <= day.floor_capacity
        for slot, product, _ in takes_of(day, plan, visit):
            assert stock_after(day, plan, slot, day.transfer_slots)[product] >= 0


def takes_of(day, plan, visit):
    if visit.direction == "inbound":
        return []
    if plan.loading is None:
        return [(visit.first_slot, *goods) for goods in carried(day, plan, visit.key).items()]
    return [(line.slot, line.product, line.quantity) for line in plan.loading if line.truck == visit.truck]


def stock_after(day, plan, slot, transfer):
    stock = Counter(dict(day.opening_stock))
    for visit in plan.visits:
        since = [t for t in range(visit.last_slot + 1, slot + 1) if t not in day.breaks]
        if visit.direction == "inbound" and visit.last_slot <= slot and len(since) >= transfer:
            stock.update(dict(day.by_key[visit.key].load))
        for taken_in, product, quantity in takes_of(day, plan, visit):
            stock[product] -= quantity if taken_in <= slot else 0
    return stock


def assert_concessions_are_told(before, new):
    told = " ".join(new.result.notes)
    for key, truck in new.day.by_key.items():
        if truck.leaves_by != before.by_key[key].leaves_by:
            assert f"{truck.id} cannot make its departure" in told
    assert new.day.floor_capacity == before.floor_capacity or "The floor will hold" in told
    assert new.day.shortage == before.shortage or "ship what there is" in told
    assert new.day.crew == before.crew or "must stay on" in told


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(SEEDS))
def test_every_fact_is_kept_no_replan_is_refused_and_the_rest_keeps_every_rule(seed):
    draw = random.Random(seed)
    booked, plan = planned_day(seed)
    day, truth = booked, true_times(booked, draw)
    for now in sorted(booked.clock.start + draw.randint(low, low + 70) for low in (-5, 50, 230)):
        log = known_at(truth, now)
        answers = replanner_by_log(day, plan, log, now, Effort(draw.choice([0, 30]), 2)).both()
        for new in answers:
            assert new.result.plan, new.result.notes
            assert check(new.day, new.result.plan) == []
            assert_facts_are_kept(new.day, new.result.plan, log, now)
            assert_the_rest_keeps_the_rules(booked, new.day, new.result.plan, log)
            assert_concessions_are_told(day, new)
        # As the command line hands them on.
        day = day_from_json(day_to_json(answers.advised.day))
        plan = result_from_json(result_to_json(answers.advised.result)).plan
        assert day == answers.advised.day
        assert check(day, plan) == []


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(SEEDS))
def test_a_day_that_went_to_plan_needs_no_move_and_gives_nothing_up(seed):
    day, plan = planned_day(seed)
    now = day.clock.minute_at(random.Random(seed).randint(1, plan.last_slot + 1))
    new = replanner_by_log(day, plan, went_to_plan(day, plan, {}, now), now, Effort(0, 2)).fewest()
    assert set(new.result.plan.visits) == set(plan.visits)
    assert not any(note.startswith("Warning") for note in new.result.notes)
    assert (new.result.missed or 0) <= (solve(day, start=plan, time_limit=2).missed or 0)
