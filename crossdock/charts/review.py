"""A review's three answers, day by day."""

import math

from crossdock.charts import style
from crossdock.charts.style import Figure, inert
from crossdock.review.reviewing import ANSWERS, Answer, Review, name_of
from crossdock.review.stays import Figures
from crossdock.review.wording import tariff_of

_COLOURS: dict[Answer, str] = {"actual": style.GREY, "as_booked": style.OUTBOUND, "hindsight": style.INBOUND}
_MOST_LABELS = 12


def days_chart(review: Review, title: str) -> Figure:
    """`title` is one of the review's `figure_titles`."""

    def amount(figures: Figures) -> float:
        amounts = {
            "Left behind": figures.left_behind,
            "Time on site": figures.minutes_on_site / 60,
            "Late trucks": figures.late_trucks,
            "Detention": figures.detention,
        }
        return round(float(amounts[title]), 2)

    unit = {"Time on site": "h", "Detention": tariff_of(review).currency}.get(title)
    days = [day.logged.day for day in review.days]
    places = list(range(len(days)))
    labelled = places[:: math.ceil(len(days) / _MOST_LABELS)]
    labels = [inert(days[k].date or "")[len("2027-") :] or str(k + 1) for k in labelled]
    chart = style.figure(
        280,
        xaxis=style.UNMEASURED | {"tickvals": labelled, "ticktext": labels},
        yaxis={
            "title": {"text": inert(f"{title} ({unit})" if unit else title)},
            "gridcolor": style.GRID,
            "rangemode": "nonnegative",
        },
        bargap=0.25,
    )
    for answer, name in ANSWERS.items():
        chart.add_bar(
            x=places,
            y=[amount(day.figures[answer]) for day in review.days],
            name=name,
            marker_color=_COLOURS[answer],
            customdata=[inert(name_of(day)) for day in days],
            hovertemplate="%{customdata}: %{y:,}",
        )
    return chart.update_layout(margin={"l": 64, "r": 8})
