from crossdock import solve
from crossdock.analysis.edits.next_day import with_held_over, with_left_over
from tests.days import day_of


def test_what_missed_its_truck_opens_the_next_day():
    monday = day_of([7], [5, (4, {"priority": 0.5})])
    plan, tuesday = solve(monday).plan, day_of([({"RICE": 2}, {})], [])
    opened = with_held_over(with_left_over(tuesday, monday, plan), monday, plan)
    assert (opened.opening_stock, [truck.id for truck in opened.outbound], opened.shortfall) == (
        {"RICE": 2},
        ["O2"],
        {},
    )
