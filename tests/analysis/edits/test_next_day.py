from crossdock import solve
from crossdock.analysis.edits.next_day import with_held_over, with_left_over
from crossdock.analysis.figures.destinations import freight_left
from crossdock.core.plan import carried
from tests.days import day_of
from tests.examples import NIGHT


def test_what_missed_its_truck_opens_the_next_day():
    monday = day_of([7], [5, (4, {"priority": 0.5})])
    plan, tuesday = solve(monday).plan, day_of([({"RICE": 2}, {})], [])
    opened = with_held_over(with_left_over(tuesday, monday, plan), monday, plan)
    assert (opened.opening_stock, [truck.id for truck in opened.outbound], opened.shortfall) == (
        {"RICE": 2},
        ["O2"],
        {},
    )


def test_what_is_left_behind_goes_with_the_next_days_truck_to_its_destination():
    tuesday = day_of([], [({}, {"destination": "YORK", "room": 9})], shortage="ship_short")
    opened = with_left_over(tuesday, NIGHT, solve(NIGHT).plan)
    plan = solve(opened).plan
    assert (carried(opened, plan, ("outbound", "O1")), freight_left(opened, plan)) == (
        {"YORK": 5},
        {"Leeds": 3},
    )
