"""What a manager could change, and what each change gains on an average day."""

import threading
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, TypeVar

from crossdock.analysis.compare.comparison import Planned
from crossdock.analysis.risk.appointments import BUFFER_MINUTES, Appointments
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.truck import TruckKey
from crossdock.solvers.solve import first_come_first_served
from crossdock.whatif.costs import has_money
from crossdock.whatif.crew_sweep import crew_size, with_crew_size
from crossdock.whatif.gain import Gain, gain_of
from crossdock.whatif.trials import OWN_SOLVES, Trials, try_changes, with_one_more_door

Lever = Literal["plan", "appointments", "live", "person", "door"]
LEVERS: dict[Lever, str] = {
    "plan": "Plan the day",
    "appointments": "Give appointments",
    "live": "Load live",
    "person": "One more worker",
    "door": "One more door",
}
STUDY_SECONDS = 50
_TRUCKS_A_SECOND, _LEAST_SECONDS, _MOST_SECONDS = 40, 1.0, 7.0
_SECOND_PERSON = "second person"
_Item = TypeVar("_Item")


class Case(NamedTuple):
    """One whole day. `plan` is where its search starts, and `booked` the plan for its bookings, if that is another."""

    day: Day
    plan: Plan | None
    booked: Planned | None = None
    at_the_gate: Collection[TruckKey] = ()
    is_proved: bool = False


class Past(NamedTuple):
    """What a review found: the gain a day of planning the bookings, and of planning with hindsight."""

    days: int
    period: str
    generated_label: str
    as_booked: Gain
    hindsight: Gain


@dataclass(frozen=True)
class Study:
    """`day` stands for the terminal and its tariff. A lever that is in neither mapping was not worked out.

    `door` names the best one to add. `second_person` is the gain beyond the first's.
    A day that was under way `is_from_the_start` planned again.
    """

    day: Day
    gains: dict[Lever, Gain] = field(default_factory=dict)
    left_out: dict[Lever, str] = field(default_factory=dict)
    days: int = 1
    door: str = "door"
    second_person: Gain = field(default_factory=Gain)
    is_proved: bool = True
    is_from_the_start: bool = False
    past: Past | None = None

    @property
    def is_complete(self) -> bool:
        return all(lever in self.gains or lever in self.left_out for lever in LEVERS)


def not_applying(day: Day) -> dict[Lever, str]:
    found: dict[Lever, str] = {}
    if not day.has_arrivals:
        found["appointments"] = "the trucks have no arrival times"
    if day.loads_live:
        found["live"] = "you already load as goods come"
    elif all(truck.duration == 1 for truck in day.outbound):
        found["live"] = "loading takes only one slot"
    if not day.roster:
        found["person"] = "no crew is set"
    return found


def lacks_crew(study: Study) -> bool:
    """Whether giving the current day a crew would let a worker be priced."""
    return not study.past and not study.day.roster and has_money(study.day)


def _changes(day: Day) -> dict[str, Day]:
    changes = with_one_more_door(day)
    if "live" not in not_applying(day):
        changes["live"] = replace(day, loading="live")
    if size := crew_size(day):
        changes |= {"person": with_crew_size(day, size + 1), _SECOND_PERSON: with_crew_size(day, size + 2)}
    return changes


def _appointments(planned: Planned, at_the_gate: Collection[TruckKey]) -> Gain:
    day, plan = planned
    return gain_of((Appointments(day, plan, BUFFER_MINUTES, at_the_gate).booked_day, plan), planned)


def first_look(planned: Planned, unplanned: Planned | None, at_the_gate: Collection[TruckKey] = ()) -> Study:
    """The two levers that need no further solve. `unplanned` is first come, first served."""
    study = Study(planned[0], left_out=not_applying(planned[0]))
    if unplanned:
        study.gains["plan"] = gain_of(planned, unplanned)
    else:
        study.left_out["plan"] = "first come, first served cannot run this day, which must be planned"
    if "appointments" not in study.left_out:
        study.gains["appointments"] = _appointments(planned, at_the_gate)
    return study


def spread_over(items: Sequence[_Item], most: int) -> list[_Item]:
    """Up to so many, evenly spaced, and the last among them."""
    count = min(len(items), max(1, most))
    return [items[(k + 1) * len(items) // count - 1] for k in range(count)]


def study_levers(
    cases: Sequence[Case],
    past: Past | None = None,
    seconds: float = STUDY_SECONDS,
    stop: threading.Event | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> Study | None:
    """On as many of the days as fit in `seconds`. A stop keeps the days that are done. None if there are none."""
    trucks = max(len(case.day.by_key) for case in cases)
    each = min(_MOST_SECONDS, max(_LEAST_SECONDS, trucks / _TRUCKS_A_SECOND))
    solves = OWN_SOLVES + len(_changes(cases[-1].day))
    chosen = spread_over(cases, int(seconds / (solves * each)))
    # A few days can each have longer.
    each = min(_MOST_SECONDS, max(each, seconds / (2 * solves * len(chosen))))
    done, solves_done = list[tuple[Case, Trials]](), 0

    def solved() -> None:
        nonlocal solves_done
        solves_done += 1
        progress(solves_done / (solves * len(chosen)))

    for case in chosen:
        if trials := try_changes(
            case.day, case.plan, _changes(case.day), each, stop, solved, is_proved=case.is_proved
        ):
            done.append((case, trials))
    return _summed_up(done, past) if done else None


def _summed_up(done: Sequence[tuple[Case, Trials]], past: Past | None) -> Study:
    last_case, last = done[-1]
    day, found = last_case.day, defaultdict[str, list[Gain]](list)
    for case, trials in done:
        found["appointments"].append(_appointments(case.booked or trials.base, case.at_the_gate))
        for name in trials.changed:
            found[name].append(trials.gain(name, "person" if name == _SECOND_PERSON else None))
    means = {name: Gain.mean(gains).credited() for name, gains in found.items()}
    if past:
        study = Study(day, {"plan": past.as_booked}, not_applying(day))
        if not (last_case.booked and last_case.booked[0].has_arrivals):
            study.left_out["appointments"] = "the trucks have no booked times"
    else:
        unplanned = first_come_first_served(*last.base)
        study = first_look(last.base, (day, unplanned) if unplanned else None)
    for lever in LEVERS:
        if lever in means and lever not in study.left_out:
            study.gains[lever] = means[lever]
    doors = {name: means[name] for name in with_one_more_door(day)}
    door = max(doors, key=lambda name: _worth(doors[name]), default="door")
    study.gains["door"] = doors.get(door, Gain())
    return replace(
        study,
        days=len(done),
        door=door,
        second_person=means.get(_SECOND_PERSON, Gain()),
        is_proved=all(trials.is_proved for _, trials in done),
        past=past,
    )


def _worth(gain: Gain) -> tuple[float, ...]:
    return gain.units, gain.departures, gain.detention, gain.minutes
