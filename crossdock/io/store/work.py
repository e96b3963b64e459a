"""A day with its plan, as the store keeps it."""

import json
from dataclasses import dataclass, replace

from crossdock.analysis.compare.republishing import are_alike
from crossdock.core.checker import check
from crossdock.core.cost import plan_cost
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.result import Result
from crossdock.core.terminal import Terminal
from crossdock.core.values.errors import InputError
from crossdock.core.values.memo import once_each
from crossdock.io.day_json import day_from_json, day_to_json
from crossdock.io.result_json import result_from_json, result_to_json
from crossdock.io.terminal_json import terminal_from_json, terminal_to_json

COLUMNS = ("day", "solved_day", "result", "trail")
Texts = tuple[str | None, ...]
# A draft is written at every step, mostly with days that it already had.
_day_text = once_each(day_to_json)


@dataclass(frozen=True)
class Work:
    """A day and its latest result. The result is out of date if it was for another, `solved_day`.

    `earlier` has the plan that this one replaced. `usual` is the terminal as it was before the day's mishaps
    changed it. `based_on` is the published day's id and the revision that this work comes from.
    """

    day: Day
    solved_day: Day | None = None
    result: Result | None = None
    earlier: "Work | None" = None
    usual: Terminal | None = None
    based_on: tuple[int, int] | None = None

    @property
    def planned(self) -> tuple[Day, Plan] | None:
        plan = self.result and self.result.plan
        return (self.solved_day, plan) if self.solved_day and plan else None

    @property
    def last_planned(self) -> "Work | None":
        """This plan, or the one before if the latest solve found none."""
        if self.solved_day and self.planned:
            return Work(self.solved_day, self.solved_day, self.result)
        return self.earlier

    def solved(self, day: Day, result: Result) -> "Work":
        """With a new result. The last plan becomes the `earlier` one, unless it is the same."""
        last, work = self.last_planned, replace(self, solved_day=day, result=result)
        if last is None or last.planned is None:
            return work
        if result.plan is None:
            return replace(work, earlier=last)
        if day == last.day and are_alike(result.plan, last.planned[1]):
            return work
        return replace(work, earlier=last if last.day.clock == day.clock else None)


def work_to_texts(work: Work) -> Texts:
    solved = _day_text(work.solved_day) if work.solved_day and work.solved_day != work.day else None
    trail = {
        "based_on": work.based_on,
        "earlier": work.earlier and work_to_texts(work.earlier),
        "usual": work.usual and terminal_to_json(work.usual),
    }
    return (
        _day_text(work.day),
        solved,
        result_to_json(work.result) if work.result else None,
        json.dumps(trail),
    )


def work_from_texts(
    day_text: str, solved_text: str | None, result_text: str | None, trail: str | None
) -> Work:
    """Raises `InputError`, or whatever JSON of the wrong shape raises."""
    work = Work(day_from_json(day_text))
    if trail:
        kept = json.loads(trail)
        earlier = kept["earlier"] and work_from_texts(*kept["earlier"])
        usual = kept["usual"] and terminal_from_json(kept["usual"])
        based_on = tuple(kept.get("based_on") or ()) or None
        work = replace(work, earlier=earlier, usual=usual, based_on=based_on)
    if result_text is None:
        return work
    solved, result = day_from_json(solved_text) if solved_text else work.day, result_from_json(result_text)
    if result.plan:
        if faults := check(solved, result.plan):
            raise InputError(faults)
        # JSON rounds a value such as a third of a dollar.
        value = plan_cost(solved, result.plan)
        result = replace(result, objective=value, bound=value if result.status == "optimal" else result.bound)
    return replace(work, solved_day=solved, result=result)
