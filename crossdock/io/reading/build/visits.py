"""Gathers what the sheets say into the day's trucks: joins loads to appointments, and tells two visits apart."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from crossdock.core.truck import DIRECTIONS, Direction
from crossdock.core.values.errors import quoted
from crossdock.core.values.words import listed
from crossdock.io.reading.build.day_calendar import Calendar
from crossdock.io.reading.cells.codes import bare_code
from crossdock.io.reading.extract.gathered import Call, Gathered, add_goods

# Arrivals closer than this are likelier a slip than a round trip, unless the lines name different loads.
SHORTEST_ROUND_TRIP = 120
_MOST_ENTRIES = 20
# What is added to a name to tell a place's departures, or a vehicle's visits, apart.
_SUFFIX = re.compile(r"(?:\s[0-9]{2}:[0-9]{2})?(?:\s\([^()]*\)\+*)?$")


def vehicle_of(name: str) -> str:
    """ "Van 1" for "Van 1 (2)", and "Leeds" for "Leeds 16:00"."""
    return _SUFFIX.sub("", name, count=1) or name


@dataclass(eq=False)
class DraftVisit:
    """One visit of a truck. `at` is its arrival in the calendar's minutes, and `load` the number of its load or trip."""

    calls: list[Call]
    direction: Direction | None
    key: str
    load: str
    day: int | None
    at: float | None
    left_out: bool = False
    # Calls of a list of trucks that say something about each of a truck's visits.
    shared: list[Call] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.calls[0].name

    @property
    def is_placed(self) -> bool:
        return bool(self.load or self.day or self.at is not None)

    def may_be(self, other: "DraftVisit", *, by_load: bool = True) -> bool:
        loads_differ = by_load and self.load and other.load and self.load != other.load
        if self.at is not None and other.at is not None and bool(self.day) == bool(other.day):
            return abs(self.at - other.at) <= (0 if loads_differ else SHORTEST_ROUND_TRIP)
        return not loads_differ and not (self.day and other.day and self.day != other.day)

    def absorb(self, other: "DraftVisit") -> None:
        self.calls += other.calls
        self.load, self.day = self.load or other.load, self.day or other.day
        self.at = other.at if self.at is None else self.at


def visits_in(calls: list[Call], calendar: Calendar, gathered: Gathered) -> list[DraftVisit]:
    """A line that does not say which visit it is of belongs to the truck's latest in its sheet."""
    found: list[DraftVisit] = []
    by_truck: dict[object, list[DraftVisit]] = defaultdict(list)
    for call in calls:
        day, at = calendar.truck_day(call.rules), calendar.arrival(call.rules)
        new = DraftVisit([call], call.direction, gathered.key(call.name), call.visit, day, at, call.cancelled)
        earlier = by_truck[call.sheet, new.direction, new.key, call.cancelled]
        carried = at is None and not new.load and all(entry.carried for entry in call.rules.get("date", ()))
        if carried and day and "date" not in call.rules and earlier and earlier[-1].at is None:
            # A truck with no arrival goes by the date on which it leaves.
            carried = False
        same = (v for v in reversed(earlier[-50:]) if carried or not gathered.exported or v.may_be(new))
        if visit := next(same, None):
            visit.absorb(new)
            earlier.remove(visit)
        else:
            found.append(visit := new)
        earlier.append(visit)
    return found


def join(listed_visits: list[DraftVisit], loaded: list[DraftVisit], gathered: Gathered) -> list[DraftVisit]:
    """The day's visits, those of the lists of trucks first. A load goes with its appointment, even out of the day."""
    appointments: dict[str, list[DraftVisit]] = defaultdict(list)
    for visit in listed_visits:
        appointments[visit.key].append(visit)
    _find_directions(loaded, appointments, gathered)
    by_load = not {visit.load for visit in listed_visits}.isdisjoint(
        visit.load for visit in loaded if visit.load
    )
    counts: dict[object, int] = defaultdict(int)
    for visit in loaded:
        counts[visit.direction, visit.key] += not visit.left_out
    pairs: list[tuple[DraftVisit, DraftVisit | None]] = []
    met = set()
    for visit in (visit for visit in loaded if visit.direction):
        mine = [other for other in appointments[visit.key] if other.direction in (None, visit.direction)]
        met.update(mine)
        general = [other for other in mine if not other.is_placed and not other.left_out]
        specific = [other for other in mine if other not in general]
        fitting = [other for other in specific if other.may_be(visit, by_load=by_load)]
        if by_load and (same_load := [other for other in specific if other.load == visit.load != ""]):
            fitting = same_load
        elif (
            not fitting
            and len(specific) == counts[visit.direction, visit.key] == 1
            and not (visit.day or by_load)
        ):
            # One of each: their times contradict each other, which is reported with the rules.
            fitting = specific
        live = [other for other in fitting if not other.left_out]
        visit.shared = [call for other in general + live for call in other.calls]
        visit.left_out |= bool(fitting) and not live
        if visit.left_out:
            continue
        if len({other.calls[0].sheet for other in live}) < len(live):
            _refuse_unclear(visit, live, gathered)
        visit.at, visit.day = next(((other.at, other.day) for other in live), (visit.at, visit.day))
        pairs.append((visit, next(iter(live or general), None)))
    return _in_order(listed_visits, pairs, met, gathered)


def _in_order(
    listed_visits: list[DraftVisit],
    pairs: list[tuple[DraftVisit, DraftVisit | None]],
    met: set[DraftVisit],
    gathered: Gathered,
) -> list[DraftVisit]:
    loads_of: dict[DraftVisit | None, list[DraftVisit]] = defaultdict(list)
    for visit, appointment in pairs:
        kept = loads_of[appointment]
        # Two loads under one appointment come together.
        twin = (
            appointment
            and appointment.at is not None
            and next((v for v in kept if v.direction == visit.direction), None)
        )
        if twin:
            twin.absorb(visit)
        else:
            kept.append(visit)
    used = {call for visit, _ in pairs for call in visit.shared}
    spare = [visit for visit in listed_visits if not visit.left_out and visit.calls[0] not in used]
    spare = [visit for visit in spare if visit.is_placed or visit not in met]
    _report_unmatched(listed_visits, spare, loads_of, gathered)
    empty = {visit for visit in spare if visit.direction}
    return [
        found for visit in listed_visits for found in ([visit] if visit in empty else loads_of[visit])
    ] + loads_of[None]


def _find_directions(
    loaded: list[DraftVisit], appointments: dict[str, list[DraftVisit]], gathered: Gathered
) -> None:
    for visit in (visit for visit in loaded if visit.direction is None):
        mine = appointments[visit.key]
        sides = {other.direction for other in [o for o in mine if o.load == visit.load != ""] or mine} - {
            None
        }
        if len(sides) == 1:
            visit.direction = sides.pop()
        elif not visit.left_out:
            call = visit.calls[0]
            cause = "is listed on both sides" if sides else "is in no list of trucks"
            gathered.log.problem(
                f"{call.sheet.place(call.row)}: {quoted(call.name)} {cause}, so its line has no direction. "
                "Add a direction column to the loads, or mend the list of trucks."
            )


def _refuse_unclear(visit: DraftVisit, appointments: list[DraftVisit], gathered: Gathered) -> None:
    call = visit.calls[0]
    places = listed(other.calls[0].sheet.place(other.calls[0].row) for other in appointments)
    gathered.log.problem(
        f"{call.sheet.place(call.row)}: {quoted(call.name)} has several appointments ({places}), and its lines do not "
        "say which is theirs. Add a load number to both tables, give each visit its own name, or take one date."
    )


def _report_unmatched(
    listed_visits: list[DraftVisit],
    spare: list[DraftVisit],
    loads_of: dict[DraftVisit | None, list[DraftVisit]],
    gathered: Gathered,
) -> None:
    log, unlisted = gathered.log, loads_of[None]
    if not gathered.exported or not listed_visits:
        return
    label = listed(dict.fromkeys(visit.calls[0].sheet.label for visit in listed_visits))
    codes = {bare_code(visit.name): visit.name for visit in spare}
    if twins := [
        f"{quoted(v.name)} and {quoted(codes[bare_code(v.name)])}"
        for v in unlisted
        if codes.get(bare_code(v.name), v.name) != v.name
    ]:
        log.problem(
            f"{label}: the trucks {listed(twins)} differ only in zeros that a spreadsheet drops. Write them alike in both tables."
        )
    if unlisted and any(visit.at is not None and not visit.calls[0].is_departure for visit in listed_visits):
        names = listed((quoted(visit.name) for visit in unlisted), 12)
        log.warn(
            f"{label} has no appointment for {names}. Unless their lines give a time, they are there from the start."
        )
    if unused := [quoted(visit.name) for visit in spare if not visit.direction]:
        log.warn(f"{label}: left out {listed(unused, 12)}, for which there is no load. Check their spelling.")


def add_trucks(visits: list[DraftVisit], gathered: Gathered) -> None:
    """A truck that calls more than once gets a name for each visit."""
    stays: dict[object, list[DraftVisit]] = defaultdict(list)
    for visit in visits:
        stays[visit.direction, visit.key].append(visit)
    names = {}
    for same in (same for same in stays.values() if len(same) > 1 and gathered.exported):
        if not all(visit.is_placed for visit in same):
            continue
        by_load = len({visit.load for visit in same} - {""}) == len(same)
        for k, visit in enumerate(sorted(same, key=lambda visit: (visit.day or 0, visit.at or 0)), 1):
            name = f"{same[0].name} ({visit.load if by_load else k})"
            while (visit.direction, gathered.key(name)) in stays:
                name += "+"
            names[visit] = name
    for visit in visits:
        first = (visit.shared or visit.calls)[0]
        truck = gathered.truck(visit.direction or "inbound", names.get(visit, first.name), first.sheet.label)
        truck.vehicle = first.name if all(call.is_vehicle for call in visit.calls) else None
        for call in (*visit.shared, *visit.calls):
            call.truck = truck
            truck.is_departure |= call.is_departure
            for role, side, entry in call.details:
                if side in (None, visit.direction):
                    truck.details.setdefault(role, []).append(entry)
            gathered.remark_spelling(call.name, first.name)
            add_goods(truck.load, call.load)
            for rule, entries in call.rules.items():
                known = truck.rules.setdefault(rule, [])
                known += [
                    e for e in entries if len(known) < _MOST_ENTRIES and all(e.cell != o.cell for o in known)
                ]
    if names:
        gathered.log.warn(
            f"Trucks that call more than once are planned once for each visit: {listed(map(quoted, names.values()), 12)}."
        )
    shared = [call for visit in visits for call in visit.shared if call.direction is None and call.rules]
    if both := [
        quoted(c.name)
        for c in dict.fromkeys(shared)
        if all((side, gathered.key(c.name)) in stays for side in DIRECTIONS)
    ]:
        gathered.log.warn(
            f"The list of trucks gives no direction for {listed(both)}, so its times hold for unloading and loading."
        )
