"""When trucks should come: shortly before the plan gives them a door, so that they wait elsewhere."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from crossdock.analysis.edits.changes import with_trucks
from crossdock.analysis.figures.stays import with_carriers
from crossdock.analysis.risk.fragility import each_deadline, random_delays
from crossdock.analysis.risk.simulation import Amounts, Slots, play
from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit
from crossdock.core.truck import TruckKey
from crossdock.core.values.table import Table, Value

SIMULATED_DAYS = 200
BUFFER_MINUTES = 30


class Outcomes(NamedTuple):
    """One entry a simulated day. A truck's time counts from when it really comes."""

    yard_minutes: Slots
    detention: Amounts
    last_slot: Slots
    late_trucks: Slots
    departures_missed: Slots
    units_missed: Amounts


@dataclass(frozen=True)
class Appointments:
    """The plan stays as it is. The buffer rounds up to slots, and no truck is asked to come earlier than booked."""

    day: Day
    plan: Plan
    buffer_minutes: int
    logged_as_arrived: Collection[TruckKey] = ()

    @cached_property
    def slots(self) -> dict[TruckKey, int]:
        """The new arrival of each truck that gets one. One that is at the gate by now, or at the start, gets none.

        Nor does a dropped trailer, for which nobody waits, or the outbound half of a vehicle that reloads.
        """
        day, buffer = self.day, self.day.clock.slots_for(self.buffer_minutes)
        booked = {}
        for visit in self.plan.visits:
            truck = day.by_key[visit.key]
            if truck.dropped or truck.reloads or visit.key in self.logged_as_arrived:
                continue
            if day.now < truck.arrival < visit.first_slot - buffer:
                booked[visit.key] = visit.first_slot - buffer
        return booked

    @cached_property
    def booked_day(self) -> Day:
        return with_trucks(
            self.day, {key: replace(self.day.by_key[key], arrival=slot) for key, slot in self.slots.items()}
        )

    @property
    def table(self) -> Table:
        """The list for the carriers. A day with a date gives each time its own."""
        day = self.day

        def when(slot: int) -> str:
            if not day.date:
                return day.clock.begins(slot)
            return day.clock.dated_text(day.clock.minute_at(slot), day.date)

        def row(visit: Visit) -> list[Value]:
            slots = (
                self.slots[visit.key],
                day.by_key[visit.key].arrival,
                visit.first_slot,
                visit.last_slot + 1,
            )
            return [visit.truck, visit.direction, *map(when, slots), visit.door]

        header = ["Truck", "Direction", "Appointment", "Instead of", "At the door", "Leaves", "Door"]
        rows: Table = [[*header], *(row(self.plan.by_key[key]) for key in self.slots)]
        return with_carriers(day, rows, self.slots, 2)

    def under_delays(self, chance: float, mean_minutes: float, seed: int = 0) -> tuple[Outcomes, Outcomes]:
        """Without and with the appointments, each truck being as late in one as in the other."""
        delays = random_delays(self.day, self.plan, chance, mean_minutes, SIMULATED_DAYS, seed)
        return _outcomes(self.day, self.plan, delays), _outcomes(self.booked_day, self.plan, delays)


def _outcomes(day: Day, plan: Plan, delays: Slots) -> Outcomes:
    tariff, row_of = day.detention, {visit.key: row for row, visit in enumerate(plan.visits)}
    ends, units_missed, _ = play(day, plan, delays)
    minutes, rates, at_doors = np.zeros_like(ends), np.zeros((len(ends), 1)), 0
    for key, row in row_of.items():
        truck = day.by_key[key]
        if (since := day.on_site_from(key[0], truck)) is None:
            continue
        halves: list[TruckKey] = [("inbound", truck.reloads), key] if truck.reloads else [key]
        minutes[row] = (ends[row] - since - delays[row_of[halves[0]]] + 1) * day.slot_minutes
        rates[row] = float(tariff.hourly(truck.capacity))
        for half in halves:
            # A break that it stands through at its door is no wait in the yard.
            last = ends[row_of[half]]
            at_doors += (
                last - day.timing.last_start_to_end_by(day.by_key[half], last) + 1
            ) * day.slot_minutes
    free = float(60 * tariff.free_hours)
    charged = np.where(minutes > free, minutes if tariff.from_arrival else minutes - free, 0)
    return Outcomes(
        minutes.sum(axis=0) - at_doors,
        (charged * rates / 60).sum(axis=0),
        ends.max(axis=0),
        (ends > each_deadline(day, plan, "due")).sum(axis=0),
        (ends > each_deadline(day, plan, "leaves_by")).sum(axis=0),
        units_missed,
    )
