"""The one place that knows HiGHS. It reads HiGHS's own status, as PuLP calls any plan "Optimal"."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import highspy
import numpy as np
from numpy.typing import NDArray

from crossdock.solvers.runtime.linear import Model, Variable
from crossdock.solvers.runtime.run import Run

Values = NDArray[np.float64]
_HAS_SOLUTION = 2
_HEURISTICS = ("feasibility_jump", "rins", "rens", "root_reduced_cost")
# For small models that are expected to have no solution.
PROOF_ONLY = {
    "mip_heuristic_effort": 0.0,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_pool_soft_limit": 10,
    "mip_pscost_minreliable": 0,
    "mip_allow_cut_separation_at_nodes": False,
    **{f"mip_heuristic_run_{name}": False for name in _HEURISTICS},
}


@dataclass(frozen=True)
class Outcome:
    """`values` follow `Model.variables`. `bound` is rounded up, as objectives here are whole numbers."""

    status: Literal["optimal", "infeasible", "stopped"]
    values: Values | None = None
    bound: int | None = None
    duals: Values | None = None


def solve_milp(
    model: Model,
    run: Run,
    seconds: float = math.inf,
    *,
    start: Callable[[], Mapping[Variable, float] | None] | None = None,
    on_solution: Callable[[Values], object] | None = None,
    on_bound: Callable[[int], object] | None = None,
    options: Mapping[str, object] | None = None,
) -> Outcome:
    """Solve until proof, `seconds` or the run's end. `start` is asked, now and later, for a new solution."""
    if model.contradicted:
        return Outcome("infeasible")
    if not model.variables:
        return Outcome("optimal", np.zeros(0), round(model.objective.constant))
    highs = _Matrix(model).load(run, seconds, {"mip_rel_gap": 0.0, **(options or {})})

    def suggest(take: Callable[[Values], object]) -> None:
        if start and (known := start()) is not None:
            take(np.array([known.get(variable, 0) for variable in model.variables], dtype=float))

    def poll(event: Any) -> None:
        if on_bound and (bound := _rounded_up(event.data_out.mip_dual_bound)) is not None:
            on_bound(bound)
        event.interrupt(run.ended)

    highs.cbMipInterrupt.subscribe(poll)
    if on_solution:
        highs.cbMipImprovingSolution.subscribe(
            lambda event: on_solution(np.array(event.data_out.mip_solution))
        )
    if start:
        suggest(lambda values: highs.setSolution(len(values), np.arange(len(values), dtype=np.int32), values))
        highs.cbMipUserSolution.subscribe(lambda event: suggest(event.data_in.setSolution))
    highs.run()

    status, info = highs.getModelStatus(), highs.getInfo()
    if status == highspy.HighsModelStatus.kInfeasible:
        return Outcome("infeasible")
    values = np.array(highs.getSolution().col_value) if info.primal_solution_status == _HAS_SOLUTION else None
    if status == highspy.HighsModelStatus.kOptimal:
        return Outcome("optimal", values, round(info.objective_function_value))
    trusted = status in (highspy.HighsModelStatus.kTimeLimit, highspy.HighsModelStatus.kInterrupt)
    return Outcome("stopped", values, _rounded_up(info.mip_dual_bound) if trusted else None)


def solve_lp(model: Model, run: Run, seconds: float = math.inf) -> Outcome:
    """Solve with whole-number variables relaxed. The bound is recomputed from the duals, so it holds
    however early or inexactly the method stopped. Every variable needs an upper limit."""
    if model.contradicted or not model.variables:
        return solve_milp(model, run)
    matrix = _Matrix(model)
    matrix.integral[:] = 0
    # The duals of an unfinished solve are lost if presolve has changed the model.
    highs = matrix.load(run, seconds, {"solver": "ipx", "run_crossover": "off", "presolve": "off"})
    highs.cbIpmInterrupt.subscribe(lambda event: event.interrupt(run.ended))
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return Outcome("infeasible")
    solution = highs.getSolution()
    if len(solution.row_dual) != len(matrix.lower) or len(solution.col_value) != len(model.variables):
        return Outcome("stopped")
    solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    duals = np.array(solution.row_dual)
    bound = _rounded_up(matrix.lagrangian(duals))
    return Outcome("optimal" if solved else "stopped", np.array(solution.col_value), bound, duals)


class _Matrix:
    """A model as arrays, passed in one call: PuLP's own row-by-row hand-over cannot be interrupted."""

    def __init__(self, model: Model) -> None:
        starts, columns, values, lower, upper = [0], [], [], [], []
        for row in model.problem.constraints():
            model.tick()
            columns += [model.column[variable] for variable in row.expr]
            values += row.expr.values()
            starts.append(len(columns))
            lower.append(-row.constant if row.sense >= 0 else -math.inf)
            upper.append(-row.constant if row.sense <= 0 else math.inf)
        self.starts, self.columns = np.array(starts, dtype=np.int32), np.array(columns, dtype=np.int32)
        self.values, self.lower, self.upper = (np.array(part, dtype=float) for part in (values, lower, upper))
        self.costs = np.array([model.objective.get(variable, 0) for variable in model.variables], dtype=float)
        self.constant = float(model.objective.constant)
        self.tops = np.array(
            [math.inf if v.upBound is None else v.upBound for v in model.variables], dtype=float
        )
        self.integral = np.array([variable.cat == "Integer" for variable in model.variables], dtype=np.int32)

    def load(self, run: Run, seconds: float, options: Mapping[str, object]) -> Any:
        run.tick()
        highs = highspy.Highs()
        limit = max(0.001, min(seconds, run.remaining))
        common = {"output_flag": False, "threads": 1, "time_limit": limit, "random_seed": run.seed % 2**31}
        for name, value in {**common, **options}.items():
            if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                raise RuntimeError(f"HiGHS refused the option {name}={value}")
        shape = (len(self.costs), len(self.lower), len(self.values))
        form = (int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize), self.constant)
        bounds = (np.zeros_like(self.tops), self.tops, self.lower, self.upper)
        highs.passModel(
            *shape, *form, self.costs, *bounds, self.starts, self.columns, self.values, self.integral
        )
        return highs

    def lagrangian(self, duals: Values) -> float:
        """The least objective with every row priced instead of enforced: a bound for any prices."""
        sides = np.where(duals > 0, self.lower, self.upper)
        usable = np.isfinite(sides) & np.isfinite(duals)
        duals, sides = np.where(usable, duals, 0), np.where(usable, sides, 0)
        priced = self.values * np.repeat(duals, np.diff(self.starts))
        reduced = self.costs - np.bincount(self.columns, priced, len(self.costs))
        rounding = 1e-12 * (np.abs(priced).sum() + np.abs(duals * sides).sum())
        return float(self.constant + duals @ sides + np.minimum(reduced, 0) @ self.tops - rounding)


def _rounded_up(bound: float) -> int | None:
    return math.ceil(bound - 1e-4 - 1e-8 * abs(bound)) if math.isfinite(bound) else None
