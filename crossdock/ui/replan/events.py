"""The form in which a planner says what went wrong."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from statistics import median_low
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from crossdock.analysis.edits import events
from crossdock.analysis.edits.changes import derived_duration, with_closure, with_truck, with_trucks
from crossdock.analysis.edits.news import Standing, standing_at
from crossdock.analysis.figures.destinations import all_freight, goods_noun, is_all_by_destination
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.truck import DIRECTIONS, Direction, Truck, TruckKey
from crossdock.core.values import limits
from crossdock.core.values.clock import DAY_MINUTES
from crossdock.core.values.exact import exact, pretty
from crossdock.ui.widgets.cancelling import cancelled_with
from crossdock.ui.widgets.elements import KEPT, slot_picker, truck_label

_BARE: dict[str, Any] = {"label_visibility": "collapsed", "width": 130, **KEPT}
_MOST_UNBOOKED = 10


class EventsForm:
    """Draws the questions for `day` at slot `now`, and gathers the answers. Widget keys end in `round_`."""

    def __init__(self, day: Day, plan: Plan, now: int, round_: str) -> None:
        self.day, self.plan, self.now, self.round = day, plan, now, round_
        self.last = max(plan.last_slot, now, *(truck.arrival for _, truck in day.trucks()))
        self.changes: list[Callable[[Day], Day]] = []
        self.arrivals: dict[TruckKey, int] = {}
        self.waiting: set[TruckKey] = set()
        self.gone: list[TruckKey] = []

    def draw(self) -> None:
        day = self.day
        # The choices do not depend on the time, so that changing it loses none of them.
        every = list(day.by_key)
        to_come = [key for key in every if not day.has_started(day.by_key[key])]
        # A vehicle that reloads is late only as its inbound truck.
        arriving = [key for key in to_come if not day.by_key[key].reloads]
        timed = [key for key in every if day.by_key[key].leaves_by]
        questions: list[tuple[str, str, list[TruckKey], Callable[[TruckKey], None]]] = [
            ("Arriving late", "They have not started, and arrive later than booked.", arriving, self._late),
            ("Arriving early", "They came, or will come, sooner than booked.", to_come, self._early),
            ("Taking longer", "They need more time at their doors.", every, self._slow),
            ("Short or damaged loads", "They bring, or take, other quantities.", every, self._load),
            ("Cancelled trucks", "They have not started, and are not coming.", to_come, self._cancelled),
            (
                "Here, but not started",
                "The plan started them before now, but they still wait.",
                to_come,
                self.waiting.add,
            ),
        ]
        questions += [
            ("May leave later", "Their fixed departures are put back.", timed, self._departure)
        ] * bool(timed)
        lists = st.container(key="event_lists")
        top, middle = lists.columns(4), lists.columns(4)
        places = iter([*top, *middle])
        chosen = [
            (self._pick(next(places), *question[:3], truck_label), question[3]) for question in questions
        ]
        failed = self._pick(
            next(places), "Failed doors", "They take no truck for a while.", [d.id for d in day.doors], str
        )
        for keys, ask in chosen:
            for key in keys:
                ask(key)
        for door in failed:
            self._failed_door(door)
        with st.container(horizontal=True, gap="medium"):
            unbooked = st.checkbox("An unbooked truck is here", key=f"unbooked_{self.round}", **KEPT)
            fewer = st.checkbox("Workers have gone home", key=f"fewer_{self.round}", **KEPT)
            if not day.ships_short and st.checkbox(
                "Ship what we have",
                key=f"ship_{self.round}",
                help="From now on a truck whose goods are not all there leaves short, and is not held.",
                **KEPT,
            ):
                self.changes.append(partial(replace, shortage="ship_short"))
        for number in range(_MOST_UNBOOKED if unbooked else 0):
            if not self._unbooked(f"{number}_{self.round}"):
                break
        if fewer:
            self._crew()

    def standing(self, planned_day: Day) -> Standing:
        """Raises `InputError` if the answers do not make a day."""
        changed = self.day
        for change in self.changes:
            changed = change(changed)
        changed = with_trucks(changed, dict.fromkeys(self.gone))
        arrivals = {key: slot for key, slot in self.arrivals.items() if key not in self.gone}
        waiting = {*self.waiting, *self.gone}
        return events.finishing_started(
            standing_at(planned_day, self.plan, self.now, changed, arrivals, waiting)
        )

    def _pick(
        self, place: DeltaGenerator, label: str, meaning: str, options: list[Any], name: Any
    ) -> list[Any]:
        key = f"{label}_{self.round}"
        return place.multiselect(
            label,
            options,
            format_func=name,
            key=key,
            placeholder="None",
            help=meaning,
            select_all=False,
            **KEPT,
        )

    def _line(self, words: str) -> DeltaGenerator:
        line = st.container(horizontal=True, vertical_alignment="center")
        line.text(words, width=270)
        return line

    def _time(self, label: str, about: object, first: int, value: int, *, ends: bool = False) -> int:
        key = f"{label}_{about}_{self.now}_{self.round}"
        return slot_picker(label, self.day, key, first, max(self.last, value), value, ends=ends, **_BARE)

    def _late(self, key: TruckKey) -> None:
        booked = self.day.by_key[key].arrival
        due = max(self.now, booked)
        with self._line(f"{truck_label(key)}, booked for {self.day.clock.begins(booked)}, now arrives at"):
            self.arrivals[key] = self._time(
                "Now arrives at", key, self.now, due + self.day.clock.slots_for(60)
            )
        self.waiting.add(key)

    def _early(self, key: TruckKey) -> None:
        booked = self.day.by_key[key].arrival
        with self._line(f"{truck_label(key)}, booked for {self.day.clock.begins(booked)}, is here at"):
            slot = self._time("Is here at", key, 1, min(self.now, booked))
        self.changes.append(partial(with_truck, key=key, arrival=slot))

    def _cancelled(self, key: TruckKey) -> None:
        self.gone += cancelled_with(self.day, key, self.round)

    def _slow(self, key: TruckKey) -> None:
        step = self.day.slot_minutes
        with self._line(f"{truck_label(key)} takes longer by"):
            minutes = st.number_input(
                "Minutes longer", 1, DAY_MINUTES, max(20, step), 5, key=f"longer_{key}_{self.round}", **_BARE
            )
            rounded = self.day.clock.slots_for(minutes) * step
            st.text("min" + f", which counts as {rounded}" * (rounded != minutes))
        self.changes.append(partial(events.with_overrun, key=key, minutes=minutes))

    def _departure(self, key: TruckKey) -> None:
        booked = self.day.by_key[key].leaves_by or 1
        with self._line(f"{truck_label(key)} now leaves by"):
            later = max(booked, self.now) + self.day.clock.slots_for(30)
            slot = self._time("Now leaves by", key, booked, later, ends=True)
        self.changes.append(partial(with_truck, key=key, leaves_by=slot))

    def _load(self, key: TruckKey) -> None:
        load, about = self.day.by_key[key].load, f"{key}_{self.round}"
        if room := self.day.by_key[key].room:
            less = self._quantity(
                f"{truck_label(key)}, with room for {pretty(room)}, now has room for", about, float(room)
            )
            self.changes.append(partial(events.with_room, key=key, room=less))
            return
        with self._line(f"{truck_label(key)} has another quantity of"):
            products = st.multiselect(
                "Products that differ",
                load,
                list(load) if len(load) == 1 else None,
                key=f"differ_{about}",
                placeholder=f"Choose {goods_noun(self.day)}s",
                label_visibility="collapsed",
                **KEPT,
            )
        quantities = {
            name: self._quantity(
                f"{name}, in place of {pretty(load[name])}", f"{name}_{about}", float(load[name])
            )
            for name in products
        }
        self.changes.append(partial(events.with_load, key=key, quantities=quantities))

    def _quantity(self, words: str, key: str, value: float) -> Any:
        with self._line(words):
            return exact(st.number_input("Quantity", 0.0, None, value, 1.0, "%g", f"quantity_{key}", **_BARE))

    def _failed_door(self, door: str) -> None:
        with self._line(f"Door {door} is out of use from"):
            since = self._time("Closed from", door, self.now, self.now)
            st.text("until")
            until = self._time(
                "Closed until", (door, since), since, since + self.day.clock.slots_for(60) - 1, ends=True
            )
            for_good = st.checkbox("All day", key=f"for_good_{door}_{self.round}", **KEPT)
        if for_good:
            until = min(limits.SLOTS, max(self.last, self.day.clock.slots_for(DAY_MINUTES)))
        self.changes.append(partial(with_closure, door_id=door, slots=range(since, until + 1)))

    def _crew(self) -> None:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            look: dict[str, Any] = {"width": 170, **KEPT}
            gone = st.number_input("Workers gone", 1, limits.WORKERS, 1, key=f"gone_{self.round}", **look)
            had = None
            if not self.day.roster:
                doors = len(self.day.doors)
                had = st.number_input(
                    "Out of a crew of", 1, limits.WORKERS, doors, key=f"had_{self.round}", **look
                )
        self.changes.append(
            partial(events.with_crew_change, since=self.now, change=-gone, on_duty_before=had)
        )

    def _unbooked(self, about: str) -> bool:
        """Tells whether there is another."""
        day, kinds = self.day, sorted({kind for door in self.day.doors for kind in door.kinds})
        with st.container(border=True):
            with st.container(horizontal=True, vertical_alignment="bottom"):
                name = st.text_input("Unbooked truck's name", key=f"name_{about}", **KEPT)
                side = st.selectbox("Direction", DIRECTIONS, key=f"side_{about}", **KEPT)
                minutes = st.number_input(
                    "Minutes at its door",
                    1,
                    DAY_MINUTES,
                    None,
                    key=f"stay_{about}",
                    placeholder="As usual",
                    **KEPT,
                )
                needs = (
                    st.selectbox("Door kind", kinds, None, key=f"kind_{about}", placeholder="Any", **KEPT)
                    if kinds
                    else None
                )
            goods = self._unbooked_goods(side, about)
            another = st.checkbox("And another", key=f"another_{about}", **KEPT)
        truck = Truck(" ".join(name.split()), arrival=self.now, needs=needs, **goods)
        usual = derived_duration(day, side, truck) or median_low(truck.duration for _, truck in day.trucks())
        truck = replace(truck, duration=day.clock.slots_for(minutes) if minutes else usual)
        self.changes.append(partial(events.with_unbooked, direction=side, truck=truck))
        return another

    def _unbooked_goods(self, side: Direction, about: str) -> dict[str, Any]:
        """Its load, or its destination and room, as fields of a truck."""
        day, products = self.day, self.day.products
        if side == "outbound" and day.destination_freight:
            first = 0 if is_all_by_destination(day) else None
            destination = st.selectbox(
                "Its destination",
                all_freight(day),
                first,
                key=f"goes_{about}",
                placeholder="None: it has its own load",
                **KEPT,
            )
            if destination:
                usual = median_low(truck.room for truck in day.outbound if truck.room)
                return {
                    "load": {},
                    "destination": destination,
                    "room": self._quantity("Room for", f"room_{about}", float(usual)),
                }
            products = tuple(product for product in products if product not in day.destination_freight)
        chosen = st.multiselect(
            f"Its {goods_noun(day)}s",
            products,
            key=f"goods_{about}",
            accept_new_options=True,
            select_all=False,
            **KEPT,
        )
        return {"load": {product: self._quantity(product, f"{product}_{about}", 1.0) for product in chosen}}
