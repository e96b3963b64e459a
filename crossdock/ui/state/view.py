"""What the pages show of a plan, worked out once and kept until the plan changes."""

import math
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from crossdock.analysis.compare.moves import TrialPlan
from crossdock.analysis.explain.left_behind import LeftBehind, Miss
from crossdock.analysis.explain.reasons import Reasons
from crossdock.analysis.figures.measures import Headline, figures
from crossdock.analysis.figures.stays import other_half
from crossdock.analysis.figures.stock import products_to_show
from crossdock.analysis.figures.transfers import Transfer, transfers
from crossdock.analysis.tables import plan_table, transfer_table
from crossdock.charts.gantt.chart import gantt, is_crowded
from crossdock.charts.gantt.truck_text import hover_texts
from crossdock.charts.style import SHORT, Figure, Window
from crossdock.core.day import Day
from crossdock.core.facts import TruckLog
from crossdock.core.result import Result
from crossdock.core.truck import Pin, TruckKey
from crossdock.core.values.exact import pretty
from crossdock.core.values.table import Table
from crossdock.report.contents import Contents
from crossdock.report.issue import Issue

_MOST_MISSES = 2


class SoFar(NamedTuple):
    """What has happened by the minute `now`."""

    log: TruckLog
    now: int


class PlanView(Contents):
    """Moves by hand are kept here too, so that they end with the plan that they were tried on."""

    @property
    def trial(self) -> TrialPlan | None:
        return self._trials[-1] if self._trials and self._trials[-1].pins else None

    def move(self, key: TruckKey, place: Pin) -> None:
        """A truck put back where it was planned is no longer moved."""
        visit = self.plan.by_key.get(key)
        if visit and not self.day.has_started(self.day.by_key[key]):
            pins = {**(self.trial.pins if self.trial else {}), key: place}
            if place == Pin(visit.first_slot, visit.door):
                del pins[key]
            self._trials.append(TrialPlan(self.day, self.plan, pins))

    def reissued(self, issue: Issue) -> "PlanView":
        """The same plan and the same moves on trial, after something was published."""
        view = replace(self, issue=issue)
        view._trials.extend(self._trials)
        return view

    def take_back(self) -> None:
        del self._trials[-1:]

    @cached_property
    def _trials(self) -> list[TrialPlan]:
        return []

    @property
    def last_shown(self) -> int:
        """A little past the last truck, so that there is somewhere later to move one to."""
        last = max(self.plan.last_slot, self.trial.plan.last_slot if self.trial else 0)
        reached = max([self.plan.last_slot, *self._last_logged])
        return max(last, reached + math.ceil(reached / 20), 1)

    def reach_to(self, so_far: SoFar | None) -> None:
        """A day that runs late goes on past its plan's last truck."""
        stays = [facts for facts in so_far.log.values() if facts.has_started] if so_far else []
        self._last_logged[:] = [self.day.clock.slot_at(max(facts.times.values())) for facts in stays]

    @cached_property
    def _last_logged(self) -> list[int]:
        return []

    def gantt(
        self, selected: TruckKey | None, window: Window, width: int, so_far: SoFar | None = None
    ) -> Figure:
        """While trucks are being moved none fades, as any may be in the way."""
        trial = self.trial
        asked = (selected, window, width, trial and trial.pins, so_far)
        if not self._latest_gantt or self._latest_gantt[0] != asked:
            marked = self.plan.by_key if trial else self._lit_with(selected) if selected else ()
            figure = gantt(
                self.day,
                trial.plan if trial else self.plan,
                selected=selected,
                marked=marked,
                window=window,
                width=width,
                overview=is_crowded(self.plan) and window == (0, self.last_shown),
                log=so_far.log if so_far else None,
                now=so_far.now if so_far else None,
            )
            figure.update_layout(dragmode=False, xaxis_fixedrange=True)
            if trial and trial.faults:
                figure.update_shapes(line_color=SHORT, line_dash="dot", selector={"type": "rect"})
            self._latest_gantt[:] = asked, figure
        return self._latest_gantt[1]

    def _lit_with(self, key: TruckKey) -> list[TruckKey]:
        return [*self.partners(key), other_half(self.day, key) or key]

    @cached_property
    def _latest_gantt(self) -> list[Any]:
        return []

    @cached_property
    def figures(self) -> list[Headline]:
        return figures(self.day, self.plan, self.unplanned)

    @cached_property
    def telling_products(self) -> list[str]:
        """Fewer beneath a crowded chart, as each row is slow to draw."""
        most = 8 if len(self.day.products) <= 8 else 3 if is_crowded(self.plan) else 5
        return products_to_show(self.day, self.plan, most)

    @cached_property
    def reasons(self) -> Reasons:
        return Reasons(self.day, self.plan)

    def why_short(self, key: TruckKey) -> list[str]:
        """Its largest misses. Empty for a truck that leaves full."""
        misses = sorted(
            (miss for miss in self._misses if miss.visit.key == key), key=lambda miss: -miss.quantity
        )
        told = [
            f"It leaves without {pretty(miss.quantity)} {miss.product}. {miss.why(self.day, 'That freight')}"
            for miss in misses[:_MOST_MISSES]
        ]
        return told + ["The rest is under Short trucks."] * (len(misses) > _MOST_MISSES)

    @cached_property
    def _misses(self) -> list[Miss]:
        return LeftBehind(self.day, self.plan).misses() if self.plan.short else []

    @cached_property
    def trucks(self) -> Table:
        return plan_table(self.day, self.plan)

    @cached_property
    def transfer_list(self) -> Table:
        return transfer_table(self.day, self.plan)

    @cached_property
    def _transfers(self) -> list[Transfer]:
        return transfers(self.day, self.plan)

    def partners(self, key: TruckKey) -> list[TruckKey]:
        """The trucks that feed an outbound truck, or that an inbound truck feeds."""
        pairs = (
            (transfer.source.key, transfer.target.key) for transfer in self._transfers if transfer.source
        )
        return list(
            dict.fromkeys(
                source if target == key else target for source, target in pairs if key in (source, target)
            )
        )


def read_ahead(day: Day | None, result: Result | None) -> None:
    """Does the slow work on a plan that the next click may show. For the end of a page, while the browser draws."""
    if day and result and result.plan:
        _ = PlanView(day, result, result.plan).figures, hover_texts(day, result.plan)
