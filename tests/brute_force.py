"""The rules written out once more, as plainly as possible, with nothing from the product but the day."""

from fractions import Fraction
from itertools import combinations


def cost(day, side, truck, first):
    last = first + truck.duration - 1
    hours, tariff = Fraction((last - truck.arrival + 1) * day.slot_minutes, 60), day.detention
    charged = 0 if hours <= tariff.free_hours else hours if tariff.from_arrival else hours - tariff.free_hours
    return {
        "flow": truck.priority * last * (side == "outbound"),
        "makespan": last,
        "lateness": truck.priority * max(0, last - (truck.due or last)),
        "dwell": truck.priority * (last - truck.arrival + 1),
        "detention": charged
        * tariff.rate
        * ((truck.capacity or tariff.default_capacity) if tariff.per == "tonne" else 1),
    }[day.objective]


def fits(side, truck, door, first, placed):
    stay = set(range(first, first + truck.duration))
    return (
        door.use in (side, "both")
        and (not truck.needs or truck.needs in door.kinds)
        and first >= truck.arrival
        and truck.pin.slot in (None, first)
        and truck.pin.door in (None, door.id)
        and not stay & door.closed
        and not any(at is door and stay & set(range(t, t + other.duration)) for _, other, at, t in placed)
    )


def stock_holds(day, placed):
    unloaded = [(truck, first + truck.duration - 1) for side, truck, _, first in placed if side == "inbound"]
    loaded = [(truck, first) for side, truck, _, first in placed if side == "outbound"]
    for truck, now in loaded:
        for product in truck.load:
            has = day.opening_stock.get(product, 0) + sum(
                t.load.get(product, 0) for t, last in unloaded if last + day.transfer_slots <= now
            )
            if has < sum(t.load.get(product, 0) for t, first in loaded if first <= now):
                return False
    return day.floor_capacity is None or all(
        sum(day.opening_stock.values())
        + sum(t.units for t, at in unloaded if at <= now)
        - sum(t.units for t, at in loaded if at <= now)
        <= day.floor_capacity
        for now in {1, *(last for _, last in unloaded)}
    )


def least_held(day):
    """Every set of outbound trucks of least priority without which supply covers demand."""
    enough = [
        held
        for count in range(len(day.outbound) + 1)
        for held in combinations(day.outbound, count)
        if all(
            sum(t.load.get(p, 0) for t in day.outbound if t not in held) <= day.supply.get(p, 0)
            for p in day.products
        )
    ]
    least = min(sum(truck.priority for truck in held) for held in enough)
    return [held for held in enough if sum(truck.priority for truck in held) == least]


def optimum(day, horizon=None):
    """The best value, or None if there is no plan."""
    horizon = (
        horizon
        or 7 + sum(truck.duration for _, truck in day.trucks()) + len(day.inbound) * day.transfer_slots
    )
    best = None

    def place(todo, placed, value):
        nonlocal best
        if not todo:
            best = value if stock_holds(day, placed) else best
            return
        side, truck = todo[0]
        for first in range(1, horizon + 1):
            own = cost(day, side, truck, first)
            total = max(value, own) if day.objective == "makespan" else value + own
            for door in day.doors:
                if (best is None or total < best) and fits(side, truck, door, first, placed):
                    place(todo[1:], [*placed, (side, truck, door, first)], total)

    for held in least_held(day):
        place(
            [
                (side, truck)
                for side, truck in reversed(list(day.trucks()))
                if side == "inbound" or truck not in held
            ],
            [],
            0,
        )
    return best


def placements(day, plan):
    doors = {door.id: door for door in day.doors}
    return [
        (visit.direction, day.by_key[visit.key], doors[visit.door], visit.first_slot) for visit in plan.visits
    ]


def is_valid(day, placed):
    return all(fits(*one, placed[:k]) for k, one in enumerate(placed)) and stock_holds(day, placed)


def has_pointless_wait(day, plan):
    placed = placements(day, plan)
    return any(
        is_valid(day, [*placed[:k], *placed[k + 1 :], (side, truck, door, earlier)])
        for k, (side, truck, _, first) in enumerate(placed)
        for door in day.doors
        for earlier in range(1, first)
    )
