"""The sample month, and the days that Today recorded."""

from dataclasses import replace

import pytest

from crossdock import Truck, solve
from crossdock.analysis.edits.changes import with_trucks
from crossdock.core.generators.month import generate_month, month_table, month_terminal
from crossdock.io.reading.build.assemble import Fallback
from crossdock.io.reading.cells.options import ReadOptions
from crossdock.io.store import Store, Work
from crossdock.io.terminal_json import terminal_to_json
from crossdock.io.writing import to_csv
from crossdock.review.reviewing import review
from crossdock.review.sources import (
    SAMPLE_LOG,
    SAMPLE_TERMINAL,
    read_past_days,
    recorded_day,
    sample_file,
    sample_month,
)
from tests.days import day_of
from tests.review.logs import each, logged


def lines_of(name):
    return sample_file(name)[1].decode().splitlines()


@pytest.mark.slow
def test_the_shipped_month_is_what_the_generator_gives_and_reads_back_as_it():
    month = generate_month()
    assert lines_of(SAMPLE_LOG) == to_csv(month_table(month)).decode("utf-8-sig").splitlines()
    assert lines_of(SAMPLE_TERMINAL) == terminal_to_json(month_terminal()).splitlines()
    assert [(one.day.by_key, one.log) for one in sample_month()] == [(day.by_key, log) for day, log in month]


def test_a_recorded_day_has_its_first_bookings_and_the_trucks_that_were_added_or_cancelled():
    store = Store().published
    first = day_of([5, (5, {"arrival": 3}), (5, {"arrival": 9})], [], date="2027-03-01")
    news = {
        ("inbound", "I2"): replace(first.inbound[1], arrival=5),
        ("inbound", "I3"): None,
        ("inbound", "I4"): Truck("I4", {"Rice": 5}, arrival=2),
    }
    for seen, day in enumerate([first, with_trucks(first, news)]):
        published = store.publish(Work(day, day, solve(day)), seen)
    store.record(
        published.id,
        logged(first, I1="06:00 06:00 06:30", I2="08:00 08:00 08:30", I4="06:30 06:40 07:10").log,
    )
    past = recorded_day(store, published)
    assert past.absent == {("inbound", "I3"): "cancelled"} and past.unforeseen == {("inbound", "I4")}
    found = review([past])
    assert each(found) == (100, 90, 90) and found.measured.delays == (2, 1, 60)


@pytest.mark.parametrize(
    ("booked", "duration", "slot_minutes", "arrival"),
    [
        ("07:00", "60 min", 30, 420),
        ("07:15", "60 min", 15, 435),
        ("07:07", "60 min", 1, 427),
        ("07:15", "300 min", 15, 435),
        ("2", "1 slot", 30, 390),
    ],
)
def test_files_are_read_in_the_longest_part_of_the_usual_slot_that_rounds_no_booking(
    booked, duration, slot_minutes, arrival
):
    title = "Appointment" if ":" in booked else "Arrival slot"
    loads = (
        f"Truck,Direction,Product,Quantity,{title},Duration\n"
        f"AB12,inbound,Rice,5,{booked},{duration}\nCD34,outbound,Rice,6,{booked},{duration}\n"
    )
    log = "Truck,Arrived,Started,Finished\nAB12,07:20,07:20,08:20\nCD34,07:20,08:20,09:20\n"
    files = [("loads.csv", loads.encode()), ("gate.csv", log.encode())]
    found = read_past_days(files, ReadOptions(doors=1, start="06:00"), Fallback())
    [one] = found.days
    assert "held" not in " ".join(found.notes)
    assert (one.day.slot_minutes, one.day.clock.minute_at(one.day.inbound[0].arrival)) == (
        slot_minutes,
        arrival,
    )
