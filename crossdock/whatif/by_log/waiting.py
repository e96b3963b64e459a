"""A logged truck that is at its door, and lacks goods, stays until they can have come."""

from collections import defaultdict
from dataclasses import replace

from crossdock.analysis.edits.changes import with_trucks
from crossdock.analysis.explain.causes import plain_causes
from crossdock.analysis.log.goods_left import goods_left
from crossdock.analysis.log.rest_of_day import RestOfDay
from crossdock.analysis.log.taken_goods import not_yet_taken
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.truck import Truck, TruckKey
from crossdock.core.values import limits
from crossdock.core.values.exact import Exact
from crossdock.core.values.load import Lot, Reserved, product_of
from crossdock.solvers.replan.expected_goods import unloading_plans

# A longer stay can keep a door or workers from a feeder, which makes it longer again.
_MOST_ROUNDS = 12
_Awaited = dict[str, dict[Lot, Exact]]


def staying_for_goods(day: Day, plan: Plan) -> Day:
    """If the waiting trucks have the workers that their goods need, they lend them. If even that fails, they stay as they were."""
    awaited = _awaited(day, plan)
    if not awaited:
        return day
    if longer := _long_enough(day, plan, awaited):
        return longer
    lending: dict[TruckKey, Truck] = {
        ("outbound", name): replace(day.by_key["outbound", name], workers=0) for name in awaited
    }
    return (_long_enough(with_trucks(day, lending), plan, awaited) if day.roster else None) or day


def _awaited(day: Day, plan: Plan) -> _Awaited:
    """What the plan meant for each truck at a door, and it has not taken. The first to be done is first."""
    found: _Awaited = {}
    wanted = goods_left(day).wanted
    for truck in sorted((t for t in day.outbound if t.id in wanted), key=lambda t: t.logged_end or 0):
        lacks = not_yet_taken(day, plan, truck)
        for lot in sorted(wanted[truck.id], key=lambda lot: not isinstance(lot, Reserved)):
            if (quantity := min(wanted[truck.id][lot], lacks[product_of(lot)])) > 0:
                found.setdefault(truck.id, {})[lot] = quantity
                lacks[product_of(lot)] -= quantity
    return found


def _long_enough(day: Day, plan: Plan, awaited: _Awaited) -> Day | None:
    for _ in range(_MOST_ROUNDS):
        options = [_later_ends(day, awaited, ready) for ready in _ready_slots(day, plan, awaited)]
        if not options:
            return None
        ends = min(
            options, key=lambda ends: sum(end - (day.by_key[k].logged_end or 0) for k, end in ends.items())
        )
        if not ends:
            return day
        if max(ends.values()) > limits.SLOTS:
            return None
        day = with_trucks(day, {key: replace(day.by_key[key], logged_end=end) for key, end in ends.items()})
    return None


def _ready_slots(day: Day, plan: Plan, awaited: _Awaited) -> list[dict[str, int]]:
    """When each inbound truck's goods are ready, in each of some ways to unload them."""
    logged = {truck.id: day.earliest_ready(truck) for truck in day.inbound if truck.is_logged}
    lots = dict.fromkeys(lot for lacks in awaited.values() for lot in lacks)
    to_come = [truck for truck in day.inbound if not truck.is_logged]
    feeders = [truck.id for lot in lots for truck in to_come if lot in day.lots["inbound", truck.id]]
    if not feeders:
        return [logged]
    rest = RestOfDay(replace(day, floor_capacity=None)).day
    bare = [replace(t, load={}, reserved={}, leaves_by=None) for t in rest.inbound if not t.started]
    inbound_only = replace(rest, inbound=tuple(bare), outbound=(), opening_stock={}, loading="staged")
    if plain_causes(inbound_only):
        return []
    return [
        logged | {visit.truck: day.timing.ready_slot(visit.last_slot) for visit in unloading.visits}
        for unloading in unloading_plans(inbound_only, plan, list(dict.fromkeys(feeders)))
    ]


def _later_ends(day: Day, awaited: _Awaited, ready: dict[str, int]) -> dict[TruckKey, int]:
    goods = goods_left(day)
    coming: dict[Lot, list[tuple[int, Exact]]] = defaultdict(list)
    sources = [(1, goods.opening), *((slot, goods.aboard[name]) for name, slot in ready.items())]
    for slot, lots in sorted(sources, key=lambda source: source[0]):
        for lot, quantity in lots.items():
            coming[lot].append((max(slot, day.now), quantity))
    ends: dict[TruckKey, int] = {}
    for name, lacks in awaited.items():
        truck = day.by_key["outbound", name]
        parts = sorted(part for lot, need in lacks.items() for part in _first_of(coming[lot], need))
        if (end := _end_with(day, truck, parts)) > (truck.logged_end or 0):
            ends["outbound", name] = end
    return ends


def _first_of(coming: list[tuple[int, Exact]], need: Exact) -> list[tuple[int, Exact]]:
    """Takes them out of the list."""
    parts = []
    while coming and need:
        slot, has = coming.pop(0)
        if has > need:
            coming.insert(0, (slot, has - need))
        if has:
            parts.append((slot, min(has, need)))
        need -= min(has, need)
    return parts


def _end_with(day: Day, truck: Truck, parts: list[tuple[int, Exact]]) -> int:
    """One that may leave short waits only for the goods with which it still keeps its departure."""
    for count in range(len(parts), 0, -1):
        end = day.timing.last_slot_to_load(truck, parts[:count])
        if not day.ships_short or end <= (truck.leaves_by or end):
            return end
    return 0
