import io
from dataclasses import replace

import pytest

from crossdock import Door, InputError, Pin, ReadOptions, Truck, day_to_json, make_doors, sample
from crossdock.analysis.edits.changes import with_handling_rate, with_truck
from crossdock.cli import main
from crossdock.core.terminal import Terminal
from crossdock.core.values.clock import Clock, runs
from crossdock.io.day_json import day_from_json
from crossdock.io.day_tables import day_tables
from crossdock.io.door_phrases import with_door_phrases
from crossdock.io.fresh_export import read_as_change
from crossdock.io.reading.build.assemble import Fallback
from crossdock.io.reading.upload import attempt
from crossdock.io.terminal_files import moved_into, origins, read_terminal, settings_text
from crossdock.io.terminal_json import terminal_to_json
from crossdock.io.writing import add_table, day_workbook, workbook_into
from tests.days import day_of

# Nights from 22:00, with a break at 02:00 and two workers fewer from 04:00.
NIGHT = Terminal(
    (Door("11", "inbound", closed={17, 18}), Door("21", "outbound", {"cold"})),
    {"start": "22:00", "slot_minutes": 15, "transfer_slots": 1, "crew": ((1, 6), (25, 4)), "unload_rate": 40},
    "North",
)

LOADS = b"direction,truck,product,quantity,arrival,duration (min)\nin,A,Rice,30,23:00,\nin,B,Rice,5,01:00,90\nout,C,Rice,35,,\n"


def breaks(day):
    return [day.clock.span(*run) for run in runs(day.doors[0].closed)]


@pytest.mark.parametrize(
    ("start", "minutes", "closed", "fewer_from"),
    [
        (20, 5, "02:00 +1–02:30 +1", "04:00 +1"),
        (0, 30, "02:00–02:30", "04:00"),
        (22.5, 60, "01:30 +1–02:30 +1", "03:30 +1"),
    ],
)
def test_breaks_and_crews_keep_their_clock_times(start, minutes, closed, fewer_from):
    day = NIGHT.on_clock(Clock(int(start * 60), minutes)).idle_day()
    assert (breaks(day), day.clock.begins(day.crew[1].first_slot)) == ([closed], fewer_from)
    assert day.transfer_slots == max(1, 15 // minutes)


def test_new_loads_take_the_terminal_and_its_rate_where_they_are_silent():
    found = attempt([("tuesday.csv", LOADS)], ReadOptions(slot_minutes=5), Fallback(terminal=NIGHT))
    day = found.reading().day
    assert (day.terminal, day.start, breaks(day)) == ("North", "22:00", ["02:00 +1–02:30 +1"])
    assert [(truck.arrival, truck.duration) for truck in day.inbound] == [(13, 9), (37, 18)]
    from_file, from_terminal = origins(day, NIGHT, found.stated)
    assert from_file == ["slot length 5 min"] and "transfer time 15 min" in from_terminal


def test_a_terminal_is_read_from_its_export_a_day_and_a_workbook_with_no_trucks():
    day = replace(sample("night_hub"), terminal="Hub", load_rate=12.5, breaks={9, 10}, loading="live")
    with workbook_into(book := io.BytesIO()) as workbook:
        for name in ("Doors", "Settings"):
            add_table(workbook, name, day_tables(day)[name])
    texts = terminal_to_json(Terminal.of(day)), day_to_json(day)
    for data in (*map(str.encode, texts), day_workbook(day), book.getvalue()):
        assert read_terminal(("t", data)) == Terminal.of(day)


@pytest.mark.parametrize(
    "data", [b"[]", b"{}", b'{"doors": {"inbound": -1}}', b"a,b\n1,2\n", b'{"doors": 3, "\\"": 1}']
)
def test_a_bad_terminal_file_is_named(data):
    with pytest.raises(InputError, match=r"^t\.json"):
        read_terminal(("t.json", data))


def test_a_day_moved_into_a_terminal_keeps_its_times_and_derives_its_durations_again():
    day = with_handling_rate(day_of([(30, {"arrival": 3})], [30], start="21:00", slot_minutes=60), 60, 0)
    moved = moved_into(day, NIGHT)
    assert (moved.clock.begins(moved.inbound[0].arrival), moved.inbound[0].duration) == ("23:00", 3)


@pytest.mark.parametrize("name", ["loads.csv", "day.json"])
def test_the_terminal_file_flag(tmp_path, capsys, name):
    own = day_of([(30, {"arrival": 3})], [30], start="22:00", floor_capacity=99)
    (tmp_path / name).write_bytes(LOADS if name == "loads.csv" else day_to_json(own).encode())
    (tmp_path / "north.json").write_text(terminal_to_json(NIGHT))
    assert main(["convert", str(tmp_path / name), "--terminal-file", str(tmp_path / "north.json")]) == 0
    printed = capsys.readouterr()
    day = day_from_json(printed.out)
    assert (day.doors, day.crew, day.inbound[0].arrival, day.inbound[0].duration) == (
        NIGHT.doors,
        ((1, 6), (25, 4)),
        5,
        3,
    )
    assert day.floor_capacity == (99 if name == "day.json" else None)
    assert "From the terminal: 2 doors" in printed.err


def test_doors_in_one_line():
    text = "11-24 inbound, 21-24 cold; doors A08-A10 outbound, all closed 12:00-12:30, 15:00-15:30, 12 remove, 11 open"
    day, notes = with_door_phrases(day_of([5], [5]), text)
    assert notes[-1] == "Inbound: 11 and 13–24. Outbound: A08–A10. Cold: 21–24."
    assert [door.closed for door in day.doors[:2]] == [set(), {13, 19}]
    assert with_door_phrases(day_of([5], [5]), "In 2-3 inbound")[0].doors == (
        *make_doors(1, 1),
        *make_doors(3, 0)[1:],
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("7 cold", "no door '7'"),
        ("24-11 inbound", "upwards"),
        ("all closed at noon", "12:00-12:30"),
        ("1-4 inbound 5-8 outbound", "comma"),
        ("cold", "begin with a door"),
        ("all remove", "0 doors"),
        ("break at noon", "when the break is"),
        ("closed 12:00-12:30", "begin with a door"),
    ],
)
def test_a_phrase_that_is_not_understood_says_why(text, words):
    with pytest.raises(InputError, match=words):
        with_door_phrases(day_of([5], [5]), text)


def test_an_export_keeps_the_pins_and_stock_that_it_does_not_mention():
    day = attempt([("a.csv", LOADS)], ReadOptions(), Fallback(terminal=NIGHT)).reading().day
    day = replace(with_truck(day, ("outbound", "C"), pin=Pin(door="21")), opening_stock={"Oil": 1})
    fresh = read_as_change([("b.csv", LOADS.replace(b"01:00", b"01:30"))], day).day
    assert fresh == with_truck(day, ("inbound", "B"), arrival=15)


def test_a_day_that_has_its_own_terminal_takes_nothing_from_another():
    day = day_of([5], [5])
    for name, data in (("day.json", day_to_json(day).encode()), ("day.xlsx", day_workbook(day))):
        assert attempt([(name, data)], ReadOptions(), Fallback(terminal=NIGHT)).reading().day == day


WORKED = replace(NIGHT, settings={**NIGHT.settings, "breaks": {10}, "loading": "live"})


def test_breaks_and_loading_come_from_the_terminal_and_a_fitted_slot_rounds_no_break():
    plain = Terminal(
        make_doors(1, 1), {"start": "22:00", "slot_minutes": 10, "breaks": {14}, "loading": "live"}
    )
    found = attempt([("a.csv", LOADS)], ReadOptions(slot_minutes="auto"), Fallback(terminal=plain))
    day = found.reading().day
    assert (day.slot_minutes, day.breaks, day.loading) == (10, {14}, "live")
    assert origins(day, plain, found.stated)[1][-2:] == ["a break 00:10 +1–00:20 +1", "loading as goods come"]
    assert settings_text(plain).endswith("a break 00:10 +1–00:20 +1 and loading as goods come.")


def test_a_day_with_room_still_ships_short_in_another_terminal():
    day = replace(
        day_of([5], [], shortage="ship_short"), outbound=[Truck("V", {}, destination="Ely", room=4)]
    )
    moved = moved_into(day, WORKED)
    assert (moved.shortage, moved.breaks, moved.loading) == ("ship_short", {10}, "live")


@pytest.mark.parametrize(
    ("text", "slots", "closed"),
    [
        ("1-8 inbound, 9-16 outbound, break 12:00-12:30", {13}, set()),
        ("Lunch break from 12:00 to 12:30, 15:00-15:30", {13, 19}, set()),
        ("breaks 12:00-12:30 and 15:00-15:30; all closed 07:00-07:30", {13, 19}, {3}),
        ("all break 12:00-12:30", {13}, set()),
        ("break 12:00-12:30, no break", set(), set()),
    ],
)
def test_a_typed_break_is_the_terminals(text, slots, closed):
    day, _ = with_door_phrases(day_of([5], [5]), text)
    assert (day.breaks, {door.closed for door in day.doors}) == (slots, {frozenset(closed)})


def test_a_break_at_some_doors_says_that_it_stops_them_all():
    day, notes = with_door_phrases(day_of([5], [5]), "1-4 inbound break 12:00-12:30")
    assert (day.breaks, notes[1]) == ({13}, "A break stops every door. To shut only 1–4, write 'closed'.")


def test_a_doors_column_of_breaks_is_still_closures():
    tables = day_tables(day_of([5], [5])) | {
        "Doors": [["Door", "Use", "Breaks"], ["1", "both", "12:00-12:30"]]
    }
    with workbook_into(book := io.BytesIO()) as workbook:
        for name, table in tables.items():
            add_table(workbook, name, table)
    day = attempt([("a.xlsx", book.getvalue())], ReadOptions(), Fallback()).reading().day
    assert (day.breaks, day.doors[0].closed) == (set(), {13})


def test_an_export_keeps_the_days_breaks_and_loading():
    day = attempt([("a.csv", LOADS)], ReadOptions(), Fallback(terminal=WORKED)).reading().day
    assert read_as_change([("b.csv", LOADS)], day).day == day
    assert (
        read_as_change([("b.xlsx", day_workbook(replace(day, breaks=(), loading="staged")))], day).day == day
    )
    assert read_as_change([("b.xlsx", day_workbook(replace(day, breaks={12})))], day).day.breaks == {12}


def test_an_export_does_not_guess_again_which_vehicles_reload():
    export = b"direction,truck,product,quantity,arrival\nin,AB 77,Rice,5,23:00\nout,AB 77,Rice,5,23:30\n"
    linked, apart = (
        attempt([("a.csv", export)], ReadOptions(link_vehicles=link), Fallback(terminal=NIGHT)).reading().day
        for link in (True, False)
    )

    def reloaded(text, day):
        return [*read_as_change([("b.csv", text)], day).day.reloaded_as]

    assert reloaded(export, apart) == []
    assert reloaded(export.replace(b"23:00", b"23:45"), linked) == ["AB 77"]
    assert reloaded(export.replace(b"in,AB 77", b"in,CD 88"), linked) == []
    assert reloaded(export + b"in,CD 88,Oil,1,23:00\nout,CD 88,Oil,1,23:00", apart) == ["CD 88"]
