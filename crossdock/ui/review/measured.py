"""Taking the measured delays and rates as the terminal's."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from crossdock.core.day import Day
from crossdock.core.terminal import Terminal
from crossdock.core.values.errors import quoted
from crossdock.io.samples import SAMPLES, sample
from crossdock.review import wording
from crossdock.review.reviewing import Review
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import notice, showing_problems

_USE = "What if starts from these delays, and each new truck without a duration gets one from these rates."


def measured_offer(workspace: Workspace, review: Review) -> None:
    if not (settings := review.measured.settings):
        notice(
            "info",
            "Nothing could be measured.",
            "That takes booked times and arrivals, or starts and finishes.",
        )
        return
    notice("plain", "", *wording.measured_text(review.measured))
    day, name = workspace.day, review.days[0].logged.day.terminal
    if wording.generated_label(review):
        if day.name not in (sample(each).name for each in SAMPLES):
            st.caption("These are generated figures, so they are offered only to a sample day.")
            return
        name = ""
    with showing_problems("Nothing was changed."):
        shelf = workspace.store.terminals
        saved, kept = (shelf.named(name), workspace.store.terminal(name)) if name else (None, None)
        is_for_the_day = kept is None or day.terminal == name
        whose = f"the terminal {quoted(name)}" if kept else "the current day's terminal"
        holders = [*([kept] if kept else []), *([Terminal.of(day)] if is_for_the_day else [])]
        if all(settings.items() <= terminal.settings.items() for terminal in holders):
            notice("good", f"These are now the figures of {whose}.", _USE)
            return
        notice("info", f"They can replace the figures of {whose}.", _USE)
        if not st.button("Use as the terminal's", type="primary"):
            return
        if saved and kept:
            shelf.save_over(saved, _with(kept, settings))
        if is_for_the_day:
            _give_to_the_day(workspace, settings)
        st.rerun()


def _with(terminal: Terminal, settings: Mapping[str, Any]) -> Terminal:
    return replace(terminal, settings={**terminal.settings, **settings})


def _give_to_the_day(workspace: Workspace, settings: Mapping[str, Any]) -> None:
    """They change no plan, so the plan stays up to date."""
    work = workspace.work
    solved: Day | None = work.solved_day and replace(work.solved_day, **settings)
    usual = work.usual and _with(work.usual, settings)
    workspace.open(
        replace(work, day=replace(work.day, **settings), solved_day=solved, usual=usual), workspace.scenario
    )
