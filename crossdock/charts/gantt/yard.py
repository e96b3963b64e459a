"""The Gantt chart's lanes for the yard: how many drivers of a side are waiting for a door."""

from collections import Counter
from itertools import pairwise
from typing import Any, NamedTuple

from crossdock.analysis.figures.stays import waits_from
from crossdock.charts.gantt.lane_marks import free_texts, span_bars
from crossdock.charts.style import Window
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.truck import Direction

# Named colours: given numbers and a scale, Plotly logs a slow warning for each bar.
_SHADES = ("#D6DBE0", "#CCD2D8", "#C1C9D0", "#B7BFC9", "#ACB6C1", "#A2ADB9")
_LEAST_LETTERS = 5


class _Spell(NamedTuple):
    first: int
    last: int
    fewest: int
    most: int

    @property
    def slots(self) -> int:
        return self.last - self.first + 1


def yard_lane(
    day: Day,
    plan: Plan,
    lane: int,
    side: Direction,
    window: Window,
    slot_letters: float,
    pixels: int,
) -> list[Any]:
    all_day, (since, until) = _spells(day, plan, side), window
    longest = max((spell.most for spell in all_day), default=1)
    in_view = (
        spell._replace(first=max(since + 1, spell.first), last=min(until, spell.last)) for spell in all_day
    )
    spells = _joined([spell for spell in in_view if spell.slots > 0], _LEAST_LETTERS / slot_letters)
    bars = span_bars(
        [(spell.first, spell.last) for spell in spells],
        [lane] * len(spells),
        name=f"Waiting {side}",
        showlegend=False,
        width=min(0.9, 12 / pixels),
        marker={"color": [_SHADES[round((len(_SHADES) - 1) * spell.most / longest)] for spell in spells]},
        hovertext=[
            f"{fewest} to " * (fewest < most)
            + f"{most} {side} waiting in the yard, {day.clock.span(first, last)}"
            for first, last, fewest, most in spells
        ],
        hoverinfo="text",
    )
    counts = [
        ((spell.first - 1 + spell.last) / 2, lane, str(spell.most))
        for spell in spells
        if spell.slots * slot_letters > len(str(spell.most)) + 1
    ]
    return [bars, free_texts(counts, 11, "#1A1A1A")] if spells else []


def _spells(day: Day, plan: Plan, side: Direction) -> list[_Spell]:
    steps: Counter[int] = Counter()
    for visit in plan.visits:
        if visit.direction == side and (since := waits_from(day, plan, visit)):
            steps[since] += 1
            steps[visit.first_slot] -= 1
    waiting, spells = 0, []
    for slot, following in pairwise(sorted(slot for slot in steps if steps[slot])):
        if waiting := waiting + steps[slot]:
            spells.append(_Spell(slot, following - 1, waiting, waiting))
    return spells


def _joined(spells: list[_Spell], least_slots: float) -> list[_Spell]:
    """Neighbours that are both too narrow for their counts become one."""
    joined: list[_Spell] = []
    for spell in spells:
        before = joined[-1] if joined else None
        if before and before.last + 1 == spell.first and max(before.slots, spell.slots) < least_slots:
            joined[-1] = _Spell(
                before.first, spell.last, min(before.fewest, spell.fewest), max(before.most, spell.most)
            )
        else:
            joined.append(spell)
    return joined
