"""The gate list, and the change sheet that follows a replan."""

import math
from typing import NamedTuple

from crossdock.analysis.compare.comparison import what_changed
from crossdock.analysis.compare.moves import Move, moves_between
from crossdock.analysis.figures.verdict import missing_text
from crossdock.core.day import Day
from crossdock.core.plan import Plan, Short, Visit
from crossdock.core.values.words import listed
from crossdock.report.contents import Contents
from crossdock.report.printouts.paper import rendered, short_time

_ROWS_A_COLUMN = 54
# Past so many letters of truck and door, a line needs the page's whole width.
_NARROW_LETTERS = 24


class GateLine(NamedTuple):
    truck: str
    job: str
    door: str
    comes: str
    goes: str


class Change(NamedTuple):
    slot: int
    truck: str
    job: str
    was: str
    now: str
    what: str


def job_of(direction: str) -> str:
    return "Unload" if direction == "inbound" else "Load"


def gate_list(contents: Contents) -> bytes:
    clock, plan = contents.day.clock, contents.plan
    lines = [
        GateLine(v.truck, job_of(v.direction), v.door, clock.begins(v.first_slot), clock.ends(v.last_slot))
        for v in sorted(plan.visits, key=lambda visit: (visit.first_slot, visit.truck))
    ]
    is_narrow = all(len(line.truck) + len(line.door) <= _NARROW_LETTERS for line in lines)
    across = 2 if is_narrow and len(lines) > _ROWS_A_COLUMN else 1
    sheets = max(1, math.ceil(len(lines) / (across * _ROWS_A_COLUMN)))
    rows = max(1, math.ceil(len(lines) / (across * sheets)))
    columns = [lines[k * rows : (k + 1) * rows] for k in range(across * sheets)]
    return rendered(
        "gate_list",
        contents,
        pages=[columns[k : k + across] for k in range(0, len(columns), across)],
        roomy=len(lines) <= 36,
        held=listed((held.truck for held in plan.held), 40),
    ).encode()


def change_sheet(contents: Contents) -> bytes:
    """What differs from the plan that this one replaces, in the order in which the foreman will meet it."""
    after = contents.day, contents.plan
    before = contents.issue.replaces or after
    changes = [_change(move, before, after) for move in moves_between(before[1], after[1])]
    moved = {(change.truck, change.job) for change in changes}
    for key, visit in after[1].by_key.items():
        if (old := before[1].by_key.get(key)) and (visit.truck, job_of(key[0])) not in moved:
            change = _change(Move(visit.truck, key[0], old, visit), before, after)
            changes += [change] * bool(change.what)
    news = [*what_changed(before, after), *contents.result.notes]
    return rendered("change_sheet", contents, changes=sorted(changes), news=" ".join(news)).encode()


def _change(move: Move, before: tuple[Day, Plan], after: tuple[Day, Plan]) -> Change:
    old, new, key = move.before, move.after, (move.direction, move.truck)

    def place(day: Day, visit: Visit | None) -> str:
        if visit is None:
            return "held" if key in day.by_key else "–"
        return f"{short_time(day.clock.span(visit.first_slot, visit.last_slot))} at {visit.door}"

    what = []
    if old and new:
        (began, ended), (begins, ends) = (_minutes(day, v) for day, v in ((before[0], old), (after[0], new)))
        what += [f"{abs(begins - began)} min {'later' if begins > began else 'earlier'}"] * (begins != began)
        what += ["other door"] * (old.door != new.door)
        if longer := ends - begins - (ended - began):
            what.append(f"takes {abs(longer)} min {'longer' if longer > 0 else 'less'}")
    elif new:
        what.append("no longer held" if key in before[0].by_key else "new truck")
    else:
        what.append("held for lack of goods" if key in after[0].by_key else "not coming")
    if new and (missing := after[1].missing.get(key)) != before[1].missing.get(key):
        what.append(
            f"leaves without {missing_text(Short(move.truck, missing), 3)}" if missing else "leaves full"
        )
    slot = min(visit.first_slot for visit in (old, new) if visit)
    return Change(
        slot, move.truck, job_of(move.direction), place(before[0], old), place(after[0], new), ", ".join(what)
    )


def _minutes(day: Day, visit: Visit) -> tuple[int, int]:
    start = day.clock.start
    return start + (visit.first_slot - 1) * day.slot_minutes, start + visit.last_slot * day.slot_minutes
