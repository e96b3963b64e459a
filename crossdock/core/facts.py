"""What really happened to a truck, to the minute. A log is the facts of a day's trucks.

Minutes count from the midnight that begins the day's date, as `Clock.start` does. So 01:00 on its night is 1,500.
They are elapsed time, so on the night that the clocks change only `Clock` can tell what the wall clock showed.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, replace
from itertools import combinations
from typing import Literal

from crossdock.core.truck import TruckKey
from crossdock.core.values.clock import Clock, time_text
from crossdock.core.values.errors import quoted

Absence = Literal["cancelled", "no_show"]
ABSENCES: dict[Absence, str] = {"cancelled": "cancelled", "no_show": "a no-show"}
# In the order in which they happen.
MOMENTS = ("arrived", "started", "finished")


@dataclass(frozen=True)
class Facts:
    """None is not known. A truck that has `finished` has also started and arrived, though nobody may know when."""

    arrived: int | None = None
    started: int | None = None
    finished: int | None = None
    door: str | None = None
    status: Absence | None = None

    @property
    def known(self) -> dict[str, int | str]:
        values = ((field.name, getattr(self, field.name)) for field in fields(self))
        return {name: value for name, value in values if value is not None}

    @property
    def times(self) -> dict[str, int]:
        return {moment: minute for moment in MOMENTS if (minute := getattr(self, moment)) is not None}

    @property
    def has_arrived(self) -> bool:
        return bool(self.times)

    @property
    def has_started(self) -> bool:
        return self.started is not None or self.finished is not None

    @property
    def is_absent(self) -> bool:
        """Cancelled or a no-show. One that was seen at a door came after all."""
        return self.status is not None and not self.has_started

    def updated(self, newer: "Facts") -> "Facts":
        """With all that the newer facts know. A truck that turns up is no longer a no-show."""
        came = self.status == "no_show" and newer.has_arrived
        return replace(replace(self, status=None) if came else self, **newer.known)  # type: ignore[arg-type]

    def contradictions(self, truck: str, clock: Clock | None = None) -> Iterator[str]:
        """What cannot be true. Breaking a rule of the dock is no contradiction."""
        text = clock.text if clock else time_text
        for (first, at), (then, later) in combinations(self.times.items(), 2):
            if later < at:
                yield (
                    f"{quoted(truck)} {then} at {text(later)}, before it {first} at {text(at)}. "
                    "Which of the two is wrong?"
                )
                return


TruckLog = Mapping[TruckKey, Facts]


def latest_minute(log: TruckLog) -> int | None:
    return max((minute for facts in log.values() for minute in facts.times.values()), default=None)


def merged(log: TruckLog, newer: TruckLog) -> TruckLog:
    return {**log, **{key: log.get(key, Facts()).updated(facts) for key, facts in newer.items()}}
