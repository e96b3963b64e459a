"""A plan's Gantt chart, only to look at."""

from crossdock.charts.gantt.chart import gantt, is_crowded
from crossdock.ui.state.view import PlanView, SoFar
from crossdock.ui.widgets.elements import large_chart, remembered
from crossdock.ui.widgets.screen import page_pixels


def plain_gantt(view: PlanView, so_far: SoFar | None = None) -> None:
    width = page_pixels()
    log, now = so_far or (None, None)
    figure = remembered(
        "plain_gantt",
        (view, width, so_far),
        lambda: gantt(view.day, view.plan, width=width, overview=is_crowded(view.plan), log=log, now=now),
    )
    large_chart(figure, "current")
