"""A month's files give each day as it was booked, with its own facts."""

import datetime
import random

import pytest

from crossdock import InputError, ReadOptions
from crossdock.core.facts import Facts
from crossdock.io.day_json import day_to_json
from crossdock.io.log_files import read_log, read_logged_days
from crossdock.io.reading.build.assemble import Fallback
from crossdock.io.writing import day_workbook
from tests.io.reading.exports import reading, unsaid

FIRST = datetime.datetime(2027, 3, 1)
LAYOUTS = ("one list", "gate log", "appointments", "appointments and gate log")
DATINGS = ("with the time", "calendar column", "shift column")
HEAD = "Direction,Truck,Product,Quantity"
I1, O1 = ("inbound", "I1"), ("outbound", "O1")


def logged(*contents, **options):
    files = [
        (f"file{k + 1}.csv", data.encode() if isinstance(data, str) else data)
        for k, data in enumerate(contents)
    ]
    return read_logged_days(files, ReadOptions(**{"doors": 2} | options), Fallback())


def random_month(draw, start, days, trucks):
    """By day and truck: its booked minute, and its facts. The same plates come back every day."""
    month = []
    for _ in range(days):
        visits = {}
        for k, booked in enumerate(
            sorted(start + draw.randrange(0, 600, 30) * (k > 0) for k in range(trucks))
        ):
            side, number = ("inbound", "outbound")[k % 2], draw.randint(1, 2)
            arrived = booked + draw.randint(-90, 200)
            started = arrived + draw.randint(0, 90)
            facts = Facts(arrived, started, started + draw.randint(10, 90), f"{side[:-5].title()} {number}")
            visits[side, f"AB {k * 37 + 11}"] = (
                booked,
                Facts(status="no_show") if draw.random() < 0.1 else facts,
            )
        month.append(visits)
    return month


def month_files(month, layout, dating, lines=2):
    def when(day, minute, *, dated):
        if minute is None:
            return ""
        return (FIRST + datetime.timedelta(days=day, minutes=minute)).strftime(
            "%d/%m/%Y %H:%M" if dated else "%H:%M"
        )

    dated = dating == "with the time"
    booking_head, actual_head = (
        f"{'' if dated else 'Date,'}Appointment,Duration (min)",
        "Gate in,Dock in,Dock out,Door,Status",
    )
    loads, bookings, gate = [], [], []
    for day, visits in enumerate(month):
        for (side, name), (booked, facts) in visits.items():
            date = when(day, booked if dating == "calendar column" else 0, dated=True)[:10]
            booking = f"{'' if dated else date + ','}{when(day, booked, dated=dated)},30"
            is_apart = "gate log" in layout
            times = (
                when(day, minute, dated=dated or is_apart)
                for minute in (facts.arrived, facts.started, facts.finished)
            )
            actual = f"{','.join(times)},{(facts.door or '')[-1:]},{'No show' if facts.status else 'Done'}"
            number = f"L{day}-{name[3:]}"
            own = {"one list": f"{booking},{actual}", "gate log": booking}.get(layout, number)
            loads += [f"{side},{name},P{k},{day + 1},{own}" for k in range(lines)]
            bookings.append(f"{name},{number},{booking}" + ("" if is_apart else f",{actual}"))
            gate += [] if facts.status else [f"{name},{actual}"]
    own = {"one list": f"{booking_head},{actual_head}", "gate log": booking_head}.get(layout, "Load ID")
    files = [[f"{HEAD},{own}", *loads]]
    if "appointments" in layout:
        files.append(
            [f"Truck,Load ID,{booking_head}" + ("" if "gate log" in layout else f",{actual_head}"), *bookings]
        )
    if "gate log" in layout:
        files.append([f"Plate,{actual_head}", *gate])
    return ["\n".join(rows) for rows in files]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("dating", DATINGS)
@pytest.mark.parametrize("start", [1, 14, 21])
def test_each_day_comes_back_with_its_own_bookings_and_facts(layout, dating, start):
    draw = random.Random(f"{layout}{dating}{start}")
    month = random_month(draw, start * 60, 4, 12)
    files = month_files(month, layout, dating)
    draw.shuffle(files)
    found = logged(*files, start=draw.choice([None, f"{start}:00"]))
    assert [one.day.date for one in found.days] == [f"2027-03-0{k + 1}" for k in range(4)]
    for k, (one, visits) in enumerate(zip(found.days, month, strict=True)):
        booked = {
            key: (one.day.clock.minute_at(truck.arrival), truck.units)
            for key, truck in one.day.by_key.items()
        }
        assert booked == {key: (minute, 2 * (k + 1)) for key, (minute, _) in visits.items()}
        expected = {
            key: facts for key, (_, facts) in visits.items() if not (facts.status and "gate log" in layout)
        }
        assert one.log == expected
        assert (
            read_log([(f"{n}.csv", text.encode()) for n, text in enumerate(files)], one.day).log == expected
        )
    assert found.has_booked_durations
    assert len(found.notes) < 12


def test_with_no_booked_times_the_actual_arrival_stands_in():
    loads = f"{HEAD},Date\nin,I1,Rice,5,2027-03-01\nout,O1,Rice,5,2027-03-01\nin,I1,Rice,6,2027-03-02\n"
    gate = (
        "Truck,Arrived,Carrier\nI1,2027-03-01 07:30,North\nO1,2027-03-01 21:00,\nI1,2027-03-02 09:00,South\n"
    )
    one_list = (
        f"{HEAD},Arrived,Carrier\nin,I1,Rice,5,2027-03-01 07:30,North\nout,O1,Rice,5,2027-03-01 21:00,\n"
    )
    for found in (logged(loads, gate), logged(one_list + "in,I1,Rice,6,2027-03-02 09:00,South\n")):
        trucks = [
            (one.day.clock.begins(t.arrival), t.carrier) for one in found.days for _, t in one.day.trucks()
        ]
        assert trucks == [("07:30", "North"), ("21:00", ""), ("09:00", "South")]
        assert [one.unbooked for one in found.days] == [{I1, O1}, {I1}]
        assert not found.has_booked_durations
        assert not unsaid(found.notes, "actual arrival stands in")


BOOKED = f"{HEAD},Arrival\nin,I1,Rice,5,08:00\nout,O1,Rice,5,10:00\n"
GATE = "Truck,Gate in,Dock in,Dock out\nI1,08:10,08:20,09:00\n"


@pytest.mark.parametrize("write", [lambda day: BOOKED, day_to_json, day_workbook])
def test_with_no_dates_it_is_one_day(write):
    day = reading(BOOKED, doors=2).day
    (one,) = logged(GATE, write(day)).days
    assert (one.day, one.log, one.unbooked) == (day, {I1: Facts(490, 500, 540)}, set())


def test_two_matrices_and_a_gate_log_are_a_day():
    (one,) = logged("Product,I1\nRice,5\n", GATE, "Product,O1\nRice,5\n").days
    assert ([*one.day.by_key], one.log) == ([I1, O1], {I1: Facts(490, 500, 540)})


def test_a_cancelled_line_is_left_out_and_a_no_show_stays():
    text = f"{HEAD},ETA,Arrived,Status\nin,I1,Rice,5,08:00,,No show\nin,I2,Rice,5,08:00,,Cancelled\nout,O1,Rice,5,10:00,10:00,\n"
    (one,) = logged(text).days
    assert ([*one.day.by_key], one.log) == ([I1, O1], {I1: Facts(status="no_show"), O1: Facts(600)})


def test_freight_for_a_timetable_keeps_to_its_night():
    freight = "Inbound truck,Arrival,Destination,Pallets\n" + "".join(
        f"Trunk,2027-03-0{day} 22:00,Ely,{day}\nLate,2027-03-0{day + 1} 01:00,Ely,10\n" for day in (1, 2)
    )
    timetable = "Destination,Leaves by,Pallet spaces\nEly,23:30,20\nEly,04:00,20\n"
    gate = "Truck,Arrived,Finished\n" + "".join(
        f"Trunk,2027-03-0{day} 22:0{day},22:40\nEly,2027-03-0{day + 1} 03:0{day},03:50\n" for day in (1, 2)
    )
    found = logged(freight, timetable, gate)
    assert [one.day.supply for one in found.days] == [{"Ely": 11}, {"Ely": 12}]
    assert [one.log["outbound", "Ely 04:00"].arrived for one in found.days] == [27 * 60 + 1, 27 * 60 + 2]


def test_lines_with_two_trucks_keep_to_their_day():
    text = "Inbound truck,Arrival,Inbound arrived,Outbound truck,Due,Outbound arrived,Pallets\n" + "".join(
        f"I1,2027-03-0{day} 08:00,2027-03-0{day} 08:0{day},O1,16:00,2027-03-0{day} 14:0{day},{day}\n"
        for day in (1, 2)
    )
    found = logged(text)
    assert [one.day.demand for one in found.days] == [{"Pallets": 1}, {"Pallets": 2}]
    assert [one.log for one in found.days] == [{I1: Facts(480 + k), O1: Facts(840 + k)} for k in (1, 2)]


def test_a_departure_that_leaves_each_night_is_one_of_each():
    text = "Inbound truck,ETA,Inbound arrived,Destination,Pallets,Departure\n" + "".join(
        f"T,2027-03-0{day} 22:00,22:10,Ely,{day},2027-03-0{day + 1} 03:00\n" for day in (1, 2)
    )
    assert [one.day.demand for one in logged(text).days] == [{"Pallets": 1}, {"Pallets": 2}]


def test_bookings_with_no_dates_take_those_of_their_actual_times():
    text = f"{HEAD},ETA,Arrived\n" + "".join(
        f"in,I1,Rice,{day},08:00,2027-03-0{day} 08:10\nout,O1,Rice,{day},20:00,2027-03-0{day + 1} 00:30\n"
        for day in (1, 2)
    )
    days = logged(text).days
    assert [(one.day.date, one.day.demand) for one in days] == [
        (f"2027-03-0{k}", {"Rice": k}) for k in (1, 2)
    ]
    assert all(one.log == {I1: Facts(490), O1: Facts(1470)} for one in days)


def test_a_date_takes_one_day_and_a_day_with_no_facts_is_left_out():
    month = random_month(random.Random(1), 360, 3, 6)
    loads, gate = month_files(month, "gate log", "with the time")
    assert [one.day.date for one in logged(loads, gate, date="2027-03-02").days] == ["2027-03-02"]
    found = logged(loads, "\n".join(line for line in gate.splitlines() if "02/03" not in line))
    assert [one.day.date for one in found.days] == ["2027-03-01", "2027-03-03"]
    assert not unsaid(found.warnings, "2027-03-02")


@pytest.mark.parametrize(
    ("contents", "words"),
    [
        ([BOOKED], ["file1.csv", "actual times"]),
        ([GATE], ["file1.csv", "loads"]),
        ([BOOKED, GATE.replace("I1", "X9")], ["file2.csv", "'I1'"]),
        ([BOOKED, GATE.replace("09:00", "08:15")], ["file2.csv", "row 2", "'08:15'"]),
    ],
)
def test_files_that_give_no_logged_day_are_refused(contents, words):
    with pytest.raises(InputError) as error:
        logged(*contents)
    assert not unsaid(str(error.value), *words)


BOTH_SERVED = "Truck,Arrived,Started,Finished,Door\nI1,07:10,07:20,07:50,In 1\nO1,09:05,09:10,09:40,Out 1\n"


@pytest.mark.parametrize("title", ["Booked", "Appointment", "Agendado"])
@pytest.mark.parametrize("date", ["", "2027-03-01 "])
def test_a_bare_booking_in_the_loads_counts_beside_a_separate_log(title, date):
    found = logged(f"{HEAD},{title}\nin,I1,Rice,5,{date}07:00\nout,O1,Rice,5,{date}09:00\n", BOTH_SERVED)
    (one,) = found.days
    assert [one.day.clock.begins(truck.arrival) for _, truck in one.day.trucks()] == ["07:00", "09:00"]
    assert not one.unbooked
    assert not found.warnings


def test_a_logged_truck_with_no_load_is_kept_if_its_side_is_known():
    more = "Van,08:00,08:05,08:45,In 2\nStray,08:10,08:15,08:30,\n"
    found = logged(f"{HEAD},ETA\nin,I1,Rice,5,07:00\nout,O1,Rice,5,09:00\n", BOTH_SERVED + more)
    (one,), van = found.days, ("inbound", "Van")
    assert (one.day.by_key[van].load, one.log[van], one.unbooked) == ({}, Facts(480, 485, 525, "In 2"), {van})
    assert not unsaid(found.warnings, "'Van'. They were kept with no load", "no truck 'Stray'")


def test_a_logged_truck_with_no_load_joins_only_its_own_day():
    dates = ("2027-03-01", "2027-03-02")
    booked = "".join(f"in,I1,Rice,5,{date} 07:00\nout,O1,Rice,5,{date} 09:00\n" for date in dates)
    came = "".join(f"in,I1,{date} 07:10\nout,O1,{date} 09:10\n" for date in dates)
    found = logged(f"{HEAD},ETA\n{booked}", f"Direction,Truck,Arrived\n{came}out,Van,2027-03-02 10:00\n")
    assert [("outbound", "Van") in one.log for one in found.days] == [False, True]


def test_a_past_day_draws_no_advice_on_planning():
    found = logged(f"{HEAD},ETA\nin,I1,Rice,5,07:05\nout,O1,Rice,8,09:00\n", BOTH_SERVED, slot_minutes="auto")
    assert unsaid(found.notes, "at the door", "above supply") == ["at the door", "above supply"]


def test_a_log_takes_back_the_apostrophe_before_a_name_like_a_formula():
    day = reading(f"{HEAD}\nin,=1+1,Rice,5\nout,-X,Rice,5\n").day
    found = read_log([("log.csv", b"Truck,Arrived\n'=1+1,07:00\n'-X,08:00\n")], day)
    assert (list(found.log), found.warnings) == ([("inbound", "=1+1"), ("outbound", "-X")], ())
