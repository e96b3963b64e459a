"""The delays and handling rates that the logs show."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from crossdock.core.truck import DIRECTIONS, Direction
from crossdock.core.values import limits
from crossdock.core.values.clock import DAY_MINUTES
from crossdock.core.values.exact import Exact, exact
from crossdock.review.goods import taken_by_log, waited_for_goods
from crossdock.review.past_day import PastDay

# A stay of over so many times the fitted time is a forgotten tap or a breakdown, and says nothing of the rate.
_OUTLIER = 3
# With fewer stays, a set-up time cannot be told from the rates.
_STAYS_FOR_SET_UP = 5


class Delays(NamedTuple):
    """Of so many trucks with a booking and an arrival, so many came after their time, by so long in all."""

    trucks: int
    late: int
    minutes: int

    @classmethod
    def of(cls, minutes_late: Sequence[int]) -> "Delays":
        late = [minutes for minutes in minutes_late if minutes > 0]
        return cls(len(minutes_late), len(late), sum(late))

    @property
    def percent(self) -> int | None:
        return round(100 * self.late / self.trucks) if self.trucks else None

    @property
    def mean_minutes(self) -> int | None:
        """Of the late ones."""
        return round(self.minutes / self.late) if self.late else None


class Rates(NamedTuple):
    """In units an hour, measured on so many stays."""

    unloading: Exact | None = None
    loading: Exact | None = None
    setup_minutes: int = 0
    stays: int = 0

    def minutes_for(self, direction: Direction, units: Exact) -> float | None:
        rate = self.unloading if direction == "inbound" else self.loading
        return None if rate is None else self.setup_minutes + float(60 * units / rate)


@dataclass(frozen=True)
class Measured:
    delays: Delays
    rates: Rates

    @property
    def settings(self) -> Mapping[str, Any]:
        """As fields of a terminal. What was not measured is left out."""
        delays, rates = self.delays, self.rates
        found = {
            "late_percent": delays.percent,
            "late_minutes": delays.mean_minutes and min(DAY_MINUTES, delays.mean_minutes),
            "unload_rate": rates.unloading,
            "load_rate": rates.loading,
            "setup_minutes": rates.setup_minutes if rates.stays else None,
        }
        return {name: value for name, value in found.items() if value is not None}


class _Handled(NamedTuple):
    direction: Direction
    units: float
    minutes: int


def measured_in(days: Sequence[PastDay]) -> Measured:
    delays = Delays.of([minutes for logged in days for minutes in _minutes_late(logged)])
    return Measured(delays, _rates([stay for logged in days for stay in _handled(logged)]))


def _minutes_late(logged: PastDay) -> Iterator[int]:
    for key, facts in logged.facts.items():
        booked = logged.booked_minute(key)
        if booked is not None and facts.arrived is not None and not logged.day.by_key[key].reloads:
            yield facts.arrived - booked


def _handled(logged: PastDay) -> Iterator[_Handled]:
    """Not a dropped trailer, which may be parked at its door, nor a truck that waited there for goods."""
    taken, waited = taken_by_log(logged), waited_for_goods(logged)
    for key, facts in logged.served.items():
        truck = logged.day.by_key[key]
        units = taken.get(key, truck.units)
        if facts.started is None or facts.finished is None or truck.dropped or key in waited:
            continue
        if units and facts.finished > facts.started:
            yield _Handled(key[0], float(units), logged.minutes_worked(facts.started, facts.finished))


def _rates(stays: list[_Handled]) -> Rates:
    setup, paces = _fitted(stays)
    usual = [
        stay for stay in stays if stay.minutes <= _OUTLIER * (setup + paces[stay.direction] * stay.units)
    ]
    setup, paces = _fitted(usual)
    unloading, loading = (_rate(paces[side]) if side in paces else None for side in DIRECTIONS)
    return Rates(unloading, loading, setup, len(usual))


def _rate(minutes_a_unit: float) -> Exact:
    return min(limits.QUANTITY, max(exact("1e-12"), exact(f"{60 / minutes_a_unit:.3g}")))


def _fitted(stays: list[_Handled]) -> tuple[int, dict[Direction, float]]:
    """One set-up time by least squares, and each side's minutes a unit for the time that is left."""
    sides = {side: found for side in DIRECTIONS if (found := [s for s in stays if s.direction == side])}
    setup = _setup_minutes(stays, sides)
    paces = {side: _pace(found, setup) for side, found in sides.items()}
    if min(paces.values(), default=1) > 0:
        return setup, paces
    return 0, {side: _pace(found, 0) for side, found in sides.items()}


def _setup_minutes(stays: list[_Handled], sides: Iterable[Direction]) -> int:
    if len(stays) < _STAYS_FOR_SET_UP:
        return 0
    most = max(stay.units for stay in stays)
    terms = np.array([[1, *(s.units / most if s.direction == side else 0 for side in sides)] for s in stays])
    fit, _, rank, _ = np.linalg.lstsq(terms, np.array([float(stay.minutes) for stay in stays]))
    return min(DAY_MINUTES, max(0, round(float(fit[0])))) if rank == terms.shape[1] else 0


def _pace(stays: list[_Handled], setup: int) -> float:
    return sum(stay.minutes - setup for stay in stays) / sum(stay.units for stay in stays)
