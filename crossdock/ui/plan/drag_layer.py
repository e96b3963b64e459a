"""The thin layer over the Gantt chart that lets its bars be tapped and dragged."""

from collections.abc import Callable
from importlib.resources import files
from typing import Any

import streamlit as st

from crossdock.charts.gantt.chart import doors_in_lanes
from crossdock.core.day import Day
from crossdock.core.obstacles import Obstacles
from crossdock.core.plan import Plan, Visit
from crossdock.core.truck import Pin, TruckKey
from crossdock.core.values import limits
from crossdock.core.values.clock import runs

_SCRIPT, _STYLE = (
    files("crossdock.ui.plan").joinpath(f"drag_layer.{kind}").read_text(encoding="utf-8")
    for kind in ("js", "css")
)
_layer = st.components.v2.component("drag_layer", js=_SCRIPT, css=_STYLE, isolate_styles=False)


def board_of(day: Day, plan: Plan, last_slot: int, *, movable: bool) -> dict[str, Any]:
    """What the script needs to find a bar, and to show its free places without asking. `starts` is None if it is fixed."""
    doors, obstacles = doors_in_lanes(day), Obstacles(day, plan)
    lane = {door.id: k for k, door in enumerate(doors)}
    kinds = list(dict.fromkeys((side, truck.needs) for side, truck in day.trucks()))

    def entry(visit: Visit) -> dict[str, Any]:
        truck = day.by_key[visit.key]
        return {
            "side": visit.direction,
            "name": truck.id,
            "lane": lane[visit.door],
            "first": visit.first_slot,
            "last": visit.last_slot,
            "lengths": day.timing.stay_lengths(truck),
            "doorSet": kinds.index((visit.direction, truck.needs)),
            "starts": obstacles.open_starts(visit, last_slot)
            if movable and not day.has_started(truck)
            else None,
        }

    return {
        "startMinutes": day.clock.start,
        "clockChange": day.clock.change and list(day.clock.change),
        "slotMinutes": day.slot_minutes,
        "doors": [{"name": door.id, "closed": runs(door.closed)} for door in doors],
        "doorSets": [
            [lane[door.id] for door in doors if door.use in (side, "both") and needs in (None, *door.kinds)]
            for side, needs in kinds
        ],
        "trucks": [entry(visit) for visit in plan.visits],
    }


def drag_layer(day: Day, board: dict[str, Any], act: Callable[[TruckKey, Pin | None], None]) -> None:
    """`act` gets the truck, and where it was dropped unless it was only tapped."""

    def heard() -> None:
        gesture = st.session_state.drag_layer["gesture"] or {}
        key: Any = (gesture.get("side"), gesture.get("truck"))
        door, slot = gesture.get("door"), gesture.get("slot")
        # The browser may still have been showing another day.
        if key in day.by_key:
            is_place = any(door == known.id for known in day.doors) and slot in range(1, limits.SLOTS + 1)
            act(key, Pin(slot, door) if is_place else None)

    _layer(key="drag_layer", data=board, on_gesture_change=heard)
