from collections import Counter
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from crossdock import Door, Measures, Pin, Result, measure, replan, sample, solve, transfers
from crossdock.analysis.compare.comparison import effect, moved_sentence, what_changed
from crossdock.analysis.compare.moves import faults_of_move
from crossdock.analysis.edits.changes import scaled, with_handling_rate, with_trucks
from crossdock.analysis.explain.reasons import Reasons
from crossdock.analysis.figures.stock import traces
from crossdock.analysis.figures.verdict import verdict
from crossdock.analysis.risk.fragility import fragility, play
from crossdock.core.plan import plan_of
from crossdock.report.contents import Contents
from tests.days import day_of, mixed_rules_day

SOLVED = [
    (day, plan)
    for day in (mixed_rules_day(seed, trucks=7) for seed in range(60))
    if (plan := solve(day, "fcfs").plan)
]


def test_transfers_add_up_and_never_move_goods_early():
    assert len(SOLVED) > 15
    for day, plan in SOLVED:
        taken, given = Counter(), Counter()
        for move in transfers(day, plan):
            assert move.quantity > 0
            assert move.source is None or move.source.last_slot + day.transfer_slots <= move.target.first_slot
            taken[move.target.key, move.product] += move.quantity
            given[move.source and move.source.key, move.product] += move.quantity
        outbound = [visit.key for visit in plan.visits if visit.direction == "outbound"]
        assert taken == {
            (key, product): quantity for key in outbound for product, quantity in day.by_key[key].load.items()
        }
        for (key, product), quantity in given.items():
            assert quantity <= (day.by_key[key].load if key else day.opening_stock)[product]


def test_transfers_are_first_in_first_out():
    day = day_of([4, (4, {"arrival": 2})], [(6, {"arrival": 3})], opening_stock={"Rice": 1})
    assert [(m.source and m.source.truck, m.quantity) for m in transfers(day, solve(day).plan)] == [
        (None, 1),
        ("I1", 4),
        ("I2", 1),
    ]


@pytest.mark.parametrize(
    ("day", "truck", "words"),
    [
        (day_of([(5, {"arrival": 3})], [5]), "I1", "arrives at 07:00 and goes straight"),
        (day_of([2, (5, {"arrival": 3})], [6]), "O1", "Until 07:00 it is waiting for 4 Rice from I2"),
        (day_of([9], [4, (5, {"priority": 2})]), "O1", "busy with O2"),
        (
            day_of([5], [5], [Door("A", "inbound"), Door("B", "outbound", closed={1, 2})]),
            "O1",
            "closed 06:00–07:00",
        ),
        (day_of([5], [(5, {"arrival": 4})], floor_capacity=2), "I1", "Until 07:30 the floor is too full"),
        (day_of([(5, {"pin": Pin(3)})], [5]), "I1", "pinned to 07:00"),
    ],
)
def test_reasons(day, truck, words):
    plan = solve(day).plan
    assert words in Reasons(day, plan).of(next(visit for visit in plan.visits if visit.truck == truck))[-1]


def test_every_wait_has_a_reason():
    for day, plan in SOLVED:
        for visit in plan.visits:
            last = Reasons(day, plan).of(visit)[-1]
            assert any(
                word in last
                for word in ("straight", "pinned", "waiting for", "too full", "busy with", "closed")
            )


def test_measures_and_stock():
    day = day_of([(8, {"duration": 2})], [(5, {"arrival": 1, "due": 2, "duration": 3})], transfer_slots=1)
    plan = solve(day).plan
    # In for slots 1 and 2, out for 3 to 5: 7 slots on site, and half an hour of detention.
    assert measure(day, plan) == Measures(210, 5, 1, 25, 8, 0.5)
    assert traces(day, plan, ["Rice"])["Rice"].on_floor == [0, 8, 3]


def test_a_gap_is_rounded_up():
    assert verdict(Result("feasible", None, 100_000, 99_999, 0)) == "At most 0.1% from best"


def test_durations_from_a_handling_rate_and_from_scaling():
    day = with_handling_rate(day_of([10, 11], [21]), units_per_hour=30, setup_minutes=10)
    assert [truck.duration for _, truck in day.trucks()] == [1, 2, 2]
    assert [(truck.units, truck.duration) for truck in scaled(day, 2).inbound] == [(20, 2), (22, 4)]


@pytest.mark.parametrize(
    ("percent", "durations"),
    [(101, [1, 1, 1, 2]), (120, [1, 1, 1, 3]), (140, [1, 2, 1, 3]), (10, [1, 1, 1, 1])],
)
def test_total_door_time_follows_the_volume(percent, durations):
    day = day_of([5, 9, 5, (5, {"duration": 2})], [])
    assert [truck.duration for truck in scaled(day, Fraction(percent, 100)).inbound] == durations


def test_a_gap_that_is_too_short_is_told_as_such():
    doors = [Door("A", "inbound", closed={3})]
    day = day_of([(5, {"duration": 3})], [], doors)
    plan = solve(day).plan
    assert Reasons(day, plan).of(plan.visits[0])[-1] == (
        "From 06:00 to 07:30 no gap is long enough for its 90 min: its only door, A, is closed 07:00–07:30."
    )


def test_a_truck_that_starts_at_the_same_time_is_not_blamed():
    day = day_of([(5, {"duration": 2})] * 4, [], (2, 1))
    plan = solve(day, "fcfs").plan
    assert (
        Reasons(day, plan).of(plan.visits[-1])[-1] == "From 06:00 to 07:00 the doors are busy with I1 and I2."
    )


def test_a_comparison_tells_missed_starts_and_unrelated_days():
    day = day_of([5], [5])
    plan = solve(day).plan
    new = replan(day, plan, 2, not_started=["O1"])
    assert what_changed((day, plan), (new.day, new.result.plan)) == ["It is 06:30.", "O1 had not started."]
    assert moved_sentence(plan, solve(sample()).plan) == "The plans have no truck in common."


def test_serving_fewer_trucks_is_not_a_saving():
    day = day_of([5, 5], [5, (5, {"priority": 2})], (2, 2))
    short = with_trucks(day, {("inbound", "I2"): None})
    before = solve(day).plan
    after = plan_of(short, [visit for visit in before.visits if visit.truck in ("I1", "O2")])
    assert moved_sentence(before, after) == "0 trucks moved, and 1 can no longer be loaded."
    assert effect((day, before), (short, after)).startswith("serves 2 trucks, not 4")


def test_a_plan_with_more_late_trucks_than_no_planning_points_to_the_other_aim():
    day = day_of([10], [(5, {"due": 1}), (5, {"priority": 2})])
    result = solve(day)
    assert Contents(day, result, result.plan).other_aim == [
        "More trucks are late: if that matters most, choose the aim 'Least lateness'."
    ]
    day = replace(day, objective="lateness")
    result = solve(day)
    assert Contents(day, result, result.plan).other_aim == []


def test_a_move_by_hand_names_the_rule_it_breaks():
    day = day_of([(5, {"arrival": 2})], [5])
    plan = solve(day).plan
    assert faults_of_move(day, plan, ("outbound", "O1"), "Out 1", 1) == ["Rice is short by 5 at 06:00."]
    assert faults_of_move(day, plan, ("outbound", "O1"), "Out 1", 5) == []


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


def test_fragility_is_seeded_and_calm_without_delays():
    day = replace(sample(), floor_capacity=None)
    plan = solve(day, "fcfs").plan
    assert set(fragility(day, plan, chance=0).last_slots) == {plan.last_slot}
    first, again, other = (fragility(day, plan, seed=seed).last_slots.tolist() for seed in (1, 1, 2))
    assert first == again != other
