"""The tabs under the Gantt chart. Only the open one is drawn."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from crossdock.analysis.figures.destinations import goods_noun
from crossdock.analysis.figures.measures import travel_sentence
from crossdock.analysis.figures.verdict import raw_score
from crossdock.analysis.tables import (
    FULL,
    departure_table,
    held_table,
    left_table,
    surplus_table,
    without_unused_times,
)
from crossdock.charts.building import Building
from crossdock.charts.floor import floor_chart
from crossdock.charts.playback import MOST_ROUTES, playback
from crossdock.charts.stock import stock_chart
from crossdock.ui.plan.short_trucks import short_trucks
from crossdock.ui.plan.zoom import DETAILS, window_of
from crossdock.ui.state.view import PlanView
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import (
    csv_button,
    large_chart,
    lazy_tabs,
    notice,
    remembered,
    table,
    table_with_download,
)
from crossdock.ui.widgets.screen import page_pixels


@st.fragment(key=DETAILS)
def details(workspace: Workspace, view: PlanView) -> None:
    tabs: dict[str, Callable[[PlanView], None]] = {
        **({"Destinations": _destinations} if view.day.destination_freight else {}),
        **({"Short trucks": partial(short_trucks, workspace)} if view.plan.short else {}),
        "Stock": _stock,
        "Trucks": _trucks,
        "Transfer list": _transfers,
        "Against no planning": _comparison,
        **({"Floor": _floor} if view.day.has_places else {}),
        "Playback": _playback,
    }
    lazy_tabs(tabs, f"plan_tab_{len(tabs)}_{view.day.has_places}_{'Destinations' in tabs}", view)


def _destinations(view: PlanView) -> None:
    if len(left := left_table(view.day, view.plan)) > 1:
        table_with_download(left, view.file_name("left_behind.csv"), 7)
    table_with_download(departure_table(view.day, view.plan), view.file_name("departures.csv"), 20, FULL)


def _stock(view: PlanView) -> None:
    day, window, width = view.day, window_of(view), page_pixels()
    first = "with freight left behind" if day.destination_freight else "that are short"
    products = st.multiselect(
        f"{goods_noun(day).capitalize()}s",
        day.products,
        view.telling_products,
        max_selections=12,
        key=f"products_{hash(day.products)}",
        help=f"It starts from those {first}, then those that stand longest on the floor.",
    )
    asked = (view, products, window, width)
    figure = remembered(
        "stock_chart", asked, lambda: stock_chart(day, view.plan, products, window=window, width=width)
    )
    large_chart(figure, "stock", tools=False)
    if len(surplus := surplus_table(day, view.plan)) > 1:
        st.caption("Surplus at the end of the day")
        table(surplus, 6)


def _trucks(view: PlanView) -> None:
    table(without_unused_times(view.day, view.trucks))
    csv_button(view.trucks, view.file_name("plan.csv"))
    if view.plan.held:
        table(held_table(view.day, view.plan))


def _transfers(view: PlanView) -> None:
    st.caption(
        "What the crew moves, in loading order. "
        + (
            "Reserved goods go to their own truck, and the rest"
            if any(t.reserved for t in view.day.inbound)
            else "Goods"
        )
        + " leave first in, first out."
    )
    table_with_download(view.transfer_list, view.file_name("transfers.csv"))


def _comparison(view: PlanView) -> None:
    st.caption(
        "First come, first served takes trucks in arrival order, and never leaves a door idle that a ready truck could use."
    )
    table(view.comparison)
    st.caption(raw_score(view.day, view.result))


def _floor(view: PlanView) -> None:
    day, width, other = view.day, page_pixels(), view.unplanned[1] if view.unplanned else None
    notice("plain", "", travel_sentence(day, view.plan, other))
    plans = {
        "This plan": (view.plan, other),
        **({"First come, first served": (other, view.plan)} if other else {}),
    }
    name = st.segmented_control(
        "Show", plans, default="This plan", required=True, label_visibility="collapsed"
    )
    plan, beside = plans[name]
    large_chart(floor_chart(day, plan, width, beside), "floor", tools=False)
    st.caption(
        f"A line is as thick as the goods that take it. {Building(day, width).size} "
        "Travel is counted along and across the building, loaded, one way."
    )


def _playback(view: PlanView) -> None:
    width = page_pixels()
    large_chart(
        remembered("film", (view, width), lambda: playback(view.day, view.plan, width)),
        "playback",
        tools=False,
    )
    st.caption(
        f"Green goods are crossing the floor (the {MOST_ROUTES} largest lots, if there are more); "
        f"grey ones wait for their truck. {Building(view.day, width).size}"
    )
