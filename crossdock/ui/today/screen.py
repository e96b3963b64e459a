"""The board on the screen. It is drawn here as HTML, and `board.js` sends its taps back."""

import json
from datetime import date
from functools import partial
from importlib.resources import files
from typing import Any

import jinja2
import streamlit as st

from crossdock.core.truck import TruckKey
from crossdock.core.values.errors import InputError
from crossdock.core.values.words import door_text
from crossdock.io.store import LogEntry, Published, Store
from crossdock.ui.state.visitor import is_today, local_now, minute_now
from crossdock.ui.today.board import DayBoard, facts_of_tap
from crossdock.ui.today.choice import day_to_show
from crossdock.ui.today.wording import STEPS, entry_text, shown_time, words_for
from crossdock.ui.widgets.elements import notice, remembered

POLL_SECONDS = 2
# The truck whose details are open, with the id of its published day.
CHANGING = "changing_truck"
_MOST_FOUND, _MOST_LISTED = 8, 8
_SCRIPT, _STYLE, _TEMPLATE = (
    files("crossdock.ui.today").joinpath(f"board.{kind}").read_text(encoding="utf-8")
    for kind in ("js", "css", "html")
)
_component = st.components.v2.component("board", js=_SCRIPT, css=_STYLE)
_template = jinja2.Environment(
    autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
).from_string(_TEMPLATE)


def board_of(store: Store, published: Published) -> DayBoard:
    """As it stands at this minute."""
    revisions = dict.fromkeys(
        max(number, published.first_revision) for number in (published.revision, published.revision - 1, 1)
    )
    works = (store.published.work(published.id, number) for number in revisions)
    (day, plan), *earlier = (work.planned for work in works if work.planned)
    log = store.published.log(published.id)
    is_ahead = not is_today(day) and published.date > local_now().date().isoformat()
    return DayBoard(day, plan, log, minute_now(day), [plan for _, plan in earlier], is_ahead)


def tell(text: str, entry: LogEntry | None = None, *, is_problem: bool = False) -> None:
    """For the strip at the foot of the screen, which offers to undo the entry."""
    count = st.session_state.get("told", {}).get("count", 0) + 1
    st.session_state.told = {"count": count, "text": text, "entry": entry and entry.id, "problem": is_problem}


@st.fragment(run_every=POLL_SECONDS)
def live_board(store: Store, shown: Published) -> None:
    state = st.session_state
    text = st.text_input(
        "Find a truck",
        key="find_truck",
        type="search",
        live="200ms",
        autocomplete="off",
        placeholder="Plate, carrier or destination",
        label_visibility="collapsed",
    )
    search = (text or "").strip()
    try:
        published = day_to_show(store)
        if published is None or published.id != shown.id or state.pop("opens_details", False):
            st.rerun()
        version, unfolded = store.published.version(published.id), state.get("unfolded")
        seen = (published, version, f"{local_now():%Y-%m-%d %H:%M}", search, unfolded)
        html = remembered("board_html", seen, lambda: _html(store, published, search, unfolded))
    except InputError as error:
        notice("error", "The board cannot be shown.", *error.problems)
        return
    data = {"html": html, "search": search, "day": published.id}
    _component(
        key="board",
        data=data | {"heard": state.get("taps_heard", []), "told": state.get("told")},
        on_taps_change=lambda: _hear(store, published, state.board["taps"] or []),
    )


def _html(store: Store, published: Published, search: str, unfolded: str | None) -> str:
    """`unfolded` names the list that is shown in full."""
    board = board_of(store, published)
    found = board.search(search) if search else []
    entries = store.published.entries(published.id) if found else []
    return _template.render(
        board=board,
        published=published,
        date=date.fromisoformat(published.date),
        is_today=is_today(board.day),
        now=shown_time(board.day.clock, board.now),
        search=search,
        unfolded=unfolded,
        found=found,
        most_found=_MOST_FOUND,
        most_listed=_MOST_LISTED,
        last_by_hand=_last_by_hand(entries),
        steps=STEPS,
        door_text=door_text,
        words_for=partial(words_for, board),
        action=lambda *parts: json.dumps(parts),
    )


def _last_by_hand(entries: list[LogEntry]) -> dict[TruckKey, LogEntry]:
    """A truck's latest entry, unless that is an upload or "went to plan", which concern other trucks too."""
    latest = {fact.truck: entry for entry in entries if entry.undone is None for fact in entry.facts}
    return {key: entry for key, entry in latest.items() if entry.source in ("tap", "correction")}


def _hear(store: Store, published: Published, taps: list[dict[str, Any]]) -> None:
    """The browser sends a tap again until it has been heard, and says how many seconds ago it was made."""
    heard = st.session_state.get("taps_heard", [])
    for tap in taps:
        if tap["id"] in heard:
            continue
        try:
            its_day = next((day for day in store.published.listing() if day.id == tap["day"]), published)
            _act(store, its_day, tap["action"], tap["seconds"])
        except InputError as error:
            tell(f"Not saved. {' '.join(error.problems)}", is_problem=True)
        heard = [*heard, tap["id"]]
    st.session_state.taps_heard = heard[-max(20, len(taps)) :]


def _act(store: Store, published: Published, action: list[Any], seconds_ago: float) -> None:
    verb, subject, *rest = action
    state = st.session_state
    if verb == "unfold":
        state.unfolded = None if state.get("unfolded") == subject else subject
    elif verb == "undo":
        store.published.undo(published.id, subject)
        tell("Undone.")
    elif verb == "change":
        state[CHANGING], state.opens_details = (published.id, tuple(subject)), True
    else:
        # The door is the one that the screen showed, even if a new revision has changed it since.
        day = store.published.work(published.id).day
        minute = minute_now(day, seconds_ago)
        entry = store.published.enter(
            published.id, {tuple(subject): facts_of_tap(verb, minute, *rest)}, "tap"
        )
        tell(
            entry_text(entry, day.clock) if entry else f"{subject[1]} was already marked '{STEPS[verb]}'.",
            entry,
        )
