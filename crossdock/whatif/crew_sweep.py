"""How many workers are needed: the day solved for several sizes of crew."""

import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from crossdock.analysis.compare.comparison import Planned
from crossdock.analysis.figures.measures import Measures, measure
from crossdock.core.checker import check
from crossdock.core.cost import plan_cost, plan_loss
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.result import Result
from crossdock.core.timeline import crew_levels
from crossdock.core.values.crew import Staffing, on_duty
from crossdock.core.values.exact import Exact
from crossdock.core.values.words import counted, ordinal
from crossdock.solvers.runtime.results import with_plan
from crossdock.solvers.solve import solve
from crossdock.whatif.clock_score import clock_score
from crossdock.whatif.costs import Costs, money_text
from crossdock.whatif.gain import burden, does_as_much, gain_of
from crossdock.whatif.sweep import WORTHWHILE

MOST_SIZES = 9
# A smaller crew may take this long, or as long as today's does, without overtime.
_SHIFT_MINUTES = 8 * 60


@dataclass(frozen=True)
class Staffed:
    """The day with one size of crew, and its plan."""

    day: Day
    result: Result
    plan: Plan

    @cached_property
    def rank(self) -> tuple[Exact, Exact]:
        return plan_loss(self.day, self.plan), plan_cost(self.day, self.plan)

    @cached_property
    def shown_score(self) -> Exact:
        return clock_score(self.day, self.plan)

    @cached_property
    def measures(self) -> Measures:
        return measure(self.day, self.plan)

    @property
    def planned(self) -> Planned:
        return self.day, self.plan


# By size of crew. A bare result is one with no plan.
CrewSweep = Mapping[int, Staffed | Result]


def crew_size(day: Day) -> int | None:
    """The most on duty at once from now on, or None if there is no limit."""
    later = (entry.workers for entry in day.roster if entry.first_slot > day.now)
    return max([on_duty(day.roster, day.now), *later]) if day.roster else None


def most_busy(day: Day, plan: Plan) -> int:
    return max(busy for _, busy, _ in crew_levels(replace(day, crew=1), plan))


def with_crew_size(day: Day, size: int) -> Day:
    """Every shift gains or loses as many as the largest, but an empty one stays a break. The past is kept."""
    roster = day.roster or (
        Staffing(1, size if day.now == 1 else sum(t.workers for t in day.by_key.values())),
    )
    more = size - (crew_size(day) or roster[0].workers)
    ahead = [(day.now, on_duty(roster, day.now)), *(entry for entry in roster if entry.first_slot > day.now)]
    changed = (Staffing(slot, workers and max(0, workers + more)) for slot, workers in ahead)
    return replace(day, crew=(*(entry for entry in roster if entry.first_slot < day.now), *changed))


def sizes_between(fewest: int, most: int, today: int | None) -> list[int]:
    """Every size, or evenly spread ones if there are many. Today's is among them if it is in range."""
    sizes = {round(fewest + (most - fewest) * k / (MOST_SIZES - 1)) for k in range(MOST_SIZES)}
    return sorted(sizes | ({today} if today and fewest <= today <= most else set()))


def sweep_crew(
    day: Day,
    sizes: Sequence[int],
    *,
    seconds: float,
    start: Plan | None = None,
    stop: threading.Event | None = None,
    progress: Callable[[CrewSweep], None] | None = None,
) -> CrewSweep:
    """Smallest first, each from the best plan that fits it, so that a larger crew never does worse."""
    deadline, points = time.perf_counter() + seconds, dict[int, Staffed | Result]()
    below: list[Plan] = []
    for done, size in enumerate(sorted(sizes)):
        if stop and stop.is_set():
            break
        changed = with_crew_size(day, size)
        fitting = below + ([start] if start and not check(changed, start) else [])
        best = min(fitting, key=lambda plan: (plan_loss(day, plan), plan_cost(day, plan)), default=start)
        limit = max(0.05, (deadline - time.perf_counter()) / (len(sizes) - done))
        result = solve(changed, time_limit=limit, start=best, stop=stop)
        points[size] = Staffed(changed, result, result.plan) if result.plan else result
        below = [result.plan] if result.plan else below
        if progress:
            progress(dict(points))
    return _handed_down(points)


def _handed_down(points: dict[int, Staffed | Result]) -> CrewSweep:
    """A larger crew is searched later and longer. It gets no credit for a plan that a smaller one can work."""
    crews = planned(points)
    for size, point in crews.items():
        better = (other for other in crews.values() if other.rank < point.rank)
        fitting = [other for other in better if not check(point.day, other.plan)]
        if fitting:
            plan = min(fitting, key=lambda other: other.rank).plan
            points[size] = Staffed(point.day, with_plan(point.day, point.result, plan), plan)
    return points


def planned(points: CrewSweep) -> dict[int, Staffed]:
    return {size: point for size, point in sorted(points.items()) if isinstance(point, Staffed)}


def day_costs(points: CrewSweep, costs: Costs) -> dict[int, tuple[float, float]]:
    """Each crew's pay, by the shift, and what its trucks cost. Empty unless both have a price."""
    found = {}
    for size, point in planned(points).items():
        trucks = costs.value(point.day, burden(point.day, point.plan, point.plan.by_key))
        if costs.person and trucks is not None:
            found[size] = size * costs.person, trucks
    return found


def enough_people(points: CrewSweep, costs: Costs, today: int | None = None) -> int | None:
    """Of the crews that ship as much as any: the cheapest, or with no prices the smallest near the best score."""
    crews = planned(points)
    if not crews:
        return None
    best = min(crews.values(), key=lambda point: point.rank)
    shipping = [
        size
        for size, point in crews.items()
        if point.rank[0] == best.rank[0] and does_as_much(point.planned, best.planned)
    ]
    money = day_costs(points, costs)
    if not money:
        return next(s for s in shipping if crews[s].rank[1] - best.rank[1] <= WORTHWHILE * crews[s].rank[1])
    usual = today if today in shipping else shipping[-1]
    able = (size for size in shipping if size >= usual or _keeps_up(crews[size], crews[usual]))
    return min(able, key=lambda size: sum(money[size]))


def _keeps_up(smaller: Staffed, usual: Staffed) -> bool:
    """Overtime and late trucks have no price here, so they must not be how a crew comes out cheaper."""
    shift_ends = max(usual.plan.last_slot, usual.day.clock.slots_for(_SHIFT_MINUTES))
    return smaller.plan.last_slot <= shift_ends and smaller.measures.late_trucks <= usual.measures.late_trucks


def crew_conclusion(points: CrewSweep, costs: Costs, today: int | None = None) -> list[str]:
    """The advice, and then how that crew compares with `today`'s and with the next size."""
    crews, enough = planned(points), enough_people(points, costs, today)
    if enough is None:
        return ["None of these crews gave a plan."]

    def effect(size: int, against: int) -> str:
        day = crews[size].day
        told = gain_of(crews[size].planned, crews[against].planned).text(day)
        if costs.person:
            pay = money_text(day, abs(size - against) * costs.person)
            told += f", for {pay} {'more' if size > against else 'less'} in pay"
        return f"Going from {against} to {size} {told}."

    larger = next((size for size in crews if size > enough), None)
    if larger is None:
        lead = f"Try larger crews: the best is {counted(enough, 'worker')}, the most that were tried."
    else:
        more = ordinal(larger) if larger == enough + 1 else f"a crew of {larger}"
        verdict = "would not pay" if day_costs(points, costs) else "would add little"
        lead = f"{_crew_advice(enough, today)}; {more} {verdict}."
    told = [lead]
    if today in crews and today != enough:
        told.append(effect(enough, today))
    if larger:
        told.append(effect(larger, enough))
    if enough == min(points) > 1:
        told.append("Fewer were not tried, and may do.")
    if crews[enough].result.status != "optimal":
        told.append("A longer search may change this.")
    return told


def _crew_advice(enough: int, today: int | None) -> str:
    if today is None or enough < today:
        return f"Work with a crew of {enough}"
    if enough == today:
        return f"Keep your crew of {today}"
    return (
        f"Hire {ordinal(enough)}" if enough == today + 1 else f"Hire {enough - today} more, to make {enough}"
    )
