"""Why each truck starts when it does."""

from collections import defaultdict
from collections.abc import Iterator

from crossdock.analysis.figures.destinations import goods_text
from crossdock.core.day import Day
from crossdock.core.obstacles import Obstacles
from crossdock.core.plan import Plan, Visit
from crossdock.core.values.clock import runs
from crossdock.core.values.crew import on_duty
from crossdock.core.values.exact import pretty
from crossdock.core.values.load import product_of
from crossdock.core.values.slot_bits import first_from, stay_bits
from crossdock.core.values.words import counted, door_text, listed


class Reasons:
    def __init__(self, day: Day, plan: Plan) -> None:
        self.day, self.clock = day, day.clock
        self._obstacles = Obstacles(day, plan)
        self._at_door: dict[str, list[Visit]] = defaultdict(list)
        self._ready_in: dict[int, list[Visit]] = defaultdict(list)
        self._working = [visit for visit in plan.visits if day.by_key[visit.key].workers]
        self._taken = {door.id: set(door.closed | day.breaks) for door in day.doors}
        for visit in plan.visits:
            self._at_door[visit.door].append(visit)
            self._taken[visit.door].update(visit.slots)
            if visit.direction == "inbound":
                self._ready_in[day.timing.ready_slot(visit.last_slot)].append(visit)

    def of(self, visit: Visit) -> list[str]:
        """Sentences in time order. The last is the one that decides the start."""
        day, truck, begins = self.day, self.day.by_key[visit.key], self.clock.begins
        if truck.is_logged:
            return ["It stands where and when the log says."]
        if truck.pin.slot is not None:
            return [
                f"It had started by {begins(day.now)}."
                if day.has_started(truck)
                else f"It is pinned to {begins(truck.pin.slot)}."
            ]
        # A vehicle that reloads is on site already.
        comes = f"It {'may reload from' if truck.reloads else 'arrives at'} {begins(truck.arrival)}"
        if visit.first_slot == truck.arrival:
            return [f"{comes} and goes straight to its door."]
        if self._obstacles.could_start_earlier(visit):
            return ["It could start earlier, but keeps its time, so that the replan moves fewer trucks."]
        since = day.earliest(truck)
        told = [f"{comes}."]
        if since > truck.arrival:
            told.append(f"It had not started by {begins(day.now)}, when the day was replanned.")
        for cause in (
            self._break,
            self._vehicle,
            self._goods if visit.direction == "outbound" else self._floor,
        ):
            for until, sentence in cause(visit, since):
                told.append(sentence)
                since = until
        return told + list(self._doors_or_crew(visit, since) if since < visit.first_slot else [])

    def _break(self, visit: Visit, since: int) -> Iterator[tuple[int, str]]:
        if (work_resumes := self.day.timing.first_working_slot(since)) > since:
            yield work_resumes, f"Until {self.clock.begins(work_resumes)} the terminal is on its break."

    def _vehicle(self, visit: Visit, since: int) -> Iterator[tuple[int, str]]:
        if (start := self._obstacles.first_start_for_vehicle(visit)) > since:
            unloading = self._obstacles.plan.by_key["inbound", self.day.by_key[visit.key].reloads]
            name = "" if unloading.truck == visit.truck else f", as {unloading.truck}"
            until = self.clock.ends(unloading.last_slot)
            yield (
                start,
                f"Until {until} the same vehicle is being unloaded{name}, at {door_text(unloading.door)}.",
            )

    def _doors_or_crew(self, visit: Visit, since: int) -> Iterator[str]:
        door_free = first_from(self._obstacles.door_starts(visit), since) or visit.first_slot
        if door_free > since:
            yield from self._doors(visit, since, door_free)
        if door_free < visit.first_slot:
            yield self._crew(visit, door_free)

    def _crew(self, visit: Visit, since: int) -> str:
        day, truck = self.day, self.day.by_key[visit.key]
        slots = range(since, visit.first_slot)
        blocked = (~self._obstacles.crew_starts(visit) & stay_bits(since, len(slots))).bit_length() - 1
        # The crew may fall at any time during the stay that was ruled out.
        ruled_out = day.timing.working_slots(truck, max(since, blocked))
        crew = min(on_duty(day.roster, slot) for slot in ruled_out)
        busy = [
            v.truck
            for v in self._working
            if v != visit and v.first_slot <= ruled_out[-1] and v.last_slot >= ruled_out[0]
        ]
        state = (
            f"only {crew} on duty" if crew < truck.workers else f"{crew} on duty, busy with {listed(busy, 3)}"
        )
        return (
            f"From {self.clock.begins(since)} to {self.clock.begins(visit.first_slot)} it waits for "
            f"{counted(truck.workers, 'worker')}: there {'is' if crew == 1 else 'are'} {state}."
        )

    def _goods(self, visit: Visit, since: int) -> Iterator[tuple[int, str]]:
        start = self._obstacles.first_start_for_stock(visit)
        if start <= since:
            return
        truck, parts, waits = self.day.by_key[visit.key], self._obstacles.parts(visit), []
        # The last goods without which it could start sooner. With live loading, others may come later still.
        last = max(
            part.ready
            for part in parts
            if self.day.timing.first_start_with_goods(
                truck, [(p.ready, p.quantity) for p in parts if p.ready >= part.ready]
            )
            == start
        )
        for ready, lot, quantity in parts:
            if ready == last:
                sources = (v.truck for v in self._ready_in[ready] if lot in self.day.lots[v.key])
                goods = goods_text(self.day, product_of(lot), quantity) + " reserved for it" * (
                    not isinstance(lot, str)
                )
                waits.append(f"{goods} from {listed(sources, 3)}")
        more = f"; and {len(waits) - 3} more" if len(waits) > 3 else ""
        in_time = (
            f": ready at {self.clock.begins(last)}, in time to be loaded as they come" if last > start else ""
        )
        yield (
            start,
            f"Until {self.clock.begins(start)} it is waiting for {'; '.join(waits[:3])}{more}{in_time}.",
        )

    def _floor(self, visit: Visit, since: int) -> Iterator[tuple[int, str]]:
        if (free := self._obstacles.first_start_for_stock(visit)) > since:
            units = pretty(self.day.by_key[visit.key].units)
            yield free, f"Until {self.clock.begins(free)} the floor is too full for its {units} units."

    def _doors(self, visit: Visit, since: int, until: int) -> Iterator[str]:
        truck, doors = self.day.by_key[visit.key], self._obstacles.doors_for(visit)
        waited = range(since, until)
        has_gap = not all(self._taken[door.id].issuperset(waited) for door in doors)
        # A gap is too short only because of what follows it, so then later slots count too.
        wanted = range(since, self.day.timing.last_slot(truck, until - 1) + 1) if has_gap else waited
        ahead = [
            other
            for door in doors
            for other in self._at_door[door.id]
            if other != visit and other.last_slot >= since and other.first_slot < wanted.stop
        ]
        ahead.sort(key=lambda other: (other.first_slot >= until, -other.last_slot))
        closed = runs({slot for door in doors for slot in door.closed if slot in wanted})
        states = [f"busy with {listed((other.truck for other in ahead), 3)}"] * bool(ahead)
        states += [f"closed {listed((self.clock.span(*run) for run in closed), 3)}"] * bool(closed)
        kind = f"{truck.needs} " if truck.needs else ""
        which = f"its only {kind}door, {doors[0].id}, is" if len(doors) == 1 else f"the {kind}doors are"
        gap = f"no gap is long enough for its {self.day.timing.working_minutes(truck)} min: " * has_gap
        when = f"From {self.clock.begins(since)} to {self.clock.begins(until)}"
        yield f"{when} {gap}{which} {', or '.join(states)}."
