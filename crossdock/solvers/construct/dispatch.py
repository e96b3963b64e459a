"""Dispatchers: at every slot, waiting trucks take free doors in a given order of preference."""

from collections.abc import Callable, Collection, Sequence

from crossdock.solvers.construct.yard import Yard
from crossdock.solvers.problem.problem import HELD, NEVER, Problem, Schedule
from crossdock.solvers.problem.sharing import least_missing


def arrival_order(problem: Problem) -> list[int]:
    return sorted(problem.all, key=lambda truck: problem.trucks[truck].arrival)


def urgency_order(problem: Problem) -> list[int]:
    """Outbound trucks that gain most for their door time go first, each after the trucks that supply it."""
    late = problem.safe_horizon()

    def urgency(truck: int) -> tuple[float, ...]:
        release = problem.release[truck]
        if problem.pinned[truck]:
            return (0, release)
        due = problem.trucks[truck].due if problem.day.objective == "lateness" else None
        if problem.latest[truck] < NEVER:
            return (1, min(problem.latest[truck], due or late))
        gain = problem.cost(truck, late + 1) - problem.cost(truck, late)
        return (1, due or late, -gain / (problem.duration[truck] + len(problem.flows[truck]) / 2))

    suppliers = [
        sorted(
            (flow for flow in stock.flows if flow.amount > 0), key=lambda flow: -problem.release[flow.truck]
        )
        for stock in problem.products
    ]
    level = [stock.opening for stock in problem.stocks]
    order: dict[int, None] = {}

    def add(truck: int) -> None:
        if truck not in order:
            order[truck] = None
            for flow in problem.flows[truck]:
                level[flow.stock] += flow.amount

    for truck in sorted(problem.outbound, key=urgency):
        for _, stock, amount, _ in problem.flows[truck]:
            while amount < 0 and level[stock] + amount < 0 and suppliers[stock]:
                add(suppliers[stock].pop().truck)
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
    goes sooner if it can. `tick` is called once a slot, and may raise to abandon the work.
    """
    yard = Yard(problem.taking(least_missing(problem)), order, fixed)
    todo = [truck for truck in order if truck not in held and yard.board.starts[truck] == HELD]
    if not yard.promise_doors([truck for truck in todo if problem.latest[truck] < NEVER]):
        return None
    yard.expect(todo)
    slot = 0
    while yard.waiting:
        tick()
        if (following := yard.next_event(slot)) < NEVER:
            yard.start_trucks(slot := following)
        elif not yard.pass_straight_through(slot := max(slot + 1, yard.quiet_from()), tick):
            return None
    return yard.board.schedule()
