"""How many people are needed: the day solved for several sizes of crew."""

import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from crossdock.analysis.figures.measures import Measures, measure, saving_sentence
from crossdock.analysis.figures.verdict import standing_text
from crossdock.core.checker import check
from crossdock.core.cost import plan_cost, plan_loss
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.result import Result
from crossdock.core.timeline import crew_levels
from crossdock.core.values.crew import Staffing, on_duty
from crossdock.core.values.exact import Exact
from crossdock.core.values.words import counted
from crossdock.solvers.solve import solve
from crossdock.whatif.sweep import WORTHWHILE

MOST_SIZES = 9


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
    def measures(self) -> Measures:
        return measure(self.day, self.plan)

    def wages(self, wage: Exact) -> Exact:
        """Everyone on duty is paid by the hour, from the start until the last truck leaves."""
        slots = sum(on_duty(self.day.roster, slot) for slot in range(1, self.plan.last_slot + 1))
        return wage * Fraction(slots * self.day.slot_minutes, 60)

    def cost(self, wage: Exact) -> Exact:
        return self.wages(wage) + self.measures.detention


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
    return points


def planned(points: CrewSweep) -> dict[int, Staffed]:
    return {size: point for size, point in sorted(points.items()) if isinstance(point, Staffed)}


def enough_people(points: CrewSweep, wage: Exact | None = None) -> int | None:
    """Of the crews that ship about as much as any: the cheapest, or with no wage the smallest near the best score."""
    crews = planned(points)
    least_loss, lowest = min((point.rank for point in crews.values()), default=(0, 0))
    shipping = {size: p for size, p in crews.items() if p.rank[0] - least_loss <= WORTHWHILE * p.rank[0]}
    if wage:
        return min(shipping, key=lambda size: shipping[size].cost(wage), default=None)
    return next((size for size, p in shipping.items() if p.rank[1] - lowest <= WORTHWHILE * p.rank[1]), None)


def crew_conclusion(points: CrewSweep, wage: Exact | None = None, today: int | None = None) -> list[str]:
    """Where one more stops paying, how that crew compares with `today`'s, and what the next size would buy."""
    crews, enough = planned(points), enough_people(points, wage)
    if enough is None:
        return ["None of these crews gave a plan."]
    point, people = crews[enough], counted(enough, "worker")
    money = point.day.detention.money
    standing = (
        f"{money(point.cost(wage))} in wages and detention"
        if wage
        else standing_text(point.day, point.result)
    )
    unproved = ["That plan is not proved best."] * (point.result.status != "optimal")
    advice = []
    if today == enough:
        advice = ["That is today's crew."]
    elif today in crews:
        change = f"{abs(enough - today)} {'more' if enough > today else 'fewer'}"
        advice = [f"That is {change} than today, which {_effect(point, crews[today], wage)}."]
    larger = next((size for size in crews if size > enough), None)
    if larger is None:
        return [
            f"People still pay at {people}, the most that were tried: {standing}.",
            *advice,
            "Widen the range to find where they stop.",
            *unproved,
        ]
    step = f"Going to {larger} {'does not pay' if wage else 'gains little'}: it {_effect(crews[larger], point, wage)}."
    fewer = ["Fewer were not tried, and may do."] * (enough == min(points) > 1)
    return [f"One more stops paying at {people}: {standing}.", *advice, step, *fewer, *unproved]


def _effect(crew: Staffed, against: Staffed, wage: Exact | None) -> str:
    told = saving_sentence(crew.day, crew.plan, against.day, against.plan)
    if not wage:
        return told
    more = crew.wages(wage) - against.wages(wage)
    return (
        f"{told}, for {crew.day.detention.money(max(more, -more))} {'more' if more >= 0 else 'less'} in wages"
    )
