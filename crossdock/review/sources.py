"""Where past days come from: files, the days that Today recorded, or the sample month."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from crossdock.analysis.edits.changes import with_trucks
from crossdock.analysis.edits.under_way import before_the_shift
from crossdock.core.facts import Facts
from crossdock.core.generators.month import GENERATED_TERMINAL
from crossdock.core.truck import Pin, Truck
from crossdock.io.day_tables import with_settings
from crossdock.io.log_files import LoggedDay, LoggedDays, read_logged_days
from crossdock.io.reading.build.assemble import Fallback
from crossdock.io.reading.cells.options import ReadOptions
from crossdock.io.reading.columns.mappings import Mappings
from crossdock.io.reading.upload import File
from crossdock.io.samples import app_folder
from crossdock.io.store.published import Published, PublishedDays
from crossdock.io.terminal_files import read_terminal
from crossdock.review.exact_reading import SlotMinutes, read_unrounded
from crossdock.review.past_day import PastDay

SAMPLE_LOG, SAMPLE_TERMINAL = "generated_month.csv", "generated_month_terminal.json"


def read_past_days(
    files: Sequence[File], options: ReadOptions, fallback: Fallback, mappings: Mappings | None = None
) -> LoggedDays:
    def read(slot_minutes: SlotMinutes) -> LoggedDays:
        return read_logged_days(files, replace(options, slot_minutes=slot_minutes), fallback, mappings)

    found = read_unrounded(read, options.slot_minutes, fallback.times_to_fit)
    days = found.days
    if any(PurePath(name).name == SAMPLE_LOG for name, _ in files):
        days = tuple(replace(one, day=replace(one.day, terminal=GENERATED_TERMINAL)) for one in days)
    return replace(found, days=days)


def sample_file(name: str) -> File:
    return name, (app_folder() / "sample_data" / name).read_bytes()


def sample_month() -> tuple[LoggedDay, ...]:
    terminal = read_terminal(sample_file(SAMPLE_TERMINAL))
    return read_past_days([sample_file(SAMPLE_LOG)], ReadOptions(), Fallback(terminal=terminal)).days


def recorded_day(store: PublishedDays, published: Published) -> PastDay:
    """The bookings are those of the plan that was first published. A later one only adds or cancels trucks."""
    first, last = (
        before_the_shift(store.work(published.id, revision).day)
        for revision in (published.first_revision, published.revision)
    )
    if last.clock != first.clock:
        last = with_settings(last, start=first.start, slot_minutes=first.slot_minutes).day
    logged = store.log(published.id)
    added = {key: Truck(key[1], {}) for key in logged if key not in first.by_key}
    added |= {key: replace(truck, pin=Pin()) for key, truck in last.by_key.items() if key not in first.by_key}
    has_room = any(truck.room for truck in added.values())
    day = with_trucks(first, added, shortage="ship_short" if has_room else first.shortage)
    cancelled = {key: Facts(status="cancelled") for key in first.by_key if key not in last.by_key}
    log = {**cancelled, **{key: facts for key, facts in logged.items() if facts.known}}
    # A day without booked times has every truck there at the start.
    has_times = any(truck.arrival > 1 for _, truck in first.trucks())
    return PastDay(day, log, frozenset(added if has_times else day.by_key), added=frozenset(added))
