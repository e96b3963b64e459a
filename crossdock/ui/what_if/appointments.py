"""The tab "Appointments": when trucks should come."""

from collections.abc import Callable
from typing import Any

import numpy as np
import streamlit as st
from numpy.typing import NDArray

from crossdock.analysis.risk.appointments import BUFFER_MINUTES, SIMULATED_DAYS, Appointments, Outcomes
from crossdock.core.day import Day
from crossdock.core.values.table import Table
from crossdock.core.values.words import counted, hours_and_minutes, listed
from crossdock.ui.shell.solving import needs_plan
from crossdock.ui.state.advice import at_the_gate
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.what_if.fragility import delay_inputs, delays_origin
from crossdock.ui.widgets.elements import notice, table, table_with_download
from crossdock.whatif.gain import gain_of


def appointments_panel(workspace: Workspace) -> None:
    view = needs_plan(workspace, "appointments")
    if view is None:
        return
    day, step = view.day, view.day.slot_minutes
    with st.container(horizontal=True, border=True):
        buffer = st.number_input(
            "Buffer before the door (min)",
            0,
            1440,
            day.clock.slots_for(BUFFER_MINUTES) * step,
            step,
            help="How long before its turn a truck is asked to come. It rounds up to whole slots.",
        )
        chance, minutes = delay_inputs(day)
    delays_origin(day, chance, minutes)
    booked = Appointments(day, view.plan, buffer, at_the_gate(workspace))
    if not booked.slots:
        notice(
            "good",
            "No appointment needs to change.",
            "No driver who is yet to come waits longer than the buffer.",
        )
        return
    gain = gain_of((booked.booked_day, view.plan), (day, view.plan))
    notice(
        "good",
        f"Give {counted(len(booked.slots), 'truck')} a later appointment: it {gain.text(day)}.",
        "Every truck keeps its door and time. This assumes that the carriers accept them.",
    )
    without, kept = booked.under_delays(chance, minutes)
    notice("info", "With random delays,", _survival(day, without, kept))
    listing, effect = st.columns([4, 3])
    with listing:
        table_with_download(booked.table, view.file_name("appointments.csv"))
    with effect:
        table(_averages(day, without, kept))
        st.caption(
            f"Averages of {SIMULATED_DAYS} simulated days, with nothing replanned. A longer buffer saves less, and is safer."
        )


def _rise(before: NDArray[Any], after: NDArray[Any], places: int = 0) -> float:
    """Between the averages as the table rounds them, so that the sentence agrees with it."""
    return round(float(after.mean()), places) - round(float(before.mean()), places)


def _survival(day: Day, without: Outcomes, kept: Outcomes) -> str:
    saved = without.yard_minutes - kept.yard_minutes
    money = round(_rise(kept.detention, without.detention)) if day.has_tariff else 0
    later = _rise(without.last_slot * day.slot_minutes, kept.last_slot * day.slot_minutes)
    freight = _rise(without.units_missed, kept.units_missed, 1)
    departures = _rise(without.departures_missed, kept.departures_missed, 1)
    late = _rise(without.late_trucks, kept.late_trucks, 1)
    prices = [
        *[f"the day ends {hours_and_minutes(later)} later"] * (later >= 1),
        *[f"{late:.1f} more trucks are late"] * (late >= 0.05),
        *[f"{departures:.1f} more departures are missed"] * (departures >= 0.05),
        *[f"{freight:,.1f} more units miss their truck"] * (freight >= 0.05),
    ]
    minutes = _rise(kept.yard_minutes, without.yard_minutes)
    yard = f"{'save' if minutes >= 0 else 'add'} {hours_and_minutes(abs(minutes))} in the yard"
    detention = f" and {'add ' * (money < 0)}{day.detention.money(abs(money))} in detention" * bool(money)
    if minutes < 0 < money:
        detention = detention.replace("and", "but save", 1)
    price = f" The price: {listed(prices)}." * bool(prices)
    return f"they {yard}{detention} on average. Trucks wait less on {int((saved > 0).sum())} of {len(saved)} days.{price}"


def _averages(day: Day, without: Outcomes, kept: Outcomes) -> Table:
    def number(value: float) -> str:
        return f"{value:,.1f}"

    shown: dict[str, tuple[str, Callable[[float], str]]] = {
        "Waiting in the yard": ("yard_minutes", hours_and_minutes),
        "Detention": ("detention", lambda amount: day.detention.money(round(amount))),
        "Finish time": (
            "last_slot",
            lambda slot: day.clock.text(round(day.clock.start + slot * day.slot_minutes)),
        ),
        "Late trucks": ("late_trucks", number),
        "Departures missed": ("departures_missed", number),
        "Units missed through delays": ("units_missed", number),
    }
    rows: Table = [["With delays", "As booked", "With appointments"]]
    for title, (name, text) in shown.items():
        means = [float(np.mean(getattr(outcomes, name))) for outcomes in (without, kept)]
        if any(means) and (name != "detention" or day.has_tariff):
            rows.append([title, *map(text, means)])
    return rows
