"""The compact model: every rule and objective, with groups of alike doors instead of a door index.

A truck whose window allows "later" may skip every rule at the cost of starting just after its window.
That makes the model a relaxation of the whole day, so its bound holds whatever the windows are.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

from crossdock.core.values.crew import on_duty
from crossdock.core.values.words import listed
from crossdock.solvers.milp.live_loading import LiveLoading
from crossdock.solvers.milp.loading import Loading, StagedLoading
from crossdock.solvers.milp.steps import Steps, Window
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import HELD, Schedule
from crossdock.solvers.runtime.accepting import Accepts
from crossdock.solvers.runtime.highs import Values
from crossdock.solvers.runtime.linear import (
    LARGEST_AMOUNT,
    Model,
    Term,
    UnfitModel,
    Variable,
    expression,
    refuse_if_too_large,
    times,
)
from crossdock.solvers.runtime.run import Run
from crossdock.solvers.runtime.tidy import hand_out_doors

ACCEPTS = Accepts(
    "arrival duration due priority needs pin capacity kinds closed "
    "slot_minutes transfer_slots floor_capacity opening_stock objective detention now "
    "leaves_by workers crew reserved shortage started took x y "
    "breaks loading reloads dropped room took_later"
)
LARGEST_COST = 10_000_000

# Counts, each with its price.
Priced = list[tuple[list[Term], int]]


def estimated_terms(problem: Problem, windows: Sequence[Window]) -> int:
    terms = 0
    for j, window in enumerate(windows):
        for_goods = len(problem.flows[j]) * (10 if j in problem.may_go_short else 1)
        if j in problem.paces:
            for_goods = (1 + len(problem.needs(j))) * (10 + 2 * problem.duration[j])
        for_doors = len(problem.groups_for[j]) * (3 + problem.duration[j])
        terms += len(window.slots) * (6 + for_goods + for_doors)
    return terms


class CompactModel:
    """Minimises the cost of plans that lose at most `most_loss`, or with `for_loss` their loss."""

    def __init__(
        self,
        run: Run,
        windows: Sequence[Window],
        most_loss: float,
        *,
        for_loss: bool = False,
    ) -> None:
        problem = run.problem
        if rules := ACCEPTS.refused(problem.day):
            raise UnfitModel(f"compact cannot honour this day's {listed(rules)}. Use the auto model.")
        refuse_if_too_large(estimated_terms(problem, windows))
        self.problem = problem
        self.model = Model(run.tick)
        self.steps = [Steps(self.model, problem, j, window) for j, window in enumerate(windows)]
        self.horizon = max(steps.end + problem.duration[j] for j, steps in enumerate(self.steps))
        self.most_loss, self.for_loss = most_loss, for_loss
        # What is minimised counts in these steps, and HiGHS is asked only for solutions below `to_beat`.
        self.cost_step = 1
        self.to_beat = most_loss + 1 if for_loss else math.inf
        self._running: dict[int, Variable] = {}
        self._loading: Loading | None = None
        if problem.paces or problem.may_go_short:
            self._loading = (LiveLoading if problem.paces else StagedLoading)(self.model, problem, self.steps)
        if for_loss:
            self._minimise(self._losses(), problem.loss_so_far)
        elif problem.is_makespan:
            self._minimise_last_slot(run.bound or 0)
        else:
            self._minimise(self._costs(problem.cost))
        self._doors_have_room()
        self._crew_is_enough()
        for index in range(len(problem.stocks)):
            self._stock_never_runs_out(index)
        if most_loss < math.inf:
            self.model.exactly_at_most(self._losses(), int(most_loss) - problem.loss_so_far)

    def beat(self, cost: int) -> None:
        """Ask for a cost below this one, exactly, where the objective is too coarse to tell."""
        self.model.exactly_at_most(self._costs(self.problem.cost), cost - 1)
        self.to_beat = cost

    def minimise_instead(self, most_cost: int, cost_of: Callable[[int, int], int]) -> None:
        """Keep the cost within `most_cost`, and minimise another sum over the trucks and their starts."""
        if self.cost_step == 1:
            self.model.add(self.model.objective <= most_cost)
        else:
            self.beat(most_cost + 1)
        self._minimise(self._costs(cost_of))

    def report(self, run: Run, bound: float) -> None:
        """Pass on what was proved, in steps of the objective; infinite if the model has no solution."""
        proved = min(bound * self.cost_step, self.to_beat)
        if proved == math.inf:
            if run.best is None:
                run.prove_infeasible()
        elif self.for_loss:
            run.raise_loss_bound(int(proved))
        else:
            run.raise_bound(int(proved), self.most_loss)

    def started_by(self, truck: int, slot: int, weight: float, *, hopeful: bool) -> list[Term]:
        return self.steps[truck].started_by(slot, weight, hopeful=hopeful)

    def is_held(self, truck: int) -> list[Term]:
        return self.steps[truck].is_held()

    def read(self, values: Values) -> tuple[Schedule, frozenset[int]]:
        """The schedule in a solution, and its held trucks. Trucks that start "later" are left unplaced."""
        is_set = {None, *(self.model.variables[k] for k in (values > 0.5).nonzero()[0])}
        starts, groups = zip(*(steps.read(is_set) for steps in self.steps), strict=True)
        held = frozenset(
            j for j, steps in enumerate(self.steps) if steps.held is not None and steps.held in is_set
        )
        schedule = hand_out_doors(self.problem, starts, groups)
        if self._loading:
            takes = self._loading.read(schedule.starts, lambda variable: values[self.model.column[variable]])
            schedule = replace(schedule, takes=takes)
        return schedule, held

    def leans_on_later(self, values: Values) -> bool:
        return any(
            steps.later is not None and values[self.model.column[steps.later]] > 0.5 for steps in self.steps
        )

    def write(self, schedule: Schedule) -> dict[Variable, float] | None:
        if self._loading or self.to_beat < math.inf:
            return None
        last = self.problem.last_slot(schedule.starts)
        values = {running: 1.0 for slot, running in self._running.items() if slot <= last}
        for steps, start, door in zip(self.steps, schedule.starts, schedule.doors, strict=True):
            ones = steps.write(start, -1 if start == HELD else self.problem.group_of[door])
            if ones is None:
                return None
            values.update(dict.fromkeys(ones, 1.0))
        return values

    def _costs(self, cost: Callable[[int, int], int]) -> Priced:
        priced = []
        for j, steps in enumerate(self.steps):
            self.model.tick()
            priced += [(steps.starts_at(k), cost(j, slot)) for k, slot in enumerate(steps.slots)]
            if steps.later is not None:
                priced.append(([(steps.later, 1)], cost(j, steps.end + 1)))
        return priced

    def _losses(self) -> Priced:
        weight = self.problem.weight
        if self._loading and self.problem.may_go_short:
            return [
                ([(units, 1)], weight[j] * self._loading.step) for j, units in self._loading.missing.items()
            ]
        return [(steps.is_held(), weight[j]) for j, steps in enumerate(self.steps) if steps.held is not None]

    def _minimise(self, priced: Priced, constant: int = 0) -> None:
        # Rounding huge prices down keeps the bound true and the numbers safe for HiGHS.
        largest = LARGEST_COST // LARGEST_AMOUNT if self._loading and self.for_loss else LARGEST_COST
        self.cost_step = 1 + max((price for _, price in priced), default=0) // largest
        terms = (term for count, price in priced for term in times(count, price // self.cost_step))
        self.model.objective = expression([*terms, (None, constant // self.cost_step)])

    def _minimise_last_slot(self, at_least: int) -> None:
        """`running[t]` is 1 while any truck has yet to finish in slot t or later."""
        self._running = {slot: self.model.integer() for slot in range(at_least + 1, self.horizon + 1)}
        for slot, running in self._running.items():
            for j, steps in enumerate(self.steps):
                finished = steps.started_by(slot - self.problem.duration[j], hopeful=True)
                self.model.at_least([(running, 1), *finished, *steps.is_held()], 1)
        self.model.objective = expression([(None, at_least), *((v, 1) for v in self._running.values())])

    def _doors_have_room(self) -> None:
        for g, group in enumerate(self.problem.groups):
            standing: dict[int, list[Term]] = defaultdict(list)
            for j in group.trucks:
                self.model.tick()
                slots = self.steps[j].slots
                if slots and len(self.problem.groups_for[j]) == 1:
                    # Two terms a slot, however long it stays.
                    for slot in range(slots[0], slots[-1] + self.problem.duration[j]):
                        standing[slot] += self._stands(j, slot)
                    continue
                for k, start in enumerate(slots):
                    for slot in range(start, start + self.problem.duration[j]):
                        standing[slot] += self.steps[j].starts_in_group(k, g)
            for slot, terms in standing.items():
                self._fits(terms, slot, len(group.doors))

    def _crew_is_enough(self) -> None:
        workers, roster = self.problem.workers, self.problem.roster
        if not any(workers):
            return
        for slot in range(1, self.horizon + 1):
            busy = [term for j in self.problem.all for term in times(self._stands(j, slot), workers[j])]
            self._fits(busy, slot, on_duty(roster, slot))

    def _stands(self, truck: int, slot: int) -> list[Term]:
        steps = self.steps[truck]
        return [*steps.started_by(slot), *steps.started_by(slot - self.problem.duration[truck], -1)]

    def _fits(self, standing: list[Term], slot: int, room: int) -> None:
        self.model.at_most([*standing, (self._running.get(slot), -room)], 0)

    def _stock_never_runs_out(self, index: int) -> None:
        steps, exact = self.steps, self.problem.stocks[index]
        is_vehicle = len(self.problem.products) <= index < len(self.problem.deliveries)
        loading = None if is_vehicle else self._loading
        stock = loading.rounded(exact) if loading else exact.relaxed(LARGEST_AMOUNT)
        partly = {flow.truck for flow in stock.flows} & loading.trucks if loading else set()
        whole = [flow for flow in stock.flows if flow.truck not in partly]
        # Rounding may have made a small take nothing, so the exact stock says when it can fall.
        falls: set[int] = set()
        for j, _, _, delay in exact.takers:
            if loading and j in partly:
                falls.update(loading.slots_taking(j, index))
            else:
                falls.update(slot + delay for slot in steps[j].slots)
        for slot in sorted({1, *falls}):
            terms: list[Term] = []
            for j, _, amount, delay in whole:
                terms += steps[j].started_by(slot - delay, amount, hopeful=amount > 0)
            if loading and partly:
                for j in sorted(partly):
                    terms += loading.change_by(j, index, slot)
            elif _least_value(terms) >= -stock.opening:
                continue
            self.model.at_least(terms, -stock.opening)
        at_the_end = [term for j, _, amount, _ in whole for term in steps[j].is_held(-amount)]
        if loading:
            for j in sorted(partly):
                at_the_end += loading.change_in_all(j, index)
        self.model.at_least(at_the_end, -stock.opening - sum(flow.amount for flow in whole))


def _least_value(terms: list[Term]) -> float:
    """For terms whose variables are 0 or 1."""
    return sum(amount for variable, amount in terms if amount < 0 or variable is None)
