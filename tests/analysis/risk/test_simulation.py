import numpy as np

from crossdock import Door, Pin, sample, solve
from crossdock.analysis.risk.simulation import play
from tests.days import day_of


def test_delays_follow_door_order_goods_and_closures():
    day = day_of([5, 5], [5, 5], [Door("A", "inbound"), Door("B", "outbound", closed={3})])
    plan = solve(day, "fcfs").plan
    ends = play(day, plan, np.array([[int(visit.truck == "I1")] for visit in plan.visits])).last_slots
    assert {visit.truck: end for visit, (end,) in zip(plan.visits, ends, strict=True)} == {
        "I1": 2,
        "O1": 2,
        "I2": 3,
        "O2": 4,
    }


def delayed(day, **slots):
    plan = solve(day).plan
    played = play(day, plan, np.array([[slots.get(visit.truck, 0)] for visit in plan.visits]))
    return {visit.truck: last for visit, (last,) in zip(plan.visits, played.last_slots, strict=True)}, played


def test_in_the_simulation_a_departure_is_kept_and_late_goods_are_missed():
    day = day_of([5], [(5, {"leaves_by": 2})], shortage="ship_short")
    assert [
        (ends["O1"], played.units_missed[0]) for ends, played in (delayed(day, I1=1), delayed(day, I1=2))
    ] == [(2, 0), (1, 5)]


def test_in_the_simulation_trucks_wait_for_workers_and_for_the_floor():
    assert delayed(day_of([5, (5, {"pin": Pin(2)})], [], (2, 1), crew=1), I1=1)[0] == {"I1": 2, "I2": 3}
    ends, played = delayed(day_of([5, 5], [5, 5], floor_capacity=5, transfer_slots=1), O1=3, O2=3)
    assert max(ends["I1"], ends["I2"]) == 4 and not played.floor_overflows[0]


def test_with_no_delay_the_simulation_is_the_plan():
    day = sample("night_hub")
    plan = solve(day, "fcfs").plan
    played = play(day, plan, np.zeros((len(plan.visits), 1), dtype=np.int64))
    assert played.last_slots[:, 0].tolist() == [visit.last_slot for visit in plan.visits]
    assert not played.units_missed[0]
