"""Builds one day from sheets whose roles are known."""

from typing import Any, NamedTuple

from crossdock.core.day import Day
from crossdock.core.door import Door
from crossdock.core.fields.declaration import arguments_for
from crossdock.core.fields.validation import whole_problems
from crossdock.core.terminal import Terminal
from crossdock.core.truck import TruckKey
from crossdock.core.values.clock import DAY_MINUTES, minutes_of, runs, time_text
from crossdock.core.values.errors import Correctable, InputError, quoted
from crossdock.core.values.words import listed
from crossdock.core.values.zones import zone_named
from crossdock.io.reading.build.in_terminal import completed, states_all
from crossdock.io.reading.build.loading_times import with_loading_times
from crossdock.io.reading.build.local_times import put_into_zone
from crossdock.io.reading.build.room import give_room
from crossdock.io.reading.build.several_days import DaySpan, date_of_day
from crossdock.io.reading.build.truck_rules import TruckRules
from crossdock.io.reading.build.truck_times import TruckTimes
from crossdock.io.reading.build.trucks_of_sheets import gather_trucks, read_calls
from crossdock.io.reading.build.vehicles import with_vehicles_linked
from crossdock.io.reading.cells.dates import date_of
from crossdock.io.reading.cells.options import ReadOptions
from crossdock.io.reading.cells.sheet import Log
from crossdock.io.reading.extract.gathered import Calls, Gathered
from crossdock.io.reading.extract.goods_sheets import read_reserved, read_stock, read_took
from crossdock.io.reading.extract.terminal_sheets import in_slots, read_doors, read_settings, terminal_times
from crossdock.io.reading.layout.sheet_roles import Roles


class Fallback(NamedTuple):
    """What to use where neither the files nor the options say.

    With `fitted_slots`, files that have clock times and no terminal of their own get the longest slot that rounds none.
    A `terminal` lends its doors and settings. `times_to_fit` are further minutes of the day that a fitted slot does not round.
    The files may be a fresh export of a day that is `under_way`, which then says how far the day reaches.
    """

    doors: tuple[Door, ...] | None = None
    fitted_slots: bool = False
    terminal: Terminal | None = None
    times_to_fit: tuple[float, ...] = ()
    under_way: Day | None = None


class Sheets(NamedTuple):
    """What the sheets say, before it is put on a clock. `start` is the day's, if anything but its trucks gives one."""

    roles: Roles
    settings: dict[str, Any]
    start: str | None
    calls: Calls
    gathered: Gathered
    time_zone: str | None = None


def assemble(roles: Roles, options: ReadOptions, fallback: Fallback, log: Log) -> Day:
    return day_of_sheets(read_sheets(roles, options, fallback, log), options, fallback)


def read_sheets(
    roles: Roles, options: ReadOptions, fallback: Fallback, log: Log, *, is_past: bool = False
) -> Sheets:
    others = roles.others
    values = read_settings(others["settings"], options.decimal, log) if "settings" in others else {}
    exported = any(loads.sheet.file for loads in roles.loads) and "format" not in values
    gathered = Gathered(log, exact_names=values.get("exact_names", False), exported=exported, is_past=is_past)
    if options.start is not None and minutes_of(options.start) >= DAY_MINUTES:
        raise InputError(f"The start is {quoted(options.start)}. Use a time of day, such as 06:00.")
    terminal = None if _has_own_terminal(roles) else fallback.terminal
    start = options.start or values.get("start") or (terminal.clock.start_text if terminal else None)
    calls = read_calls(roles, options, gathered)
    if not (is_past or fallback.under_way):
        # Freight that a first reading addresses to a cancelled truck is asked about.
        gathered.cancelled.clear()
    gathered.units.check()
    gathered.codes.check()
    named = options.time_zone or values.get("time_zone") or (terminal.time_zone if terminal else None)
    if time_zone := zone_named(named) if named else None:
        date = date_of(options.date) if options.date else values.get("date")
        put_into_zone([*calls.appointments, *calls.loads], time_zone, date, start, log)
    return Sheets(roles, values, start, calls, gathered, time_zone)


def _has_own_terminal(roles: Roles) -> bool:
    return {"doors", "settings"} <= roles.others.keys()


def day_of_sheets(sheets: Sheets, options: ReadOptions, fallback: Fallback) -> Day:
    roles, settings, start, calls, gathered, time_zone = sheets
    others, source = roles.others, listed(dict.fromkeys(loads.sheet.file for loads in roles.loads))
    log, values = gathered.log, dict(settings)
    if _has_own_terminal(roles):
        fallback = fallback._replace(terminal=None)
        states_all(log)
    terminal = fallback.terminal
    if options.date:
        values["date"] = date_of(options.date)
    span = DaySpan(fallback.under_way) if fallback.under_way else None
    date = gather_trucks(calls, roles, options, start, gathered, span)
    for role, read in (("stock", read_stock), ("reserved", read_reserved), ("took", read_took)):
        if role in others:
            read(others[role], options.decimal, gathered)
    give_room(gathered)

    times = TruckTimes(gathered, start, date or values.get("date"), options.duration_unit)
    wants_date = "date" not in values and gathered.exported and not fallback.under_way
    if wants_date and (written := date_of_day(times.calendar, times.start, time_zone, log)):
        values["date"] = written
    times.put_on(values.get("date"), time_zone)
    slot_minutes = _slot_minutes(roles, options, fallback, values, times, is_past=gathered.is_past)
    rules = TruckRules(gathered, times, slot_minutes, span.busy_until if span else 0)
    clock = rules.clock
    if times.has_clock_times and (start is None or options.slot_minutes == "auto"):
        text = f"The day starts at {time_text(times.start)}, in slots of {clock.slot_minutes} min."
        log.note(Correctable(text, "--start, --slot-minutes"))
    doors = (
        read_doors(others["doors"], clock, options.decimal, gathered) if "doors" in others else fallback.doors
    )
    inbound, outbound = rules.trucks(doors or ())
    if doors is None:
        log.problem(
            Correctable(
                f"{source}: the number of doors is not given. Say how many each side has.", "--doors K"
            )
        )
    log.raise_problems()

    states_reloads = any("reloads" in header.columns for header in roles.headers)
    if options.link_vehicles and gathered.exported and rules.booked and not states_reloads:
        inbound, outbound = with_vehicles_linked(inbound, outbound, rules.booked, gathered)
    if "shortage" not in values and any(truck.room for truck in outbound):
        values["shortage"] = "ship_short"
        log.note(
            "Departures with room take the freight for their destinations, so the day ships what it has: "
            "what finds no time or room is left behind."
        )
    gathered.note_spellings()
    if source and (empty := [truck.id for truck in (*inbound, *outbound) if not truck.full_load]):
        text = f"These trucks have no load{' (check their spelling)' * bool(roles.trucks)}: {listed(empty)}."
        (log.warn if gathered.exported else log.note)(text)
    arguments = arguments_for(Day, in_slots(values, clock, log))
    log.settings.update(values)
    log.truck_fields.update(_truck_fields_given(gathered))
    log.stated.update(arguments, {"doors"} & others.keys())
    log.stated.update(name for name in ("start", "slot_minutes", "time_zone") if getattr(options, name))
    arguments |= {"start": clock.start_text, "slot_minutes": clock.slot_minutes, "time_zone": time_zone}
    if gathered.exported:
        arguments["product_order"] = gathered.product_order
    try:
        day = Day(doors or (), inbound, outbound, opening_stock=gathered.opening_stock, **arguments)
        day = completed(day, terminal, _untimed(day, gathered), log) if terminal else day
        return with_loading_times(day, gathered)
    except InputError as error:
        raise InputError(
            f"{source}: {problem}" if source else problem for problem in error.problems
        ) from None


def _truck_fields_given(gathered: Gathered) -> set[str]:
    trucks = (truck for side in gathered.sides.values() for truck in side.values())
    return {role for truck in trucks for role in (*truck.rules, *truck.details)}


def _untimed(day: Day, gathered: Gathered) -> list[TruckKey]:
    written = (truck for trucks in gathered.sides.values() for truck in trucks.values())
    return [key for key, truck in zip(day.by_key, written, strict=True) if "duration" not in truck.rules]


def _slot_minutes(
    roles: Roles,
    options: ReadOptions,
    fallback: Fallback,
    settings: dict[str, Any],
    times: TruckTimes,
    *,
    is_past: bool,
) -> int:
    terminal = fallback.terminal
    usual: int = settings.get("slot_minutes", (terminal or Terminal(())).clock.slot_minutes)
    has_terminal = terminal or "settings" in roles.others or "doors" in roles.others
    wanted = options.slot_minutes
    if wanted is None:
        wanted = "auto" if fallback.fitted_slots and times.has_clock_times and not has_terminal else usual
    if wanted == "auto":
        moments, spans = terminal_times(settings, roles.others.get("doors"))
        moments += fallback.times_to_fit
        if terminal:
            day = terminal.idle_day()
            stops = (day.breaks, *(door.closed for door in day.doors))
            edges = [slot for slots in stops for first, last in runs(slots) for slot in (first - 1, last)]
            edges += [entry.first_slot - 1 for entry in day.roster[1:]]
            moments += [day.clock.start + edge * day.slot_minutes for edge in edges]
            spans.append(day.transfer_slots * day.slot_minutes)
        wanted = times.longest_slot(moments, spans) or usual
        untimed = [truck.name for truck in times.trucks if "duration" not in truck.rules]
        # A past day's log says how long its trucks took.
        is_timed_otherwise = is_past or (terminal and terminal.settings.get("unload_rate"))
        if untimed and wanted != usual and not is_timed_otherwise:
            who = "any truck" if len(untimed) == len(times.trucks) else listed(map(quoted, untimed))
            times.log.warn(
                Correctable(
                    f"No time at the door is given for {who}, so each takes one slot of {wanted} min. "
                    "If that is not right, give durations or set the slot length.",
                    "--slot-minutes",
                )
            )
    if problems := list(whole_problems("The slot length in minutes", wanted, 1, DAY_MINUTES)):
        raise InputError(problems)
    return wanted
