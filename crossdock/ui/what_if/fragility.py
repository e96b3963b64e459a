"""The tab "Delays": how a plan stands up to delays."""

from collections.abc import Callable, Iterator

import numpy as np
import streamlit as st

from crossdock.analysis.risk.fragility import TEST_DELAY_MINUTES, Fragility, fragility, usual_delays
from crossdock.analysis.risk.simulation import Amounts, Slots
from crossdock.charts.counts import ranking_chart, share_chart
from crossdock.core.day import Day
from crossdock.core.values.words import hours_and_minutes
from crossdock.ui.shell.solving import needs_plan
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import KEPT, large_chart, notice, remembered


def delay_inputs(day: Day) -> tuple[float, int]:
    """The chance that a truck is late, and its mean delay in minutes. Both start anew with other measured delays."""
    usual = usual_percent, usual_minutes = usual_delays(day)
    percent = st.number_input(
        "Trucks that are late (%)", 0, 100, usual_percent, 5, key=f"late_share_{usual}", **KEPT
    )
    minutes = st.number_input(
        "Their average delay (min)", 1, 1440, usual_minutes, 15, key=f"late_minutes_{usual}", **KEPT
    )
    return percent / 100, minutes


def delays_origin(day: Day, chance: float, minutes: int) -> None:
    if day.late_percent is None:
        st.caption("These delays are assumed. Review measures your own from a gate log.")
    elif round(100 * chance) == day.late_percent and (minutes == day.late_minutes or not chance):
        st.caption("These delays are the terminal's measured ones.")
    else:
        by = f", by {day.late_minutes} min" if day.late_minutes else ""
        st.caption(f"These delays are assumed. As measured, {day.late_percent}% of trucks are late{by}.")


def fragility_panel(workspace: Workspace) -> None:
    view = needs_plan(workspace, "fragility")
    if view is None:
        return
    with st.container(horizontal=True, border=True):
        chance, minutes = delay_inputs(view.day)
    delays_origin(view.day, chance, minutes)
    clock = view.day.clock
    found = remembered(
        "fragility",
        (view, chance, minutes),
        lambda: fragility(view.day, view.plan, chance=chance, mean_minutes=minutes),
    )
    (usual, bad), (usual_late, bad_late) = (
        np.quantile(v, [0.5, 0.9], method="higher").tolist() for v in (found.last_slots, found.minutes_late)
    )
    lateness = (
        f"The trucks' lateness adds up to {hours_and_minutes(usual_late)} on a typical day, "
        f"and to {hours_and_minutes(bad_late)} or more on the worst one in ten."
        if bad_late
        else "On nine in ten, no truck misses its due time."
        * any(truck.due for _, truck in view.day.trucks())
    )
    notice(
        "info",
        f"Planned to finish at {clock.ends(view.plan.last_slot)}.",
        f"Of {len(found.last_slots)} simulated days, half finish by {clock.ends(usual)} and nine in ten by {clock.ends(bad)}. "
        + lateness,
    )
    if risks := list(_risks(found)):
        notice("warning", "", " ".join(risks))
    finish, late, worst = st.columns(3)
    with finish:
        st.markdown("**When the day finishes**")
        large_chart(share_chart(_shares(found.last_slots, clock.ends), "Finish time"), "finish_spread")
    with late:
        if found.units_missed.any():
            st.markdown("**How much more freight misses its truck**")
            large_chart(
                share_chart(_bands(found.units_missed), "Units, beyond the plan's own"), "missed_spread"
            )
        else:
            st.markdown("**How many trucks miss their due time**")
            large_chart(share_chart(_shares(found.late_trucks, str), "Late trucks"), "late_spread")
    with worst:
        st.markdown(f"**Whose {TEST_DELAY_MINUTES} min delay hurts most**")
        if hurting := {truck: wait / 60 for truck, wait in list(found.knock_on.items())[:6] if wait}:
            large_chart(ranking_chart(hurting, "Hours added to other trucks"), "knock_on")
        else:
            st.caption("No inbound truck's delay holds up another truck.")
    st.caption(
        "Doors keep their order of trucks, and nothing is replanned."
        + " Freight that misses a truck goes on a later one, if that has room."
        * bool(view.day.destination_freight)
    )


def _risks(found: Fragility) -> Iterator[str]:
    if found.units_missed.any():
        usual, bad = np.quantile(found.units_missed, [0.5, 0.9], method="higher")
        yield f"On a typical day {usual:,.0f} more units miss their truck, and {bad:,.0f} or more on the worst one in ten."
    if found.departures_missed.any():
        yield f"A fixed departure is missed on {max(0.01, (found.departures_missed > 0).mean()):.0%} of days."
    if found.floor_overflows.any():
        yield f"The floor overflows on {max(0.01, found.floor_overflows.mean()):.0%} of days, unless trucks change their order."


def _bands(amounts: Amounts) -> dict[str, float]:
    width = max(1, int(np.ceil(amounts.max() / 10)))
    bands = np.ceil(amounts / width).astype(np.int64)
    return _shares(bands, lambda band: f"≤ {band * width:,}" if band and width > 1 else str(band))


def _shares(values: Slots, label: Callable[[int], str]) -> dict[str, float]:
    counts = np.bincount(values - values.min()).tolist()
    return {label(int(values.min()) + k): count / len(values) for k, count in enumerate(counts)}
