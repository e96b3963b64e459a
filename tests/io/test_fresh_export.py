"""A fresh export changes what it says, and nothing else."""

import random
from dataclasses import replace

import pytest

from crossdock import Day, InputError, Truck, make_doors
from crossdock.io.fresh_export import read_as_change
from tests.io.reading.export_writer import ExportWriter
from tests.io.reading.exports import reading

SEEDS = 80
HEAD = "Direction,Truck,Product,Quantity,Arrival\n"
PAST_MIDNIGHT = (
    HEAD + "in,I1,Rice,10,2027-01-12 12:00\nout,O1,Rice,10,2027-01-12 14:00\n"
    "in,I2,Oil,5,2027-01-12 23:30\nout,O2,Oil,5,2027-01-13 00:30\n"
)
VISITS = HEAD + "in,Van,Rice,1,07:00\nin,Van,Oil,2,11:00\nin,Van,Tea,3,15:00\nout,O1,Rice,1,16:00\n"
DEPARTURES = (
    "Inbound truck,Destination,Pallets,Departure\nI1,Leeds,4,16:00\nI2,Leeds,5,20:00\nI2,Hull,1,18:00\n"
)


def changed(day, *contents):
    files = [
        (f"file{k + 1}.csv", data.encode() if isinstance(data, str) else data)
        for k, data in enumerate(contents)
    ]
    return read_as_change(files, day).day


def arrivals(day):
    return {truck.id: day.clock.begins(truck.arrival) for _, truck in day.trucks()}


def without(text, word):
    return "".join(line for line in text.splitlines(keepends=True) if word not in line)


def random_day(draw):
    slot_minutes, hours = draw.choice([5, 15, 30, 60]), draw.choice([8, 16, 20, 40])
    slots, numbers = hours * 60 // slot_minutes, iter(draw.sample(range(100, 999), 12))

    def truck(first):
        arrival = 1 if first else draw.randint(1, slots)
        due = draw.choice([None, arrival + draw.randint(2, 6)])
        return Truck(
            f"TR{next(numbers)}", {draw.choice(["Tea", "Oil"]): draw.randint(1, 30)}, arrival, 2, due
        )

    sides = ([truck(k == 0) for k in range(draw.randint(2, 5))] for _ in range(2))
    start = draw.choice(["00:00", "03:00", "06:00", "12:00", "14:00", "22:00"])
    return Day(make_doors(1, 1), *sides, start=start, slot_minutes=slot_minutes)


@pytest.mark.slow
def test_the_export_that_a_day_was_read_from_changes_nothing():
    tried = 0
    for seed in range(SEEDS):
        draw = random.Random(seed)
        model = random_day(draw)
        writer = ExportWriter(draw, model)
        files, date = writer.files(), writer.midnight.date().isoformat()
        options = {"start": draw.choice([None, model.start]), "slot_minutes": model.slot_minutes}
        try:
            whole, one = reading(*files, **options).day, reading(*files, **options, date=date).day
        except InputError:
            continue
        tried += 1
        # A date with no start cuts a night at midnight, and an export of that night alone makes it whole.
        is_cut = options["start"] is None and one.clock.start > 12 * 60
        for day in (whole, replace(whole, date=date), *([] if is_cut else [one])):
            assert changed(day, *files) == day, f"seed {seed}"
    assert tried > 0.8 * SEEDS


@pytest.mark.parametrize("date", [None, "2027-01-12"])
def test_trucks_after_midnight_stay_though_those_before_it_are_gone(date):
    day = replace(reading(PAST_MIDNIGHT).day, date=date)
    assert changed(day, PAST_MIDNIGHT) == day
    assert arrivals(changed(day, without(PAST_MIDNIGHT, "01-12"))) == {"O2": "00:30 +1"}
    more = PAST_MIDNIGHT + "out,O3,Oil,1,2027-01-13 02:00\nin,I1,Rice,9,2027-01-13 12:00\n"
    assert arrivals(changed(day, more)) == arrivals(day) | {"O3": "02:00 +1"}


def test_a_truck_that_is_booked_anew_for_after_midnight_stays_and_tomorrows_do_not_come_in():
    export = (
        HEAD
        + "in,I1,Rice,9,2027-01-12 06:00\nout,O1,Rice,9,2027-01-12 23:00\nin,I1,Rice,4,2027-01-13 06:00\n"
    )
    day = reading(export, date="2027-01-12").day
    later = changed(day, export.replace("12 23:00", "13 01:00"))
    assert arrivals(later) == {"I1": "06:00", "O1": "01:00 +1"}


def test_an_evening_takes_a_new_truck_after_midnight_unless_the_export_holds_other_days():
    evening = HEAD + "in,I1,Rice,9,2027-01-12 14:00\nout,O1,Rice,9,2027-01-12 23:00\n"
    night = evening + "in,I2,Oil,1,2027-01-13 00:30\n"
    day = reading(evening, date="2027-01-12").day
    assert arrivals(changed(day, night))["I2"] == "00:30 +1"
    found = read_as_change([("a.csv", (night + "in,I3,Oil,1,2027-01-13 14:00\n").encode())], day)
    assert found.day == day
    assert "'I2'" in " ".join(found.warnings)


def test_an_undated_time_in_the_small_hours_stays_at_the_days_end():
    export = HEAD + "in,I1,Rice,9,06:00\nin,I2,Oil,1,23:30\nout,O1,Rice,9,03:00\n"
    day = reading(export, start="06:00").day
    assert arrivals(changed(day, without(export, "I2")))["O1"] == arrivals(day)["O1"] == "03:00 +1"


def test_a_departure_keeps_its_name_when_another_goes_or_comes():
    day = reading(DEPARTURES).day
    fewer = changed(day, without(DEPARTURES, "20:00"))
    assert {truck.id for truck in fewer.outbound} == {"Leeds 16:00", "Hull"}
    assert fewer.by_key["inbound", "I1"].reserved == {"Leeds 16:00": {"Pallets": 4}}
    more = changed(day, DEPARTURES + "I1,Hull,2,12:00\n")
    assert {truck.id: truck.units for truck in more.outbound if "Hull" in truck.id} == {
        "Hull": 1,
        "Hull 12:00": 2,
    }


def test_a_visit_keeps_its_name_when_another_goes_or_comes():
    day = reading(VISITS).day
    assert arrivals(changed(day, without(VISITS, "07:00"))) == {
        "Van (2)": "11:00",
        "Van (3)": "15:00",
        "O1": "16:00",
    }
    assert arrivals(changed(day, without(without(VISITS, "07:00"), "15:00"))) == {
        "Van (2)": "11:00",
        "O1": "16:00",
    }
    more = changed(day, VISITS + "out,O1,Oil,1,09:00\nin,Van,Salt,1,03:00\n")
    assert arrivals(more) == arrivals(day) | {"O1 (1)": "09:00", "Van (5)": "06:00"}
    assert changed(more, VISITS + "out,O1,Oil,1,09:00\nin,Van,Salt,1,03:00\n") == more


def test_a_column_that_puts_every_truck_at_its_default_is_believed():
    export = (
        "Direction,Truck,Product,Quantity,Live/Drop,Priority\nin,I1,Rice,9,Drop,3\nout,O1,Rice,9,Live,1\n"
    )
    day = reading(export).day
    fresh = changed(day, export.replace("Drop,3", "Live,1")).inbound[0]
    assert (fresh.dropped, fresh.priority) == (False, 1)
    assert changed(day, "Direction,Truck,Product,Quantity\nin,I1,Rice,9\nout,O1,Rice,9\n") == day


ADDRESSED = (
    "Direction,Truck,Product,Quantity,To truck,Status\nin,I1,Rice,4,O1,\nin,I2,Rice,5,O2,\n"
    "out,O1,Rice,4,,Booked\nout,O2,Rice,5,,Open\n"
)


def test_a_cancelled_truck_goes_and_its_freight_is_nobody_elses():
    day, export = reading(ADDRESSED).day, ADDRESSED.replace("Booked", "Cancelled")
    fresh = changed(day, export)
    assert [truck.id for truck in fresh.outbound] == ["O2"]
    assert (fresh.supply["Rice"], sum(fresh.supply.values())) == (5, 9)
    assert changed(fresh, export) == fresh


def test_an_export_with_only_actual_arrivals_books_no_truck_anew():
    day = reading(HEAD + "in,I1,Rice,9,08:00\nout,O1,Rice,9,10:00\n").day
    assert (
        changed(day, HEAD.replace("Arrival", "Actual arrival") + "in,I1,Rice,9,08:40\nout,O1,Rice,9,\n")
        == day
    )


def test_goods_of_trucks_that_are_no_longer_listed_are_not_short():
    day = reading(HEAD + "in,I1,Rice,10,07:00\nin,I2,Oil,5,11:00\nout,O1,Rice,10,12:00\n").day
    for remaining in ("in,I2,Oil,5,11:00\nout,O1,Rice,10,12:00\n", "out,O1,Rice,10,12:00\n"):
        found = read_as_change([("rest.csv", (HEAD + remaining).encode())], day)
        assert not found.warnings
        assert "Demand is above supply" not in " ".join(found.notes)
    more = read_as_change([("rest.csv", (HEAD + "out,O1,Rice,13,12:00\n").encode())], day)
    assert "Rice by 3." in " ".join(more.notes)
