"""The change sheet that follows a replan."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from crossdock.analysis.compare.comparison import Planned, what_changed
from crossdock.analysis.compare.lateness import newly_late
from crossdock.analysis.compare.moves import moves_between
from crossdock.analysis.figures.destinations import freight_left, left_text
from crossdock.analysis.figures.stays import carrier_and_destination
from crossdock.analysis.figures.verdict import missing_text, remarks_in
from crossdock.core.day import Day
from crossdock.core.plan import Plan, Short, Visit, units_carried
from crossdock.core.truck import TruckKey
from crossdock.core.values.exact import pretty
from crossdock.core.values.words import door_text, listed
from crossdock.report.contents import Contents
from crossdock.report.printouts.paper import job_of, rendered, short_time

_MOST_TOLD = 5


class Change(NamedTuple):
    slot: int
    truck: str
    job: str
    about: str
    was: str
    now: str
    what: str
    late: str = ""


def change_sheet(contents: Contents) -> bytes:
    """What differs from the plan that this one replaces, in the order in which the foreman will meet it."""
    after = contents.day, contents.plan
    before = contents.issue.replaces or after
    logged = {key for key, truck in after[0].by_key.items() if truck.is_logged}
    moved = {(move.direction, move.truck) for move in moves_between(before[1], after[1])} - logged
    gone = {key for key in logged if after[1].by_key[key].last_slot < after[0].now}
    late = {found.key: found.words for found in newly_late(before, after)}
    changes = {
        key: _change(key, before, after)._replace(late=late.get(key, ""))
        for key in {*moved, *after[1].by_key} - gone
    }
    news = [*what_changed(before, after), *remarks_in(contents.result)]
    if freight_left(*before) != freight_left(*after):
        news.append(f"Now left behind: {left_text(*after, 12) or 'nothing'}.")
    return rendered(
        "change_sheet",
        contents,
        changes=sorted(
            change for key, change in changes.items() if change.what or change.late or key in moved
        ),
        late=_late_text(late),
        has_log=bool(logged),
        news=" ".join(news),
        warnings=contents.warnings,
    ).encode()


def _late_text(late: Mapping[TruckKey, str]) -> str:
    """The worst in full. It heads every page, so the rest have only their names."""
    told = [f"{key[1]} {words}" for key, words in list(late.items())[:_MOST_TOLD]]
    if rest := [key[1] for key in late][_MOST_TOLD:]:
        told.append(f"also {listed(rest, len(rest))}")
    return "; ".join(told)


def _change(key: TruckKey, before: Planned, after: Planned) -> Change:
    old, new = before[1].by_key.get(key), after[1].by_key.get(key)
    its_day = after[0] if key in after[0].by_key else before[0]

    def place(day: Day, visit: Visit | None) -> str:
        if visit is None:
            return "held" if key in day.by_key else "–"
        return f"{short_time(day.clock.span(visit.first_slot, visit.last_slot))} at {door_text(visit.door)}"

    what: list[str]
    if new and after[0].by_key[key].is_logged:
        # Where it stands is no news on the floor. What it leaves with may be.
        what = []
    elif old and new:
        what = list(_other_stay(before[0], old, after[0], new))
    elif new:
        what = ["no longer held" if key in before[0].by_key else "new truck"]
    else:
        what = ["held for lack of goods" if key in after[0].by_key else "not coming"]
    if new:
        what += [*_other_vehicle(key, before[0], after[0]), *_other_load(key, before, *after)]
    return Change(
        min(visit.first_slot for visit in (old, new) if visit),
        key[1],
        job_of(its_day, key),
        carrier_and_destination(its_day.by_key[key]),
        place(before[0], old),
        place(after[0], new),
        ", ".join(what),
    )


def _other_stay(old_day: Day, old: Visit, day: Day, new: Visit) -> Iterator[str]:
    began, begins = (
        d.clock.start + (v.first_slot - 1) * d.slot_minutes for d, v in ((old_day, old), (day, new))
    )
    if begins != began:
        yield f"{abs(begins - began)} min {'later' if begins > began else 'earlier'}"
    if old.door != new.door:
        yield "other door"
    took, takes = (d.timing.working_minutes(d.by_key[new.key]) for d in (old_day, day))
    if takes != took:
        yield f"takes {abs(takes - took)} min {'longer' if takes > took else 'less'}"
    if old_day.breaks.isdisjoint(old.slots) and not day.breaks.isdisjoint(new.slots):
        yield "stays through the break"


def _other_vehicle(key: TruckKey, old_day: Day, day: Day) -> Iterator[str]:
    """Half of a vehicle's stay may have been cancelled."""
    if key[0] == "inbound" and key[1] in old_day.reloaded_as.keys() - day.reloaded_as.keys():
        yield "leaves without reloading"
    if key in old_day.by_key and old_day.by_key[key].reloads and not day.by_key[key].reloads:
        yield "comes empty"


def _other_load(key: TruckKey, before: Planned, day: Day, plan: Plan) -> Iterator[str]:
    if day.by_key[key].room is not None:
        takes = units_carried(day, plan, key)
        if key not in before[1].by_key:
            yield f"takes {pretty(takes)}"
        elif takes != (took := units_carried(*before, key)):
            yield f"takes {pretty(takes)}, not {pretty(took)}"
    elif (missing := plan.missing.get(key)) != before[1].missing.get(key):
        yield f"leaves without {missing_text(Short(key[1], missing), 3)}" if missing else "leaves full"
