"""Each vehicle's stay, and the one way in which the log and the plans are scored."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from crossdock.core.detention import Detention
from crossdock.core.truck import TruckKey
from crossdock.core.values.exact import Exact, exact
from crossdock.review.past_day import Absent, PastDay


@dataclass(frozen=True)
class VehicleStay:
    """Times are minutes after the day's midnight. A vehicle that reloaded has one stay, under its outbound `key`."""

    key: TruckKey
    came_in_as: str
    carrier: str
    booked: int | None
    arrived: int | None
    started: int | None
    finished: int | None
    is_dropped: bool
    absent: Absent | None
    tariff: Detention
    capacity: Exact | None

    @property
    def minutes_late(self) -> int | None:
        return None if self.booked is None or self.arrived is None else self.arrived - self.booked

    @property
    def minutes_on_site(self) -> int | None:
        """None where no driver waited, or the log does not say for how long."""
        if self.is_dropped or self.arrived is None or self.finished is None:
            return None
        return max(0, self.finished - self.arrived)

    @property
    def chargeable_minutes(self) -> Exact:
        minutes, free = self.minutes_on_site or 0, 60 * self.tariff.free_hours
        if minutes <= free:
            return 0
        return minutes if self.tariff.from_arrival else exact(minutes - free)

    @property
    def detention(self) -> Exact:
        return self.tariff.charge(self.minutes_on_site or 0, self.capacity)


def stays_in(logged: PastDay) -> list[VehicleStay]:
    """Of every truck of the day, whether or not it came."""
    day, halves = logged.day, {key: logged.came_in_as(key) for key in logged.served}
    reloaded = set(halves.values())
    found = []
    for key, truck in day.by_key.items():
        if key in reloaded:
            continue
        first = halves.get(key) or key
        stay = VehicleStay(
            key,
            came_in_as="" if first == key else first[1],
            carrier=truck.carrier or day.by_key[first].carrier,
            booked=None if day.by_key[first].reloads else logged.booked_minute(first),
            arrived=logged.facts[first].arrived,
            started=None if first in logged.impossible else logged.facts[first].started,
            finished=logged.facts[key].finished,
            is_dropped=truck.dropped,
            absent=logged.absent.get(key),
            tariff=day.detention,
            capacity=truck.capacity,
        )
        found.append(stay)
    return found


class Figures(NamedTuple):
    """`left_behind` is the goods that came, were wanted and did not leave."""

    minutes_on_site: int
    late_trucks: int
    detention: Exact
    left_behind: Exact

    def rank(self, objective: str) -> tuple[Exact, Exact]:
        """Lower is better: freight first, and then the figure that is nearest to the aim."""
        nearest = {"detention": self.detention, "lateness": self.late_trucks}
        return self.left_behind, nearest.get(objective, self.minutes_on_site)

    @classmethod
    def total(cls, each: Iterable["Figures"]) -> "Figures":
        return cls(*map(sum, zip(cls(0, 0, 0, 0), *each, strict=True)))


def figures_of(logged: PastDay, finishes: Mapping[TruckKey, int], left_behind: Exact) -> Figures:
    """With the trucks finishing at these minutes. A truck counts only where the log's own figure is known."""
    ends = {key: finishes[key] for key, facts in logged.served.items() if facts.finished is not None}
    stays = [replace(stay, finished=ends[stay.key]) for stay in stays_in(logged) if stay.key in ends]
    return Figures(
        sum(stay.minutes_on_site or 0 for stay in stays),
        sum(_is_late(logged, key, minute) for key, minute in ends.items()),
        exact(sum(stay.detention for stay in stays)),
        exact(left_behind),
    )


def _is_late(logged: PastDay, key: TruckKey, finished: int) -> bool:
    truck, clock = logged.day.by_key[key], logged.day.clock
    return any(finished > clock.minute_at(slot + 1) for slot in (truck.due, truck.leaves_by) if slot)
