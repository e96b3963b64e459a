"""The tab that takes the day's news and replans. It works from the last plan that there was, or from none."""

from typing import NamedTuple

import streamlit as st

from crossdock.analysis.compare.comparison import Planned
from crossdock.analysis.compare.differences import differences
from crossdock.analysis.edits.addresses import left_without_truck
from crossdock.analysis.edits.changes import with_trucks
from crossdock.analysis.edits.events import finishing_started
from crossdock.analysis.edits.news import Standing, standing_at, with_past_of
from crossdock.analysis.edits.under_way import before_the_shift
from crossdock.analysis.figures.verdict import verdict
from crossdock.analysis.log.stays import facts_in, minute_meant
from crossdock.core.day import Day
from crossdock.core.facts import TruckLog, latest_minute, merged
from crossdock.core.plan import Plan
from crossdock.core.values.clock import DAY_MINUTES
from crossdock.core.values.errors import InputError
from crossdock.ui.replan.export import Export, read_export
from crossdock.ui.replan.news_form import NewsForm
from crossdock.ui.state.visitor import is_today, minute_now, planning_minute
from crossdock.ui.state.workspace import SOLVE, Workspace
from crossdock.ui.widgets.elements import KEPT, notice, showing_problems
from crossdock.ui.widgets.log_controls import log_controls
from crossdock.whatif.replan import followed_since

_PROTECTED_MINUTES = 30
_FORM = "news"
_FROM_THE_LOG = "It starts from the log. The gate sees nothing new until you publish."
_UNPUBLISHED = "Until now, the plan is taken as followed. Publish it to log what really happens."


def state_of_the_plan(workspace: Workspace) -> None:
    """Says why there is no valid plan, if there is none."""
    result = workspace.work.result
    if workspace.fresh_view or SOLVE in workspace.jobs:
        return
    if result and not workspace.is_stale:
        notice("error", f"{verdict(result)}.", *result.notes)
    elif (followed := _followed(workspace))[1].visits:
        changes = " ".join(differences(followed[0], workspace.day))
        notice("warning", "The day was edited after it was planned.", f"{changes} Replan takes that in too.")
    else:
        notice("info", "No plan yet.", "Replan plans the whole day, from the time that you give.")


class TypedTime(NamedTuple):
    """`minute` is None where the field is left to the clock."""

    minute: int | None = None
    problems: tuple[str, ...] = ()

    @property
    def is_usable(self) -> bool:
        return not self.problems


def time_now(workspace: Workspace) -> TypedTime:
    """The field stays empty for the real time, which would soon be out of date if it were written in."""
    day, published = workspace.day, workspace.published
    log = workspace.store.published.log(published.id) if published else {}
    usual = _usual_minute(workspace, log)
    text = st.text_input(
        "The time is now",
        key=f"now_{_round(workspace)}",
        placeholder="By the clock"
        if is_today(day) and usual == minute_now(day)
        else day.clock.time_of_day(usual),
        width=150,
        **KEPT,
    ).strip()
    try:
        return TypedTime(minute_meant(day, _followed(workspace)[1], log, text) if text else None)
    except InputError as error:
        return TypedTime(None, error.problems)


def _usual_minute(workspace: Workspace, log: TruckLog) -> int:
    """A plan that nobody published, and whose last truck would be gone by now, was not worked to."""
    day, minute = workspace.day, planning_minute(workspace.day, log)
    is_over = day.clock.slot_from(minute) > _followed(workspace)[1].last_slot
    return day.clock.minute_at(day.now) if is_over and not workspace.published else minute


def _round(workspace: Workspace) -> str:
    """The form is kept, through moves by hand and other pages, until it has led to a plan."""
    return f"{workspace.adopted[_FORM]}_{hash((workspace.day.name, workspace.day.clock))}"


@st.fragment
def what_changed(workspace: Workspace, typed: TypedTime) -> None:
    published, (planned_day, plan) = workspace.published, _followed(workspace)
    if published and (on_the_floor := workspace.store.published.work(published.id).planned):
        # Moves count from the plan that the floor has, and not from an earlier draft.
        plan = on_the_floor[1] if on_the_floor[0].clock == workspace.day.clock else plan
    log = workspace.store.published.log(published.id) if published else {}
    # The log says again what has started, so the news is about the day as it was booked.
    day = before_the_shift(workspace.day) if published else workspace.day
    round_ = _round(workspace)
    now = _usual_minute(workspace, log) if typed.minute is None else typed.minute
    top, lists = st.container(), st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        pressed = st.button("Replan", type="primary", disabled=SOLVE in workspace.jobs, width=130)
        protect = st.number_input(
            "Protect the next (min)",
            0,
            DAY_MINUTES,
            _PROTECTED_MINUTES,
            15,
            key="protect",
            help="Trucks that start within this time are moved only if they must be.",
            width=190,
            **KEPT,
        )
        with st.popover("Upload a fresh export", icon=":material/upload:"):
            uploads = st.file_uploader(
                "The day as it now stands", accept_multiple_files=True, key=f"export_{round_}"
            )
        st.caption(_FROM_THE_LOG if published else _UNPUBLISHED)
    with top:
        if not typed.is_usable:
            notice("error", "The time now cannot be read.", *typed.problems)
        elif published:
            log_controls(workspace, published, now)
        export = read_export(day, uploads) if uploads else Export(day, {})
    form = NewsForm(export.day if export else day, plan, day.clock.slot_from(now), round_)
    with lists:
        form.draw(log)
    if pressed and export and typed.is_usable:
        with showing_problems("There is no plan with this, and nothing was changed."):
            if published or export.facts or planned_day.has_log:
                _propose_by_log(workspace, form, plan, export.facts, now, protect)
            else:
                workspace.propose(_as_followed(planned_day, plan, form), plan, protect, _FORM)
            st.rerun()
    elif refusal := workspace.refusal:
        notice("error", f"{verdict(refusal)} with this, and nothing was changed.", *refusal.notes)


def _propose_by_log(
    workspace: Workspace, form: NewsForm, plan: Plan, facts: TruckLog, now: int, protect: int
) -> None:
    """`facts` are those of a fresh export. A published day's log takes them in, once they are known to make sense."""
    published, day = workspace.published, workspace.day
    if published:
        log = merged(workspace.store.published.log(published.id), facts)
    elif facts:
        log = merged(facts_in(day, now), facts)
    else:
        log = followed_since(day, plan, now, {*form.arrivals, *form.gone})
    seen = [key for key, known in log.items() if known.has_arrived]
    news = with_past_of(before_the_shift(day), before_the_shift(form.day_with_news()), seen)
    workspace.propose_by_log(news, plan, log, max(now, latest_minute(facts) or now), protect, _FORM)
    if published and facts:
        workspace.store.published.enter(published.id, facts, "file")


def _as_followed(planned_day: Day, plan: Plan, form: NewsForm) -> Standing:
    """With no log, the plan was followed as far as the news allows. A cancelled truck is one that has not come."""
    arrivals = form.arrivals | dict.fromkeys(form.gone, form.now)
    standing = standing_at(planned_day, plan, form.now, form.changed_day(), arrivals)
    day = with_trucks(standing.day, dict.fromkeys(form.gone)) if form.gone else standing.day
    return finishing_started(Standing(day, (*standing.notes, *left_without_truck(standing.day, day))))


def _followed(workspace: Workspace) -> Planned:
    """The plan that the foreman has, with its day. An empty one if there is none on this day's clock."""
    day, last = workspace.day, workspace.work.last_planned
    if last is None or last.planned is None or last.day.clock != day.clock:
        return day, Plan(())
    return before_the_shift(last.day) if day.now < last.day.now else last.day, last.planned[1]
