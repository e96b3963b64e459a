"""Seeded days under every rule, with pasts that keep the rules and pasts that do not."""

import os
import random
from dataclasses import replace

import pytest

from crossdock import check, solve
from crossdock.analysis.edits.went_to_plan import went_to_plan
from crossdock.analysis.figures.measures import measure
from crossdock.core.facts import Facts
from crossdock.core.generators.month import generate_month
from crossdock.core.plan import units_carried
from crossdock.core.truck import Pin
from crossdock.report.review_page import review_page
from crossdock.review import tables, wording
from crossdock.review.measured import Rates
from crossdock.review.past_day import PastDay
from crossdock.review.planning import broken_rule, units_shipped
from crossdock.review.playing import played
from crossdock.review.reviewing import review, review_day
from crossdock.review.true_day import TrueDay
from tests.days import working_day

SEEDS = range(int(os.environ.get("CROSSDOCK_SEEDS", "25")))


def with_a_door_for_each(day):
    return replace(day, doors=(*day.doors, replace(day.doors[0], id="Spare", use="both", kinds={"cold"})))


def wild_log(day, draw):
    def facts(truck):
        arrived = day.clock.minute_at(truck.arrival) + draw.choice([0, -400, 300, draw.randint(-60, 120)])
        started = arrived + draw.choice([0, -5, draw.randint(0, 90), draw.randint(0, 90)])
        finished = started + draw.choice([0, 450, draw.randint(1, 90), draw.randint(1, 90)])
        times = [None if draw.random() < 0.1 else minute for minute in (arrived, started, finished)]
        door = draw.choice([None, "Elsewhere", *(door.id for door in day.doors)])
        return (
            Facts(*times, door)
            if draw.random() < 0.85
            else Facts(status=draw.choice(["no_show", "cancelled"]))
        )

    log = {key: facts(truck) for key, truck in day.by_key.items()}
    return log | {next(iter(log)): Facts(day.clock.start + 7, day.clock.start + 9, day.clock.start + 40)}


@pytest.mark.parametrize("seed", SEEDS)
def test_no_past_makes_the_review_fail_or_changes_the_trucks_that_are_compared(seed):
    day, draw = with_a_door_for_each(working_day(seed)), random.Random(seed)
    logged = PastDay(day, wild_log(day, draw), frozenset(k for k in day.by_key if draw.random() < 0.2))
    found = review([logged], seconds_a_day=0.1)
    [one] = found.days
    best = one.best_plan
    assert check(best.day, best.plan) == []
    assert one.booked_plan is None or check(one.booked_plan.day, one.booked_plan.plan) == []
    as_played, shipped = played(one.true, one.booked_plan)
    assert best.plan.by_key.keys() == as_played.by_key.keys() == logged.served.keys()
    assert min(min(figures) for figures in one.figures.values()) >= 0
    # Nobody reacts, so a departure, a pin or the floor may be broken. Nothing else is.
    trucks = {
        side: [replace(truck, leaves_by=None, pin=Pin()) for truck in getattr(one.true.day, side)]
        for side in ("inbound", "outbound")
    }
    eased = replace(one.true.day, **trucks, floor_capacity=None, crew=None, shortage="ship_short")
    assert broken_rule(eased, as_played, 0 if day.loads_live else shipped) == ""
    assert wording.headline(found) and wording.method_notes(found) and len(tables.stay_table(found)) > 1


@pytest.mark.parametrize("seed", SEEDS)
def test_a_day_that_went_to_plan_scores_as_the_plan_does_and_hindsight_is_no_worse(seed):
    day = replace(with_a_door_for_each(working_day(seed)), objective="dwell", shortage="ship_short")
    trucks = {
        side: [replace(truck, priority=1, pin=Pin(), leaves_by=None) for truck in getattr(day, side)]
        for side in ("inbound", "outbound")
    }
    day = replace(day, **trucks, floor_capacity=None, crew=day.crew and 2)
    plan = solve(day, "fcfs").plan
    logged = PastDay(day, went_to_plan(day, plan, {}, 10**6))
    one = review_day(logged, Rates(), "dwell", 20)
    actual, as_booked, hindsight = one.figures.values()
    by_plan = measure(day, plan)
    assert actual[:3] == (by_plan.minutes_on_site, by_plan.late_trucks, by_plan.detention)
    assert one.true.handling == {key: day.timing.working_minutes(t) for key, t in day.by_key.items()}
    shipped = sum(units_carried(day, plan, v.key) for v in plan.visits if v.direction == "outbound")
    best_shipped = units_shipped(one.best_plan.day, one.best_plan.plan)
    assert (-best_shipped, hindsight.minutes_on_site) <= (-shipped, actual.minutes_on_site)
    assert hindsight.minutes_on_site == as_booked.minutes_on_site == one.least_minutes
    assert hindsight.left_behind == as_booked.left_behind


def test_the_generated_foreman_keeps_the_rules_so_no_search_is_needed_to_match_him():
    month = [PastDay(day, log) for day, log in generate_month(3, seed=1)]
    found = review(month, seconds_a_day=0.02)
    for day in found.days:
        true = TrueDay(day.logged, found.measured.rates, "dwell")
        assert true.clock.slot_minutes == 1
        assert broken_rule(replace(true.day, shortage="ship_short"), true.logged_plan(), 0) == ""
        assert day.figures["hindsight"].minutes_on_site <= day.figures["actual"].minutes_on_site
    assert b"Generated" in review_page(found)
