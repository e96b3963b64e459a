"""A log gives each fact to its truck, to the minute, or asks."""

import datetime
from dataclasses import replace

import pytest

from crossdock import Day, Door, InputError, Truck, make_doors
from crossdock.core.facts import Facts
from crossdock.io.log_files import has_facts, is_only_a_log, read_log
from tests.io.reading.exports import reading, unsaid, xlsx

DOORS = tuple(Door(str(number), "both") for number in range(1, 8))
DAY = Day(
    DOORS,
    (Truck("I1", {"Rice": 5}, 5), Truck("AB-12 CD", {"Rice": 5}, 9)),
    (Truck("O1", {"Rice": 10}, 13),),
    date="2027-03-02",
)
NIGHT = replace(DAY, start="22:00")
I1, O1 = ("inbound", "I1"), ("outbound", "O1")
LOADS = "Direction,Truck,Product,Quantity,"


def at(text):
    hours, minutes = text.split(":")
    return 60 * int(hours) + int(minutes)


def files(*contents):
    return [
        (f"log{k + 1}.csv", data.encode() if isinstance(data, str) else data)
        for k, data in enumerate(contents)
    ]


def log(text, day=DAY):
    return read_log(files(text), day).log


def refusal(text, day=DAY):
    with pytest.raises(InputError) as error:
        log(text, day)
    assert "--" not in str(error.value)
    return str(error.value)


@pytest.mark.parametrize(
    "header",
    [
        "Truck,Arrived,Started,Finished,Door",
        "Plate,Gate in,Dock in,Dock out,Dock",
        "Trailer,Check-in,Start,End,Dock door",
        "Vehicle,Arrival,Start,End,Bay",
        "TRAILER_NBR,ATA,ActualStart,ActualEnd,DOOR_ID",
        "Truck,Actual arrival,Unload start,Unload end,Actual door",
        "Truck,Time in,Start time,Finish time,Door no.",
        "Truck,Arrived at,At door,Done,Door #",
        "Truck,Gate In Time,On dock,Completed,Door",
        "Placa,Chegada real,Início,Fim,Doca",
        "Placa,Entrada portaria,Início descarga,Término descarga,Doca",
        "Matrícula,Llegada real,Inicio real,Fin real,Muelle",
        "Kennzeichen,Ist-Ankunft,Beginn,Ende,Tor",
        "LKW,Einfahrt,Ladebeginn,Ladeende,Rampe",
        "Camion,Arrivée réelle,Mise à quai,Fin,Quai",
    ],
)
def test_the_headers_of_gate_and_yard_systems(header):
    found = read_log(files(f"{header}\ni 1,07:58,08:03:40,8:47 am,6\n"), DAY)
    assert found.log == {I1: Facts(at("7:58"), at("8:03"), at("8:47"), "6")}
    assert not found.warnings


def test_a_workbook_with_a_title_and_its_own_kinds_of_time():
    rows = [["Gate report"], [], ["Truck", "Arrived", "Started", "Door"]]
    rows.append(["I1", datetime.datetime(2027, 3, 2, 7, 58), datetime.time(8, 3), 6])
    assert log(xlsx(rows)) == {I1: Facts(at("7:58"), at("8:03"), door="6")}


def test_a_date_may_stand_beside_each_time():
    text = (
        "Truck,Gate in date,Gate in time,Dock out date,Dock out time\nI1,01/03/2027,23:10,02/03/2027,18:40\n"
    )
    assert log(text) == {I1: Facts(-50, finished=at("18:40"))}


def test_only_cancelled_and_no_show_are_statuses():
    assert log("Truck,Status\nI1,Cancelled\nO1,No-show\nAB12CD,at door\n") == {
        I1: Facts(status="cancelled"),
        O1: Facts(status="no_show"),
    }
    assert log("Placa,Situação\nI1,Não compareceu\n") == {I1: Facts(status="no_show")}
    assert log("Truck,Arrived\nI1,no show\nO1,08:00\n")[I1] == Facts(status="no_show")


@pytest.mark.parametrize(
    "nothing", ["", "-", "TBD", "n/a", "NULL", "0000-00-00 00:00:00", "1900-01-01 00:00:00"]
)
def test_a_time_that_has_not_come_is_no_fact(nothing):
    assert log(f"Truck,Arrived,Started\nI1,08:00,{nothing}\nO1,{nothing},{nothing}\n") == {
        I1: Facts(at("8:00"))
    }


def test_the_gate_stands_in_for_the_end_of_the_work_but_not_for_a_truck_that_was_turned_away():
    text = "Truck,Gate in,Dock out,Gate out,Status\nI1,08:00,09:00,09:20,\nO1,12:00,,12:10,Refused\nAB-12 CD,10:00,,11:00,\n"
    assert log(text) == {
        I1: Facts(at("8:00"), finished=at("9:00")),
        ("inbound", "AB-12 CD"): Facts(at("10:00"), finished=at("11:00")),
        O1: Facts(at("12:00"), status="cancelled"),
    }


@pytest.mark.parametrize(
    ("day", "times", "expected"),
    [
        (DAY, "03:10,06:00,06:30", ("3:10", "6:00", "6:30")),
        (DAY, "23:10,23:50,00:20", ("23:10", "23:50", "24:20")),
        (DAY, "06:00,19:00,19:30", ("6:00", "19:00", "19:30")),
        (NIGHT, "20:15,23:50,00:20", ("20:15", "23:50", "24:20")),
        (NIGHT, "00:10,00:15,01:00", ("24:10", "24:15", "25:00")),
        (NIGHT, "00:10 +1,00:15,25:00", ("24:10", "24:15", "25:00")),
        (NIGHT, "2027-03-03 00:10,00:15,2027-03-03 01:00", ("24:10", "24:15", "25:00")),
    ],
)
def test_times_go_on_the_days_own_line(day, times, expected):
    assert log(f"Truck,Arrived,Started,Finished\nI1,{times}\n", day) == {I1: Facts(*map(at, expected))}


def test_a_truck_that_comes_before_midnight_for_a_day_that_starts_after_it_is_early():
    assert log("Truck,Arrived,Started\nI1,23:30,01:05\n", replace(DAY, start="01:00")) == {I1: Facts(-30, 65)}


def test_a_log_of_several_dates_gives_this_days_rows():
    text = "Truck,Date,Arrived\nI1,01/03/2027,08:01\nO1,01/03/2027,12:00\nX,01/03/2027,12:00\n"
    found = read_log(files(text + "I1,02/03/2027,08:02\nI1,03/03/2027,08:03\n"), DAY)
    assert (found.log, found.warnings) == ({I1: Facts(at("8:02"))}, ())
    assert not unsaid(refusal(text), "log1.csv", "2027-03-01", "2027-03-02")


@pytest.mark.parametrize("date", ["2027-03-02", "2027-03-03"])
def test_a_date_column_may_be_the_shifts_or_the_calendars(date):
    text = f"Truck,Date,Arrived\nI1,2027-03-02,23:40\nO1,{date},04:10\n"
    assert log(text, NIGHT) == {I1: Facts(at("23:40")), O1: Facts(at("28:10"))}


def test_a_day_with_no_date_takes_the_logs_or_asks():
    text, day = "Truck,Arrived\nI1,2027-03-02 23:40\nO1,2027-03-03 04:10\n", replace(NIGHT, date=None)
    assert log(text, day) == {I1: Facts(at("23:40")), O1: Facts(at("28:10"))}
    assert "no date" in refusal(text + "I1,2027-03-03 23:40\nO1,2027-03-04 04:10\n", day)


@pytest.mark.parametrize("door", ["6", "06", "Door 6", "Dock 6", "DOCK-06", "D6", "6.0", "Doca 6"])
@pytest.mark.parametrize("name", ["6", "Door 06", "D6"])
def test_a_door_is_known_however_it_is_written(door, name):
    day = replace(DAY, doors=(Door("16", "both"), Door(name, "both")))
    assert log(f"Truck,Door\nI1,{door}\n", day)[I1].door == name


def test_a_bare_number_is_the_door_of_the_trucks_side_and_any_door_may_have_been_used():
    found = log("Truck,Door\nI1,2\nO1,Door 2\nAB-12 CD,out 1\n", replace(DAY, doors=make_doors(2, 2)))
    assert [facts.door for facts in found.values()] == ["In 2", "Out 1", "Out 2"]


def test_a_truck_or_door_that_the_day_lacks_is_a_warning_and_no_rule_is_held_against_a_fact():
    found = read_log(files("Truck,Started,Door\nI1,06:00,Yard\nO1,06:00,Yard\nZZ 9,06:00,1\n"), DAY)
    assert found.log == dict.fromkeys((I1, O1), Facts(started=360, door="Yard"))
    assert not unsaid(found.warnings, "'Yard'", "'ZZ 9'", "row 4")


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("I1,08:00,09:00,08:50", ["row 2", "'08:50'", "'09:00'", "Which"]),
        ("I1,00:10,23:50,", ["row 2", "'23:50'", "'00:10'", "Which"]),
        ("I1,08:00,08:10,\nI1,08:00,08:20,", ["row 3", "'08:20'", "row 2", "'08:10'", "Keep one"]),
        ("I1,,08:10,08:40\nI1,,12:20,12:50", ["row 3", "'12:20'", "'08:10'"]),
        ("I1,08:00,8:7x,", ["row 2", "column C", "'8:7x'", "09:03"]),
        ("I1,08:00,soon,", ["row 2", "'soon'"]),
        ("I1,08:61,,", ["row 2", "'08:61'"]),
    ],
)
def test_what_cannot_be_true_is_asked_about(rows, words):
    assert not unsaid(refusal(f"Truck,Arrived,Started,Finished\n{rows}\n"), "log1.csv", *words)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Truck,Colour\nI1,red\n", ["'Colour'", "Arrived"]),
        ("Arrived,Started\n08:00,08:10\n", ["no truck column"]),
        ('{"doors": []}', ["JSON"]),
        ("", ["empty"]),
    ],
)
def test_a_file_that_is_no_log_is_refused(text, words):
    assert not unsaid(refusal(text), "log1.csv", *words)


def test_a_row_for_each_event_or_a_repeated_row_is_one_visit():
    text = "Truck,Arrived,Started,Finished\nI1,08:00,,\nI1,,08:10,\nI1,,,08:40\nI1,08:00,08:10,08:40\n"
    assert log(text) == {I1: Facts(at("8:00"), at("8:10"), at("8:40"))}


def test_a_second_visit_that_nobody_booked_is_a_warning():
    found = read_log(files("Truck,Arrived,Finished\nI1,08:00,08:40\nI1,15:00,15:30\n"), DAY)
    assert found.log == {I1: Facts(at("8:00"), finished=at("8:40"))}
    assert not unsaid(found.warnings, "'I1'", "row 3")


def test_a_vehicles_visits_go_to_its_bookings_in_their_order():
    day = reading(LOADS + "Arrival\nin,Van 1,Rice,1,07:00\nin,Van 1,Rice,1,10:00\nout,O1,Rice,2,12:00\n").day
    first, second = ("inbound", "Van 1 (1)"), ("inbound", "Van 1 (2)")
    assert log("Truck,Arrived\nVan 1,12:30\nVan 1,09:30\n", day) == {first: Facts(570), second: Facts(750)}
    assert log("Truck,Arrived\nvan1,10:05\n", day) == {second: Facts(605)}
    assert log("Truck,Arrived\nVan 1 (2),07:00\n", day) == {second: Facts(420)}


def test_a_log_may_go_by_another_of_its_columns():
    assert log("Plate,Load ID,Arrived\nXY 1,I1,08:00\n") == {I1: Facts(480)}


RELOADING = Day(
    DOORS, (Truck("AB 77", {"Rice": 5}, 5),), (Truck("AB 77", {"Rice": 5}, 5, duration=3, reloads="AB 77"),)
)
COMING, LEAVING = RELOADING.by_key


def test_one_row_for_a_vehicle_that_reloads_is_its_whole_stay():
    head = "Truck,Arrived,Started,Finished,Door\n"
    assert log(head + "AB 77,08:00,08:10,,3\n", RELOADING) == {
        COMING: Facts(480, 490, door="3"),
        LEAVING: Facts(480),
    }
    assert log(head + "AB 77,08:00,08:10,10:10,3\n", RELOADING) == {
        COMING: Facts(480, 490, 520, "3"),
        LEAVING: Facts(480, 520, 610, "3"),
    }


@pytest.mark.parametrize(
    "text",
    [
        "Truck,Arrived,Started,Finished\nAB 77,08:00,09:00,09:50\nAB 77,08:00,08:10,08:40\n",
        "Truck,Gate in,Unload start,Unload end,Load start,Load end\nAB 77,08:00,08:10,08:40,09:00,09:50\n",
    ],
)
def test_a_vehicle_that_reloads_may_have_times_for_each_half(text):
    assert log(text, RELOADING) == {COMING: Facts(480, 490, 520), LEAVING: Facts(480, 540, 590)}


def test_a_name_on_both_sides_goes_by_its_direction_door_or_time_or_is_asked_about():
    day = Day(make_doors(1, 1), (Truck("AB 77", {"Rice": 5}),), (Truck("AB 77", {"Rice": 5}),))
    assert log("Truck,Direction,Started\nAB 77,out,08:00\n", day) == {LEAVING: Facts(started=480)}
    assert log("Truck,Door,Started\nAB 77,Out 1,08:00\n", day) == {LEAVING: Facts(started=480, door="Out 1")}
    assert not unsaid(refusal("Truck,Started\nAB 77,08:00\n", day), "row 2", "'AB 77'", "Direction")
    later = replace(day, outbound=(replace(day.outbound[0], arrival=20),))
    assert log("Truck,Started\nAB 77,15:00\n", later) == {LEAVING: Facts(started=900)}


EXPORT = (
    LOADS + "Arrival,Arrived,Started,Door,Status\nin,I1,Rice,5,08:00,08:07,08:15,2,At door\n"
    "in,I1,Oil,1,08:00,08:07,08:15,2,At door\nin,I1,Tea,1,08:00,,,,Cancelled\nin,AB-12 CD,Rice,5,10:00,,,,Cancelled\n"
    "out,O1,Rice,10,12:00,,,,Booked\n"
)


def test_an_export_gives_its_facts_and_one_cancelled_line_cancels_no_truck():
    assert log(EXPORT) == {I1: Facts(487, 495, door="2"), ("inbound", "AB-12 CD"): Facts(status="cancelled")}


@pytest.mark.parametrize(
    "header",
    [
        "Inbound truck,Inbound arrived,Outbound truck,Outbound arrived",
        "Inbound truck,Arrived,Outbound truck,Arrived",
    ],
)
def test_a_line_with_two_trucks_has_facts_for_each(header):
    text = f"{header},Pallets\nI1,08:07,O1,11:50,5\nAB-12 CD,,O1,11:50,5\n"
    assert log(text) == {I1: Facts(487), O1: Facts(710)}


def test_a_booked_window_is_not_taken_for_the_work():
    text = "Truck,Start,End,Gate in\nI1,08:00,09:00,08:20\nO1,12:00,13:00,\n"
    assert log(text) == {I1: Facts(500)}


@pytest.mark.parametrize(
    ("contents", "expected"),
    [
        ([EXPORT], True),
        (["Truck,Gate in\nI1,08:00\n"], True),
        ([LOADS + "ETA,Gate in\nin,I1,Rice,5,08:00,08:10\n"], True),
        ([LOADS + "Gate in\nin,I1,Rice,5,08:00\n"], False),
        ([LOADS + "Arrival,Door,Status\nin,I1,Rice,5,08:00,2,Done\n"], False),
        ([LOADS + "Arrival,Arrived\nin,I1,Rice,5,08:00,\n"], False),
        ([LOADS + "Start,End\nin,I1,Rice,5,08:00,09:00\n"], False),
        ([LOADS + "Arrival,Loaded\nin,I1,Rice,500,08:00,450\n"], False),
        ([LOADS + "Unit\nin,I1,Rice,5,pal\n", "Truck,Check-in\nI1,08:00\n"], False),
        (["Product,I1\nRice,5\n", "Product,O1\nRice,5\n", "Truck,Arrival\nI1,08:00\n"], False),
        (['{"doors": []}'], False),
        ([b"\x00\x01"], False),
    ],
)
def test_only_actual_times_make_an_export_a_log(contents, expected):
    assert has_facts(files(*contents)) is expected


def test_a_log_is_told_from_an_export():
    assert is_only_a_log(files("Truck,Status\nI1,Cancelled\n"))
    assert not is_only_a_log(files(EXPORT))


def test_a_direction_may_be_left_blank_and_a_row_with_no_truck_is_nobodys():
    found = read_log(
        files("Direction,Truck,Started\n,I1,08:00\nin,AB-12 CD,09:00\n,O1,10:00\nout,,11:00\n"), DAY
    )
    assert [facts.started for facts in found.log.values()] == [480, 540, 600]
    assert "row 5" in found.warnings[0]
    assert log("Direction,Truck,Arrived\nBoth,AB 77,08:00\n", RELOADING).keys() == {COMING, LEAVING}


def test_a_vehicle_with_a_row_that_waits_to_be_loaded_has_not_left():
    text = "Truck,Arrived,Started,Finished\nAB 77,08:00,08:10,08:40\nAB 77,08:00,,\n"
    assert log(text, RELOADING) == {COMING: Facts(480, 490, 520), LEAVING: Facts(480)}


def test_last_nights_visit_is_not_todays_but_a_truck_may_wait_overnight():
    head = "Truck,Arrived,Finished\nO1,2027-03-02 12:00,\n"
    assert I1 not in log(head + "I1,2027-03-01 21:00,2027-03-01 22:00\n")
    assert log(head + "I1,2027-03-01 21:00,\n")[I1] == Facts(-180)


def test_a_truck_that_changed_doors_is_at_the_last():
    found = read_log(files("Truck,Started,Door\nI1,08:00,1\nI1,08:00,2\n"), DAY)
    assert found.log == {I1: Facts(started=480, door="2")}
    assert "'I1'" in found.warnings[0]


@pytest.mark.parametrize("text", ["Truck,Status\nI1,Done\n", "Truck,Arrived,Door\nI1,yes,2\n"])
def test_a_log_that_gives_no_time_for_what_it_claims_draws_a_warning(text):
    assert read_log(files(text), DAY).warnings


def test_freight_by_destination_has_facts_for_its_trucks():
    text = "Inbound truck,ETA,Arrived,Destination,Pallets\nI1,08:00,08:07,Ely,3\nI1,08:00,08:07,Rye,2\n"
    assert log(text) == {I1: Facts(487)}


@pytest.mark.parametrize(
    "events",
    [
        "Truck,Event,Time,Door\nI1,Gate in,08:02,\nI1,Dock in,08:10,3\nO1,Gate in,08:30,\nI1,Dock out,08:50,3\n",
        "Zeitstempel;Kennzeichen;Ereignis;Tor\n02.03.2027 08:50;I1;Entladung beendet;3\n02.03.2027 08:30;O1;Einfahrt;\n"
        "02.03.2027 08:10;I1;Entladung begonnen;3\n02.03.2027 08:02;I1;Einfahrt;\n",
        "Data;Hora;Placa;Evento;Doca\n02/03/2027;08:02;I1;Chegada;\n02/03/2027;08:10;I1;Início descarga;3\n"
        "02/03/2027;08:50;I1;Fim descarga;3\n02/03/2027;08:30;O1;Chegada;\n",
        "trailer,status,timestamp,door\nI1,ARRIVED,08:02,\nI1,UNLOAD_START,08:10,3\nI1,UNLOAD_END,08:50,\nO1,ARRIVED,08:30,\n",
    ],
)
def test_a_log_may_have_a_row_for_each_event(events):
    found = read_log(files(events), DAY)
    assert found.log == log("Truck,Arrived,Started,Finished,Door\nI1,08:02,08:10,08:50,3\nO1,08:30,,,\n")
    assert not found.warnings
    assert has_facts(files(events))
    assert is_only_a_log(files(events))


def test_events_may_be_absences_unknown_or_garbled():
    events = "Truck,Event,Time\nI1,Arrived,08:02\nI1,Weighed,08:05\nI1,Started,08:10\nO1,No show,\n"
    found = read_log(files(events), DAY)
    assert found.log == log("Truck,Arrived,Started,Status\nI1,08:02,08:10,\nO1,,,no-show\n")
    assert not unsaid(found.warnings, "Weighed")
    assert not unsaid(refusal(events.replace("08:10", "8:7x")), "row 4, column C", "8:7x")


def test_a_vehicles_events_begin_again_with_its_next_visit():
    day = reading(LOADS + "Arrival\nin,Van,Rice,1,07:00\nin,Van,Oil,2,12:00\nout,O1,Rice,1,16:00\n").day
    events = "Truck,Event,Time\nVan,In,07:05\nVan,Out,07:50\nVan,In,12:10\n"
    assert log(events, day) == log("Truck,Gate in,Gate out\nVan,07:05,07:50\nVan,12:10,\n", day)


def test_a_schedule_of_pallets_with_statuses_is_an_export():
    assert not is_only_a_log(files("Direction,Truck,Planned start,Pallets,Status\nin,I1,07:00,5,Booked\n"))
