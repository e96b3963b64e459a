"""The form in which a planner gives news of what is still to come. The past is the log's."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from statistics import median_low
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from crossdock.analysis.edits import events
from crossdock.analysis.edits.changes import derived_duration, with_closure, with_truck, with_trucks
from crossdock.analysis.edits.under_way import with_arrivals
from crossdock.analysis.figures.destinations import all_freight, goods_noun, is_all_by_destination
from crossdock.core.day import Day
from crossdock.core.facts import Facts, TruckLog
from crossdock.core.plan import Plan
from crossdock.core.truck import DIRECTIONS, Direction, Truck, TruckKey
from crossdock.core.values import limits
from crossdock.core.values.clock import DAY_MINUTES
from crossdock.core.values.exact import exact, pretty
from crossdock.ui.widgets.cancelling import cancelled_with
from crossdock.ui.widgets.elements import KEPT, truck_label
from crossdock.ui.widgets.slot_picker import slot_picker

_BARE: dict[str, Any] = {"label_visibility": "collapsed", "width": 130, **KEPT}
_MOST_UNBOOKED = 10


class NewsForm:
    """Draws the questions for `day` at slot `now`, and gathers the answers. Widget keys end in `round_`."""

    def __init__(self, day: Day, plan: Plan, now: int, round_: str) -> None:
        self.day, self.now, self.round = day, now, round_
        self.last = max(plan.last_slot, now, *(truck.arrival for _, truck in day.trucks()))
        self.changes: list[Callable[[Day], Day]] = []
        self.arrivals: dict[TruckKey, int] = {}
        self.gone: list[TruckKey] = []

    def draw(self, log: TruckLog) -> None:
        day = self.day
        # The choices do not depend on the time, so that changing it loses none of them.
        facts = {key: log.get(key, Facts()) for key in day.by_key}
        every = [key for key in day.by_key if not facts[key].is_absent]
        to_come = [key for key in every if not (facts[key].has_started or day.has_started(day.by_key[key]))]
        # A vehicle that reloads is late only as its inbound truck.
        arriving = [key for key in to_come if not (facts[key].has_arrived or day.by_key[key].reloads)]
        questions: list[tuple[str, str, list[Any], Callable[[Any], None]]] = [
            ("Arriving late", "They will come later than booked.", arriving, self._late),
            ("Cancelled trucks", "They are not coming.", to_come, self._cancelled),
            ("Other loads", "They bring, or take, other quantities.", every, self._load),
            (
                "Failed doors",
                "They take no truck for a while.",
                [door.id for door in day.doors],
                self._failed_door,
            ),
        ]
        if timed := [key for key in to_come if day.by_key[key].leaves_by]:
            questions.append(
                ("May leave later", "Their fixed departures are put back.", timed, self._departure)
            )
        places = st.container(key="event_lists").columns(len(questions))
        chosen = [self._pick(place, *question[:3]) for place, question in zip(places, questions, strict=True)]
        for picked, (*_, ask) in zip(chosen, questions, strict=True):
            for one in picked:
                ask(one)
        with st.container(horizontal=True, gap="medium"):
            unbooked = st.checkbox("A truck with no booking", key=f"unbooked_{self.round}", **KEPT)
            fewer = st.checkbox("Workers have gone home", key=f"fewer_{self.round}", **KEPT)
        for number in range(_MOST_UNBOOKED if unbooked else 0):
            if not self._unbooked(f"{number}_{self.round}"):
                break
        if fewer:
            self._crew()

    def changed_day(self) -> Day:
        """With all but the late and the cancelled trucks. Raises `InputError` if the answers do not make a day."""
        changed = self.day
        for change in self.changes:
            changed = change(changed)
        return changed

    def day_with_news(self) -> Day:
        return with_trucks(with_arrivals(self.changed_day(), self.arrivals), dict.fromkeys(self.gone))

    def _pick(self, place: DeltaGenerator, label: str, meaning: str, options: list[Any]) -> list[Any]:
        key = f"{label}_{self.round}"
        return place.multiselect(
            label,
            options,
            format_func=lambda option: option if isinstance(option, str) else truck_label(option),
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

    def _time(self, label: str, about: object, first: int, value: int, **how: Any) -> int:
        key = f"{label}_{about}_{self.round}"
        return slot_picker(label, self.day, key, first, max(self.last, value), value, **how, **_BARE)

    def _late(self, key: TruckKey) -> None:
        booked = self.day.by_key[key].expected_arrival
        due = max(self.now, booked)
        with self._line(f"{truck_label(key)}, booked for {self.day.clock.begins(booked)}, now arrives at"):
            self.arrivals[key] = self._time(
                "Now arrives at", key, self.now, due + self.day.clock.slots_for(60)
            )

    def _cancelled(self, key: TruckKey) -> None:
        self.gone += cancelled_with(self.day, key, self.round)

    def _departure(self, key: TruckKey) -> None:
        booked = self.day.by_key[key].leaves_by or 1
        with self._line(f"{truck_label(key)} now leaves by"):
            later = max(booked, self.now) + self.day.clock.slots_for(30)
            slot = self._time("Now leaves by", key, booked, later, ends=True, rounds_down=True)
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
            since = self._time("Closed from", door, self.now, self.now, rounds_down=True)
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
