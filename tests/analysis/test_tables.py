from crossdock import sample, solve
from crossdock.analysis import tables
from crossdock.analysis.compare.moves import Move
from crossdock.analysis.edits.changes import with_truck, with_trucks
from crossdock.analysis.figures.measures import figures
from crossdock.core.truck import Truck
from tests.examples import NIGHT

PLAN = solve(NIGHT).plan


def by_truck(table, *titles):
    return {row[0]: tuple(row[table[0].index(title)] for title in titles) for row in table[1:]}


def test_a_driver_waits_to_reload_only_once_empty_and_nobody_waits_with_a_dropped_trailer():
    day = with_truck(
        with_truck(NIGHT, ("inbound", "Trunk"), arrival=1), ("outbound", "L1"), arrival=4, leaves_by=None
    )
    found = by_truck(tables.plan_table(day, solve(day, "fcfs").plan), "Wait (min)", "Vehicle")
    assert found["L1"] == (60, "Already on site, as Van")
    assert found["Van"] == (0, "Stays to reload, as L1")
    assert found["Trunk"] == (None, "Dropped trailer")


def test_carrier_and_destination_are_in_the_tables_of_a_day_that_has_them_and_no_other():
    def headers(day):
        plan = solve(day, "fcfs").plan
        made = (tables.plan_table, tables.transfer_table, tables.short_table, tables.held_table)
        return [
            set(table[0]) for table in (*(make(day, plan) for make in made), tables.move_table([], day, day))
        ]

    assert all({"Carrier", "Destination"} <= header for header in headers(NIGHT))
    assert not {"Carrier", "Destination", "Room", "Vehicle"} & set().union(*headers(sample("six_trucks")))
    moves = [Move("L1", "outbound", None, None), Move("Gone", "inbound", None, None)]
    assert by_truck(tables.move_table(moves, NIGHT, NIGHT), "Carrier", "Destination") == {
        "L1": ("Ash", "Leeds"),
        "Gone": (None, None),
    }


def test_the_transfer_list_has_the_time_at_which_each_lot_goes_on():
    loaded = [row[:4] for row in tables.transfer_table(NIGHT, PLAN) if "L1" in row]
    assert loaded == [["06:30", "Leeds", 3, "Van"], ["07:30", "Leeds", 4, "Trunk"]]


def test_how_full_each_truck_goes():
    assert by_truck(tables.departure_table(NIGHT, PLAN), "Carries", "Room", "Full (%)") == {
        "L1": (7, 7, 100),
        "Y1": (2, 6, 33),
    }
    assert [figure[:2] for figure in figures(NIGHT, PLAN)[:3]] == [
        ("Left behind", "8"),
        ("Room used", "69%"),
        ("Time on site", "3 h 30 min"),
    ]


def test_freight_for_a_destination_is_no_surplus_and_room_is_no_demand():
    day = with_trucks(NIGHT, {("outbound", "Shop"): Truck("Shop", {"Tea": 2})}, opening_stock={"Tea": 5})
    plan = solve(day).plan
    assert tables.surplus_table(day, plan)[1:] == [["Tea", 3]]
    assert tables.balance_table(day)[1:] == [["Tea", 5, 2, 0, 3]]
    assert tables.room_table(day)[1:] == [["Leeds", 10, 7, 3, 0], ["York", 7, 6, 1, 0]]
    assert [figure.name for figure in figures(day, plan)[:3]] == ["Left behind", "Room used", "Fill rate"]
