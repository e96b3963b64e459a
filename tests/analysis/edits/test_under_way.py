from crossdock import Pin, replan, solve
from crossdock.analysis.edits.changes import with_truck
from crossdock.analysis.edits.under_way import before_the_shift
from tests.days import day_of


def test_back_at_the_start_of_the_day_only_a_planners_pins_and_the_news_remain():
    day = day_of([5, (5, {"pin": Pin(4)})], [(10, {"arrival": 2})])
    under_way = replan(day, solve(day).plan, 2, {"O1": 5}).day
    assert before_the_shift(under_way) == with_truck(day, ("outbound", "O1"), arrival=5)
