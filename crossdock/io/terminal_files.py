"""A terminal read from a file, a day moved into one, and what a day has from each."""

from collections.abc import Collection
from dataclasses import replace

from crossdock.analysis.edits.changes import timed_by_rate, with_derived_durations
from crossdock.analysis.edits.redating import redated
from crossdock.core.day import Day
from crossdock.core.fields.declaration import Field, Kind, arguments_for
from crossdock.core.fields.text import phrase_of
from crossdock.core.terminal import TERMINAL_FIELDS, Terminal
from crossdock.core.values.clock import Clock, runs
from crossdock.core.values.errors import InputError
from crossdock.core.values.words import counted, listed
from crossdock.io.day_tables import with_settings
from crossdock.io.door_phrases import breaks_text
from crossdock.io.reading.cells.sheet import Log, Sheet
from crossdock.io.reading.cells.vocabulary import SHEET_ROLES, plain
from crossdock.io.reading.extract.gathered import Gathered
from crossdock.io.reading.extract.terminal_sheets import in_slots, read_doors, read_settings
from crossdock.io.reading.upload import File, open_file
from crossdock.io.terminal_json import terminal_from_json

_CLOCK = ("start", "slot_minutes")


def read_terminal(file: File, notes: list[str] | None = None) -> Terminal:
    """From JSON or a workbook, with or without trucks. Remarks are added to `notes`."""
    log = Log(notes=[] if notes is None else notes)
    content = open_file(*file, None, log)
    try:
        return (
            terminal_from_json(content, log.notes) if isinstance(content, str) else _from_sheets(content, log)
        )
    except InputError as error:
        raise InputError(p if p.startswith(file[0]) else f"{file[0]}: {p}" for p in error.problems) from None


def _from_sheets(sheets: list[Sheet], log: Log) -> Terminal:
    roles = {SHEET_ROLES.get(plain(sheet.name)): sheet for sheet in sheets}
    if "doors" not in roles:
        raise InputError(
            "there is no sheet named Doors. Give a day's workbook, or a terminal that Crossdock exported."
        )
    values = read_settings(roles["settings"], None, log) if "settings" in roles else {}
    log.raise_problems()
    clock = Terminal((), {name: values[name] for name in _CLOCK if name in values}).clock
    doors = read_doors(
        roles["doors"], clock, None, Gathered(log, exact_names=values.get("exact_names", False))
    )
    log.raise_problems()
    arguments = arguments_for(Day, in_slots(values, clock, log))
    settings = {field.name: arguments[field.name] for field in TERMINAL_FIELDS if field.name in arguments}
    return Terminal.of(Terminal(doors, settings, arguments.get("terminal", "")).idle_day())


def moved_into(day: Day, terminal: Terminal) -> Day:
    """The day's trucks, at their clock times, with the terminal's doors and settings."""
    untimed = day.now == 1 and all(truck.duration == 1 for _, truck in day.trucks())
    rated = list(day.by_key) if untimed else timed_by_rate(day)
    day, terminal = redated(day, day.date, terminal.time_zone), terminal.on_date(day.date)
    if (clock := terminal.clock) != day.clock:
        day = with_settings(day, start=clock.start_text, slot_minutes=clock.slot_minutes).day
    settings = {field.name: terminal.settings.get(field.name, field.default) for field in TERMINAL_FIELDS}
    if day.destination_freight:
        # Trucks with room ship short in any terminal.
        del settings["shortage"]
    day = replace(day, doors=terminal.doors, terminal=terminal.name, **settings)
    return with_derived_durations(day, rated)


def settings_of(terminal: Terminal) -> set[str]:
    """The fields of a day on which the terminal has a say."""
    day = terminal.idle_day()
    return {"doors", *(field.name for field in TERMINAL_FIELDS if _has_say(field, day))}


def _has_say(field: Field, day: Day) -> bool:
    return day.has_tariff if field.name == "detention" else field.is_set(day)


def overruled(day: Day, terminal: Terminal, clock: Clock | None = None) -> Day:
    """The day with the terminal's doors, and each setting that it does not leave at its default."""
    own = settings_of(terminal) - {"doors"}
    start, minutes = (terminal.clock if name in own else day.clock for name in _CLOCK)
    clock = clock or Clock(start.start, minutes.slot_minutes)
    clock = clock.on(day.date, terminal.time_zone or day.time_zone)
    fitted, settings = terminal.on_clock(clock), Terminal.exactly_of(day).on_clock(clock).settings
    return moved_into(
        day, replace(fitted, settings={**settings, **{name: fitted.settings[name] for name in own}})
    )


def settings_text(terminal: Terminal) -> str:
    """Its closures, its clock, and the settings that are not at their defaults."""
    day = terminal.idle_day()
    told = listed([*_closures(day), *(_phrase(field, day) for field in _worth_telling([day]))], 20)
    return f"{told[:1].upper()}{told[1:]}."


def origins(day: Day, terminal: Terminal, stated: Collection[str]) -> tuple[list[str], list[str]]:
    """Phrases for what the day has from its files, which `stated` these fields, and from the terminal."""
    usual = terminal.idle_day()
    told = {"doors": ", ".join([counted(len(day.doors), "door"), *_closures(day)])}
    told |= {field.name: _phrase(field, day) for field in _worth_telling([day, usual])}
    return [text for name, text in told.items() if name in stated], [
        text for name, text in told.items() if name not in stated
    ]


def _worth_telling(days: list[Day]) -> list[Field]:
    fields = (field for field in TERMINAL_FIELDS if field.name != "pays_default_tariff")
    return [field for field in fields if field.name in _CLOCK or any(_has_say(field, day) for day in days)]


def _closures(day: Day) -> list[str]:
    closed = sorted({run for door in day.doors for run in runs(door.closed)})
    return [f"closures {listed((day.clock.span(*run) for run in closed), 4)}"] * bool(closed)


def _phrase(field: Field, day: Day) -> str:
    label = "aim" if field.name == "objective" else field.label.lower()
    if field.name == "breaks":
        return breaks_text(day)
    if field.name == "loading":
        return "loading as goods come" if day.loads_live else "loading once all goods are on the floor"
    if field.kind is Kind.PART:
        if not day.has_tariff:
            return f"no {label}"
        return f"{label} {day.detention.money(day.detention.rate)} an hour"
    return f"{label} {phrase_of(field, field.of(day), day.clock)}"
