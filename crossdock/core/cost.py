"""A plan's score under its day's objective."""

from crossdock.core.day import Day
from crossdock.core.plan import Plan, left_behind
from crossdock.core.truck import Direction, Truck
from crossdock.core.values.exact import Exact, exact


def truck_cost(day: Day, direction: Direction, truck: Truck, last_slot: int) -> Exact:
    """What one truck adds to the day's objective. Makespan takes the largest of these, not the sum."""
    match day.objective:
        case "flow":
            return truck.priority * last_slot if direction == "outbound" else 0
        case "makespan":
            return last_slot
        case "lateness":
            return truck.priority * slots_late(truck, last_slot)
        case "dwell":
            return truck.priority * slots_on_site(day, direction, truck, last_slot)
        case _:
            minutes = slots_on_site(day, direction, truck, last_slot) * day.slot_minutes
            return day.detention.charge(minutes, truck.capacity)


def slots_on_site(day: Day, direction: Direction, truck: Truck, last_slot: int) -> int:
    """A driver's time. A dropped trailer has none, and a vehicle that reloads has all of it on its outbound half."""
    since = day.on_site_from(direction, truck)
    return 0 if since is None else last_slot - since + 1


def slots_late(truck: Truck, last_slot: int) -> int:
    return 0 if truck.due is None else max(0, last_slot - truck.due)


def plan_cost(day: Day, plan: Plan) -> Exact:
    costs = [truck_cost(day, v.direction, day.by_key[v.key], v.last_slot) for v in plan.visits]
    return exact(max(costs, default=0) if day.objective == "makespan" else sum(costs))


def plan_missed(day: Day, plan: Plan) -> Exact:
    """Priority × quantity not loaded, over the trucks that leave short, and all freight left behind.

    It counts before the score.
    """
    short = sum(day.by_key[key].priority * sum(missing.values()) for key, missing in plan.missing.items())
    return exact(short + sum(left_behind(day, plan).values()))


def plan_loss(day: Day, plan: Plan) -> Exact:
    """What a plan is judged by before its score: the freight it misses, or the priority it holds."""
    return plan_missed(day, plan) + sum(day.by_key["outbound", held.truck].priority for held in plan.held)
