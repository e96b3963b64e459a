"""The peer: OR-Tools CP-SAT on a compact model of the paper's rules, on two cores. An optional extra."""

import importlib.util
import threading
import time
from typing import Any

from crossdock.core.cost import plan_cost
from crossdock.core.day import Day
from crossdock.core.result import Result
from crossdock.solvers.construct.dispatch import arrival_order, dispatch
from crossdock.solvers.problem.plans import as_plan
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.runtime.results import vet
from crossdock.solvers.runtime.tidy import hand_out_doors, pull_forward

NAME = "cpsat"


def is_installed() -> bool:
    return importlib.util.find_spec("ortools") is not None


def solve_with_cpsat(day: Day, time_limit: float, stop: threading.Event) -> Result:
    """Only for days that `paper1` takes. It gets a first-come-first-served hint, as `compact` does."""
    from ortools.sat.python import cp_model

    began, problem, model = time.perf_counter(), Problem(day), cp_model.CpModel()
    doors = len(day.doors) // 2
    slots = range(1, len(problem.all) // doors + 2)
    by = {
        (j, t): model.new_bool_var("") if 0 < t < slots[-1] else int(t > 0)
        for j in problem.all
        for t in (0, *slots)
    }
    hint = dispatch(problem, arrival_order(problem), (), lambda: None)
    for t in slots:
        for j in problem.all:
            model.add(by[j, t] >= by[j, t - 1])
            if hint and t < slots[-1]:
                model.add_hint(by[j, t], hint.starts[j] <= t)
        # Full inbound doors lose nothing, and cut the search.
        model.add(sum(by[i, t] for i in problem.inbound) == min(doors * t, len(problem.inbound)))
        model.add(sum(by[o, t] - by[o, t - 1] for o in problem.outbound) <= doors)
        for stock in problem.products:
            model.add(sum(flow.amount * by[flow.truck, t] for flow in stock.flows) >= 0)
    model.minimize(sum(1 - by[o, t - 1] for o in problem.outbound for t in slots))

    solver, status = search(model, began + time_limit, stop)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Result("no_plan", None, None, None, time.perf_counter() - began, NAME)
    starts = [next(t for t in slots if solver.value(by[j, t])) for j in problem.all]
    plan = as_plan(
        problem,
        pull_forward(problem, hand_out_doors(problem, starts, [groups[0] for groups in problem.groups_for])),
    )
    vet(day, plan)
    value, bound = plan_cost(day, plan), round(solver.best_objective_bound)
    return Result(
        "optimal" if bound == value else "feasible", plan, value, bound, time.perf_counter() - began, NAME
    )


def search(model: Any, deadline: float, stop: threading.Event) -> tuple[Any, Any]:
    """Run CP-SAT with two workers, and return the solver and its status."""
    from ortools.sat.python import cp_model

    solver, finished = cp_model.CpSolver(), threading.Event()
    solver.parameters.max_time_in_seconds = max(0.01, deadline - time.perf_counter())
    solver.parameters.num_workers = 2
    solver.parameters.catch_sigint_signal = False

    def watch() -> None:
        while not finished.wait(0.1):
            if stop.is_set():
                solver.stop_search()

    threading.Thread(target=watch, daemon=True).start()
    try:
        status = solver.solve(model)
    finally:
        finished.set()
    return solver, status
