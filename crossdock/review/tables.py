"""A review as tables, and as JSON."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from crossdock.core.values.exact import Exact, exact, pretty
from crossdock.core.values.table import Table, Value
from crossdock.core.values.words import hours_and_minutes
from crossdock.review.measured import Delays
from crossdock.review.reviewing import ANSWERS, Answer, DayReview, Review, name_of
from crossdock.review.stays import Figures, VehicleStay
from crossdock.review.wording import ABSENT_WORDS, is_priced, tariff_of

NO_CARRIER = "No carrier named"


def figure_titles(review: Review) -> list[str]:
    """Freight comes first, and only where some was left."""
    is_left = any(figures.left_behind for figures in review.totals.values())
    shown = {
        "Left behind": is_left,
        "Time on site": True,
        "Late trucks": True,
        "Detention": is_priced(review),
    }
    return [title for title, is_shown in shown.items() if is_shown]


def _cells(review: Review, figures: Figures) -> dict[str, str]:
    return {
        "Left behind": pretty(figures.left_behind),
        "Time on site": hours_and_minutes(figures.minutes_on_site),
        "Late trucks": f"{figures.late_trucks:,}",
        "Detention": tariff_of(review).money(round(figures.detention)),
    }


def total_table(review: Review) -> Table:
    titles = figure_titles(review)
    rows: Table = [["In all", *titles]]
    for answer, name in ANSWERS.items():
        rows.append([name, *map(_cells(review, review.totals[answer]).get, titles)])
    return rows


def day_table(review: Review, title: str) -> Table:
    """One of `figure_titles` for each day, and in all."""

    def cells(figures: dict[Answer, Figures]) -> list[Value]:
        return [_cells(review, figures[answer])[title] for answer in ANSWERS]

    rows: Table = [["Day", "Trucks", *ANSWERS.values()]]
    rows += ([name_of(day.logged.day), _served(day), *cells(day.figures)] for day in review.days)
    return [*rows, ["In all", sum(map(_served, review.days)), *cells(review.totals)]]


def _served(day: DayReview) -> int:
    return sum(not stay.absent for stay in day.stays)


def _cents(amount: Exact) -> Exact:
    return exact(round(amount, 2))


def carrier_table(review: Review) -> Table:
    """The most detention first. Its amounts are the sums of those in `stay_table`."""
    by_carrier: dict[str, list[VehicleStay]] = defaultdict(list)
    for stay in (stay for day in review.days for stay in day.stays):
        by_carrier[stay.carrier or NO_CARRIER].append(stay)
    owed = {name: sum(_cents(stay.detention) for stay in stays) for name, stays in by_carrier.items()}
    header = ["Carrier", "Came", "No-shows", "Came late (%)", "Average delay (min)", "Stays charged"]
    rows: Table = [[*header, f"Detention ({tariff_of(review).currency})".removesuffix(" ()")]]
    for name in sorted(by_carrier, key=lambda name: (-owed[name] if is_priced(review) else 0, name)):
        stays = by_carrier[name]
        delays = Delays.of([stay.minutes_late for stay in stays if stay.minutes_late is not None])
        came = sum(stay.absent in (None, "not_loaded") for stay in stays)
        no_shows = sum(stay.absent == "no_show" for stay in stays)
        charged = sum(stay.detention > 0 for stay in stays)
        rows.append([name, came, no_shows, delays.percent, delays.mean_minutes, charged, exact(owed[name])])
    return rows if is_priced(review) else [row[:-2] for row in rows]


def stay_table(review: Review, carrier: str | None = None, *, only_charged: bool = False) -> Table:
    """For checking an invoice. A blank is a time that the log does not have."""
    header = ["Date", "Truck", "Job", "Carrier", "Booked", "Arrived", "Started", "Finished"]
    amount = f"Amount ({tariff_of(review).currency})".removesuffix(" ()")
    rows: Table = [[*header, "On site (min)", "Chargeable (min)", amount, "Note"]]
    for day in review.days:
        for stay in sorted(day.stays, key=lambda stay: stay.arrived or stay.booked or 0):
            if carrier in (None, stay.carrier or NO_CARRIER) and (stay.detention or not only_charged):
                rows.append([day.logged.day.date, *_stay_cells(day, stay)])
    return rows if is_priced(review) else [[*row[:-3], row[-1]] for row in rows]


def _stay_cells(day: DayReview, stay: VehicleStay) -> list[Value]:
    job = "Unload and reload" if stay.came_in_as else "Unload" if stay.key[0] == "inbound" else "Load"
    times = (stay.booked, stay.arrived, stay.started, stay.finished)
    charge = [stay.minutes_on_site, stay.chargeable_minutes, _cents(stay.detention)]
    return [
        stay.key[1],
        job,
        stay.carrier or None,
        *(None if minute is None else day.logged.day.clock.text(minute) for minute in times),
        *([None] * len(charge) if stay.minutes_on_site is None else charge),
        "; ".join(_remarks(day, stay)) or None,
    ]


def _remarks(day: DayReview, stay: VehicleStay) -> Iterator[str]:
    if stay.absent:
        yield ABSENT_WORDS[stay.absent]
    if stay.is_dropped:
        yield "dropped trailer"
    if stay.key in day.logged.unforeseen:
        yield "unbooked"
    if stay.key in day.logged.impossible:
        yield "its logged times cannot all be true"
    if stay.came_in_as not in ("", stay.key[1]):
        yield f"came in as {stay.came_in_as}"


def review_document(review: Review) -> dict[str, Any]:
    def answers(figures: dict[Answer, Figures]) -> dict[str, Any]:
        return {answer: figures[answer]._asdict() for answer in ("actual", "hindsight", "as_booked")}

    days = [
        {
            "date": day.logged.day.date,
            **answers(day.figures),
            "objective": day.objective,
            "least_minutes_on_site": day.least_minutes,
        }
        for day in review.days
    ]
    return {"days": days, "total": answers(review.totals), "measured": dict(review.measured.settings)}
