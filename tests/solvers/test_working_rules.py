"""Breaks, live loading, reloads, drops and room, each on a day whose answer can be reasoned out."""

from dataclasses import replace
from fractions import Fraction

import pytest

from crossdock import Day, Door, InputError, Loaded, Pin, Truck, check, make_doors, measure, solve
from tests.days import day_of

EXACT = pytest.mark.parametrize("model", ["auto", "compact"])
EVERY = pytest.mark.parametrize("model", ["auto", "compact", "fcfs"])


def slots(result):
    return {visit.truck: (visit.first_slot, visit.last_slot) for visit in result.plan.visits}


@EVERY
def test_a_truck_stays_at_its_door_through_a_break(model):
    # I1 works in slots 1, 4 and 5. Its goods cross in 6 and, past the second break, are ready in 8.
    day = day_of([(5, {"duration": 3})], [5], breaks={2, 3, 7}, transfer_slots=2)
    assert slots(solve(day, model)) == {"I1": (1, 5), "O1": (8, 8)}


@EVERY
def test_a_door_that_closes_in_the_break_holds_no_truck_through_it(model):
    doors = [Door("In", "inbound", closed={2}), Door("Out", "outbound")]
    assert slots(solve(day_of([(5, {"duration": 2})], [5], doors, breaks={2}), model))["I1"] == (3, 4)


@EVERY
def test_a_break_needs_no_crew(model):
    day = day_of([(5, {"duration": 2})], [(5, {"workers": 0})], breaks={2}, crew=[(1, 1), (2, 0), (3, 1)])
    assert slots(solve(day, model))["I1"] == (1, 3)


def test_a_pin_in_a_break_is_named():
    result = solve(day_of([(5, {"pin": Pin(2)})], [5], breaks={2}))
    assert result.status == "infeasible" and "06:30, in a break" in result.notes[0]


def two_deliveries(**rules):
    """Six units are ready in slot 1, and two in slot 5. O1 takes four slots, so two units a slot."""
    return day_of([6, (2, {"arrival": 5})], [(8, {"duration": 4})], **rules)


@EVERY
def test_a_live_truck_starts_so_that_its_last_goods_come_just_in_time(model):
    assert slots(solve(two_deliveries(), model))["O1"] == (5, 8)
    live = solve(two_deliveries(loading="live"), model)
    assert slots(live)["O1"] == (2, 5)
    assert live.plan.loading == (Loaded("O1", 2, "Rice", 6), Loaded("O1", 5, "Rice", 2))


@pytest.mark.parametrize(
    ("lines", "fault"),
    [
        ([(2, 5), (5, 3)], "still has 3 units to load at 08:00, more than it has time for"),
        ([(1, 6), (5, 2)], "cannot take Rice at 06:00"),
        ([(2, 6), (4, 2)], "Rice is short by 2 at 07:30"),
        ([(2, 6), (5, 1)], "does not take what the plan says"),
        ([(2, 5.5), (3, 0.5), (5, 2)], "in steps of 1"),
    ],
)
def test_the_checker_names_a_loading_that_cannot_be_done(lines, fault):
    plan = solve(day := two_deliveries(loading="live")).plan
    loading = [Loaded("O1", slot, "Rice", quantity) for slot, quantity in lines]
    assert any(fault in found for found in check(day, replace(plan, loading=loading)))


@EXACT
@pytest.mark.parametrize(("load", "missed"), [(5, 4), (0.5, Fraction(4, 10)), (500_000, 333_334)])
def test_late_goods_fill_only_the_last_slots_in_the_days_own_steps(model, load, missed):
    # All comes in the last of three slots, which has time for a third of the load, rounded down.
    day = day_of(
        [(load, {"arrival": 3})],
        [(load, {"duration": 3, "leaves_by": 3})],
        loading="live",
        shortage="ship_short",
    )
    result = solve(day, model, time_limit=2)
    assert result.missed == missed >= result.missed_bound


@EVERY
def test_a_vehicle_is_unloaded_before_it_is_loaded_and_counts_once(model):
    # Its own load is on the floor from the start. It is on site from slot 2 to slot 6.
    day = day_of(
        [({"Oil": 1}, {"arrival": 2, "duration": 3})],
        [(5, {"reloads": "I1", "duration": 2})],
        opening_stock={"Rice": 5},
        objective="dwell",
    )
    result = solve(day, model)
    assert (slots(result)["O1"], result.objective) == ((5, 6), 5)
    assert measure(day, result.plan).minutes_on_site == 150


def test_a_vehicle_that_cannot_be_emptied_in_time_is_named():
    result = solve(day_of([(5, {"duration": 2})], [(5, {"reloads": "I1", "leaves_by": 2})]))
    assert result.status == "infeasible" and "it comes in as I1" in " ".join(result.notes)


@pytest.mark.parametrize("pairs", [2, 12])
def test_a_vehicle_keeps_its_door_where_that_costs_nothing(pairs):
    # Handing doors out in order of start would cross them, as the last to be emptied is listed first.
    inbound = [({f"P{k}": 1}, {"duration": 2}) for k in range(pairs)]
    outbound = [({f"P{k}": 1}, {"reloads": f"I{k + 1}"}) for k in reversed(range(pairs))]
    day = day_of(inbound, outbound, (0, 0, pairs), objective="dwell")
    plan = solve(day).plan
    assert all(
        plan.by_key["outbound", t.id].door == plan.by_key["inbound", t.reloads].door for t in day.outbound
    )


@EXACT
@pytest.mark.parametrize("objective", ["dwell", "detention"])
def test_a_dropped_trailer_waits_for_the_driver_who_came_after_it(model, objective):
    day = day_of(
        [(1, {"duration": 6, "dropped": True, "priority": 9}), (1, {"duration": 4})], [], objective=objective
    )
    result = solve(day, model)
    assert slots(result) == {"I2": (1, 4), "I1": (5, 10)}
    assert result.objective == {"dwell": 4, "detention": 0}[objective]


def leeds(**rules):
    inbound = [Truck("Trunk 1", {"Leeds": 20, "York": 3}), Truck("Trunk 2", {"Leeds": 19}, arrival=4)]
    outbound = [
        Truck("L1", {}, destination="Leeds", room=26, leaves_by=2, priority=5),
        Truck("L2", {}, destination="Leeds", room=12),
    ]
    return Day(make_doors(1, 1), inbound, outbound, **{"shortage": "ship_short", **rules})


@EVERY
@pytest.mark.parametrize("loading", ["staged", "live"])
def test_freight_goes_on_whichever_truck_has_time_and_room(model, loading):
    # L1 has time only for the first 20, and L2 room for 12 of the rest. No truck goes to York, so that is mere surplus.
    result = solve(leeds(loading=loading), model)
    assert (result.missed, result.left_behind, result.plan.short) == (7, {"Leeds": 7}, ())
    assert {(line.truck, line.quantity) for line in result.plan.loading} == {("L1", 20), ("L2", 12)}


@pytest.mark.parametrize(
    ("changes", "rules", "words"),
    [
        ({"destination": ""}, {}, "no destination"),
        ({"load": {"York": 1}}, {}, "and a load of its own"),
        ({}, {"shortage": "hold"}, "Ship what we have"),
        (
            {"room": None, "load": {"Leeds": 1}},
            {},
            "wants 'Leeds', which is the freight for the room of 'L2'",
        ),
        ({"reloads": "Nobody"}, {}, "'Nobody', which is not an inbound truck"),
        ({"reloads": "Trunk 1", "dropped": True}, {}, "is a dropped trailer"),
    ],
)
def test_what_cannot_be_meant_is_refused(changes, rules, words):
    day = leeds()
    with pytest.raises(InputError, match=words):
        replace(day, outbound=[replace(day.outbound[0], **changes), day.outbound[1]], **rules)


def test_no_two_trucks_reload_one_vehicle():
    with pytest.raises(InputError, match="'O2' reloads 'I1', and so does 'O1'"):
        day_of([2], [(1, {"reloads": "I1"})] * 2)


@pytest.mark.parametrize("model", ["paper1", "paper2"])
@pytest.mark.parametrize(
    ("day", "name"),
    [
        (day_of([1], [1], breaks={2}), "breaks"),
        (day_of([1], [1], loading="live"), "loading: live"),
        (day_of([1], [(1, {"reloads": "I1"})]), "reloads"),
        (day_of([(1, {"dropped": True})], [1]), "dropped"),
        (leeds(), "room"),
    ],
)
def test_the_papers_models_refuse_each_rule_by_name(model, day, name):
    with pytest.raises(InputError, match=name):
        solve(day, model)


def test_a_carrier_and_a_destination_bind_nothing():
    day = day_of([(1, {"carrier": "Northway"})], [(1, {"destination": "Leeds"})])
    assert (day.format, solve(day, "paper1").objective) == (3, 1)


@pytest.mark.parametrize(("name", "warned"), [("AB12 CDE", True), ("AB12 CDE (2)", True), ("Truck 1", False)])
def test_a_vehicle_that_is_due_back_before_it_has_left_is_warned_of(name, warned):
    leaving = Truck(name.removesuffix(" (2)"), {"Rice": 1}, duration=3)
    day = Day(make_doors(1, 1), [Truck(name, {"Oil": 1}, arrival=3)], [leaving], opening_stock={"Rice": 1})
    assert any("still on site until 07:30" in note for note in solve(day).notes) == warned
    assert not solve(replace(day, outbound=[replace(leaving, duration=2)])).notes
