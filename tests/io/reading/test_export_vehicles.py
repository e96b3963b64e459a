"""One vehicle on both sides."""

import pytest

from crossdock.core.values.errors import Correctable
from crossdock.core.values.words import serial_names
from tests.io.reading.exports import field, reading, reserved, unsaid


def visits(*lines, truck="Kennzeichen", times="Ankunft"):
    rows = (line.split(",", 2) for line in lines)
    return f"Richtung,{truck},Artikel,Menge,{times}\n" + "\n".join(f"{a},{b},Tee,4,{c}" for a, b, c in rows)


TURNAROUND = "in,HB-X 41,07:00", "out,HB-X 41,08:00"


def test_it_reloads_and_a_note_offers_to_undo_that():
    found = reading(visits(*TURNAROUND))
    [note] = (note for note in found.notes if Correctable.of(note).flag == "--no-reloads")
    assert (field(found, "reloads"), found.warnings, "'HB-X 41'" in note) == (
        {"HB-X 41": "HB-X 41"},
        (),
        True,
    )
    assert reading(visits(*TURNAROUND), link_vehicles=False).day.format == 1


@pytest.mark.parametrize(
    ("comes", "goes", "reloads"),
    [
        ("07:00,", "07:00,", True),
        ("07:00,", "06:30,12:00", False),
        ("07:20,", "07:10,", False),
        ("22:30,", "01:00,", True),
        ("01:00,", "22:30,", False),
        ("07:00,", ",09:00", True),
        ("09:00,", ",09:00", False),
        ("07:00,", ",", True),
        (",", "07:00,", True),
        (",", ",", False),
        ("2027-03-01 07:00,", "2027-03-02 08:00,", False),
    ],
)
def test_only_if_it_is_not_booked_to_load_first(comes, goes, reloads):
    found = reading(visits(f"in,HB-X 41,{comes}", f"out,HB-X 41,{goes}", times="Ankunft,Abfahrt"))
    assert bool(field(found, "reloads")) == reloads


def test_each_visit_goes_with_the_one_just_before_it():
    times = ("out", 6), ("in", 9), ("in", 12), ("out", 13), ("out", 17)
    found = reading(visits(*(f"{side},HB-X 41,{hour}:00" for side, hour in times)))
    assert field(found, "reloads") == {"HB-X 41 (2)": "HB-X 41 (2)"}
    found = reading(visits("in,HB-X 41,07:00", "in,HB-X 41,12:00", "out,HB-X 41,08:00"))
    assert field(found, "reloads") == {"HB-X 41": "HB-X 41 (1)"}


def test_case_and_spacing_do_not_hide_a_vehicle():
    assert field(reading(visits("in,HB-X 41,07:00", "out,hb-x41,08:00")), "reloads") == {"hb-x41": "HB-X 41"}
    leaves_first = reading(
        "IB truck,IB arrival,OB truck,OB arrival,Pallets\nPQ 77,06:00,hb-x41,07:00,3\nHB-X 41,11:00,RS 88,12:00,2"
    )
    assert (field(leaves_first, "reloads"), reserved(leaves_first)["PQ 77"]) == (
        {},
        {"HB-X 41": {"Pallets": 3}},
    )


@pytest.mark.parametrize("stays", [("Drop", "Live"), ("Live", "Preload")])
def test_a_dropped_trailer_never_reloads_and_is_warned_of(stays):
    found = reading(visits(*map(",".join, zip(TURNAROUND, stays, strict=True)), times="Ankunft,Art"))
    assert (field(found, "reloads"), unsaid(found.warnings, "two doors at once", "'HB-X 41'")) == ({}, [])


def test_times_may_come_from_a_table_of_appointments_but_matrices_are_never_linked():
    table = "Direction,Truck,ETA\nin,HB-X 41,07:00\nout,HB-X 41,08:00"
    as_list, as_matrix = "Truck,SKU,Qty\nHB-X 41,Tea,4", "Product,HB-X 41\nTea,4"
    assert field(reading(as_list, as_list, table), "reloads")
    assert not field(reading(as_matrix, as_matrix, table), "reloads")
    assert not field(reading(as_list, as_matrix, table), "reloads")


def test_names_that_are_no_vehicles_are_not_linked():
    for title in ("Shipment", "Load ID", "Route"):
        assert not field(reading(visits(*TURNAROUND, truck=title)), "reloads")
    counted = (f"{side},LKW {k},0{6 + k}:00" for side in ("in", "out") for k in (1, 2, 3))
    assert not field(reading(visits(*counted)), "reloads")
    assert not field(reading("Origin,ETA,Destination,Pallets\nEly,07:00,Rye,3\nRye,08:00,Ely,2"), "reloads")


@pytest.mark.parametrize(
    ("inbound", "outbound", "is_serial"),
    [
        ("Truck 1,Truck 2,Truck 4", "truck1,Truck 2", True),
        ("1,2", "1,2,3", True),
        ("Truck A,Truck B", "Truck A", True),
        ("T101,T102", "T101,T102,T103", True),
        ("Van 1 (1),Van 1 (2),Van 2", "Van 1,Van 2", True),
        ("Van 17,Van 42", "Van 17,Van 60", False),
        ("T1,T2,T3", "T3,T4,T5", False),
        ("TR 401", "TR 401", False),
        ("AB12 CDE,AB13 CDE", "AB12 CDE", False),
    ],
)
def test_serial_names(inbound, outbound, is_serial):
    assert bool(serial_names(inbound.split(","), outbound.split(","))) == is_serial
