import pytest

from crossdock import InputError, sample
from crossdock.analysis.compare.differences import differences
from crossdock.io.day_tables import edited_day, loads_table, matrix_table, trucks_table, with_settings
from tests.days import day_of


def test_the_new_rules_are_edited_and_compared_in_clock_times():
    day = day_of([5], [5])
    table = trucks_table(day, to_edit=True)
    table[2][table[0].index("Leaves by")] = "08:10"
    changed = with_settings(edited_day(day, "Trucks", table).day, crew="3, 1 from 07:10").day
    assert (changed.outbound[0].leaves_by, changed.crew) == (4, ((1, 3), (3, 1)))
    assert differences(day, changed) == [
        "The crew is '3, 1 from 07:00', not unlimited.",
        "O1 leaves by 08:00, not at any time.",
    ]


def test_the_small_hours_mean_that_night_in_the_dashboards_tables_too():
    day = day_of([5], [(5, {"arrival": 40})])
    table = trucks_table(day)
    table[1][2] = "02:30"
    assert (
        edited_day(day, "Trucks", table).day.inbound[0].arrival
        == with_settings(day, now="02:30").day.now
        == 42
    )


def test_an_edited_table_changes_only_what_was_edited():
    day = sample()
    matrix = matrix_table(day, "inbound")
    assert edited_day(day, "Inbound", matrix).day == day
    trucks = trucks_table(day)
    trucks[1][2] = "08:10"
    assert edited_day(day, "Trucks", trucks).day.inbound[0].arrival == 4
    without = edited_day(day, "Loads", [row for row in loads_table(day) if row[1] != "Bakery"]).day
    assert day.by_key.keys() - without.by_key.keys() == {("inbound", "Bakery")}
    matrix[1][1] = "many"
    with pytest.raises(InputError, match="Inbound, row 1, column 'Dairy 1': 'many' is not a number"):
        edited_day(day, "Inbound", matrix)


def test_trucks_keep_their_clock_times_when_the_slots_change():
    day = with_settings(
        day_of([(5, {"arrival": 3, "duration": 2})], [5]), slot_minutes="15", start="05:00"
    ).day
    assert [(truck.arrival, truck.duration) for _, truck in day.trucks()] == [(9, 4), (1, 2)]
