"""The transfer list: which goods move from which truck to which, reserved goods to their own, the rest first in, first out."""

from collections import defaultdict, deque
from dataclasses import dataclass

from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit
from crossdock.core.timeline import lots_carried
from crossdock.core.values.exact import Exact, exact
from crossdock.core.values.load import Lot, product_of


@dataclass(frozen=True)
class Transfer:
    """Goods ready from `ready_slot`, and loaded in the target's first slot. No source means opening stock."""

    product: str
    quantity: Exact
    source: Visit | None
    target: Visit
    ready_slot: int


def transfers(day: Day, plan: Plan) -> list[Transfer]:
    """List the transfers of a valid plan, in the order in which the outbound trucks load."""
    waiting: dict[Lot, deque[tuple[Visit | None, Exact]]] = defaultdict(deque)
    carried = lots_carried(day, plan)
    for product, quantity in day.opening_stock.items():
        waiting[product].append((None, quantity))
    for visit in sorted((v for v in plan.visits if v.direction == "inbound"), key=lambda v: v.last_slot):
        for lot, quantity in carried[visit.key].items():
            waiting[lot].append((visit, quantity))
    found = []
    for target in sorted((v for v in plan.visits if v.direction == "outbound"), key=lambda v: v.first_slot):
        taken: dict[tuple[str, Visit | None], Exact] = defaultdict(int)
        for lot, need in carried[target.key].items():
            while need:
                source, has = waiting[lot].popleft()
                taken[product_of(lot), source] += min(has, need)
                if has > need:
                    waiting[lot].appendleft((source, has - need))
                need -= min(has, need)
        for (product, source), quantity in taken.items():
            found.append(
                Transfer(
                    product, quantity, source, target, source.last_slot + day.transfer_slots if source else 1
                )
            )
    return found


def travel(day: Day, plan: Plan) -> Exact | None:
    """Quantity × rectilinear metres over the transfer list, or None unless every door has a place."""
    if not day.has_places:
        return None
    places = {door.id: (door.x or 0, door.y or 0) for door in day.doors}
    return exact(
        sum(
            transfer.quantity * max(a - b, b - a)
            for transfer in transfers(day, plan)
            if transfer.source
            for a, b in zip(places[transfer.source.door], places[transfer.target.door], strict=True)
        )
    )
