"""A sheet for each door that has trucks. They follow one another on the paper, to be cut apart."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from crossdock.analysis.explain.left_behind import LeftBehind
from crossdock.analysis.figures.destinations import all_freight, goods_text
from crossdock.analysis.figures.stays import carrier_and_destination
from crossdock.analysis.figures.transfers import transfers
from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit, units_carried
from crossdock.core.truck import TruckKey
from crossdock.core.values.clock import runs
from crossdock.core.values.exact import Exact, pretty
from crossdock.core.values.words import door_text
from crossdock.report.contents import Contents
from crossdock.report.printouts.paper import job_of, rendered, short_time, vehicle_line

_STAYS = "to stay on the floor"


class GoodsPhrase(NamedTuple):
    """`time` is set on the first of those that go on from a time, if the truck has several."""

    text: str
    time: str = ""


class SheetLine(NamedTuple):
    slot: int
    time: str
    truck: str
    job: str
    about: str = ""
    goods: Sequence[GoodsPhrase] = ()
    alerts: Sequence[str] = ()


def door_sheets(contents: Contents) -> bytes:
    return rendered("door_sheets", contents, sheets=_sheets(contents.day, contents.plan)).encode()


def door_sheets_part(contents: Contents) -> str:
    """The same, to stand inside another page."""
    return rendered("door_sheets_part", contents, sheets=_sheets(contents.day, contents.plan))


def _sheets(day: Day, plan: Plan) -> dict[str, list[SheetLine]]:
    goods, alerts, lines = _goods(day, plan), _alerts(day, plan), defaultdict(list)
    for v in plan.visits:
        time, about = day.clock.span(v.first_slot, v.last_slot), carrier_and_destination(day.by_key[v.key])
        lines[v.door].append(
            SheetLine(v.first_slot, time, v.truck, job_of(day, v.key), about, goods[v.key], alerts[v.key])
        )
    for door in (door for door in day.doors if door.id in lines):
        visits = [visit for visit in plan.visits if visit.door == door.id]
        in_use = range(min(v.first_slot for v in visits), max(v.last_slot for v in visits))
        stops = [(run, "Closed") for run in runs(door.closed) if run[0] <= plan.last_slot]
        stops += [(run, "Break") for run in runs(day.breaks) if run[0] in in_use]
        lines[door.id] += [SheetLine(run[0], day.clock.span(*run), "", name) for run, name in stops]
    return {door.id: sorted(lines[door.id]) for door in day.doors if door.id in lines}


def _goods(day: Day, plan: Plan) -> dict[TruckKey, list[GoodsPhrase]]:
    """For each truck, one phrase for each place that its goods come from or go to, and each time that they go on."""
    amounts: dict[TruckKey, dict[tuple[int, str], dict[str, Exact]]] = defaultdict(
        lambda: defaultdict(lambda: defaultdict(int))
    )
    left: dict[TruckKey, dict[str, Exact]] = {
        ("inbound", truck.id): dict(truck.load) for truck in day.inbound
    }
    for transfer in transfers(day, plan):
        source, target, product = transfer.source, transfer.target, transfer.product
        origin = f"from {source.truck} ({door_text(source.door)})" if source else "from opening stock"
        amounts[target.key][transfer.load_slot, origin][product] += transfer.quantity
        if source:
            amounts[source.key][0, f"for {target.truck} ({door_text(target.door)})"][product] += (
                transfer.quantity
            )
            left[source.key][product] -= transfer.quantity
    for key, rests in left.items():
        for product in filter(rests.__getitem__, rests):
            amounts[key][0, _STAYS][product] += rests[product]
    return {visit.key: list(_phrases(day, visit, amounts[visit.key])) for visit in plan.visits}


def _phrases(
    day: Day, visit: Visit, amounts: Mapping[tuple[int, str], Mapping[str, Exact]]
) -> Iterator[GoodsPhrase]:
    is_timed, last_told = any(slot > visit.first_slot for slot, _ in amounts), 0
    for (slot, place), load in amounts.items():
        items = (_item(day, visit, place, *line) for line in load.items())
        yield GoodsPhrase(
            f"{', '.join(items)} {place}", day.clock.begins(slot) if is_timed and slot > last_told else ""
        )
        last_told = slot


def _item(day: Day, visit: Visit, place: str, product: str, quantity: Exact) -> str:
    """A destination is named once, where the truck's name does not say it."""
    if product not in all_freight(day) or place == _STAYS:
        return goods_text(day, product, quantity)
    is_named = visit.direction == "outbound" or place.startswith(f"for {product} ")
    return pretty(quantity) if is_named else f"{pretty(quantity)} to {product}"


def _alerts(day: Day, plan: Plan) -> dict[TruckKey, list[str]]:
    alerts: dict[TruckKey, list[str]] = defaultdict(list)
    tells_workers = day.roster and any(truck.workers != 1 for truck in day.by_key.values())
    for key in plan.by_key:
        truck, told = day.by_key[key], alerts[key]
        if truck.room is not None:
            told.append(
                f"In all {pretty(units_carried(day, plan, key))}, with room for {pretty(truck.room)}."
            )
        if note := vehicle_line(day, plan, key):
            told.append(f"{note}.")
        if truck.leaves_by:
            told.append(f"Leaves by {short_time(day.clock.ends(truck.leaves_by))}.")
        if tells_workers:
            told.append(f"Workers: {truck.workers}.")
    for miss in LeftBehind(day, plan).misses():
        alerts[miss.visit.key].append(
            f"Leaves without {pretty(miss.quantity)} {miss.product}. {miss.why(day)}"
        )
    return alerts
