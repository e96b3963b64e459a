"""What each truck adds to the score, in whole units, by the slot of the clock in which it ends."""

from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from crossdock.core.cost import truck_cost
from crossdock.core.day import Day
from crossdock.core.values.exact import Exact
from crossdock.solvers.problem.arrays import Floats, Ints
from crossdock.solvers.problem.stocks import common_unit


class _Line(NamedTuple):
    """On the clock, a truck costs nothing before the slot `knee`. From then on it costs `first`, and `rise` more a slot."""

    knee: int
    first: int
    rise: int


class CostTable:
    """Only `Problem` asks these. It turns them into costs by start, whose shape no method may assume."""

    def __init__(self, day: Day) -> None:
        self._day = day
        self.unit = _cost_unit(day)

    def at(self, truck: int, last_slot: int) -> int:
        knee, first, rise = self._lines[truck]
        return first + rise * (last_slot - knee) if last_slot >= knee else 0

    def table(self, last_slots: Ints) -> Floats:
        """`last_slots` has a row for each truck."""
        knee, first, rise = np.array(self._lines, dtype=float).T[:, :, None]
        past = last_slots - knee
        return np.where(past >= 0, first + rise * past, 0)

    def least_rise(self, truck: int, last_slot: int) -> int:
        line = self._lines[truck]
        return line.rise if last_slot >= line.knee else 0

    @cached_property
    def _lines(self) -> list[_Line]:
        day, lines = self._day, []
        free_slots = int(day.detention.free_hours * 60 // day.slot_minutes)
        for direction, truck in day.trucks():
            knee = 1
            if day.objective == "lateness":
                knee = (truck.due or 0) + 1
            elif day.objective == "detention":
                knee = (day.on_site_from(direction, truck) or 1) + free_slots
            first = truck_cost(day, direction, truck, knee) // self.unit
            second = truck_cost(day, direction, truck, knee + 1) // self.unit
            lines.append(_Line(knee, first, second - first))
        return lines


def _cost_unit(day: Day) -> Exact:
    trucks = day.by_key.values()
    if day.objective == "makespan":
        return 1
    if day.objective != "detention":
        return common_unit(truck.priority for truck in trucks)
    tariff = day.detention
    hours = (Fraction(day.slot_minutes, 60), tariff.free_hours)
    return common_unit(tariff.hourly(truck.capacity) * span for truck in trucks for span in hours)
