"""A sheet for each door that has trucks. They follow one another on the paper, to be cut apart."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from crossdock.analysis.explain.left_behind import LeftBehind
from crossdock.analysis.figures.transfers import transfers
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.truck import TruckKey
from crossdock.core.values.clock import runs
from crossdock.core.values.exact import pretty
from crossdock.report.contents import Contents
from crossdock.report.printouts.lists import job_of
from crossdock.report.printouts.paper import rendered


class SheetLine(NamedTuple):
    slot: int
    time: str
    truck: str
    job: str
    goods: Sequence[str] = ()
    alerts: Sequence[str] = ()


def door_sheets(contents: Contents) -> bytes:
    return rendered("door_sheets", contents, sheets=_sheets(contents.day, contents.plan)).encode()


def door_sheets_part(contents: Contents) -> str:
    """The same, to stand inside another page."""
    return rendered("door_sheets_part", contents, sheets=_sheets(contents.day, contents.plan))


def _sheets(day: Day, plan: Plan) -> dict[str, list[SheetLine]]:
    goods, alerts, lines = _goods(day, plan), _alerts(day, plan), defaultdict(list)
    for v in plan.visits:
        time = day.clock.span(v.first_slot, v.last_slot)
        lines[v.door].append(
            SheetLine(v.first_slot, time, v.truck, job_of(v.direction), goods[v.key], alerts[v.key])
        )
    for door in (door for door in day.doors if door.id in lines):
        closures = (run for run in runs(door.closed) if run[0] <= plan.last_slot)
        lines[door.id] += [SheetLine(run[0], day.clock.span(*run), "", "Closed") for run in closures]
    return {door.id: sorted(lines[door.id]) for door in day.doors if door.id in lines}


def _goods(day: Day, plan: Plan) -> dict[TruckKey, list[str]]:
    """For each truck, one phrase for each place that its goods come from or go to."""
    by_place: dict[TruckKey, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    left = {("inbound", truck.id): dict(truck.load) for truck in day.inbound}
    for transfer in transfers(day, plan):
        what, source, target = (
            f"{pretty(transfer.quantity)} {transfer.product}",
            transfer.source,
            transfer.target,
        )
        by_place[target.key][
            f"from {source.truck} ({source.door})" if source else "from opening stock"
        ].append(what)
        if source:
            by_place[source.key][f"for {target.truck} ({target.door})"].append(what)
            left[source.key][transfer.product] -= transfer.quantity
    for truck in day.inbound:
        for product, rest in left["inbound", truck.id].items():
            if rest:
                by_place["inbound", truck.id]["to stay on the floor"].append(f"{pretty(rest)} {product}")
    return {
        key: [f"{', '.join(items)} {place}" for place, items in by_place[key].items()] for key in plan.by_key
    }


def _alerts(day: Day, plan: Plan) -> dict[TruckKey, list[str]]:
    alerts: dict[TruckKey, list[str]] = defaultdict(list)
    for key, truck in day.by_key.items():
        alerts[key] += [f"Leaves by {day.clock.ends(truck.leaves_by)}."] if truck.leaves_by else []
        alerts[key] += [f"Workers: {truck.workers}."] if day.roster else []
    for miss in LeftBehind(day, plan).misses():
        alerts[miss.visit.key].append(
            f"Leaves without {pretty(miss.quantity)} {miss.product}. {miss.why(day)}"
        )
    return alerts
