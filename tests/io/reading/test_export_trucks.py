"""Appointments in a table of their own, trucks that call twice, and addressed freight."""

import pytest

from tests.io.reading.exports import arrivals, dues, loads, reading, refusal, reserved, unsaid, xlsx

HEADER = "Direction,Truck,Product,Quantity"
LINES = f"{HEADER}\nin,T1,Tea,12\nout,V1,Tea,7\nout,V2,Tea,5\n"
DAY = ({"T1": {"Tea": 12}}, {"V1": {"Tea": 7}, "V2": {"Tea": 5}})
TIMES = "Trailer,Appointment\nT1,07:30\nv1,09:00\nV2,10:00\n"
SIDED = "Type,Trailer,Appointment,Pallets\nUnload,T1,07:30,12\nLoad,V1,09:00,7\nLoad,V2,10:00,5\n"


@pytest.mark.parametrize(
    "files",
    [
        (LINES, SIDED),
        (SIDED, LINES),
        (LINES, TIMES.replace("v1", "V1")),
        ("Truck,SKU,Qty\nT1,Tea,12\nV1,Tea,7\nV2,Tea,5", SIDED),
        ("Product,T1\nTea,12", "Product,V1,V2\nTea,7,5", SIDED),
        (xlsx({"Bookings": SIDED, "Lines": LINES}),),
        (LINES.replace("Truck", "Load ID"), "Trailer,Load ID,ETA\nX7,T1,07:30\nX8,V1,09:00\nX9,V2,10:00"),
    ],
)
def test_appointments_are_joined_by_truck(files):
    found = reading(*files)
    assert (loads(found), found.warnings) == (DAY, ())
    assert arrivals(found) == {"T1": "07:30", "V1": "09:00", "V2": "10:00"}


def test_trucks_that_only_one_table_has_are_named():
    assert not unsaid(
        reading(LINES, TIMES.replace("V2", "V3")).warnings, "no appointment for 'V2'", "left out 'V3'"
    )
    assert "none of its trucks" in refusal(LINES, "Truck,ETA\nX1,07:00")
    assert "only in zeros" in refusal(LINES.replace("T1", "0042"), TIMES.replace("T1", "42"))


def test_a_load_goes_with_its_appointment():
    booked = "Truck,Date,Time slot,Status\nT1,2027-04-30,07:30,Booked\nV1,2027-04-30,09:00,Booked\nV2,{},10:00,{}\n"
    assert reading(LINES, booked.format("2027-04-30", "Cancelled")).day.demand == {"Tea": 7}
    assert reading(LINES, booked.format("2027-05-01", "Booked"), date="2027-04-30").day.demand == {"Tea": 7}
    rebooked = booked.format("2027-04-30", "Cancelled") + "V2,2027-04-30,15:00,Booked"
    assert arrivals(reading(LINES, rebooked))["V2"] == "15:00"


def test_a_truck_that_calls_twice():
    by_time = (
        f"{HEADER},ETA\nin,T1,Tea,1,14:00\nin,T1,Salt,2,\nin,T1,Tea,3,07:00\nin,T1,Salt,4,\nin,T1,Oil,5,14:00"
    )
    found = reading(by_time)
    assert loads(found)[0] == {"T1 (1)": {"Tea": 3, "Salt": 4}, "T1 (2)": {"Tea": 1, "Salt": 2, "Oil": 5}}
    assert not unsaid(found.warnings, "more than once")
    by_load = f"{HEADER},Trip\nin,T1,Tea,1,A\nin,T1,Tea,3,B"
    assert loads(reading(by_load))[0] == {"T1 (A)": {"Tea": 1}, "T1 (B)": {"Tea": 3}}
    assert loads(reading(by_load, columns={"visit": ""}))[0] == {"T1": {"Tea": 4}}


def test_two_loads_at_one_time_are_one_visit():
    text = f"{HEADER},Load ID,ETA\nin,T1,Tea,1,A,07:00\nin,T1,Tea,3,B,07:00"
    assert loads(reading(text))[0] == {"T1": {"Tea": 4}}


def test_two_appointments_need_a_load_number():
    booked = "Truck,Load ID,ETA\nT1,A,07:00\nT1,B,08:00"
    assert "several appointments" in refusal(f"{HEADER}\nin,T1,Tea,1", booked)
    found = reading(f"{HEADER},Load ID\nin,T1,Tea,3,B\nin,T1,Tea,1,A", booked)
    assert (arrivals(found), loads(found)[0]["T1 (B)"]) == (
        {"T1 (A)": "07:00", "T1 (B)": "08:00"},
        {"Tea": 3},
    )


@pytest.mark.parametrize(
    "files",
    [
        ("IB Trailer,OB Trailer,SKU,Qty\nT1,V1,Tea,7\nT1,V2,Tea,5",),
        ("Truck,To truck,SKU,Qty\nT1,V1,Tea,7\nT1,V2,Tea,5\nTotal,,,12",),
        (f"{HEADER},Destination\nin,T1,Tea,7,V1\nin,T1,Tea,5,v2\nout,V1,Tea,7,\nout,V2,Tea,5,",),
        (f"{HEADER},Destination\nin,T1,Tea,7,York\nin,T1,Tea,5,Bath\nout,V1,Tea,7,York\nout,V2,Tea,5,Bath",),
        (f"{HEADER},From truck\nin,T1,Tea,12,\nout,V1,Tea,7,T1\nout,V2,Tea,5,T1",),
        ("Inbound truck,Outbound truck,SKU,Qty\nT1,V1,Tea,7\nT1,V2,Tea,5", "Product,V1,V2\nTea,7,5"),
        ("From truck,To truck,SKU,Qty\nT1,V1,Tea,7\nT1,V2,Tea,5", SIDED),
    ],
)
def test_addressed_freight_is_reserved(files):
    found = reading(*files)
    assert (loads(found), reserved(found), found.warnings) == (
        DAY,
        {"T1": {"V1": {"Tea": 7}, "V2": {"Tea": 5}}},
        (),
    )


def test_a_plain_list_of_transfers_with_times():
    found = reading(
        "From truck,Arrival,To truck,Departure,Pallets\nT1,07:00,V1,11:00,6\nT2,08:00,V1,11:00,2\nT2,08:00,,,1"
    )
    assert loads(found) == ({"T1": {"Pallets": 6}, "T2": {"Pallets": 3}}, {"V1": {"Pallets": 8}})
    assert (arrivals(found), dues(found)) == ({"T1": "07:00", "T2": "08:00", "V1": "06:00"}, {"V1": "11:00"})
    assert reserved(found)["T2"] == {"V1": {"Pallets": 2}}


def test_a_destination_that_is_no_truck():
    text = f"{HEADER},Destination\nin,T1,Tea,7,{{}}\nin,T1,Tea,5,Stock\nout,V1,Tea,7,"
    assert (reserved(found := reading(text.format("Depot"))), found.warnings) == ({}, ())
    found = reading(text.format("V1"))
    assert (reserved(found), unsaid(found.warnings, "'Stock'")) == ({"T1": {"V1": {"Tea": 7}}}, [])
    assert "'Stock', which is not one of the day's outbound trucks" in refusal(
        text.format("V1").replace("Destination", "To truck")
    )
