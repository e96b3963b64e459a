"""What logged outbound trucks have taken. A log has no quantities, so the plan and the times have to say."""

from collections import defaultdict
from dataclasses import dataclass, replace

from crossdock.analysis.edits.changes import with_taken, with_trucks
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.truck import Truck, TruckKey
from crossdock.core.values.exact import Exact
from crossdock.core.values.load import Lot, product_of


@dataclass
class _Delivery:
    """What is `left` of the goods that a logged inbound truck brought, or of the opening stock."""

    first_slot: int
    last_slot: int
    ready: int
    left: Exact


def with_goods_taken(day: Day, plan: Plan) -> Day:
    """Each takes what the plan meant for it, if that was there; then any spare goods that came in time for it."""
    floor = _Floor(day)
    trucks = [truck for truck in day.outbound if truck.is_logged and day.earliest(truck) < day.now]
    trucks.sort(key=lambda truck: truck.logged_end or 0)
    for truck in trucks:
        floor.take_as_planned(truck, meant_for(day, plan, truck))
    for truck in trucks if day.ships_short else ():
        floor.top_up(truck)
    loaded: dict[TruckKey, Truck] = {
        ("outbound", truck.id): with_taken(truck, floor.lines(truck)) for truck in trucks
    }
    return with_trucks(day, loaded) if loaded else day


def meant_for(day: Day, plan: Plan, truck: Truck) -> dict[str, Exact]:
    """What a plan, perhaps for an earlier state of the day, has the truck carry."""
    key: TruckKey = ("outbound", truck.id)
    if not day.ships_short or key not in plan.by_key:
        return dict(truck.full_load)
    if truck.room is not None:
        return {truck.destination: min(truck.room, sum(line.quantity for line in plan.loaded.get(key, ())))}
    missing = plan.missing.get(key, {})
    return {product: max(0, need - missing.get(product, 0)) for product, need in truck.load.items()}


def not_yet_taken(day: Day, plan: Plan, truck: Truck) -> dict[str, Exact]:
    """By product, what the plan meant for it less what it has. Below zero where it took more."""
    meant = meant_for(day, plan, truck)
    return {product: quantity - truck.took_in_all.get(product, 0) for product, quantity in meant.items()}


class _Floor:
    def __init__(self, day: Day) -> None:
        self._day = day
        self._deliveries: dict[Lot, list[_Delivery]] = defaultdict(list)
        for product, quantity in day.opening_stock.items():
            self._deliveries[product].append(_Delivery(0, 0, 0, quantity))
        for truck in sorted((t for t in day.inbound if t.is_logged), key=lambda t: t.logged_end or 0):
            stay = day.timing.stay(truck, day.earliest(truck))
            for lot, quantity in day.lots["inbound", truck.id].items():
                self._deliveries[lot].append(
                    _Delivery(stay[0], stay[-1], day.earliest_ready(truck), quantity)
                )
        self._taken: dict[str, list[tuple[_Delivery, Lot, Exact]]] = defaultdict(list)

    def take_as_planned(self, truck: Truck, meant: dict[str, Exact]) -> None:
        # Its own reserved goods come first.
        for lot in sorted(self._day.lots["outbound", truck.id], key=lambda lot: isinstance(lot, str)):
            for delivery in self._deliveries[lot]:
                if meant[product_of(lot)] and self._could_take(truck, lot, delivery):
                    meant[product_of(lot)] -= self._take(truck, lot, delivery, meant[product_of(lot)])

    def top_up(self, truck: Truck) -> None:
        """By the rules, had it started as late as its end allows. Goods that are short stay for those that the plan chose."""
        day = self._day
        as_booked = replace(truck, logged_end=None)
        start = day.timing.last_start_to_end_by(as_booked, truck.logged_end or 1)
        start = max(start, day.earliest(truck))

        def time_for(ready: int) -> Exact:
            later = sum(units for delivery, _, units in self._taken[truck.id] if delivery.ready >= ready)
            return day.timing.most_taken_from(as_booked, start, ready) // day.step * day.step - later

        for lot in (lot for lot in day.lots["outbound", truck.id] if lot not in day.shortfall):
            for delivery in (d for d in self._deliveries[lot] if d.left and d.ready < day.now):
                earlier = (d.ready for d, _, _ in self._taken[truck.id] if d.ready < delivery.ready)
                if delivery.ready <= (truck.logged_end or 0):
                    self._take(truck, lot, delivery, min(map(time_for, {delivery.ready, *earlier})))

    def lines(self, truck: Truck) -> list[tuple[int, str, Exact]]:
        """Goods count as taken once they were off their truck, within its own stay and before now."""
        first, last = self._day.earliest(truck), min(truck.logged_end or 1, self._day.now - 1)
        return [
            (min(last, max(first, delivery.last_slot)), product_of(lot), units)
            for delivery, lot, units in self._taken[truck.id]
        ]

    def _could_take(self, truck: Truck, lot: Lot, delivery: _Delivery) -> bool:
        if not self._day.has_loaded(truck):
            return delivery.ready < self._day.now
        if delivery.first_slot <= (truck.logged_end or 0):
            return True
        # Where trucks leave full, a feeder that seems to have started too late was more likely logged late.
        # `Day.logged_lots` could not tell such goods of its own from the same product unreserved.
        is_mixed = not isinstance(lot, str) and lot.product in self._day.lots["outbound", truck.id]
        return not self._day.ships_short and not is_mixed

    def _take(self, truck: Truck, lot: Lot, delivery: _Delivery, most: Exact) -> Exact:
        has = sum(units for _, other, units in self._taken[truck.id] if other == lot)
        units = max(0, min(most, delivery.left, self._day.lots["outbound", truck.id][lot] - has))
        if units:
            delivery.left -= units
            self._taken[truck.id].append((delivery, lot, units))
        return units
