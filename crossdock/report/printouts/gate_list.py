"""The gate list: every truck by time, with its door."""

import math
from typing import NamedTuple

from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit
from crossdock.core.values.words import listed
from crossdock.report.contents import Contents
from crossdock.report.printouts.paper import job_of, rendered, vehicle_line

_ROWS_A_COLUMN, _ROOMY_ROWS = 54, 36
# Past so many letters of truck and door, a line needs the page's whole width.
_NARROW_LETTERS = 24


class GateLine(NamedTuple):
    truck: str
    carrier: str
    destination: str
    door: str
    comes: str
    goes: str
    job: str
    note: str


def gate_list(contents: Contents) -> bytes:
    day, plan = contents.day, contents.plan
    visits = sorted(plan.visits, key=lambda visit: (visit.first_slot, visit.truck))
    lines = [_line(day, plan, visit) for visit in visits]
    extras = [
        name for name in ("carrier", "destination", "note") if any(getattr(line, name) for line in lines)
    ]
    is_narrow = not extras and all(len(line.truck) + len(line.door) <= _NARROW_LETTERS for line in lines)
    across = 2 if is_narrow and len(lines) > _ROWS_A_COLUMN else 1
    sheets = max(1, math.ceil(len(lines) / (across * _ROWS_A_COLUMN)))
    rows = max(1, math.ceil(len(lines) / (across * sheets)))
    columns = [lines[k * rows : (k + 1) * rows] for k in range(across * sheets)]
    return rendered(
        "gate_list",
        contents,
        pages=[columns[k : k + across] for k in range(0, len(columns), across)],
        extras=extras,
        font=9 if rows > _ROOMY_ROWS or across > 1 else 10.5 if extras else 12,
        held=listed((held.truck for held in plan.held), 40),
    ).encode()


def _line(day: Day, plan: Plan, visit: Visit) -> GateLine:
    truck, note = day.by_key[visit.key], vehicle_line(day, plan, visit.key)
    comes, goes = day.clock.begins(visit.first_slot), day.clock.ends(visit.last_slot)
    return GateLine(
        truck.id, truck.carrier, truck.destination, visit.door, comes, goes, job_of(day, visit.key), note
    )
