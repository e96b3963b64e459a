"""What is loaded when, once trucks have been moved by hand. Each truck still carries the same."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace

from crossdock.core.day import Day
from crossdock.core.obstacles import Obstacles
from crossdock.core.plan import Loaded, Plan, Visit
from crossdock.core.timeline import with_loading_put_off
from crossdock.core.truck import TruckKey
from crossdock.core.values.exact import Exact
from crossdock.core.values.load import product_of


def retimed(day: Day, plan: Plan, moved: Collection[TruckKey]) -> Plan:
    """`plan` has the new visits and the old loading. A truck that cannot get its goods in time asks for them late."""
    if plan.loading is None:
        return plan
    brought = {lot for key in moved if key[0] == "inbound" for lot in day.lots[key]}
    affected = [
        visit
        for visit in plan.visits
        if visit.direction == "outbound"
        and (visit.key in moved or not brought.isdisjoint(day.lots[visit.key]))
    ]
    plan = with_loading_put_off(day, plan, [visit.key for visit in affected])
    for visit in affected if day.loads_live else ():
        if lines := list(_as_goods_come(day, plan, visit)):
            others = (line for line in plan.loading or () if line.truck != visit.truck or line.slot < day.now)
            plan = replace(plan, loading=(*others, *lines))
    return replace(plan, loading=tuple(sorted(plan.loading or (), key=lambda line: line.slot)))


def _as_goods_come(day: Day, plan: Plan, visit: Visit) -> Iterator[Loaded]:
    """What it takes from now on. Nothing if that would not keep its pace."""
    truck, parts = day.by_key[visit.key], Obstacles(day, plan).parts(visit, since=day.now)
    first = day.timing.first_working_slot(max(visit.first_slot, day.now))
    timed = [(max(first, part.ready), part.quantity) for part in parts]
    past = [(slot, quantity) for slot, _, quantity in truck.took_when]
    if day.timing.first_start_with_goods(truck, [*past, *timed]) > visit.first_slot:
        return
    lines: dict[tuple[int, str], Exact] = defaultdict(int)
    for (slot, quantity), part in zip(timed, parts, strict=True):
        lines[slot, product_of(part.lot)] += quantity
    for (slot, product), quantity in lines.items():
        yield Loaded(truck.id, slot, product, quantity)
