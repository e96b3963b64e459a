from dataclasses import replace

import pytest

from crossdock import Day, Truck, make_doors, replan, solve
from crossdock.analysis.compare.differences import differences
from crossdock.analysis.edits.changes import scaled, with_truck, with_trucks
from crossdock.analysis.edits.events import filled_in, with_load
from crossdock.analysis.edits.news import with_past_of
from crossdock.analysis.edits.next_day import carry_over_notes, with_held_over, with_left_over
from crossdock.core.plan import carried, left_behind

I1, I2, LEEDS, HULL = ("inbound", "I1"), ("inbound", "I2"), ("outbound", "Leeds"), ("outbound", "Hull")
TEN = {"Pallets": 10}
DAY = Day(
    make_doors(1, 1),
    [Truck("I1", TEN, reserved={"Leeds": TEN}), Truck("I2", TEN, 3, reserved={"Hull": TEN})],
    [Truck("Leeds", TEN, 4), Truck("Hull", TEN, 4)],
    shortage="ship_short",
)
CANCELLED = with_trucks(DAY, {I2: None, LEEDS: None})
# As a file has it, which cannot reserve goods for a truck that it does not list.
LISTED = replace(DAY, inbound=[Truck("I1", TEN)], outbound=DAY.outbound[1:])


def tomorrow(*outbound, **rules):
    return Day(make_doors(1, 1), [Truck("T1", TEN)], outbound, **{"shortage": "ship_short", **rules})


@pytest.mark.parametrize("now", [1, 2])
@pytest.mark.parametrize("changed", [CANCELLED, LISTED, filled_in(LISTED, DAY)])
def test_no_truck_leaves_with_the_goods_of_a_cancelled_one(changed, now):
    new = replan(DAY, solve(DAY).plan, now, changed=changed)
    assert new.result.plan.missing == {HULL: TEN} and not left_behind(new.day, new.result.plan)
    assert any("10 Pallets for Leeds" in note for note in new.result.notes)
    again = replan(new.day, new.result.plan, now, changed=changed)
    assert (again.day, again.moves) == (new.day, ())


def test_a_cancellation_is_not_told_as_a_change_of_other_loads():
    assert differences(DAY, with_trucks(DAY, {LEEDS: None})) == ["Leeds is not coming."]


def test_goods_go_back_to_a_truck_that_is_listed_again():
    without = with_trucks(DAY, {LEEDS: None})
    unreserved = replace(DAY, inbound=[replace(truck, reserved={}) for truck in DAY.inbound])
    for day in (
        with_trucks(without, {LEEDS: DAY.by_key[LEEDS]}),
        filled_in(DAY, without),
        filled_in(unreserved, without),
        with_past_of(without, unreserved, ()),
    ):
        assert day.by_key == DAY.by_key


def test_what_a_truck_no_longer_takes_stays_for_its_destination():
    less = with_load(with_truck(DAY, LEEDS, destination="Yorkshire"), LEEDS, {"Pallets": 6})
    assert less.by_key[I1].load == {"Pallets": 6, "Pallets for Yorkshire": 4}
    assert scaled(less, 2).by_key[I1].load == {"Pallets": 12, "Pallets for Yorkshire": 8}
    assert with_load(less, LEEDS, TEN).by_key[I1] == DAY.by_key[I1]


@pytest.mark.parametrize("is_there_first", [True, False])
def test_a_truck_with_room_takes_them(is_there_first):
    steps = [{("outbound", "Late"): Truck("Late", {}, destination="LEEDS", room=7)}, {LEEDS: None}]
    first, then = steps if is_there_first else reversed(steps)
    day = with_trucks(with_trucks(DAY, first), then)
    assert left_behind(day, solve(day).plan) == {"LEEDS": 3}
    export = with_trucks(day, {I1: Truck("I1", TEN)})
    assert filled_in(export, day) == day


def test_a_truck_that_has_left_keeps_its_goods_when_an_export_drops_it_and_its_sister():
    sisters = with_trucks(DAY, {key: replace(DAY.by_key[key], destination="North") for key in (LEEDS, HULL)})
    day = with_truck(with_truck(sisters, LEEDS, arrival=1), HULL, arrival=9)
    export = replace(day, inbound=[replace(truck, reserved={}) for truck in day.inbound], outbound=[])
    new = replan(day, solve(day).plan, 3, changed=filled_in(export, day))
    assert new.day.by_key[I1].reserved == {"Leeds": TEN}
    assert new.day.by_key[I2].load == {"Pallets for North": 10}


def test_goods_that_a_file_gives_to_another_truck_are_its_own():
    changed = replace(LISTED, inbound=[Truck("I1", TEN, reserved={"Hull": TEN})])
    assert not replan(DAY, solve(DAY).plan, 1, changed=changed).result.plan.short


MISSED = with_trucks(DAY, {I1: replace(DAY.by_key[I1], arrival=6), LEEDS: Truck("Leeds", TEN, leaves_by=2)})


@pytest.mark.parametrize("before", [CANCELLED, MISSED])
def test_they_open_the_next_day_for_their_destination_only(before):
    plan = solve(before).plan
    york, leeds = Truck("York", {"Pallets": 20}, priority=5), Truck("X", {"Pallets": 6}, destination="leeds")
    opened = with_left_over(tomorrow(york, leeds), before, plan)
    result = solve(opened).plan
    assert carried(opened, result, ("outbound", "York")) == TEN
    assert carried(opened, result, ("outbound", "X")) == {"Pallets for Leeds": 6}
    assert carry_over_notes(opened, before, plan) == [
        "For today's trucks to their destination: 6 Pallets for Leeds.",
        "Still waiting for a truck with space: 4 Pallets for Leeds.",
    ]
    assert filled_in(tomorrow(york, leeds), opened) == opened
    later = with_left_over(tomorrow(Truck("Y", {}, destination="Leeds", room=9)), opened, result)
    assert later.opening_stock == {"Leeds": 4}


def test_a_held_truck_has_the_first_call_on_its_own_goods():
    before = replace(with_load(DAY, LEEDS, {"Pallets": 12}), shortage="hold")
    plan = solve(before).plan
    day = with_left_over(tomorrow(Truck("X", {"Pallets": 8}, destination="Leeds")), before, plan)
    assert [truck.load for truck in with_held_over(day, before, plan).outbound] == [
        {"Pallets": 8},
        {"Pallets": 2, "Pallets for Leeds": 10},
    ]


def test_a_product_that_only_sounds_addressed_is_left_alone():
    bags = {"Bags for Life": 5}
    day = Day(make_doors(1, 1), [Truck("I1", bags)], [Truck("Shop", {"Bags for Life": 2})])
    assert with_truck(day, I1, arrival=2).inbound[0].load == bags
    plan = solve(day).plan
    opened = with_left_over(day, day, plan)
    assert opened.opening_stock == {"Bags for Life": 3} and not carry_over_notes(opened, day, plan)
