"""The transfer list: which goods move from which truck to which, first in, first out."""

from collections import defaultdict, deque
from dataclasses import dataclass

from crossdock.core.day import Day
from crossdock.core.exact import Exact
from crossdock.core.plan import Plan, Visit


@dataclass(frozen=True)
class Transfer:
    """Goods ready from `ready_slot`, and loaded in the target's first slot. No source means opening stock."""

    product: str
    quantity: Exact
    source: Visit | None
    target: Visit
    ready_slot: int


def transfers(day: Day, plan: Plan) -> list[Transfer]:
    """List the moves of a valid plan, in the order in which the outbound trucks load."""
    lots: dict[str, deque[tuple[Visit | None, Exact]]] = defaultdict(deque)
    for product, quantity in day.opening_stock.items():
        lots[product].append((None, quantity))
    for visit in sorted((v for v in plan.visits if v.direction == "inbound"), key=lambda v: v.last_slot):
        for product, quantity in day.by_key[visit.key].load.items():
            lots[product].append((visit, quantity))
    moves = []
    for target in sorted((v for v in plan.visits if v.direction == "outbound"), key=lambda v: v.first_slot):
        for product, need in day.by_key[target.key].load.items():
            while need:
                source, has = lots[product].popleft()
                ready = source.last_slot + day.transfer_slots if source else 1
                moves.append(Transfer(product, min(has, need), source, target, ready))
                if has > need:
                    lots[product].appendleft((source, has - need))
                need -= min(has, need)
    return moves
