"""List scheduling: at every slot, waiting trucks take free doors in a given order of preference."""

from collections.abc import Callable, Collection, Sequence

from crossdock.solvers.construct.yard import Yard
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import HELD, NEVER, Schedule
from crossdock.solvers.problem.sharing import least_missing


def arrival_order(problem: Problem) -> list[int]:
    return sorted(problem.all, key=problem.arrival.__getitem__)


def urgency_order(problem: Problem) -> list[int]:
    """Outbound trucks that gain most for their door time go first, each after the trucks that supply it."""
    late = problem.safe_horizon()

    def urgency(truck: int) -> tuple[float, ...]:
        if problem.pinned[truck]:
            return (0, problem.release[truck])
        due = late
        if problem.day.objective == "lateness" and problem.due[truck] < NEVER:
            due = problem.due[truck]
        if problem.latest[truck] < NEVER:
            return (1, min(problem.latest[truck], due))
        stocks_touched = len({flow.stock for flow in problem.flows[truck]})
        return (1, due, -problem.least_rise(truck, late) / (problem.duration[truck] + stocks_touched / 2))

    suppliers = [
        sorted(stock.givers, key=lambda flow: -problem.release[flow.truck]) for stock in problem.products
    ]
    level = [stock.opening for stock in problem.stocks]
    came_in_as = {loading: unloading for unloading, loading in problem.vehicles}
    order: dict[int, None] = {}

    def add(truck: int) -> None:
        if truck not in order:
            order[truck] = None
            for flow in problem.flows[truck]:
                level[flow.stock] += flow.amount

    for truck in sorted(problem.outbound, key=urgency):
        for stock, need in problem.needs(truck).items():
            while level[stock] < need and suppliers[stock]:
                add(suppliers[stock].pop().truck)
        if truck in came_in_as:
            add(came_in_as[truck])
        add(truck)
    return list(order | dict.fromkeys(problem.inbound))


def dispatch(
    problem: Problem,
    order: Sequence[int],
    held: Collection[int],
    tick: Callable[[], None],
    fixed: Schedule | None = None,
) -> Schedule | None:
    """Plan every truck that is not held or already `fixed`. Returns None if the terminal locks up.

    Pins are booked first. A truck with a fixed departure is promised the latest door that gets it away, and
    goes sooner if it can. So is the inbound half of a vehicle that reloads for such a departure.
    `tick` is called once a slot, and may raise to abandon the work.
    """
    yard = Yard(problem.taking(least_missing(problem)), order, fixed)
    todo = [truck for truck in order if truck not in held and yard.board.starts[truck] == HELD]
    if not yard.promise_doors(todo):
        return None
    yard.expect(todo)
    slot = 0
    while yard.waiting:
        tick()
        following = yard.next_event(slot)
        if following < NEVER:
            slot = following
            yard.start_trucks(slot)
            continue
        passed = yard.pass_straight_through(max(slot + 1, yard.quiet_from()), tick)
        if passed is None:
            return None
        slot = passed - 1
    return yard.board.schedule()
