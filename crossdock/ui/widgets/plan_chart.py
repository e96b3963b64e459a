"""A plan's Gantt chart, only to look at."""

from crossdock.charts.gantt.chart import gantt, is_crowded
from crossdock.ui.state.view import PlanView
from crossdock.ui.widgets.elements import large_chart, remembered
from crossdock.ui.widgets.screen import page_pixels


def plain_gantt(view: PlanView) -> None:
    width = page_pixels()
    figure = remembered(
        "plain_gantt",
        (view, width),
        lambda: gantt(view.day, view.plan, width=width, overview=is_crowded(view.plan)),
    )
    large_chart(figure, "current")
