"""What a solve returns, and what it reports on the way."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from crossdock.core.plan import Plan
from crossdock.core.values.exact import Exact

Status = Literal["optimal", "feasible", "infeasible", "no_plan"]


@dataclass(frozen=True)
class Result:
    """The outcome of a solve.

    `status` is `optimal` (the bound meets the value), `feasible` (a plan, not proved best), `infeasible`
    (proved) or `no_plan` (none found); the last two have no plan and no objective. No plan for the day
    can beat `bound`. `notes` give the causes of an impossible day, and other remarks for the planner.

    On a day that ships short, `missed` is priority × quantity not loaded, and no plan misses less than
    `missed_bound`; `bound` then holds for the plans that miss no more than this one, and `optimal` means that
    both are proved. `travel` is quantity × metres, if every door has a place. Where trucks have room,
    `left_behind` is the freight that none takes, by destination; it is part of `missed`.
    """

    status: Status
    plan: Plan | None
    objective: Exact | None
    bound: Exact | None
    seconds: float
    model: str = ""
    objective_name: str = "flow"
    notes: tuple[str, ...] = ()
    missed: Exact | None = None
    missed_bound: Exact | None = None
    travel: Exact | None = None
    left_behind: Mapping[str, Exact] | None = None

    @property
    def gap(self) -> float | None:
        """The largest share of this plan's value, from 0 to 1, that a better plan could save."""
        if self.objective is None or self.bound is None:
            return None
        return float((self.objective - self.bound) / self.objective) if self.objective else 0.0


@dataclass(frozen=True)
class Progress:
    """The best value and bound after `seconds` of solving."""

    seconds: float
    objective: Exact | None
    bound: Exact | None
    missed: Exact | None = None
