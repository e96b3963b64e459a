"""What a plan is judged by. Every objective gets worse, or stays, when a truck finishes later."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from crossdock.core.exact import Exact, exact

if TYPE_CHECKING:
    from crossdock.core.day import Day, Direction, Truck
    from crossdock.core.plan import Plan


class Objective(NamedTuple):
    label: str
    meaning: str


OBJECTIVES = {
    "flow": Objective("Outbound trucks away early", "sum over outbound trucks of priority × last slot"),
    "makespan": Objective("Finish the day early", "the last slot of any truck"),
    "lateness": Objective("Least lateness", "sum over trucks with a due time of priority × slots late"),
    "dwell": Objective("Least time on site", "sum over all trucks of priority × slots on site"),
    "detention": Objective("Least detention cost", "money owed for time on site"),
}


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
            return truck.priority * (last_slot - truck.arrival + 1)
        case _:
            return day.detention.charge((last_slot - truck.arrival + 1) * day.slot_minutes, truck.capacity)


def slots_late(truck: Truck, last_slot: int) -> int:
    return 0 if truck.due is None else max(0, last_slot - truck.due)


def plan_cost(day: Day, plan: Plan) -> Exact:
    costs = [truck_cost(day, v.direction, day.by_key[v.key], v.last_slot) for v in plan.visits]
    return exact(max(costs, default=0) if day.objective == "makespan" else sum(costs))
