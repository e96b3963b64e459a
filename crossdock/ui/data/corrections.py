"""The corrections to an upload other than its columns. A rare one shows only once the reader asks for it."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from crossdock.core.values.clock import DAY_MINUTES
from crossdock.core.values.errors import Correctable, InputError, LoneMatrix
from crossdock.io.reading.upload import Attempt
from crossdock.ui.data.pending import PendingUpload

_AUTOMATIC = "Automatic"
_ENCODINGS = ("utf-8", "cp1252", "cp1250", "cp1251", "cp850", "mac-roman", "utf-16")
# By field of `ReadOptions`: the label, and each value's name.
_CHOICES: dict[str, tuple[str, dict[Any, str]]] = {
    "rows": ("Matrix rows are", {"products": "Products", "trucks": "Trucks"}),
    "header": ("The first matrix row holds", {True: "Names", False: "Quantities"}),
    "decimal": ("Numbers look like", {"point": "1,250.5", "comma": "1.250,5"}),
    "encoding": ("Text encoding", {name: name for name in _ENCODINGS}),
    "blank_truck": ("A line with no truck", {"above": "Is of the truck above", "skip": "Is left out"}),
    "duration_unit": ("Durations are in", {"minutes": "Minutes", "hours": "Hours", "slots": "Slots"}),
    "skip_hidden": ("Hidden rows", {False: "Are part of the day", True: "Are left out"}),
}
_RARE = ("blank_truck", "duration_unit", "skip_hidden")


def _bound(
    pending: PendingUpload, found: Attempt, name: str, tidy: Callable[[Any], Any] = lambda value: value
) -> dict[str, Any]:
    """The arguments that make a widget set an option. Its key changes with each correction, so it shows the latest."""
    key = f"{name}_{pending.identity}_{pending.revision}"
    return {"key": key, "on_change": lambda: pending.set_option(found, name, tidy(st.session_state[key]))}


def _asked_for(found: Attempt) -> set[str]:
    outcome = found.outcome
    messages = outcome.problems if isinstance(outcome, InputError) else outcome.warnings
    flags = " ".join(Correctable.of(message).flag for message in messages)
    return {name for name in (*_CHOICES, "time_zone") if f"--{name.replace('_', '-')}" in flags}


def _has_lone_matrix(found: Attempt) -> bool:
    problems = found.outcome.problems if isinstance(found.outcome, InputError) else ()
    return any(isinstance(problem, LoneMatrix) for problem in problems)


def _choose(pending: PendingUpload, found: Attempt, name: str) -> None:
    label, names = _CHOICES[name]
    values = [None, *names]
    bound = _bound(pending, found, name)
    st.selectbox(
        label,
        values,
        values.index(getattr(found.options, name)),
        lambda value: names.get(value, _AUTOMATIC),
        **bound,
    )


def _in_front(found: Attempt) -> list[str]:
    asked = _asked_for(found)
    return [
        name
        for name in _CHOICES
        if name in asked or (name in _RARE and getattr(found.options, name) is not None)
    ]


def open_questions(pending: PendingUpload, found: Attempt) -> None:
    """What the reader asks about, beside its message: the day or site of several, any doubtful option, and reloads."""
    if len(found.dates) > 1 or found.options.date:
        dates = list(dict.fromkeys([None, *found.dates, found.options.date]))
        st.selectbox(
            "Day to plan",
            dates,
            dates.index(found.options.date),
            lambda date: date or "All of them",
            **_bound(pending, found, "date"),
        )
    if found.doubts.sites.names or found.options.site:
        sites = list(dict.fromkeys([None, *found.doubts.sites.names, found.options.site]))
        st.selectbox(
            "Site to plan",
            sites,
            sites.index(found.options.site),
            lambda site: site or "All of them",
            placeholder="All of them",
            **_bound(pending, found, "site"),
        )
    for name in _in_front(found):
        _choose(pending, found, name)
    if "time_zone" in _asked_for(found) or found.options.time_zone:
        st.text_input(
            "The terminal's time zone",
            found.options.time_zone or "",
            placeholder="Such as Europe/Berlin",
            **_bound(pending, found, "time_zone", lambda text: text.strip() or None),
        )
    if found.linked or not found.options.link_vehicles:
        st.checkbox(
            "The same name on both sides is two vehicles",
            not found.options.link_vehicles,
            help="Otherwise it is one vehicle, which is unloaded and then reloaded.",
            **_bound(pending, found, "link_vehicles", lambda are_two: not are_two),
        )


def corrections_form(pending: PendingUpload, found: Attempt) -> None:
    options, in_front = found.options, _in_front(found)
    places = iter(st.columns(4) + st.columns(4) + st.columns(4))
    for name in (name for name in _CHOICES if name not in (*in_front, *_RARE)):
        with next(places):
            _choose(pending, found, name)
    next(places).text_input(
        "The day starts at",
        options.start or "",
        placeholder=_AUTOMATIC,
        **_bound(pending, found, "start", lambda text: text or None),
    )
    minutes = options.slot_minutes if isinstance(options.slot_minutes, int) else None
    next(places).number_input(
        "Slot length (min)",
        1,
        DAY_MINUTES,
        minutes,
        placeholder=_AUTOMATIC,
        **_bound(pending, found, "slot_minutes"),
    )
    if len(sheets := list(dict.fromkeys(found.sheets))) > 1:
        next(places).multiselect(
            "Sheets with loads, inbound first",
            sheets,
            [name for name in options.sheets if name in sheets],
            max_selections=2,
            **_bound(pending, found, "sheets", tuple),
        )
    if pending.as_lists or not found.headers or _has_lone_matrix(found):
        next(places).checkbox(
            "These are lists, not matrices",
            pending.as_lists,
            key=f"lists_{pending.identity}_{pending.revision}",
            on_change=pending.read_as_lists,
            args=(not pending.as_lists,),
        )
