"""What stays the same from day to day: the doors, and the fields of `Day` that are marked as the terminal's."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from crossdock.core.day import Day
from crossdock.core.door import Door
from crossdock.core.fields.declaration import declared
from crossdock.core.truck import Truck
from crossdock.core.values.clock import DAY_MINUTES, EARLY_MINUTES, Clock, minutes_of, runs
from crossdock.core.values.crew import Staffing
from crossdock.core.values.zones import ClockChange

TERMINAL_FIELDS = tuple(field for field in declared(Day) if field.terminal)
# A shift that starts up to so much earlier is the same shift; any other start is a later one.
_EARLIER_MINUTES = 6 * 60


@dataclass(frozen=True)
class Terminal:
    """`settings` go by the names of `TERMINAL_FIELDS`; one that is left out has its default.

    It has no date, so its slots follow the wall clock. Only one that is fitted to a day has that day's `change`.
    """

    doors: tuple[Door, ...]
    settings: Mapping[str, Any] = field(default_factory=dict)
    name: str = ""
    change: ClockChange | None = None

    @classmethod
    def of(cls, day: Day) -> "Terminal":
        """As it is on any night on which the clocks do not change."""
        return cls.exactly_of(day).on_date(None)

    @classmethod
    def exactly_of(cls, day: Day) -> "Terminal":
        """With the day's own slots."""
        settings = {field.name: field.of(day) for field in TERMINAL_FIELDS}
        return cls(day.doors, settings, day.terminal, day.clock.change)

    @property
    def clock(self) -> Clock:
        start, minutes = (self.settings.get(name, getattr(Day, name)) for name in ("start", "slot_minutes"))
        return Clock(int(minutes_of(start)), minutes, self.change)

    @property
    def time_zone(self) -> str | None:
        return self.settings.get("time_zone")

    def in_zone(self, time_zone: str | None) -> "Terminal":
        return replace(self, settings={**self.settings, "time_zone": time_zone})

    def on_date(self, date: str | None) -> "Terminal":
        if self.change is None and not (date and self.time_zone):
            return self
        return self.on_clock(self.clock.on(date, self.time_zone))

    def day(self, inbound: Iterable[Truck], outbound: Iterable[Truck], **own: Any) -> Day:
        """A day in this terminal. `own` takes the day's other fields, and may overrule a setting."""
        fitted = self.on_date(own.get("date"))
        return Day(
            fitted.doors, tuple(inbound), tuple(outbound), **{"terminal": self.name, **fitted.settings, **own}
        )

    def idle_day(self) -> Day:
        """The terminal in the form that files and comparisons take. A day needs a truck, so it has an empty one."""
        return self.day([Truck("-", {})], [])

    def on_clock(self, clock: Clock) -> "Terminal":
        """With another start, slot length or night. Breaks and changes of crew keep their clock times, rounded to be safe."""
        day, old = replace(self, change=None).idle_day(), self.clock
        if old == clock:
            return self
        settings = {
            "start": clock.start_text,
            "slot_minutes": clock.slot_minutes,
            "transfer_slots": clock.slots_for(day.transfer_slots * day.slot_minutes),
            "breaks": _closed_on(clock, old, day.breaks),
            "crew": _crew_on(clock, old, day.roster) if len(day.roster) > 1 else day.crew,
        }
        doors = tuple(replace(door, closed=_closed_on(clock, old, door.closed)) for door in self.doors)
        return Terminal(doors, {**self.settings, **settings}, self.name, clock.change)

    def edited(self, before: "Terminal", after: "Terminal") -> "Terminal":
        """With the same doors and settings changed that differ between those two."""
        mine, before = self.on_clock(after.clock), before.on_clock(after.clock)
        own = {door.id: door for door in mine.doors}
        doors = tuple(own.get(door.id, door) if door in before.doors else door for door in after.doors)
        changed = {
            name: value for name, value in after.settings.items() if value != before.settings.get(name)
        }
        return Terminal(doors, {**mine.settings, **changed}, after.name)


def _closed_on(new: Clock, old: Clock, closed: frozenset[int]) -> frozenset[int]:
    slots: set[int] = set()
    is_other_night = new.change != old.change
    for first, last in runs(closed):
        since: float = old.minute_at(first)
        until: float = old.minute_at(last + 1)
        if is_other_night:
            since, until = _on_the_wall(old, since, until)
        # A break within the first day is a time of day, and so has a place in any shift.
        is_daily = until - old.start <= DAY_MINUTES
        for shift in (-DAY_MINUTES, 0, DAY_MINUTES) if is_daily else (0,):
            if since + shift - new.start < DAY_MINUTES or not is_daily:
                period = since + shift, until + shift
                begins, ends = (
                    int(at) - new.start for at in (new.period(*period) if is_other_night else period)
                )
                slots.update(range(max(0, begins) // new.slot_minutes + 1, new.slots_for(ends) + 1))
    return frozenset(slots)


def _on_the_wall(clock: Clock, since: float, until: float) -> tuple[float, float]:
    """A period that the clocks go back in may end before it begins, and then keeps its length."""
    begins, ends = clock.wall(since), clock.wall(until - 1) + 1
    return begins, ends if ends > begins else begins + until - since


def _crew_on(new: Clock, old: Clock, roster: tuple[Staffing, ...]) -> tuple[Staffing, ...]:
    later = (new.start - old.start + _EARLIER_MINUTES) % DAY_MINUTES - _EARLIER_MINUTES
    is_other_night = new.change != old.change
    # From when, in minutes after the new start, and how many workers.
    steps = []
    for first_slot, workers in roster:
        minute = old.minute_at(first_slot)
        steps.append((int(old.wall(minute) if is_other_night else minute) - old.start - later, workers))
    is_daily = steps[-1][0] - steps[0][0] < DAY_MINUTES
    if is_daily and (later > EARLY_MINUTES or steps[1][0] <= 0):
        # In a later shift, the crews that began before it come again the next day.
        steps += [(at + DAY_MINUTES, workers) for at, workers in steps if at < 0]
    if is_other_night:
        steps = [(int(new.elapsed(new.start + at, is_deadline=True)) - new.start, n) for at, n in steps]
    crew: list[Staffing] = []
    for passed in sorted({0, *(at // new.slot_minutes + k for at, _ in steps if at > 0 for k in (0, 1))}):
        since, until = passed * new.slot_minutes, (passed + 1) * new.slot_minutes
        at_first = [steps[0][1], *(workers for at, workers in steps if at <= since)][-1]
        fewest = min([at_first, *(workers for at, workers in steps if since < at < until)])
        if not crew or crew[-1].workers != fewest:
            crew.append(Staffing(passed + 1, fewest))
    return tuple(crew)
