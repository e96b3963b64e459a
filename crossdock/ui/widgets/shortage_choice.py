"""The choice between shipping what there is and holding whole trucks, with what each would mean today."""

from dataclasses import replace

import streamlit as st

from crossdock.core.day import Day
from crossdock.io.columns import DAY_SETTINGS
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import notice, remembered, showing_problems
from crossdock.whatif.shortage import meanings


def shortage_choice(workspace: Workspace, *, then_solve: bool) -> None:
    day: Day = workspace.day
    told = remembered("shortage_meanings", day, lambda: meanings(day))
    for column, (rule, meaning) in zip(st.columns(2), told.items(), strict=True):
        chosen = rule == day.shortage
        button, text = column.columns([1, 2], vertical_alignment="center")
        label, icon = (
            DAY_SETTINGS["shortage"].choices[rule],
            "radio_button_checked" if chosen else "radio_button_unchecked",
        )
        pressed = button.button(
            label,
            icon=f":material/{icon}:",
            width="stretch",
            disabled=not chosen and bool(day.destination_freight),
        )
        with text:
            notice("info" if chosen else "plain", "", meaning)
            if pressed and not chosen:
                with showing_problems():
                    workspace.change(replace(day, shortage=rule))
                    if then_solve:
                        workspace.solve()
                    st.rerun()
