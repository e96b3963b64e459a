from dataclasses import replace

from crossdock import check, solve
from crossdock.analysis.edits.under_way import day_at
from crossdock.whatif.crew_sweep import (
    crew_conclusion,
    enough_people,
    planned,
    sizes_between,
    sweep_crew,
    with_crew_size,
)
from tests.days import day_of

# Two hours of unloading each, with the goods going nowhere: n workers need 4 / n rounds.
FOUR_TRUCKS = day_of([(5, {"duration": 4})] * 4, [], (4, 1), objective="dwell")


def test_one_more_stops_paying_sooner_at_a_higher_wage():
    points = sweep_crew(FOUR_TRUCKS, range(1, 6), seconds=20)
    assert {size: point.result.objective for size, point in points.items()} == {
        1: 40,
        2: 24,
        3: 20,
        4: 16,
        5: 16,
    }
    assert all(check(point.day, point.plan) == [] for point in points.values())
    assert crew_conclusion(points) == [
        "One more stops paying at 4 workers: 8 truck-hours.",
        "Going to 5 gains little: it makes no difference to truck time or detention.",
    ]
    assert crew_conclusion(points, today=4)[1] == "That is today's crew."
    assert crew_conclusion(points, 20, today=3)[1:] == [
        "That is 1 more than today, which saves 2 h of truck time and $ 100 in detention, for $ 80 less in wages.",
        "Going to 5 does not pay: it makes no difference to truck time or detention, for $ 40 more in wages.",
    ]
    # Four workers for 2 h, and no detention.
    assert (
        crew_conclusion(points, 20)[0] == "One more stops paying at 4 workers: $ 160 in wages and detention."
    )
    # Three work 4 h and leave $ 100 of detention, two work 4 h and leave $ 200.
    three = {size: points[size] for size in (2, 3)}
    assert (enough_people(three, 20), enough_people(three, 30)) == (3, 2)
    assert "the most that were tried" in crew_conclusion(three, 20)[0]


def test_a_cheap_crew_that_leaves_freight_behind_is_not_recommended():
    day = day_of([5, 5], [(10, {"leaves_by": 2})], (2, 1), shortage="ship_short", transfer_slots=1)
    points = sweep_crew(day, [1, 2, 3], seconds=20)
    assert planned(points)[1].plan.short
    assert enough_people(points, 1000) == 2


def test_a_crew_too_small_for_a_truck_has_no_plan():
    points = sweep_crew(day_of([(5, {"workers": 2})], [5]), [1], seconds=5)
    assert points[1].status == "infeasible"
    assert crew_conclusion(points) == ["None of these crews gave a plan."]


def test_shifts_change_together_and_breaks_and_the_past_stay():
    day = replace(FOUR_TRUCKS, crew=[(1, 2), (5, 0), (6, 4)])
    assert with_crew_size(day, 5).crew == ((1, 3), (5, 0), (6, 5))
    later = day_at(day, solve(day, "fcfs").plan, 5, {})
    assert with_crew_size(later, 3).crew == ((1, 2), (5, 0), (6, 3))


def test_a_wide_range_is_sampled_and_keeps_today():
    assert sizes_between(2, 4, None) == [2, 3, 4]
    assert sizes_between(10, 90, 33) == [10, 20, 30, 33, 40, 50, 60, 70, 80, 90]
