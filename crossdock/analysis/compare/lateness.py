"""The trucks that a new plan makes late, or later than they were."""

from dataclasses import dataclass, field

from crossdock.analysis.compare.comparison import Planned
from crossdock.core.truck import TruckKey
from crossdock.core.values.clock import Clock, time_text
from crossdock.core.values.words import hours_and_minutes


@dataclass(frozen=True)
class Late:
    """A truck ends `minutes` after its `deadline`, a minute of the day. `added` of them are new.

    The deadline `is_fixed` if it is the departure that the truck had before, and is otherwise its due time.
    """

    key: TruckKey
    deadline: int
    minutes: int
    added: int
    is_fixed: bool
    clock: Clock | None = field(default=None, compare=False)

    @property
    def words(self) -> str:
        """To follow the truck's name."""
        by, at = (
            hours_and_minutes(self.minutes),
            (self.clock.text if self.clock else time_text)(self.deadline),
        )
        if self.is_fixed:
            return f"misses its {at} departure by {by}"
        before = self.minutes - self.added
        return f"is {by} late for {at}" + (f" (was {hours_and_minutes(before)})" if before else "")


def newly_late(before: Planned, after: Planned) -> list[Late]:
    """Fixed departures first, then by the minutes added. A truck that the log shows gone is past helping."""
    day, plan = after
    to_leave = (v for v in plan.visits if not day.by_key[v.key].is_logged or v.last_slot >= day.now)
    found = (late for visit in to_leave if (late := _late(visit.key, before, after)))
    return sorted(found, key=lambda late: (not late.is_fixed, -late.added, late.key))


def _late(key: TruckKey, before: Planned, after: Planned) -> Late | None:
    ends, ended = _end(key, after), _end(key, before)
    assert ends is not None
    # Putting a departure back changes the truck's `leaves_by`, so the old day has the one that counts.
    departure = _deadline(key, before, "leaves_by") or _deadline(key, after, "leaves_by")
    if departure is not None and (added := ends - max(departure, ended or departure)) > 0:
        return Late(key, departure, ends - departure, added, is_fixed=True, clock=after[0].clock)
    due, was_due = _deadline(key, after, "due"), _deadline(key, before, "due")
    was_late = 0 if ended is None or was_due is None else max(0, ended - was_due)
    if due is not None and (added := ends - due - was_late) > 0:
        return Late(key, due, ends - due, added, is_fixed=False, clock=after[0].clock)
    return None


def _end(key: TruckKey, planned: Planned) -> int | None:
    day, plan = planned
    return day.clock.minute_at(plan.by_key[key].last_slot + 1) if key in plan.by_key else None


def _deadline(key: TruckKey, planned: Planned, field: str) -> int | None:
    day = planned[0]
    slot = getattr(day.by_key.get(key), field, None)
    return day.clock.minute_at(slot + 1) if slot else None
