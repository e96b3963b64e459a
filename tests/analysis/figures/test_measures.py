from crossdock import Measures, Pin, measure, solve
from crossdock.analysis.compare.moves import TrialPlan
from crossdock.analysis.edits.building import with_places
from crossdock.analysis.figures.measures import travel_sentence
from crossdock.analysis.figures.stock import traces
from tests.days import day_of


def test_measures_and_stock():
    day = day_of([(8, {"duration": 2})], [(5, {"arrival": 1, "due": 2, "duration": 3})], transfer_slots=1)
    plan = solve(day).plan
    # In for slots 1 and 2, out for 3 to 5: 7 slots on site, and half an hour of detention.
    assert measure(day, plan) == Measures(210, 5, 1, 25, 8, 0.5)
    assert traces(day, plan, ["Rice"])["Rice"].on_floor == [0, 8, 3]


def test_travel_is_told_in_the_days_own_unit():
    day = with_places(day_of([{"Pallets": 100}], [{"Pallets": 100}], (2, 2)), 2, 10, 30)
    pins = {("inbound", "I1"): Pin(1, "In 1"), ("outbound", "O1"): Pin(1, "Out 1")}
    facing = TrialPlan(day, solve(day, "fcfs").plan, pins).plan
    across = TrialPlan(day, facing, {("outbound", "O1"): Pin(1, "Out 2")}).plan
    assert travel_sentence(day, facing, across) == (
        "Goods travel 3.00 pallet-km, 25.0% less than the 4.00 of first come, first served."
    )
    tiny = with_places(day_of([1], [1], (2, 2)), 2, 1, 30)
    assert "km, the same as" in travel_sentence(tiny, facing, facing)
    assert "km, about the same as" in travel_sentence(tiny, facing, across)
