"""Freight by destination, and the departures that take it."""

import pytest

from tests.io.reading.exports import field, loads, reading, refusal, reserved, unsaid, xlsx

FREIGHT = "Inbound trailer,ETA,Destination,Pallets\nT7,07:00,Ely,9\nT7,07:00,Rye,4\nT8,09:00,ely,8\n"
DEPARTURES = "Vehicle,Destination,Departure,Pallet spaces\nE1,Ely,10:00,12\nE2,ELY,14:00,10\nR1,Rye,11:00,6\n"
POOLED = {"T7": {"Ely": 9, "Rye": 4}, "T8": {"Ely": 8}}
NAMED = "Inbound trailer,ETA,Destination,Departure,Pallets\nT7,07:00,Ely,10:00,9\nT7,07:00,Rye,11:00,4\nT8,09:00,Ely,14:00,8\n"


def headed(header, text):
    return f"{header}\n{text.partition(chr(10))[2]}"


@pytest.mark.parametrize(
    "files",
    [
        (FREIGHT, DEPARTURES),
        (DEPARTURES, FREIGHT),
        (xlsx({"Freight": FREIGHT, "Departures": DEPARTURES}),),
        (xlsx({"Inbound": FREIGHT, "Outbound": DEPARTURES}),),
        (xlsx({"Lines": FREIGHT, "Trucks": DEPARTURES}),),
        (
            headed("Placa,Chegada,Destino,Paletes", FREIGHT),
            headed("Placa,Destino,Partida,Posições de paletes", DEPARTURES),
        ),
        (
            headed("Camión,Llegada,Destino,Palets", FREIGHT),
            headed("Camión,Destino,Salida fija,Huecos", DEPARTURES),
        ),
        (headed("LKW,Ankunft,Ziel,Paletten", FREIGHT), headed("Tour,Ziel,Abfahrt,Stellplätze", DEPARTURES)),
        (
            headed("Camion,Arrivée,Destination,Palettes", FREIGHT),
            headed("Camion,Destination,Départ,Emplacements palettes", DEPARTURES),
        ),
        (FREIGHT, headed("Outbound truck,To,Appointment,Capacity (pallets)", DEPARTURES)),
        (
            "Direction,Truck,ETA,Destination,Pallets\nin,T7,07:00,Ely,9\nin,T7,,Rye,4\nin,T8,09:00,Ely,8",
            DEPARTURES,
        ),
        (FREIGHT, "Truck,Destination,Room\nE1,Ely,12\nE2,Ely,10\nR1,Rye,6"),
        ("Consignment,Inbound truck,Destination,Pallets\nC1,T7,Ely,9\nC2,T7,Rye,4\nC3,T8,Ely,8", DEPARTURES),
        ("Shipment,Inbound truck,Destination,Pallets\nS1,T7,Ely,9\nS2,T7,Rye,4\nS3,T8,Ely,8", DEPARTURES),
        (
            "Direction,Truck,SKU,Qty,Destination\nin,T7,Tea,9,Ely\nin,T7,Oil,4,Rye\nin,T8,Oil,8,Ely",
            DEPARTURES,
        ),
        ("Direction,Truck,Product,Quantity\nin,T7,Ely,9\nin,T7,Rye,4\nin,T8,Ely,8", DEPARTURES),
        (
            headed("Truck,ETA,Destination,Pallets", FREIGHT),
            "Direction,Truck,Destination,Spaces\nin,T7,,\nin,T8,,\nout,E1,Ely,12\nout,E2,Ely,10\nout,R1,Rye,6",
        ),
        (
            "Direction,Truck,Destination,Pallets,Pallet spaces\nin,T7,Ely,9,\nin,T7,Rye,4,\nin,T8,Ely,8,\n"
            "out,E1,Ely,,12\nout,E2,Ely,,10\nout,R1,Rye,,6",
        ),
    ],
)
def test_freight_by_destination_with_departures_is_a_day_with_room(files):
    found = reading(*files)
    assert (loads(found)[0], found.warnings) == (POOLED, ())
    assert field(found, "room") == {"E1": 12, "E2": 10, "R1": 6}
    assert field(found, "destination") == {"E1": "Ely", "E2": "Ely", "R1": "Rye"}
    assert (found.day.shortage, unsaid(found.notes, "left behind")) == ("ship_short", [])


def test_a_timetable_needs_no_trucks():
    table = "Destination,Leaves by,Pallet spaces\nEly,10:00,12\nEly,14:00,10\nEly,14:00,10\nRye,11:00,6"
    found = reading(FREIGHT, table)
    assert field(found, "room") == {"Ely 10:00": 12, "Ely 14:00": 10, "Ely 14:00 (2)": 10, "Rye": 6}
    assert (found.day.destination_freight, found.warnings) == ({"Ely": 17, "Rye": 4}, ())


def test_a_vehicle_may_bring_freight_and_then_be_a_departure():
    found = reading(FREIGHT, DEPARTURES.replace("E2", "T8"))
    assert (field(found, "reloads"), field(found, "room")["T8"]) == ({"T8": "T8"}, 10)
    assert (found.day.by_key["inbound", "T8"].due, found.warnings) == (None, ())


@pytest.mark.parametrize(
    ("freight", "departures", "rooms", "words"),
    [
        (FREIGHT + "T8,09:00,Hythe,3", DEPARTURES, [12, 10, 6], ["'Hythe' (3)", "stays on the floor"]),
        (FREIGHT + "T8,09:00,,3", DEPARTURES, [12, 10, 6], ["'T8' names no destination"]),
        (FREIGHT, DEPARTURES + "H1,Hythe,12:00,5", [12, 10, 6, 5], ["no freight for 'H1' to 'Hythe'"]),
        (FREIGHT, DEPARTURES + "H1,Hythe,12:00,", [12, 10, 6], ["no load", "H1"]),
        (FREIGHT, DEPARTURES.replace(",10\n", ",\n"), [12, 17, 6], ["No pallet spaces are given for 'E2'"]),
        (
            FREIGHT,
            DEPARTURES.replace(",10\n", ",TBD\n"),
            [12, 17, 6],
            ["No pallet spaces are given for 'E2'"],
        ),
        (FREIGHT, DEPARTURES.replace(",10\n", ",0\n"), [12, 6], ["no load", "E2"]),
        (FREIGHT, DEPARTURES.replace("Pallet spaces", "Pallets"), [17, 17, 4], ["choose their column"]),
        (FREIGHT.replace("Pallets", "Qty (kg)"), DEPARTURES, [12, 10, 6], ["counted in kg"]),
    ],
)
def test_what_does_not_match_is_a_warning(freight, departures, rooms, words):
    found = reading(freight, departures)
    assert ([*field(found, "room").values()], unsaid(found.warnings, *words)) == (rooms, [])


def test_a_cancelled_departure_takes_nothing():
    table = "Truck,Destination,Spaces,Status\nE1,Ely,20,Booked\nR1,Rye,6,Cancelled"
    found = reading(FREIGHT, table)
    assert (field(found, "room"), unsaid(found.warnings, "'Rye' (4)")) == ({"E1": 20}, [])


@pytest.mark.parametrize(
    ("departures", "words"),
    [
        (
            DEPARTURES.replace(",10\n", ",full\n"),
            "file2.csv, row 3, column D (Pallet spaces): 'full' is not a number",
        ),
        (DEPARTURES.replace(",10\n", ",-2\n"), "'-2' is negative"),
        (DEPARTURES + "E1,Rye,10:00,12", "'E1' goes to 'Ely' and 'Rye'"),
        (DEPARTURES + "E1,Ely,10:00,9", "'9' differs from '12'"),
    ],
)
def test_room_that_cannot_be_used_is_refused(departures, words):
    assert words in refusal(FREIGHT, departures)


def test_a_line_goes_on_the_departure_that_it_names():
    found = reading(NAMED + "T8,09:00,ELY,10:00:00,1")
    assert reserved(found) == {
        "T7": {"Ely 10:00": {"Pallets": 9}, "Rye": {"Pallets": 4}},
        "T8": {"Ely 14:00": {"Pallets": 8}, "Ely 10:00": {"Pallets": 1}},
    }
    assert field(found, "destination") == {"Ely 10:00": "Ely", "Rye": "Rye", "Ely 14:00": "Ely"}
    assert (found.day.shortage, found.warnings) == ("hold", ())


def test_a_line_that_names_none_of_several_departures_is_not_placed():
    found = reading(NAMED + "T8,09:00,Ely,,1\nT8,09:00,Rye,,2")
    assert (found.day.demand, found.day.supply) == ({"Pallets": 23}, {"Pallets": 24})
    assert not unsaid(found.warnings, "'Ely' was not reserved")


def test_a_deadline_is_only_perhaps_a_departure():
    assert not unsaid(reading(NAMED.replace("Departure", "Deadline")).warnings, "'Deadline'", "'Ely 14:00'")
    assert reading(NAMED.replace("Departure", "Must leave by")).warnings == ()


def test_a_named_departure_is_found_in_the_table():
    found = reading(NAMED, DEPARTURES)
    assert loads(found)[1] == {"E1": {"Pallets": 9}, "E2": {"Pallets": 8}, "R1": {"Pallets": 4}}
    assert (field(found, "room"), found.warnings) == ({}, ())
    found = reading(NAMED.replace("14:00,8", "15:00,8").replace(",9\n", ",13\n"), DEPARTURES)
    assert (field(found, "room"), loads(found)[0]["T8"]) == ({"E2": 10}, {"Ely": 8})
    assert not unsaid(found.warnings, "no single departure is 'Ely 15:00'", "'E1' (13 in 12)")


def test_with_no_departures_each_destination_is_one_truck():
    found = reading(FREIGHT)
    assert loads(found)[1] == {"Ely": {"Pallets": 17}, "Rye": {"Pallets": 4}}
    assert not unsaid(found.warnings, "each destination was taken as one")


def test_a_list_that_may_be_of_either_side_is_not_taken_for_freight():
    text = headed("Truck,ETA,Destination,Departure,Pallets", NAMED)
    assert not unsaid(refusal(text), "no direction column", "'from truck'")
    assert reading(text, columns={"from_truck": "Truck"}).day == reading(NAMED).day


def test_a_night_keeps_its_departures_in_the_small_hours():
    freight = "Inbound truck,ETA,Destination,Pallets\nT7,2027-03-01 21:00,Ely,9"
    table = "Truck,Destination,Departure,Spaces,Drivers\nE1,Ely,2027-03-02 02:00,12,2"
    for options in ({}, {"date": "2027-03-01", "start": "20:00"}):
        found = reading(freight, table, **options)
        assert (field(found, "room"), found.warnings) == ({"E1": 12}, ())
