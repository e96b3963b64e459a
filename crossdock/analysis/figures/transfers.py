"""The transfer list: which goods move from which truck to which, reserved goods to their own, the rest first in, first out."""

from collections import defaultdict, deque
from dataclasses import dataclass

from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit
from crossdock.core.timeline import takes
from crossdock.core.values.exact import Exact, exact
from crossdock.core.values.load import Lot, product_of


@dataclass(frozen=True)
class Transfer:
    """Goods ready from `ready_slot`, and loaded in `load_slot`. No source means opening stock."""

    product: str
    quantity: Exact
    source: Visit | None
    target: Visit
    ready_slot: int
    load_slot: int = 0

    def __post_init__(self) -> None:
        object.__setattr__(self, "load_slot", self.load_slot or self.target.first_slot)


def transfers(day: Day, plan: Plan) -> list[Transfer]:
    """List the transfers of a valid plan, in the order in which the outbound trucks load."""
    waiting: dict[Lot, deque[tuple[Visit | None, Exact]]] = defaultdict(deque)
    for product, quantity in day.opening_stock.items():
        waiting[product].append((None, quantity))
    for visit in sorted((v for v in plan.visits if v.direction == "inbound"), key=lambda v: v.last_slot):
        for lot, quantity in day.lots[visit.key].items():
            waiting[lot].append((visit, quantity))
    in_turn = [(plan.by_key[key], take) for key, taken in takes(day, plan).items() for take in taken]
    moved: dict[tuple[str, Visit | None, Visit, int], Exact] = defaultdict(int)
    for target, (slot, lot, need) in sorted(in_turn, key=lambda pair: pair[1].slot):
        while need:
            source, has = waiting[lot].popleft()
            moved[product_of(lot), source, target, slot] += min(has, need)
            if has > need:
                waiting[lot].appendleft((source, has - need))
            need -= min(has, need)
    return [
        Transfer(
            product, quantity, source, target, day.timing.ready_slot(source.last_slot) if source else 1, slot
        )
        for (product, source, target, slot), quantity in moved.items()
    ]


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
