"""What a day takes from outside its own files: its terminal, the flags, and the goods of the day before."""

from contextlib import suppress
from dataclasses import replace
from typing import Literal, NamedTuple

from crossdock.analysis.edits.changes import with_doors
from crossdock.analysis.edits.next_day import carry_over_notes, with_left_over
from crossdock.analysis.figures.destinations import left_text
from crossdock.cli.console import say
from crossdock.cli.results import read_checked_plan
from crossdock.core.day import Day
from crossdock.core.plan import left_over
from crossdock.core.terminal import Terminal
from crossdock.core.values.errors import InputError, quoted
from crossdock.core.values.exact import pretty
from crossdock.io.reading.cells.sheet import Log
from crossdock.io.reading.extract.terminal_sheets import period_slots
from crossdock.io.reading.upload import Attempt, load_file, read
from crossdock.io.terminal_files import origins, overruled, read_terminal, settings_of


class DockFlags(NamedTuple):
    """How the dock is worked, under the names of the day's fields. What is given replaces the day's own."""

    breaks: list[str]
    loading: Literal["staged", "live"] | None

    @property
    def given(self) -> set[str]:
        return {name for name, value in self._asdict().items() if value}

    def applied_to(self, day: Day) -> Day:
        if not self.given:
            return day
        log = Log()
        breaks = frozenset().union(*(_break_slots(text, day, log) for text in self.breaks))
        for note in log.notes:
            say(f"note: {note}")
        return replace(day, breaks=breaks or day.breaks, loading=self.loading or day.loading)


def _break_slots(text: str, day: Day, log: Log) -> frozenset[int]:
    with suppress(InputError):
        if slots := period_slots(text, "break", day.clock, log):
            return slots
    raise InputError(f"--break is {quoted(text)}. Write a period within the day, as in --break 12:00-12:30.")


def terminal_in(path: str) -> Terminal:
    notes: list[str] = []
    terminal = read_terminal(load_file(path), notes)
    for note in notes:
        say(f"note: {path}: {note}")
    return terminal


def in_terminal(found: Attempt, terminal: Terminal, flags: DockFlags) -> Day:
    """A terminal that is named outright counts for more than the files, and the other flags for more still."""
    day, options, stated = found.reading().day, found.options, found.stated
    flagged = {name for name in ("start", "slot_minutes") if getattr(options, name) and not found.is_json}
    if beaten := stated & settings_of(terminal) - flagged - ({"time_zone"} if options.time_zone else set()):
        day = overruled(day, terminal, day.clock if flagged else None)
        day = day if options.doors is None else with_doors(day, options.doors, options.doors, 0)
    day = flags.applied_to(day)
    from_file, from_terminal = origins(day, terminal, stated - beaten | flags.given)
    say(f"note: From the terminal: {'; '.join(from_terminal)}.")
    if from_file:
        say(f"note: From the files and flags: {'; '.join(from_file)}.")
    return day


def carried_over(day: Day, day_path: str, result_path: str) -> Day:
    before = read(day_path).day
    plan, _ = read_checked_plan(result_path, before, day_path)
    say(
        f"note: {pretty(sum(left_over(before, plan).values()))} units left on the floor are added to the opening stock."
    )
    if freight := left_text(before, plan):
        say(f"note: Left behind, and still to go: {freight}.")
    opened = with_left_over(day, before, plan)
    for note in carry_over_notes(opened, before, plan):
        say(f"note: {note}")
    return opened
