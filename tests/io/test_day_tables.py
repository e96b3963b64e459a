import pytest

from crossdock import Day, InputError, Pin, Truck, make_doors, sample
from crossdock.analysis.compare.differences import differences
from crossdock.io.day_tables import (
    edited_day,
    loads_table,
    matrix_table,
    took_table,
    trucks_table,
    with_settings,
)
from tests.days import day_of
from tests.examples import CLOSED_FOR_LUNCH

# From 06:00 in half hours, with a break at 07:00. The van has been loading since 06:30, and it is now 08:30.
GROUPAGE = Day(
    make_doors(1, 2),
    [Truck("Trunk", {"Ely": 9}, pin=Pin(1), started=True), Truck("AB 77", {"Ely": 3}, 6)],
    [
        Truck(
            "Van",
            {},
            duration=4,
            pin=Pin(2),
            started=True,
            destination="Ely",
            room=8,
            took={"Ely": 2},
            took_later={4: {"Ely": 2}, 5: {"Ely": 1}},
        ),
        Truck("AB 77", {}, 7, destination="Ely", room=5, reloads="AB 77"),
    ],
    now=6,
    shortage="ship_short",
    breaks={3},
    loading="live",
)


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


@pytest.mark.parametrize("day", [sample(), CLOSED_FOR_LUNCH], ids=["break", "closure"])
def test_an_edited_table_changes_only_what_was_edited(day):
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


def test_trucks_with_room_outlast_an_edit_of_the_loads():
    assert edited_day(GROUPAGE, "Loads", loads_table(GROUPAGE)).day == GROUPAGE
    assert edited_day(GROUPAGE, "Outbound", matrix_table(GROUPAGE, "outbound")).day == GROUPAGE


def test_a_truck_that_another_reloads_can_be_deleted():
    found = edited_day(GROUPAGE, "Loads", loads_table(GROUPAGE)[:-1])
    assert (len(found.day.inbound), found.day.outbound[1].reloads) == (1, "")
    assert found.notes == ("'AB 77' no longer reloads 'AB 77', which is gone.",)


def edited_cell(day, row, title, value):
    table = trucks_table(day, to_edit=True)
    table[row][table[0].index(title)] = value
    return edited_day(day, "Trucks", table).day


def test_an_edit_says_what_reloads_and_nothing_is_guessed():
    assert edited_cell(GROUPAGE, 4, "Reloads", "").reloaded_as == {}
    assert edited_cell(GROUPAGE, 4, "Reloads", "trunk").outbound[1].reloads == "Trunk"
    assert edited_cell(GROUPAGE, 4, "Destination", "ELY ") == GROUPAGE


@pytest.mark.parametrize(
    ("title", "value", "words"),
    [
        ("Reloads", "Van", "Trucks, row 4, column 'Reloads': 'Van' is not one of the day's inbound trucks"),
        ("Dropped", "maybe", "row 4, column 'Dropped': 'maybe' is not yes or no"),
        ("Dropped", "yes", "Only a vehicle that waits reloads"),
        ("Room", "0", "row 4, column 'Room': '0' is out of range"),
        ("Destination", "", "has room for 5 but no destination"),
    ],
)
def test_a_bad_detail_is_refused(title, value, words):
    with pytest.raises(InputError, match=words):
        edited_cell(GROUPAGE, 4, title, value)


def test_what_was_loaded_later_has_a_time():
    assert took_table(GROUPAGE)[1:] == [
        ["Van", "Ely", 2, None],
        ["Van", "Ely", 2, "07:30"],
        ["Van", "Ely", 1, "08:00"],
    ]
    with pytest.raises(InputError, match="row 1, column 'Time': 'soon' is not a time"):
        edited_day(GROUPAGE, "Already loaded", [took_table(GROUPAGE)[0], ["Van", "Ely", 2, "soon"]])


@pytest.mark.parametrize(
    ("changes", "breaks", "later"),
    [
        ({"start": "05:00"}, {5}, {6: 2, 7: 1}),
        ({"slot_minutes": "15"}, {5, 6}, {7: 2, 9: 1}),
        ({"slot_minutes": "60"}, {2}, {}),
        ({"slot_minutes": "20"}, {4, 5}, {7: 1}),
        ({"breaks": ""}, set(), {4: 2, 5: 1}),
    ],
)
def test_breaks_and_loading_keep_their_clock_times(changes, breaks, later):
    day = with_settings(GROUPAGE, **changes).day
    van = day.outbound[0]
    assert (day.breaks, day.loading, van.took_in_all) == (breaks, "live", {"Ely": 5})
    assert {slot: load["Ely"] for slot, load in van.took_later.items()} == later


def test_breaks_and_loading_are_settings():
    found = with_settings(
        day_of([5], [5]), breaks="12:00-12:20; 15:00-15:30", loading="We load as goods come"
    )
    assert (found.day.breaks, found.day.loading) == ({13, 19}, "live")
    assert found.notes == ("The break 12:00-12:20 was widened to whole slots: 12:00–12:30.",)
    with pytest.raises(InputError, match=r"Settings, row .*'Breaks'.*'noon' is not a list of periods"):
        with_settings(found.day, breaks="noon")
