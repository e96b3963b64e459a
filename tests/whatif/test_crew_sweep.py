from dataclasses import replace

from crossdock import Detention, check, solve
from crossdock.analysis.edits.under_way import day_at
from crossdock.whatif.costs import Costs
from crossdock.whatif.crew_sweep import (
    crew_conclusion,
    day_costs,
    enough_people,
    planned,
    sizes_between,
    sweep_crew,
    with_crew_size,
)
from tests.days import day_of

# Two hours of unloading each, with the goods going nowhere: n workers need 4 / n rounds.
FOUR_TRUCKS = day_of([(5, {"duration": 4})] * 4, [], (4, 1), objective="dwell", detention=Detention(rate=60))


def test_each_further_worker_costs_a_whole_shift():
    points = sweep_crew(FOUR_TRUCKS, range(1, 6), seconds=20)
    assert {size: point.result.objective for size, point in points.items()} == {
        1: 40,
        2: 24,
        3: 20,
        4: 16,
        5: 16,
    }
    assert all(check(point.day, point.plan) == [] for point in points.values())
    assert crew_conclusion(points, Costs()) == [
        "Work with a crew of 4; a fifth would add little.",
        "Going from 4 to 5 gains nothing.",
    ]
    # Four finish in half the time that three take, and are paid for the shift all the same.
    assert day_costs(points, Costs(person=100)) == {
        1: (100, 720),
        2: (200, 240),
        3: (300, 120),
        4: (400, 0),
        5: (500, 0),
    }
    assert crew_conclusion(points, Costs(person=100), today=3) == [
        "Hire a fourth; a fifth would not pay.",
        "Going from 3 to 4 saves 2 h on site and $ 120 in detention, for $ 100 more in pay.",
        "Going from 4 to 5 gains nothing, for $ 100 more in pay.",
    ]
    assert (
        crew_conclusion(points, Costs(person=130), today=2)[0]
        == "Keep your crew of 2; a third would not pay."
    )
    three = {size: points[size] for size in (2, 3)}
    assert "the most that were tried" in crew_conclusion(three, Costs(person=100))[0]


def test_a_crew_is_not_cut_so_far_that_it_runs_past_the_shift():
    day = day_of([(5, {"duration": 6})] * 4, [], (4, 1), objective="dwell", detention=Detention(rate=1))
    points = sweep_crew(day, range(1, 5), seconds=20)
    assert enough_people(points, Costs(person=500), today=4) == 2


def test_a_cheap_crew_that_leaves_freight_behind_is_not_recommended():
    day = day_of([5, 5], [(10, {"leaves_by": 2})], (2, 1), shortage="ship_short", transfer_slots=1)
    points = sweep_crew(day, [1, 2, 3], seconds=20)
    assert planned(points)[1].plan.short
    assert enough_people(points, Costs(person=1000, truck_hour=1)) == 2


def test_a_crew_too_small_for_a_truck_has_no_plan():
    points = sweep_crew(day_of([(5, {"workers": 2})], [5]), [1], seconds=5)
    assert points[1].status == "infeasible"
    assert crew_conclusion(points, Costs()) == ["None of these crews gave a plan."]


def test_shifts_change_together_and_breaks_and_the_past_stay():
    day = replace(FOUR_TRUCKS, crew=[(1, 2), (5, 0), (6, 4)])
    assert with_crew_size(day, 5).crew == ((1, 3), (5, 0), (6, 5))
    later = day_at(day, solve(day, "fcfs").plan, 5, {})
    assert with_crew_size(later, 3).crew == ((1, 2), (5, 0), (6, 3))


def test_a_wide_range_is_sampled_and_keeps_today():
    assert sizes_between(2, 4, None) == [2, 3, 4]
    assert sizes_between(10, 90, 33) == [10, 20, 30, 33, 40, 50, 60, 70, 80, 90]
