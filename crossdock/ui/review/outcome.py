"""A review that is running or done."""

import streamlit as st

from crossdock.charts.review import days_chart
from crossdock.core.objectives import OBJECTIVES
from crossdock.core.values.words import dated
from crossdock.report.review_page import review_page
from crossdock.review import tables, wording
from crossdock.review.reviewing import Review
from crossdock.ui.review.measured import measured_offer
from crossdock.ui.review.running import Reviewed, describe, start
from crossdock.ui.state.advice import REVIEW
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import chart, heading, lazy_tabs, notice, table, table_with_download
from crossdock.ui.widgets.progress import outcome_of, watch

# The aims whose effect a review's figures show.
_AIMS = ("dwell", "detention", "lateness")


def shown(workspace: Workspace) -> bool:
    """Tell whether there is a review to fill the page."""
    job = workspace.job(REVIEW, any_day=True)
    if job is None:
        return False
    if not job.done.is_set():
        heading("Review")
        watch(job, REVIEW, describe)
        return True
    if not outcome_of(job, REVIEW, describe):
        return False
    if not job.outcome.review.days:
        notice("info", "Stopped before any day was done.")
        return False
    _result(workspace, job.outcome)
    return True


def _result(workspace: Workspace, reviewed: Reviewed) -> None:
    review = reviewed.review
    heading("Review", wording.period([day.logged.day for day in review.days]))
    if label := wording.generated_label(review):
        notice("warning", label)
    notice("info", wording.headline(review), *wording.findings(review))
    if cautions := [*wording.cautions(review), *reviewed.warnings]:
        notice("warning", "Bear in mind:", *cautions)
    figures, actions = st.columns([3, 2], gap="medium")
    with figures:
        table(tables.total_table(review))
        if not wording.is_priced(review):
            st.caption(wording.NO_DETENTION)
    with actions:
        _actions(workspace, reviewed)
    parts = {
        "Each day": _days,
        "Carriers": _carriers,
        "Stays": _stays,
        "Measured delays and rates": lambda review: measured_offer(workspace, review),
        "How it was counted": lambda review: notice("plain", "", *wording.method_notes(review)),
    }
    lazy_tabs(parts, "review_part", review)


def _actions(workspace: Workspace, reviewed: Reviewed) -> None:
    review = reviewed.review
    with st.container(horizontal=True):
        st.download_button(
            "Download the report",
            lambda: review_page(review, reviewed.warnings),
            _file_name(review, "review.html"),
            "text/html",
            on_click="ignore",
            type="primary",
        )
        st.button("Review other days", on_click=workspace.cancel, args=(REVIEW,))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        used = review.days[0].objective
        offered = (aim for aim in _AIMS if aim != "detention" or wording.is_priced(review))
        aims = list(dict.fromkeys([*offered, used]))
        aim = st.selectbox("The plans' aim", aims, aims.index(used), lambda name: OBJECTIVES[name].label)
        pressed = st.button("Review again", disabled=aim == used and not review.not_reached)
    if pressed:
        start(workspace, lambda: reviewed.days, reviewed.warnings, aim)
        st.rerun()


def _file_name(review: Review, name: str) -> str:
    return dated(
        f"generated_{name}" if wording.generated_label(review) else name, review.days[0].logged.day.date
    )


def _days(review: Review) -> None:
    titles = tables.figure_titles(review)
    title = st.radio(
        "Figure", titles, titles.index("Time on site"), horizontal=True, label_visibility="collapsed"
    )
    chart(days_chart(review, title), "review_days")
    table(tables.day_table(review, title))


def _carriers(review: Review) -> None:
    table_with_download(tables.carrier_table(review), _file_name(review, "carriers.csv"))
    notice("plain", "", wording.tariff_text(review))


def _stays(review: Review) -> None:
    names = sorted(str(row[0]) for row in tables.carrier_table(review)[1:])
    with st.container(horizontal=True, vertical_alignment="bottom"):
        carrier = st.selectbox("Carrier", names, None, placeholder="All", width=300)
        only_charged = wording.is_priced(review) and st.checkbox("Only those with detention")
    table_with_download(
        tables.stay_table(review, carrier, only_charged=only_charged), _file_name(review, "stays.csv")
    )
    notice("plain", "", wording.tariff_text(review))
