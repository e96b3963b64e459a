"""The compact model's variables: for each truck and slot, "has it started by then?"."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import HELD
from crossdock.solvers.runtime.linear import Model, Term, Variable


class Window(NamedTuple):
    """The slots in which a truck may start. With `later`, it may instead start at some slot after them."""

    slots: Sequence[int]
    later: bool = False
    holdable: bool = False


class Steps:
    """One truck's variables. `by[k]` is 1 if it has started by `slots[k]`; None stands for a certain 1."""

    def __init__(self, model: Model, problem: Problem, truck: int, window: Window) -> None:
        open_groups: dict[int, list[int]] = {slot: [] for slot in window.slots}
        for g in problem.groups_for[truck]:
            for slot in window.slots:
                if problem.is_open(problem.groups[g].doors[0], truck, slot):
                    open_groups[slot].append(g)
        self.slots = [slot for slot, groups in open_groups.items() if groups]
        self.end = window.slots[-1] if window.slots else problem.release[truck] - 1
        self.later = model.integer() if window.later else None
        self.held = model.integer() if window.holdable else None
        ways_out = [(variable, 1) for variable in (self.later, self.held) if variable is not None]
        self.by: list[Variable | None] = [model.integer() for _ in self.slots[:-1]]
        if self.slots:
            self.by.append(model.integer() if ways_out else None)
        model.equal([*self.started_by(self.end), *ways_out], 1)
        self.only_group = [open_groups[slot][0] for slot in self.slots]
        self.choices: list[dict[int, Variable]] = []
        for k, slot in enumerate(self.slots):
            several = len(open_groups[slot]) > 1
            self.choices.append({g: model.integer() for g in open_groups[slot]} if several else {})
            if several:
                model.equal([*self.starts_at(k), *((choice, -1) for choice in self.choices[k].values())], 0)
            elif k:
                model.at_least(self.starts_at(k), 0)

    def starts_at(self, k: int) -> list[Term]:
        return [(self.by[k], 1), (self.by[k - 1], -1)] if k else [(self.by[0], 1)]

    def starts_in_group(self, k: int, group: int) -> list[Term]:
        if group in self.choices[k]:
            return [(self.choices[k][group], 1)]
        if not self.choices[k] and self.only_group[k] == group:
            return self.starts_at(k)
        return []

    def started_by(self, slot: int, weight: float = 1, *, hopeful: bool = False) -> list[Term]:
        """Whether the truck has started by the slot. A `hopeful` count takes "later" as "straight after"."""
        if hopeful and slot > self.end and self.later is not None:
            return [(None, weight), *self.is_held(-weight)]
        k = bisect_right(self.slots, slot)
        return [(self.by[k - 1], weight)] if k else []

    def is_held(self, weight: float = 1) -> list[Term]:
        return [] if self.held is None else [(self.held, weight)]

    def read(self, is_set: "set[Variable | None]") -> tuple[int, int]:
        """The start slot and door group in a solution; `HELD` if the truck is held or starts later."""
        for k, step in enumerate(self.by):
            if step in is_set:
                chosen = (group for group, choice in self.choices[k].items() if choice in is_set)
                return self.slots[k], next(chosen, self.only_group[k])
        return HELD, -1

    def write(self, start: int, group: int) -> list[Variable] | None:
        """The variables that are 1 for this start, or None if the model has no such start."""
        if start == HELD or start > self.end:
            way_out = self.held if start == HELD else self.later
            return None if way_out is None else [way_out]
        if start not in self.slots:
            return None
        k = self.slots.index(start)
        return [variable for variable in (*self.by[k:], self.choices[k].get(group)) if variable is not None]
