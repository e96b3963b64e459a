"""The day with a rule eased, against the day as it is. What further searching finds is no change's credit."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from crossdock.analysis.compare.comparison import Planned
from crossdock.analysis.edits.building import with_new_doors_placed
from crossdock.analysis.edits.changes import door_counts, door_kind, with_doors
from crossdock.analysis.figures.measures import measure
from crossdock.core.checker import check
from crossdock.core.cost import plan_cost, plan_loss
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.values import limits
from crossdock.core.values.exact import Exact
from crossdock.solvers.solve import solve
from crossdock.whatif.gain import Gain, burden, gain_of

# Two searches of one day can differ by this share of a figure, even if these two did not.
_LEAST_NOISE = 0.01
# The solves of the unchanged day: one before the changes, and one beside them.
OWN_SOLVES = 2


@dataclass(frozen=True)
class Trials:
    """`base` is the best plan found with no change. `noise` is nothing where that is proved best."""

    base: Planned
    changed: Mapping[str, Planned]
    noise: Gain
    is_proved: bool

    def gain(self, name: str, over: str | None = None) -> Gain:
        """Over the unchanged day, or over a lesser change. An eased day could keep that plan, so it never does worse."""
        rivals = [self.base, self.changed[over]] if over else [self.base]
        mine, other = self.changed[name], min(rivals, key=standard)
        if standard(mine) >= standard(other):
            return Gain()
        found = gain_of(mine, other)
        return found if found.does_less else found.beyond(self.noise)


def standard(planned: Planned) -> tuple[Exact, Exact, int]:
    """Lower is better."""
    return plan_loss(*planned), plan_cost(*planned), measure(*planned).minutes_on_site


def try_changes(
    day: Day,
    plan: Plan | None,
    changes: Mapping[str, Day],
    seconds_each: float,
    stop: threading.Event | None = None,
    solved: Callable[[], None] = lambda: None,
    *,
    is_proved: bool = False,
) -> Trials | None:
    """Each change must allow all that the day does. `solved` is called after each solve. `is_proved` is of `plan`.

    None if the day has no plan, or after a stop, which leaves the searches unequal.
    """

    def planned(each: Day, start: Plan | None, seed: int = 0) -> tuple[Plan | None, bool]:
        if stop and stop.is_set():
            return None, False
        result = solve(each, time_limit=seconds_each, start=start, seed=seed, stop=stop)
        solved()
        return result.plan, result.status == "optimal"

    first, is_proved = (plan, True) if plan and is_proved else planned(day, plan)
    if first is None:
        return None
    changed = {name: (each, planned(each, first)[0] or first) for name, each in changes.items()}
    # The unchanged day gets the same search as each change, and any plan that did not need its change.
    again, is_proved = (first, True) if is_proved else planned(day, first, seed=1)
    if stop and stop.is_set():
        return None
    others = (other if day.states_loading else replace(other, loading=None) for _, other in changed.values())
    fitting = [first, again or first, *(other for other in others if not check(day, other))]
    base = min(((day, each) for each in fitting), key=standard)
    return Trials(base, changed, Gain() if is_proved else _noise(base, first), is_proved)


def _noise(base: Planned, first: Plan) -> Gain:
    day, plan = base
    both = plan.by_key.keys() & first.by_key.keys()
    pairs = zip(burden(day, plan, both), burden(day, first, both), strict=True)
    return Gain(*(max(abs(best - earlier), _LEAST_NOISE * best) for best, earlier in pairs))


def with_one_more_door(day: Day) -> dict[str, Day]:
    """For each use of door that the day has, by a name such as "inbound door"."""
    counts, found = door_counts(day), {}
    for use, count in counts.items():
        if 0 < count < limits.DOORS:
            more = {**counts, use: count + 1}
            found[door_kind(use)] = with_new_doors_placed(with_doors(day, *more.values()))
    return found
