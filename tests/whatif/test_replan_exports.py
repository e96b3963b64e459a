"""What a replan without a log concludes of the past from a fresh export."""

import random
from dataclasses import replace

import pytest

from crossdock import Pin, Truck, check, day_to_json, replan, solve
from crossdock.analysis.edits.changes import with_truck, with_trucks
from crossdock.analysis.edits.events import filled_in
from crossdock.analysis.edits.news import standing_at
from crossdock.core.facts import Facts
from crossdock.io.fresh_export import read_as_change
from crossdock.io.reading.cells.options import ReadOptions
from crossdock.io.reading.upload import read_upload
from crossdock.io.writing import to_csv
from crossdock.whatif.by_log.standing import standing_by_log
from tests.days import day_of, working_day

I1, I2, O1, O2 = ("inbound", "I1"), ("inbound", "I2"), ("outbound", "O1"), ("outbound", "O2")


def starts(plan):
    return {visit.truck: visit.first_slot for visit in plan.visits}


def as_json(day):
    return "day.json", day_to_json(day).encode()


def as_list(day):
    rows = [
        [side, truck.id, product, units, day.clock.begins(truck.arrival), day.timing.working_minutes(truck)]
        for side, truck in day.trucks()
        for product, units in truck.load.items()
    ]
    return "day.csv", to_csv(
        [["Direction", "Truck", "Product", "Quantity", "Arrival", "Duration (min)"], *rows]
    )


def replanned(day, plan, now, file):
    """The day is written and read again, as between two commands."""
    new = replan(day, plan, now, changed=read_as_change([file], day).day, fewest_moves=True, time_limit=2)
    return read_upload([as_json(new.day)], ReadOptions()).day, new.result.plan


@pytest.mark.parametrize("written", [as_json, as_list])
def test_a_booking_does_not_unstart_a_truck_that_came_early(written):
    booked = day_of([(10, {"arrival": 9})], [(10, {"arrival": 3})])
    early = with_truck(booked, I1, arrival=3)
    under_way = replan(early, solve(early).plan, 5)
    assert replanned(under_way.day, under_way.result.plan, 6, written(booked)) == (
        replace(under_way.day, now=6),
        under_way.result.plan,
    )


def test_an_export_keeps_what_a_log_made_of_arrivals_unless_a_truck_to_come_is_booked_anew():
    booked = day_of([(5, {"arrival": 9}), 5, 5], [])
    day = standing_by_log(booked, solve(booked).plan, {I1: Facts(arrived=390)}, 450).day
    export = filled_in(with_truck(booked, I2, arrival=7), day)
    assert [(truck.arrival, truck.expected_arrival) for truck in export.inbound] == [(2, 9), (7, 7), (4, 1)]


def changed_at_random(draw, day):
    changes = {}
    for key, truck in day.by_key.items():
        other_load = {name: max(1, units + draw.randint(-2, 1)) for name, units in truck.load.items()}
        changes[key] = draw.choice(
            [
                *[truck] * 3,
                None,
                replace(truck, arrival=draw.randint(1, 8), leaves_by=None, pin=Pin()),
                replace(truck, duration=draw.randint(1, 4), leaves_by=None),
                replace(truck, load=other_load),
            ]
        )
    changes["outbound", "Extra"] = Truck("Extra", {"B": 1}, arrival=draw.randint(1, 6))
    export = with_trucks(day, changes)
    # A warehouse system knows nothing of goods that have lost their truck.
    plain = [replace(t, load=(changes["inbound", t.id]).load) for t in export.inbound]
    return replace(export, inbound=plain)


@pytest.mark.slow
def test_the_same_export_changes_nothing_the_second_time(seeds=range(110)):
    tried = 0
    for seed in seeds:
        draw, day = random.Random(seed), working_day(seed)
        if not (plan := solve(day, "fcfs").plan):
            continue
        now, export = draw.randint(1, plan.last_slot + 1), changed_at_random(draw, day)
        file = as_json(export) if seed % 2 or day.destination_freight else as_list(export)
        once = replanned(day, plan, now, file)
        if once[1]:
            tried += 1
            assert all(once[0].by_key["inbound", t.id].units == t.units for t in export.inbound)
            assert replanned(*once, now, file) == once, seed
    assert tried > 20


def small_floor(**rules):
    inbound = [(10, {"pin": Pin(door="In 1")}), 10]
    return day_of(inbound, [10, (10, {"arrival": 5})], transfer_slots=1, floor_capacity=10, **rules)


@pytest.mark.parametrize("rules", [{}, {"loading": "live"}, {"shortage": "ship_short"}])
@pytest.mark.parametrize("is_exported", [True, False])
def test_a_truck_cannot_have_unloaded_onto_a_floor_that_a_late_one_left_full(rules, is_exported):
    day = small_floor(**rules)
    plan = solve(day).plan
    first, second = sorted(("I1", "I2"), key=starts(plan).get)
    assert starts(plan)[second] == 2
    news = (with_truck(day, O1, arrival=4), {}) if is_exported else (day, {O1: 4}, {O1})
    standing = standing_at(day, plan, 3, *news)
    assert f"Taken as not started, as the floor had no room for their goods: {second}." in standing.notes
    assert starts(solve(standing.day).plan) == {first: 1, "O1": 4, second: 4, "O2": 5}


def test_the_trucks_that_waited_for_its_goods_have_not_started_either():
    goods = [({name: 10}, {"arrival": slot}) for slot, name in enumerate("ABC", 1)]
    day = day_of(goods, goods, (3, 3), transfer_slots=1, floor_capacity=10)
    new = replan(day, solve(day).plan, 5, changed=with_truck(day, O1, arrival=6))
    assert {truck: slot for truck, slot in starts(new.result.plan).items() if slot < 6} == {"I1": 1}
    assert new.result.plan.last_slot == 8


@pytest.mark.parametrize(("arrival", "has_started"), [(5, True), (6, False)])
def test_a_truck_still_at_its_door_stays_if_the_floor_can_be_cleared_by_its_end(arrival, has_started):
    inbound = [(10, {"pin": Pin(1)}), (10, {"duration": 4, "arrival": 2})]
    day = day_of(inbound, [10, (10, {"arrival": 9})], transfer_slots=1, floor_capacity=10)
    new = replan(day, solve(day).plan, 3, changed=with_truck(day, O1, arrival=arrival))
    assert new.day.has_started(new.day.by_key[I2]) == has_started
    assert not check(new.day, new.result.plan)


@pytest.mark.slow
def test_a_late_outbound_truck_never_makes_a_day_impossible_for_its_floor(seeds=range(25)):
    concluded = 0
    for seed in seeds:
        draw = random.Random(seed)
        loads = [{draw.choice("AB"): draw.randint(4, 9)} for _ in range(4)]
        inbound, outbound = ([(load, {"duration": draw.randint(1, 3)}) for load in loads] for _ in range(2))
        rules = {"loading": draw.choice(["live", "staged"]), "shortage": draw.choice(["hold", "ship_short"])}
        day = day_of(inbound, outbound, (2, 2), transfer_slots=1, floor_capacity=draw.randint(9, 14), **rules)
        if not (plan := solve(day, "fcfs").plan):
            continue
        late, now = ("outbound", f"O{draw.randint(1, 4)}"), draw.randint(2, plan.last_slot)
        changed = with_truck(day, late, arrival=now + draw.randint(0, 4))
        result = replan(day, plan, now, changed=changed, fewest_moves=True, time_limit=5).result
        assert result.plan, seed
        concluded += "floor had no room" in " ".join(result.notes)
    assert concluded > 3


@pytest.mark.parametrize("earlier", [1, 4])
def test_a_shorter_booking_for_a_truck_that_is_being_loaded_is_not_refused(earlier):
    day = day_of([5, (5, {"arrival": 3})], [(10, {"duration": 4})], loading="live", shortage="ship_short")
    before = replan(day, solve(day).plan, earlier)
    new = replan(before.day, before.result.plan, 4, changed=with_truck(day, O1, duration=1))
    assert new.day.by_key[O1].duration == (4 if earlier > 1 else 1) and not check(new.day, new.result.plan)


def test_a_late_truck_that_is_only_reported_leaves_the_floor_full_too():
    day = small_floor()
    new = replan(day, solve(day).plan, 3, {"O1": 4}, not_started=["O1"])
    assert sorted(starts(new.result.plan).values()) == [1, 4, 4, 5]
