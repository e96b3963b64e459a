"""What the analysis makes of breaks, live loading, reloads, drops and room."""

from dataclasses import replace

import numpy as np
import pytest

from crossdock import Day, Door, Pin, Truck, make_doors, solve, transfers
from crossdock.analysis.compare.moves import TrialPlan, faults_of_move
from crossdock.analysis.edits.changes import with_shared_closures_as_breaks
from crossdock.analysis.edits.next_day import with_left_over
from crossdock.analysis.explain.reasons import Reasons
from crossdock.analysis.risk.appointments import Appointments
from crossdock.analysis.risk.simulation import play
from crossdock.core.generators.shifts import as_worked, generate_groupage, generate_shift
from crossdock.core.obstacles import Obstacles
from tests.days import day_of, working_day


def last_reason(day, name):
    plan = solve(day).plan
    return Reasons(day, plan).of(plan.by_key["outbound", name])[-1]


def live_day(**rules):
    """O1 works in slots 2 to 5, and takes the Oil in the last."""
    return day_of(
        [6, ({"Oil": 2}, {"arrival": 5})], [({"Rice": 6, "Oil": 2}, {"duration": 4, **rules})], loading="live"
    )


def test_a_live_trucks_reason_names_the_last_goods_that_it_waits_for():
    assert last_reason(live_day(), "O1") == (
        "Until 06:30 it is waiting for 2 Oil from I2: ready at 08:00, in time to be loaded as they come."
    )


def test_a_truck_that_comes_in_the_break_or_is_still_full_says_so():
    assert "on its break" in last_reason(day_of([1], [(1, {"arrival": 2})], breaks={2}), "O1")
    day = day_of([({"Oil": 1}, {"duration": 2})], [(1, {"reloads": "I1"})], opening_stock={"Rice": 1})
    assert last_reason(day, "O1") == "Until 07:00 the same vehicle is being unloaded, as I1, at In 1."


def test_each_transfer_has_the_slot_in_which_it_is_loaded():
    day = live_day()
    assert [(t.product, t.load_slot) for t in transfers(day, solve(day).plan)] == [("Rice", 2), ("Oil", 5)]


def test_a_live_truck_that_is_moved_by_hand_takes_its_goods_as_they_come():
    plan = solve(day := live_day()).plan
    later = TrialPlan(day, plan, {("outbound", "O1"): Pin(4, "Out 1")})
    assert (later.faults, [line.slot for line in later.plan.loading]) == ([], [4, 5])
    assert faults_of_move(day, plan, ("outbound", "O1"), "Out 1", 1) == ["Oil is short by 2 at 07:30."]
    assert faults_of_move(day, plan, ("inbound", "I1"), "In 1", 2) == []


def test_every_start_that_a_drag_offers_can_be_run():
    offered = 0
    for day in map(working_day, range(80)):
        if plan := solve(day, "fcfs").plan:
            roomy, obstacles = (
                replace(day, doors=(*day.doors, Door("Spare", "both", {"cold"}))),
                Obstacles(day, plan),
            )
            for visit in plan.visits:
                starts = [
                    s for a, b in obstacles.open_starts(visit, plan.last_slot + 3) for s in range(a, b + 1)
                ]
                assert visit.first_slot in starts
                if day.floor_capacity is None or not day.loads_live:
                    assert not any(faults_of_move(roomy, plan, visit.key, "Spare", start) for start in starts)
                    offered += len(starts)
    assert offered > 200


def test_with_no_delay_a_day_is_played_as_planned():
    shift = as_worked(generate_shift(40, products=20))
    days = [
        *map(working_day, range(80)),
        generate_groupage(40),
        replace(shift, crew=5),
        replace(shift, floor_capacity=250),
    ]
    for day in days:
        if plan := solve(day, "fcfs").plan:
            played = play(day, plan, np.zeros((len(plan.visits), 1), dtype=np.int64))
            assert played.last_slots[:, 0].tolist() == [visit.last_slot for visit in plan.visits]
            assert not played.units_missed.any() and not played.floor_overflows.any()


def played_with(day, late, slots):
    plan = solve(day).plan
    played = play(day, plan, np.array([[slots if visit.truck == late else 0] for visit in plan.visits]))
    return {
        visit.truck: end for visit, end in zip(plan.visits, played.last_slots[:, 0], strict=True)
    }, played.units_missed[0]


def test_late_goods_hold_a_live_truck_up_by_no_more_than_its_pace_needs():
    assert played_with(live_day(), "I1", 1)[0]["O1"] == 5
    assert played_with(replace(live_day(), breaks={6}), "I2", 1)[0]["O1"] == 7
    assert played_with(replace(live_day(leaves_by=5), shortage="ship_short"), "I2", 1)[1] == 2


def leeds(last_room):
    outbound = [
        Truck("L1", {}, destination="Leeds", room=9, leaves_by=1),
        Truck("L2", {}, 5, destination="Leeds", room=last_room),
    ]
    inbound = [Truck("I1", {"Leeds": 9}), Truck("I2", {"Leeds": 4}, 3)]
    return Day(make_doors(2, 1), inbound, outbound, shortage="ship_short")


@pytest.mark.parametrize(("room", "missed"), [(13, 0), (10, 3)])
def test_freight_that_misses_its_truck_goes_on_the_next_with_room(room, missed):
    assert played_with(leeds(room), "I1", 1)[1] == missed


def test_what_is_left_behind_opens_the_next_day_for_its_destination():
    day = leeds(1)
    tomorrow = with_left_over(leeds(20), day, solve(day).plan)
    assert (tomorrow.opening_stock, tomorrow.destination_freight) == ({"Leeds": 3}, {"Leeds": 16})


def test_only_a_driver_who_would_wait_gets_an_appointment():
    inbound = [(1, {"duration": 3}), (1, {"arrival": 2}), (1, {"arrival": 2, "dropped": True})]
    day = day_of(inbound, [(1, {"reloads": "I1", "priority": 9})], objective="dwell")
    assert list(Appointments(day, solve(day).plan, 0).slots) == [("inbound", "I2")]


def test_only_a_closure_of_every_door_becomes_a_break():
    doors = [Door("In", "inbound", closed={3, 4}), Door("Out", "outbound", closed={4, 9})]
    day = with_shared_closures_as_breaks(day_of([1], [1], doors))
    assert (day.breaks, [door.closed for door in day.doors]) == ({4}, [{3}, {9}])
