"""Each freight rule on a day whose answer can be reasoned out, beside its impossible twin."""

import re
from dataclasses import replace

import pytest

from crossdock import Door, InputError, Pin, Short, check, replan, solve
from crossdock.analysis.edits.under_way import before_the_shift
from tests.days import day_of

EXACT = pytest.mark.parametrize("model", ["auto", "compact"])
EVERY = pytest.mark.parametrize("model", ["auto", "compact", "fcfs"])


def starts(result):
    return {visit.truck: visit.first_slot for visit in result.plan.visits}


@EVERY
def test_the_lower_priority_goes_short_and_no_truck_is_held(model):
    result = solve(day_of([10], [6, (6, {"priority": 3})], shortage="ship_short"), model)
    assert (result.plan.held, result.plan.short) == ((), (Short("O1", {"Rice": 2}),))
    assert result.missed == result.missed_bound == 2


@EVERY
def test_a_truck_waits_for_its_goods_unless_its_departure_forbids_it(model):
    def day(**rules):
        return day_of([4, (6, {"arrival": 5})], [(10, rules)], shortage="ship_short")

    assert (starts(waits := solve(day(), model))["O1"], waits.missed) == (5, 0)
    # It can take only the first 4, so it has no reason to stay until slot 4.
    assert (starts(leaves := solve(day(leaves_by=4), model))["O1"], leaves.missed) == (1, 6)


@EVERY
def test_reserved_goods_go_on_no_other_truck(model):
    day = day_of([(5, {"reserved": {"O2": {"Rice": 5}}}), (5, {"arrival": 4})], [5, (5, {"arrival": 2})])
    assert starts(solve(day, model)) == {"I1": 1, "O2": 2, "I2": 4, "O1": 4}


@EVERY
def test_trucks_share_the_crew(model):
    # One worker until slot 3: O1 needs two, and I2's driver none.
    day = day_of([5, (5, {"workers": 0})], [(10, {"workers": 2})], (2, 1), crew=[(1, 1), (4, 2)])
    assert starts(solve(day, model)) == {"I1": 1, "I2": 1, "O1": 4}


@EXACT
def test_a_tight_floor_can_make_the_lower_priority_go_first(model):
    # The floor takes 2 of the 6, so O1 must take 4 in slot 1 and leaves the dearer O2 only 2.
    outbound = [(6, {"leaves_by": 1}), (6, {"arrival": 3, "priority": 2})]
    result = solve(day_of([(6, {"pin": Pin(1)})], outbound, shortage="ship_short", floor_capacity=2), model)
    assert (result.status, result.missed) == ("optimal", 2 + 2 * 4)


@EXACT
def test_one_unit_in_ten_million_is_worth_waiting_for(model):
    inbound = [10**7, (1, {"arrival": 2}), (1, {"arrival": 9})]
    result = solve(day_of(inbound, [(10**7 + 2, {"leaves_by": 4})], shortage="ship_short"), model)
    assert (result.status, result.missed, result.objective) == ("optimal", 1, 2)


@pytest.mark.parametrize(
    ("day", "words"),
    [
        (
            day_of([5], [(5, {"arrival": 3, "duration": 2, "leaves_by": 3})]),
            "O1 cannot leave by 07:30.*at 08:00 or later",
        ),
        (
            day_of([(5, {"arrival": 4})], [(5, {"leaves_by": 2})]),
            "O1 leaves by 07:00, too soon for 5 Rice.*Ship what we have",
        ),
        (
            day_of([(5, {"workers": 3})], [5], crew=[(1, 1), (3, 2)]),
            "I1 needs 3 workers, but at most 2 are ever on duty",
        ),
        (day_of([5], [(5, {"arrival": 4})], crew=[(1, 1), (3, 0)]), "O1 needs 1 worker for 30 min"),
        (day_of([10], [(5, {"leaves_by": 1})] * 2), "There is a plan if O. leaves at 07:00"),
        (day_of([5], [(5, {"leaves_by": 1})], crew=1), "2 workers throughout are enough"),
        (day_of([5], [(5, {"pin": Pin(2), "started": False})], now=4), "it is 07:30 and it has not started"),
    ],
)
def test_an_impossible_day_names_its_cause(day, words):
    result = solve(day)
    assert result.status == "infeasible"
    assert re.search(words, " ".join(result.notes))


@pytest.mark.parametrize("model", ["paper1", "paper2"])
@pytest.mark.parametrize(
    ("day", "name"),
    [
        (day_of([5], [5], shortage="ship_short"), "ship_short"),
        (day_of([5], [(5, {"leaves_by": 9})]), "leaves_by"),
        (day_of([(5, {"reserved": {"O1": {"Rice": 1}}})], [5]), "reserved"),
        (day_of([5], [5], crew=9), "crew"),
        (day_of([(5, {"workers": 2})], [5]), "workers"),
        (day_of([(5, {"started": True, "pin": Pin(1)})], [5]), "started"),
        (day_of([5], [5], [Door("A", "inbound", x=0, y=0), Door("B", "outbound")]), "x and y"),
    ],
)
def test_the_papers_models_refuse_each_rule_by_name(model, day, name):
    with pytest.raises(InputError, match=name):
        solve(day, model)


@EXACT
def test_the_dearer_truck_is_held_if_holding_the_cheaper_leaves_no_plan(model):
    # Without O1, its 40 B would overfill the floor.
    load = {"A": 6, "B": 40}
    result = solve(day_of([load], [load, ({"A": 2}, {"priority": 4})], floor_capacity=15), model)
    assert (result.status, result.objective, [held.truck for held in result.plan.held]) == (
        "optimal",
        1,
        ["O2"],
    )


def test_a_held_trucks_pin_is_not_a_start():
    day = day_of([8], [(8, {"priority": 3, "arrival": 7}), (8, {"pin": Pin(3)})])
    new = replan(day, solve(day).plan, 5, {"O1": 9})
    assert (new.result.status, starts(new.result)) == ("optimal", {"I1": 1, "O1": 9})


def test_going_back_to_the_start_keeps_only_the_planners_own_pins():
    day = day_of([(5, {"pin": Pin(door="In 1")}), 5], [(5, {"pin": Pin(2)}), 6], shortage="ship_short")
    under_way = replan(day, solve(day).plan, 9).day
    assert all(truck.started for _, truck in under_way.trucks())
    assert before_the_shift(under_way) == day


def test_what_a_started_truck_took_stays_taken():
    day = day_of([10], [6, (6, {"arrival": 4, "priority": 2})], shortage="ship_short")
    plan = solve(day).plan
    more = replace(day, opening_stock={"Rice": 9})
    new = replan(more, plan, 3)
    assert new.result.plan.short == plan.short == (Short("O1", {"Rice": 2}),)
    assert check(new.day, replace(new.result.plan, short=())) == [
        "O1 has started, and the plan changes what it took."
    ]


@EXACT
@pytest.mark.parametrize("objective", ["flow", "dwell", "lateness"])
def test_a_spreadsheets_two_thirds_is_proved(model, objective):
    outbound = [(5, {"priority": 0.666666666666667, "due": 1, "duration": 2}), (5, {"due": 1})]
    assert solve(day_of([10], outbound), model, objective=objective).status == "optimal"


def test_an_impossible_day_is_told_the_least_crew_and_floor_that_will_do():
    # With no limit all eight are unloaded at once. Four at a time are done by the second slot.
    day = day_of([(5, {"leaves_by": 2})] * 8, [], (8, 1), crew=3, objective="dwell")
    assert "Raise it: 4 workers throughout are enough." in " ".join(solve(day).notes)
    # With no limit all 20 come in at once, but each outbound truck needs only 10 on the floor.
    day = day_of([5] * 4, [10, 10], (4, 1), transfer_slots=1, floor_capacity=6)
    assert "Raise it: 10 is enough." in " ".join(solve(day).notes)
