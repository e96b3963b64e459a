"""Replanning a day on which trucks are loaded as goods come."""

import random
from dataclasses import replace

import pytest

from crossdock import Loaded, check, day_to_json, replan, solve
from crossdock.analysis.edits.changes import with_trucks
from crossdock.analysis.edits.under_way import before_the_shift
from crossdock.core.generators.shifts import as_worked, generate_groupage, generate_shift
from crossdock.io.day_json import day_from_json
from tests.days import day_of, with_overrun


def half_loaded(last_part=2, **rules):
    """O1 works from slot 1 to slot 8. It takes most of its load at once, and the last part as that comes."""
    inbound = [{"Rice": 16 - last_part}, ({"Oil": last_part}, {"arrival": 1 + (16 - last_part) // 2})]
    load = {"Rice": 16 - last_part, "Oil": last_part}
    day = day_of(inbound, [(load, {"duration": 8, **rules.pop("truck", {})})], loading="live", **rules)
    plan = solve(day).plan
    assert plan.by_key["outbound", "O1"].slots == range(1, 9)
    return day, plan


def test_what_a_truck_has_taken_stays_on_it():
    day, plan = half_loaded()
    new = replan(day, plan, 3)
    assert (new.day.outbound[0].took, new.moves, new.result.plan.loading) == ({"Rice": 14}, (), plan.loading)
    assert day_from_json(day_to_json(new.day)) == new.day
    assert before_the_shift(new.day) == day


@pytest.mark.parametrize("shortage", ["hold", "ship_short"])
def test_a_truck_whose_last_goods_are_late_stays_at_its_door(shortage):
    # An eighth of its load comes in slot 10. After 9 of 11 slots it has time for two elevenths, and after 9 of 10 it has not.
    day, plan = half_loaded(shortage=shortage)
    result = replan(day, plan, 3, {"I2": 10}).result
    assert result.plan.by_key["outbound", "O1"].slots == range(1, 12)
    assert Loaded("O1", 10, "Oil", 2) in result.plan.loading
    assert "O1 stays at its door until 11:30, as its last goods are late." in result.notes


def test_a_truck_with_a_departure_leaves_without_goods_that_are_late():
    day, plan = half_loaded(shortage="ship_short", truck={"leaves_by": 8})
    result = replan(day, plan, 3, {"I2": 10}).result
    assert (result.plan.by_key["outbound", "O1"].last_slot, result.missed) == (8, 2)


def test_a_truck_that_lacks_most_of_its_load_is_loaded_again_later():
    day, plan = half_loaded(last_part=12)
    result = replan(day, plan, 2, {"I2": 12}).result
    assert result.plan.by_key["outbound", "O1"].slots == range(10, 18)
    assert "taken off its door" in result.notes[0]


def test_a_half_loaded_truck_is_held_if_its_last_goods_never_come():
    day, plan = half_loaded()
    result = replan(day, plan, 3, changed=with_trucks(day, {("inbound", "I2"): None})).result
    assert [held.truck for held in result.plan.held] == ["O1"]


def test_a_vehicle_is_not_taken_as_loaded_while_it_was_still_being_emptied():
    day = day_of([{"Oil": 1}], [(1, {"reloads": "I1"})], opening_stock={"Rice": 1})
    new = replan(day, solve(day).plan, 3, changed=with_overrun(day, ("inbound", "I1"), 60))
    assert new.result.plan.by_key["outbound", "O1"].first_slot == 4


def test_a_vehicle_whose_inbound_half_is_cancelled_still_leaves():
    day = day_of([({"Oil": 1}, {"arrival": 5})], [(1, {"reloads": "I1"})], opening_stock={"Rice": 1})
    new = replan(day, solve(day).plan, 2, changed=with_trucks(day, {("inbound", "I1"): None}))
    assert new.result.plan.by_key["outbound", "O1"].first_slot == 2


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_a_whole_shift_of_delays_always_has_a_plan(seed):
    day = [
        as_worked(generate_shift(30, seed=seed)),
        replace(as_worked(generate_shift(30, seed=seed, products=20)), crew=4),
        generate_groupage(30, seed=seed),
    ][seed % 3]
    draw, plan = random.Random(seed), solve(day, "fcfs").plan
    for now in range(20, 100, 19):
        late = [
            v.truck
            for v in plan.visits
            if v.direction == "inbound" and v.first_slot >= now and v.truck not in day.reloaded_as
        ]
        new = replan(
            day,
            plan,
            now,
            {name: now + draw.randint(3, 15) for name in late[:2]},
            fewest_moves=True,
            time_limit=0.3,
        )
        assert new.result.plan, new.result.notes
        assert not check(new.day, new.result.plan)
        for visit in (visit for visit in plan.visits if visit.last_slot < now):
            assert new.result.plan.by_key[visit.key] == visit
            assert new.result.plan.loaded.get(visit.key) == plan.loaded.get(visit.key)
        day, plan = new.day, new.result.plan
