"""Schedule repair by the compact model, around the change. It finds what takes several moves at once."""

import contextlib
import math
import threading
import time
from collections.abc import Callable, Collection
from dataclasses import replace
from statistics import median_low

from crossdock.analysis.edits.changes import with_trucks
from crossdock.core.truck import Pin
from crossdock.solvers.milp.compact import CompactModel
from crossdock.solvers.milp.steps import Window
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import HELD, Schedule
from crossdock.solvers.runtime.highs import Values, solve_milp
from crossdock.solvers.runtime.linear import Term, UnfitModel, expression, times
from crossdock.solvers.runtime.run import Run
from crossdock.solvers.runtime.tidy import hand_out_doors

_SLOTS_A_STAY = 8
# A move of a truck that is about to start counts as so many others.
_NEAR = 20


class ExactRepair:
    """`known` is the steadiest valid schedule so far, if there is one. `held` trucks stay held."""

    def __init__(
        self,
        problem: Problem,
        earlier: Schedule,
        known: Schedule | None,
        held: Collection[int],
        near: Collection[int],
    ) -> None:
        self.problem, self.earlier, self.held, self.near = problem, earlier, held, near
        self.stay = median_low(problem.duration)
        self._found = [known] if known else []

    def search(self, seconds: float, stop: threading.Event | None, most_loss: float) -> list[Schedule]:
        """The last schedule of each stage, unchecked: first for the fewest new times, then for the fewest moves."""
        run, known = Run(self.problem, time.perf_counter() + seconds), len(self._found)
        most_loss = most_loss if self.problem.may_go_short else math.inf

        def work() -> None:
            ahead, now = 3 * self.stay, self.problem.now
            with contextlib.suppress(UnfitModel):
                self._choose_times(run, now + ahead, most_loss)
                while not self._found and now + ahead <= max(self.earlier.starts):
                    ahead *= 2
                    self._choose_times(run, now + ahead, most_loss)
                if self._found:
                    self._choose_doors_too(run, most_loss)

        run.spawn(work)
        run.supervise(stop)
        return self._found[known:]

    def _choose_times(self, run: Run, until: int, most_loss: float) -> None:
        """Alike doors count as one group, which they would not with a started truck pinned to each."""
        day, starts = self.problem.day, self.earlier.starts
        started = {key: truck for key, truck in day.by_key.items() if day.has_started(truck)}
        grouped = Problem(
            with_trucks(day, {key: replace(t, pin=Pin(t.pin.slot)) for key, t in started.items()})
        )
        fixed = {
            j: self.problem.doors_for[j][0]
            for j, key in enumerate(day.by_key)
            if key in started and started[key].pin.door
        }
        windows = [self._window(j, is_free=starts[j] <= until) for j in grouped.all]
        compact = CompactModel(run.aside(grouped), windows, most_loss)
        for j, door in fixed.items():
            if compact.steps[j].slots:
                compact.model.at_least(compact.steps[j].starts_in_group(0, grouped.group_of[door]), 1)
        stays = [
            times(steps.starts_at(steps.slots.index(starts[j])), self._weight(j))
            for j, steps in enumerate(compact.steps)
            if starts[j] in steps.slots
        ]
        seconds = run.remaining * (0.4 if self._found else 0.7)
        self._solve(run, compact, stays, seconds, lambda found: _handed_out(grouped, found, fixed))

    def _choose_doors_too(self, run: Run, most_loss: float) -> None:
        """Only trucks that some schedule gave a new time may have one, and only those that they meet a new door."""
        problem, starts, doors = self.problem, self.earlier.starts, self.earlier.doors
        windows = [self._window(j, is_free=False) for j in problem.all]
        retimed = [j for j in problem.all if len(windows[j].slots) > 1]
        reach = {
            (problem.directions[j], slot)
            for j in retimed
            for slot in range(windows[j].slots[0] - self.stay, windows[j].slots[-1] + problem.duration[j])
        }
        pinned = {}
        for j, (key, truck) in enumerate(problem.day.by_key.items()):
            is_out_of_reach = starts[j] != HELD and (key[0], starts[j]) not in reach
            if is_out_of_reach and self._found[0].doors[j] == doors[j]:
                pinned[key] = replace(truck, pin=Pin(truck.pin.slot, problem.day.doors[doors[j]].id))
        by_door = Problem(with_trucks(problem.day, pinned), group_doors=False)
        compact = CompactModel(run.aside(by_door), windows, most_loss)
        stays = []
        for j, steps in enumerate(compact.steps):
            if starts[j] in steps.slots and doors[j] >= 0:
                in_place = steps.starts_in_group(steps.slots.index(starts[j]), by_door.group_of[doors[j]])
                stays.append(times(in_place, self._weight(j)))
        self._solve(run, compact, stays, run.remaining, lambda found: found)

    def _solve(
        self,
        run: Run,
        compact: CompactModel,
        stays: list[list[Term]],
        seconds: float,
        finish: Callable[[Schedule], Schedule],
    ) -> None:
        compact.model.objective = -expression(term for stay in stays for term in stay)
        before = len(self._found)

        def keep(values: Values) -> None:
            self._found[before:] = [finish(compact.read(values)[0])]

        outcome = solve_milp(compact.model, run, seconds, on_solution=keep)
        if outcome.values is not None:
            keep(outcome.values)

    def _weight(self, truck: int) -> int:
        return _NEAR if truck in self.near else 1

    def _window(self, truck: int, *, is_free: bool) -> Window:
        if truck in self.held:
            return Window([], holdable=True)
        first, last, old = self.problem.release[truck], self.problem.latest[truck], self.earlier.starts[truck]
        slots = {old, *(found.starts[truck] for found in self._found)}
        if is_free or len(slots) > 1 or not first <= old <= last:
            middle, step = max(first, old), max(1, self.stay // _SLOTS_A_STAY)
            slots.update(range(middle - self.stay, middle + 2 * self.stay + 1, step), [first])
        return Window(sorted(slot for slot in slots if first <= slot <= last))


def _handed_out(grouped: Problem, schedule: Schedule, fixed: dict[int, int]) -> Schedule:
    """Within each group again, with started trucks at their own doors."""
    groups = [grouped.group_of.get(door, 0) for door in schedule.doors]
    return replace(hand_out_doors(grouped, schedule.starts, groups, fixed), takes=schedule.takes)
