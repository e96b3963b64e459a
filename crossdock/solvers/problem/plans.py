"""A schedule as a plan on the clock, and back."""

from collections import defaultdict
from collections.abc import Mapping

from crossdock.core.plan import Loaded, Plan, Short, plan_of, visit_of
from crossdock.core.timeline import loaded, reserved_arrivals, split_into_lots
from crossdock.core.values.exact import Exact
from crossdock.core.values.load import Load, product_of
from crossdock.solvers.problem.pace import Piece
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import HELD, Schedule, Takes
from crossdock.solvers.problem.stocks import Missing


def as_plan(problem: Problem, schedule: Schedule, missing: Missing | None = None) -> Plan:
    """Both are as `share_out` returns them."""
    day, keys = problem.day, list(problem.day.by_key)
    visits = [
        visit_of(day, keys[j], day.doors[schedule.doors[j]].id, problem.on_the_clock(schedule.starts[j]))
        for j in schedule.planned
    ]
    loading = _loading(problem, schedule, missing or {}) if day.states_loading else None
    return plan_of(day, visits, short_trucks(problem, schedule.starts, missing or {}), loading)


def _loading(problem: Problem, schedule: Schedule, missing: Missing) -> list[Loaded]:
    lines: dict[tuple[int, int, str], Exact] = defaultdict(int)
    for j in (j for j in problem.outbound if schedule.starts[j] != HELD):
        for slot, product, quantity in problem.trucks[j].took_when:
            lines[slot, j, product] += quantity
        taken = schedule.takes.get(j, [])
        if not problem.day.loads_live and problem.trucks[j].took is None:
            taken = [
                Piece(0, stock, need - missing.get((j, stock), 0)) for stock, need in problem.needs(j).items()
            ]
        for delay, stock, units in taken:
            slot = problem.on_the_clock(schedule.starts[j] + delay)
            lines[slot, j, product_of(problem.lots[stock])] += units * problem.goods_unit
    return [
        Loaded(problem.trucks[j].id, slot, product, quantity)
        for (slot, j, product), quantity in sorted(lines.items())
        if quantity
    ]


def short_trucks(problem: Problem, starts: list[int], missing: Missing) -> list[Short]:
    lacks: dict[int, list[Mapping[str, Exact]]] = defaultdict(list)
    for j, truck in enumerate(problem.trucks):
        if problem.day.has_loaded(truck):
            lacks[j].append(
                {name: need - truck.took_in_all.get(name, 0) for name, need in truck.load.items()}
            )
    for (j, stock), units in missing.items():
        if problem.trucks[j].room is None:
            lacks[j].append({product_of(problem.lots[stock]): units * problem.goods_unit})
    short = []
    for j in sorted(lacks, key=lambda j: (starts[j], j)):
        if lack := Load.summed(lacks[j]):
            short.append(Short(problem.trucks[j].id, lack))
    return short


def as_schedule(problem: Problem, plan: Plan) -> Schedule:
    """Read a plan, perhaps another day's: a truck it lacks is `HELD`, and a door it lacks is -1."""
    index = {door.id: k for k, door in enumerate(problem.day.doors)}
    visits = [plan.by_key.get(key) for key in problem.day.by_key]
    starts = [problem.first_slot_from(visit.first_slot) if visit else HELD for visit in visits]
    doors = [index.get(visit.door, -1) if visit else -1 for visit in visits]
    return Schedule(starts, doors, _takes_in(problem, plan, starts) if problem.paces else {})


def _takes_in(problem: Problem, plan: Plan, starts: list[int]) -> Takes:
    """As far as the trucks of this day still need those goods."""
    day, stock_of = problem.day, {lot: stock for stock, lot in enumerate(problem.lots)}
    unloading = {
        problem.trucks[j].id: problem.on_the_clock(starts[j] or problem.release[j]) for j in problem.inbound
    }
    reserved = reserved_arrivals(day, unloading)
    takes: dict[int, list[Piece]] = {}
    for j in (j for j in problem.paces if starts[j] != HELD):
        truck, needs = problem.trucks[j], problem.needs(j)
        visit = plan.by_key["outbound", truck.id]
        if plan.loading is None and truck.room is not None:
            continue
        pieces: list[Piece] = []
        takes[j] = pieces
        for slot, lot, quantity in split_into_lots(day, truck, loaded(day, plan, visit), reserved):
            delay, stock = problem.first_slot_from(slot) - starts[j], stock_of.get(lot, -1)
            units = min(quantity // problem.goods_unit, needs.get(stock, 0))
            if delay >= problem.paces[j].first and units > 0:
                pieces.append(Piece(delay, stock, units))
                needs[stock] -= units
    return takes
