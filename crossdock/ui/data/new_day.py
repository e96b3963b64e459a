"""Where and when uploaded loads belong: their terminal, their date, and what the day before leaves to them."""

import datetime
from contextlib import suppress
from dataclasses import replace

import streamlit as st

from crossdock.analysis.edits.changes import door_counts, with_doors
from crossdock.analysis.edits.next_day import carry_over_notes, held_over, with_held_over, with_left_over
from crossdock.analysis.edits.redating import redated
from crossdock.analysis.figures.aims import REASONS, suited_aim
from crossdock.analysis.figures.destinations import left_text
from crossdock.core.day import Day
from crossdock.core.door import make_doors
from crossdock.core.objectives import OBJECTIVES
from crossdock.core.plan import left_over
from crossdock.core.terminal import TERMINAL_FIELDS, Terminal
from crossdock.core.values.errors import InputError
from crossdock.core.values.exact import pretty
from crossdock.core.values.words import counted, listed
from crossdock.io.reading.upload import Attempt
from crossdock.io.samples import SAMPLES, sample
from crossdock.io.terminal_files import origins, overruled, settings_of
from crossdock.ui.data.dock_work import as_worked_here
from crossdock.ui.data.missing_facts import lacks_durations, with_typed_doors, with_typed_duration
from crossdock.ui.data.terminals import CURRENT
from crossdock.ui.state.visitor import local_now
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import notice, remembered

# Saved terminals go by their names, which are never numbers.
_AS_NOW, _NONE = 0, 1
_CHOICES: dict[str | int, str] = {_AS_NOW: "As the current day", _NONE: "None: plain doors"}


def terminal_choice(workspace: Workspace) -> Terminal | None:
    """Asks only if a terminal has been saved, or the current day has one worth keeping."""
    store, day, names, usual = workspace.store, workspace.day, list[str](), ""
    with suppress(InputError):
        names, usual = [saved.name for saved in store.terminals.listing()], store.habit(CURRENT)
    unsaved = [_AS_NOW] * (day.terminal not in names and _is_set_up(workspace))
    if not names and not unsaved:
        return None
    options: list[str | int] = [*names, *unsaved, _NONE]
    # A browser that has chosen none yet starts in the terminal that was saved last.
    first = next(choice for choice in (day.terminal, usual, *unsaved, *names, _NONE) if choice in options)
    chosen = st.selectbox(
        "Terminal",
        options,
        options.index(first),
        lambda choice: _CHOICES.get(choice, str(choice)),
        key=f"upload_terminal_{first}",
        help="Its doors and settings are used where the files give none.",
    )
    if isinstance(chosen, str):
        with suppress(InputError):
            return store.terminal(chosen)
    return workspace.terminal if chosen == _AS_NOW else None


def _is_set_up(workspace: Workspace) -> bool:
    """A sample's own terminal is nobody's, and a number of doors, a clock or an aim is no terminal."""
    terminal, counts = workspace.terminal, door_counts(workspace.day).values()
    its_sample = sample_of(workspace.day)
    given = Terminal.of(with_doors(its_sample, *counts)) if its_sample else Terminal(make_doors(*counts))
    day, untouched = terminal.idle_day(), given.idle_day()
    rules = (f for f in TERMINAL_FIELDS if f.name not in ("start", "slot_minutes", "objective", "shortage"))
    return set(day.doors) != set(untouched.doors) or any(
        field.of(day) != field.of(untouched) for field in rules
    )


def sample_of(day: Day) -> Day | None:
    return next((sample(name) for name in SAMPLES if sample(name).name == day.name), None)


def settled(workspace: Workspace, found: Attempt, terminal: Terminal | None, identity: str) -> Day:
    """The day that was read, with the planner's answers. Raises `InputError` if they do not make a day."""
    day = found.reading().day
    has_own_aim = "objective" in found.settings or day.now > 1
    if terminal and not _lends_its_aim(workspace, terminal, day):
        terminal = replace(terminal, settings={**terminal.settings, "objective": Day.objective})
        day = day if has_own_aim else replace(day, objective=Day.objective)
    if terminal:
        day = _in_terminal(day, terminal, found.stated, identity)
    if not has_own_aim and day.objective == Day.objective and (aim := suited_aim(day)) in REASONS:
        day = replace(day, objective=aim)
        st.caption(f"The aim will be '{OBJECTIVES[aim].label}', as there are {REASONS[aim]}.")
    stated = day.date or (found.dates[0] if found.dates else None)
    is_matrices = not (found.headers or found.is_json or day.has_times)
    if is_matrices and not (stated or day.terminal):
        return _carried_over(workspace, day, identity)
    mistyped = None
    if _is_timed_list(found, day) and not terminal and "doors" not in found.stated:
        try:
            day = with_typed_doors(day, identity)
        except InputError as error:
            # Raised last, as a field that is not drawn loses its answer.
            mistyped = error
    if asks_duration(found, day):
        day = with_typed_duration(day, identity)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        date = st.date_input(
            "Date",
            datetime.date.fromisoformat(stated) if stated else _next_date(workspace.day),
            datetime.date.min,
            datetime.date.max,
            key=f"date_{identity}_{stated}",
            format="YYYY-MM-DD",
            width=160,
        )
        if _is_timed_list(found, day):
            day = as_worked_here(day, identity)
    if not stated and date == _next_date(workspace.day) != local_now().date():
        st.caption("The files give no date, so this is the day after the current one.")
    day = _carried_over(workspace, redated(day, date.isoformat() if date else None, day.time_zone), identity)
    if mistyped:
        raise mistyped
    return day


def _lends_its_aim(workspace: Workspace, terminal: Terminal, day: Day) -> bool:
    """A saved terminal does, if the day can use it. The current day lends only an aim that the planner chose."""
    aim = terminal.settings.get("objective")
    if aim == "lateness" and not day.has_due_times:
        return False
    if _is_saved(workspace, terminal):
        return True
    before = workspace.day
    its_sample = sample_of(before)
    return day.has_times and aim not in (suited_aim(before), its_sample and its_sample.objective)


def _is_saved(workspace: Workspace, terminal: Terminal) -> bool:
    with suppress(InputError):
        return workspace.store.terminals.named(terminal.name) is not None
    return False


def _is_timed_list(found: Attempt, day: Day) -> bool:
    """Someone with two matrices is asked nothing about breaks or loading."""
    is_timed = day.has_arrivals or day.format > 2
    return is_timed and bool(found.headers or found.is_json)


def asks_duration(found: Attempt, day: Day) -> bool:
    return _is_timed_list(found, day) and lacks_durations(found, day)


def _in_terminal(day: Day, terminal: Terminal, stated: frozenset[str], identity: str) -> Day:
    place = st.container()
    with suppress(InputError):
        other = remembered("overruled", (day, terminal), lambda: overruled(day, terminal))
        differs = replace(Terminal.of(other), name="") != replace(Terminal.of(day), name="")
        if differs and st.checkbox(
            "Use the terminal's doors and settings instead", key=f"overrule_{identity}"
        ):
            day, stated = other, stated - settings_of(terminal)
    from_file, from_terminal = origins(day, terminal, stated)
    with place:
        if from_terminal:
            notice("plain", f"From {terminal.name or 'the current day'}:", f"{'; '.join(from_terminal)}.")
        notice("plain", "From the file:", f"{'; '.join(['trucks and loads', *from_file])}.")
    return day


def _next_date(current: Day) -> datetime.date:
    """Today, or the day after the current one if that has been reached."""
    today = local_now().date()
    if current.date is None or sample_of(current) or current.date == datetime.date.max.isoformat():
        return today
    return max(today, datetime.date.fromisoformat(current.date) + datetime.timedelta(1))


def _carried_over(workspace: Workspace, day: Day, identity: str) -> Day:
    last = workspace.work.last_planned
    if last is None or last.planned is None or sample_of(last.day):
        return day
    before, plan = last.planned
    when = before.date or "the current day"
    is_opened = False
    if units := sum(left_over(before, plan).values()):
        label = f"Open with the {pretty(units)} units left on the floor from {when}"
        hint = "All that is left becomes opening stock. What missed its truck goes only to its destination."
        if is_opened := st.checkbox(label, key=f"left_{identity}", help=hint):
            day = with_left_over(day, before, plan)
        if freight := left_text(before, plan):
            st.text(f"Left behind, and still to go: {freight}.")
    trucks = held_over(day, before, plan)
    if trucks and st.checkbox(
        f"Add the {counted(len(trucks), 'truck')} held from {when}", key=f"held_{identity}"
    ):
        day = with_held_over(day, before, plan)
        st.text(listed(truck.id for truck in trucks))
    for note in carry_over_notes(day, before, plan) if is_opened else ():
        st.text(note)
    return day
