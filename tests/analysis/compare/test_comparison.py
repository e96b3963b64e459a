from dataclasses import replace

from crossdock import replan, sample, solve
from crossdock.analysis.compare.comparison import effect, moved_sentence, what_changed
from crossdock.analysis.edits.changes import with_trucks
from crossdock.core.plan import plan_of
from tests.days import day_of


def test_a_comparison_tells_missed_starts_and_unrelated_days():
    day = day_of([5], [5])
    plan = solve(day).plan
    new = replan(day, plan, 2, not_started=["O1"])
    assert what_changed((day, plan), (new.day, new.result.plan)) == ["It is 06:30.", "O1 had not started."]
    assert moved_sentence(plan, (sample(), solve(sample()).plan)) == "The plans have no truck in common."


def test_serving_fewer_trucks_is_not_a_saving():
    day = day_of([5, 5], [5, (5, {"priority": 2})], (2, 2))
    short = with_trucks(day, {("inbound", "I2"): None})
    before = solve(day).plan
    after = plan_of(short, [visit for visit in before.visits if visit.truck in ("I1", "O2")])
    assert moved_sentence(before, (short, after)) == "0 trucks moved, and 1 can no longer be loaded."
    assert effect((day, before), (short, after)).startswith("serves 2 trucks, not 4")


def test_a_truck_that_comes_late_and_so_waits_less_is_no_saving():
    day = day_of([(5, {"arrival": 4})], [5])
    late = with_trucks(day, {("outbound", "O1"): replace(day.outbound[0], arrival=5)})
    told = effect((day, solve(day).plan), (late, solve(late).plan))
    assert told == "comes to 1 h on site with the trucks' new times, where the old one had 2 h 30 min"
