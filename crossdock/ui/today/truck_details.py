"""Another door, another time, or a truck that is not coming."""

from typing import Any

import streamlit as st

from crossdock.core.facts import MOMENTS
from crossdock.core.truck import TruckKey
from crossdock.core.values.clock import Clock
from crossdock.io.store import Published, Store
from crossdock.ui.state.visitor import is_today
from crossdock.ui.today.board import Card, DayBoard
from crossdock.ui.today.screen import CHANGING, board_of, tell
from crossdock.ui.today.typed_times import nearest_minute, past_minute
from crossdock.ui.today.wording import STATUSES, STEPS, entry_text, words_for
from crossdock.ui.widgets.elements import heading, showing_problems

# The card as it was when the form opened. Only what was changed from that is stored, so others' taps stay.
_OPENED_ON = "changing_from"
_COMING = "Coming"


def truck_details(store: Store, published: Published) -> bool:
    """Tells whether they are open."""
    day, key = st.session_state.get(CHANGING, (None, None))
    if day == published.id:
        _form(store, published, key)
    return bool(day == published.id)


def _close() -> None:
    for name in (CHANGING, _OPENED_ON):
        st.session_state.pop(name, None)


@st.dialog("What happened", on_dismiss=_close)
def _form(store: Store, published: Published, key: TruckKey) -> None:
    board = board_of(store, published)
    if key not in board.day.by_key:
        _close()
        st.rerun()
    card: Card = st.session_state.setdefault(_OPENED_ON, {}).setdefault((published.id, key), board.card(key))
    facts, words = card.facts, words_for(board, card)
    heading(card.truck.id, " · ".join(filter(None, [words.place, words.state])))
    # Doors of its own side come first, but a fact is never refused.
    in_order = sorted(board.day.doors, key=lambda door: door.use not in (key[0], "both"))
    doors = list(dict.fromkeys([*(door.id for door in in_order), *filter(None, [facts.door])]))
    with st.form("truck_details", border=False):
        door = st.selectbox(
            "Door",
            doors,
            doors.index(facts.door) if facts.door else None,
            placeholder="The door that it went to",
        )
        with st.container(horizontal=True, key="truck_times"):
            typed = {
                step: st.text_input(
                    label,
                    _shown(board.day.clock, facts.times.get(step)),
                    placeholder="now" if step == "started" and card.is_to_come else "",
                    autocomplete="off",
                    width=90,
                )
                for step, label in STEPS.items()
                if step != "arrived" or not card.truck.reloads or facts.arrived is not None
            }
        statuses: dict[str | None, str] = {None: _COMING}
        statuses.update(STATUSES.items())
        status = statuses[facts.status]
        if not facts.has_started:
            status = st.segmented_control(
                "Status", statuses.values(), default=status, required=True, label_visibility="collapsed"
            )
        saved = st.form_submit_button("Save", type="primary", width="stretch")
    if saved:
        with showing_problems("Not saved."):
            changes = _changes(board, card, door, {str(step): text or "" for step, text in typed.items()})
            if status != statuses[facts.status]:
                changes["status"] = next(name for name, label in statuses.items() if label == status)
            if entry := store.published.correct(published.id, key, changes):
                tell(entry_text(entry, board.day.clock), entry)
            _close()
            st.rerun()


def _shown(clock: Clock, minute: int | None) -> str:
    return "" if minute is None else clock.time_of_day(minute)


def _changes(board: DayBoard, card: Card, door: str | None, typed: dict[str, str]) -> dict[str, Any]:
    """A door with no time means now, and a time with no door means the planned one."""
    changes: dict[str, Any] = {
        step: _minute(board, card, text) if text.strip() else None
        for step, text in typed.items()
        if text.strip() != _shown(board.day.clock, card.facts.times.get(step))
    }
    latest = board.card(card.key).facts
    times = latest.times | changes
    is_at_a_door = any(times.get(moment) is not None for moment in MOMENTS[1:])
    if door and door != card.facts.door:
        changes["door"] = door
        if not is_at_a_door and "started" not in changes:
            changes["started"] = board.now
    elif is_at_a_door:
        changes["door"] = latest.door or card.planned_door
    elif card.facts.has_started:
        changes["door"] = None
    if latest.status == "no_show" and any(changes.get(moment) is not None for moment in MOMENTS):
        changes["status"] = None
    return changes


def _minute(board: DayBoard, card: Card, text: str) -> int:
    clock = board.day.clock
    if is_today(board.day):
        return past_minute(text, clock, board.now)
    return nearest_minute(text, clock, clock.start if card.begins is None else card.begins)
