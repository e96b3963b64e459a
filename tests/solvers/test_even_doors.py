from collections import Counter
from dataclasses import replace

import pytest

from crossdock import Pin, check, solve
from crossdock.analysis.edits.building import with_places
from crossdock.core.generators.plain import generate_terminal
from crossdock.core.obstacles import pointless_waits
from crossdock.solvers.construct.even_doors import with_even_doors
from tests.days import day_of

ONE_BY_ONE = [(1, {"arrival": slot}) for slot in range(1, 17)]


def test_trucks_that_come_one_by_one_use_every_door_alike():
    day = day_of(ONE_BY_ONE, [], (8, 1), objective="dwell")
    plan = solve(day).plan
    assert list(Counter(visit.door for visit in plan.visits).values()) == [2] * 8
    assert solve(day).plan == plan


def test_a_plan_to_start_from_and_doors_with_places_are_left_alone():
    day = day_of(ONE_BY_ONE, [16], (4, 1), objective="dwell")
    crowded = solve(day, "fcfs").plan
    assert solve(day, start=crowded).plan == crowded != with_even_doors(day, crowded)
    assert with_even_doors(with_places(day, 2, 5, 25), crowded) is crowded


def test_a_pin_holds_and_a_vehicle_that_reloads_keeps_its_door():
    inbound = [
        (1, {"arrival": slot, "pin": Pin(door="Mixed 1") if slot == 7 else Pin()}) for slot in (1, 4, 7, 10)
    ]
    day = day_of(inbound, [(1, {"reloads": f"I{k}"}) for k in (1, 2, 3, 4)], (0, 0, 4), objective="dwell")
    doors = {visit.truck: visit.door for visit in solve(day).plan.visits}
    assert all(doors[f"I{k}"] == doors[f"O{k}"] for k in (1, 2, 3, 4))
    assert doors["I3"] == "Mixed 1" and len(set(doors.values())) == 4


@pytest.mark.parametrize("seed", range(8))
def test_only_doors_change_and_the_plan_still_holds(seed):
    day = generate_terminal(25, 25, 4, 7, seed=seed)
    plan = solve(day, "fcfs").plan
    spread = with_even_doors(day, plan)
    assert not check(day, spread) and not pointless_waits(day, spread)
    assert [replace(visit, door="") for visit in spread.visits] == [
        replace(visit, door="") for visit in plan.visits
    ]
