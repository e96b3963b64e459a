"""What short trucks leave without, and why."""

from dataclasses import dataclass

from crossdock.analysis.explain.leftovers import Delivery, has_time_for_more, leftovers, split
from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit
from crossdock.core.timeline import lots_taken
from crossdock.core.truck import TruckKey
from crossdock.core.values.exact import Exact
from crossdock.core.values.load import Lot, product_of


@dataclass(frozen=True)
class Miss:
    """Goods that a truck leaves without. `delivery` is where they are; None if they are never supplied."""

    visit: Visit
    product: str
    quantity: Exact
    delivery: Delivery | None
    was_in_time: bool = False

    def why(self, day: Day, subject: str = "It") -> str:
        if self.delivery is None:
            return "Never supplied."
        if self.delivery.source is None or self.was_in_time:
            return f"{subject} was on the floor, and was not loaded."
        comes = f"{subject} {self.delivery.coming(day, self.delivery.source)}"
        if day.loads_live:
            return f"{comes}, too late to be loaded by {day.clock.ends(self.visit.last_slot)}."
        return f"{comes}; loading starts at {day.clock.begins(self.visit.first_slot)}."


class LeftBehind:
    def __init__(self, day: Day, plan: Plan) -> None:
        self.day, self.plan = day, plan
        self._lacks = {key: _lacking_lots(day, plan, key) for key in plan.missing}
        self._left = leftovers(day, plan, (lot for lacks in self._lacks.values() for lot in lacks))

    def misses(self) -> list[Miss]:
        left, found = dict(self._left), []
        for key, lacks in self._lacks.items():
            visit = self.plan.by_key[key]
            for lot, lack in lacks.items():
                late, left[lot] = split(left[lot], lack)
                for delivery in late:
                    in_time = has_time_for_more(self.day, self.plan, visit, delivery.ready_slot)
                    found.append(Miss(visit, product_of(lot), delivery.quantity, delivery, in_time))
                if rest := lack - sum(delivery.quantity for delivery in late):
                    found.append(Miss(visit, product_of(lot), rest, None))
        return found


def _lacking_lots(day: Day, plan: Plan, key: TruckKey) -> dict[Lot, Exact]:
    taken = lots_taken(day, plan, key)
    lacks = {lot: need - taken.get(lot, 0) for lot, need in day.lots[key].items()}
    return {lot: lack for lot, lack in lacks.items() if lack}
