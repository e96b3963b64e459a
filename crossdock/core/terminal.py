"""What stays the same from day to day: the doors, and the fields of `Day` that are marked as the terminal's."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from crossdock.core.day import Day
from crossdock.core.door import Door
from crossdock.core.fields.declaration import declared
from crossdock.core.truck import Truck
from crossdock.core.values.clock import DAY_MINUTES, Clock, minutes_of, runs
from crossdock.core.values.crew import Staffing, on_duty

TERMINAL_FIELDS = tuple(field for field in declared(Day) if field.terminal)
# A shift that starts up to so much earlier is the same shift; any other start is a later one.
_EARLIER_MINUTES = 6 * 60


@dataclass(frozen=True)
class Terminal:
    """`settings` go by the names of `TERMINAL_FIELDS`; one that is left out has its default."""

    doors: tuple[Door, ...]
    settings: Mapping[str, Any] = field(default_factory=dict)
    name: str = ""

    @classmethod
    def of(cls, day: Day) -> "Terminal":
        return cls(day.doors, {field.name: field.of(day) for field in TERMINAL_FIELDS}, day.terminal)

    @property
    def clock(self) -> Clock:
        start, minutes = (self.settings.get(name, getattr(Day, name)) for name in ("start", "slot_minutes"))
        return Clock(int(minutes_of(start)), minutes)

    def day(self, inbound: Iterable[Truck], outbound: Iterable[Truck], **own: Any) -> Day:
        """A day in this terminal. `own` takes the day's other fields, and may overrule a setting."""
        return Day(
            self.doors, tuple(inbound), tuple(outbound), **{"terminal": self.name, **self.settings, **own}
        )

    def idle_day(self) -> Day:
        """The terminal in the form that files and comparisons take. A day needs a truck, so it has an empty one."""
        return self.day([Truck("-", {})], [])

    def on_clock(self, clock: Clock) -> "Terminal":
        """With another start or slot length. Breaks and changes of crew keep their clock times, rounded to be safe."""
        day = self.idle_day()
        if day.clock == clock:
            return self
        settings = {
            "start": clock.begins(1),
            "slot_minutes": clock.slot_minutes,
            "transfer_slots": clock.slots_for(day.transfer_slots * day.slot_minutes),
            "breaks": _closed_on(clock, day.clock, day.breaks),
            "crew": _crew_on(clock, day) if len(day.roster) > 1 else day.crew,
        }
        doors = tuple(replace(door, closed=_closed_on(clock, day.clock, door.closed)) for door in self.doors)
        return Terminal(doors, {**self.settings, **settings}, self.name)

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
    for first, last in runs(closed):
        since, until = (old.start - new.start + slot * old.slot_minutes for slot in (first - 1, last))
        # A break within the first day is a time of day, and so has a place in any shift.
        is_daily = last * old.slot_minutes <= DAY_MINUTES
        for shift in (-DAY_MINUTES, 0, DAY_MINUTES) if is_daily else (0,):
            if since + shift < DAY_MINUTES or not is_daily:
                slots.update(
                    range(max(0, since + shift) // new.slot_minutes + 1, new.slots_for(until + shift) + 1)
                )
    return frozenset(slots)


def _crew_on(new: Clock, day: Day) -> tuple[Staffing, ...]:
    later = (new.start - day.clock.start + _EARLIER_MINUTES) % DAY_MINUTES - _EARLIER_MINUTES
    changes = [(entry.first_slot - 1) * day.slot_minutes - later for entry in day.roster[1:]]
    crew: list[Staffing] = []
    for passed in sorted({0, *(at // new.slot_minutes + k for at in changes if at > 0 for k in (0, 1))}):
        minutes = range(later + passed * new.slot_minutes, later + (passed + 1) * new.slot_minutes)
        workers = min(on_duty(day.roster, minute // day.slot_minutes + 1) for minute in minutes)
        crew += [Staffing(passed + 1, workers)] * (not crew or crew[-1].workers != workers)
    return tuple(crew)
