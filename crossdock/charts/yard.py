"""The Gantt chart's lanes for the yard: how many trucks of a side have arrived and not yet started."""

import math
from collections import Counter
from itertools import pairwise
from typing import Any, NamedTuple

from crossdock.charts.lane_marks import free_texts, span_bars
from crossdock.charts.style import Window
from crossdock.core.day import Day
from crossdock.core.plan import Visit
from crossdock.core.truck import Direction

# Named colours: given numbers and a scale, Plotly logs a slow warning for each bar.
_SHADES = ("#D6DBE0", "#CCD2D8", "#C1C9D0", "#B7BFC9", "#ACB6C1", "#A2ADB9")


class _Spell(NamedTuple):
    first: int
    last: int
    waiting: int


def yard_lane(
    day: Day,
    visits: list[Visit],
    lane: int,
    side: Direction,
    window: Window,
    slot_letters: float,
    pixels: int,
) -> list[Any]:
    all_day = _spells(day, visits)
    most = max((spell.waiting for spell in all_day), default=1)
    spells = [spell for spell in all_day if spell.last > window[0] and spell.first <= window[1]]
    bars = span_bars(
        [(spell.first, spell.last) for spell in spells],
        [lane] * len(spells),
        name=f"Waiting {side}",
        showlegend=False,
        width=min(0.9, 12 / pixels),
        marker={
            "color": [_SHADES[round((len(_SHADES) - 1) * spell.waiting / most)] for spell in spells],
            "line": {"width": 0},
        },
        hovertext=[
            f"{waiting} {side} waiting in the yard, {day.clock.span(first, last)}"
            for first, last, waiting in spells
        ],
        hoverinfo="text",
    )
    counts = [(x, lane, text) for x, text in _counts(spells, window, slot_letters)]
    return [bars, free_texts(counts, 11, "#1A1A1A")]


def _spells(day: Day, visits: list[Visit]) -> list[_Spell]:
    steps: Counter[int] = Counter()
    for visit in visits:
        steps[day.by_key[visit.key].arrival] += 1
        steps[visit.first_slot] -= 1
    waiting, spells = 0, []
    for slot, following in pairwise(sorted(slot for slot in steps if steps[slot])):
        if waiting := waiting + steps[slot]:
            spells.append(_Spell(slot, following - 1, waiting))
    return spells


def _counts(spells: list[_Spell], window: Window, slot_letters: float) -> list[tuple[float, str]]:
    """The longest queue first, then each that has grey under it and two letters' room from the others."""
    queued = {
        slot
        for first, last, _ in spells
        for slot in range(max(window[0] + 1, first), min(window[1], last) + 1)
    }
    placed: list[tuple[float, str]] = []
    for first, last, waiting in sorted(spells, key=lambda spell: -spell.waiting):
        middle, text = (max(window[0], first - 1) + min(window[1], last)) / 2, str(waiting)
        half = len(text) / 2 / slot_letters
        under = range(math.floor(middle - half) + 1, math.ceil(middle + half) + 1)
        if queued.issuperset(under) and all(
            abs(middle - x) * slot_letters >= (len(text) + len(other)) / 2 + 2 for x, other in placed
        ):
            placed.append((middle, text))
    return placed
