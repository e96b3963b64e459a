"""The manager's page: the levers ranked, each with its advice, its figures and what it assumes."""

from collections.abc import Iterator
from datetime import datetime, tzinfo
from typing import NamedTuple

from crossdock.analysis.risk.appointments import BUFFER_MINUTES
from crossdock.core.values.table import Table
from crossdock.core.values.words import counted, hours_and_minutes, listed
from crossdock.report.advice import Advice
from crossdock.report.assumptions import tariff_text
from crossdock.report.lever_advice import advice_on, pays
from crossdock.report.printouts.paper import template
from crossdock.whatif.costs import Costs, money_text
from crossdock.whatif.crew_sweep import crew_size
from crossdock.whatif.gain import Gain
from crossdock.whatif.levers import LEVERS, Lever, Study, lacks_crew

_NOTHING = "no change"
# What each lever is called where it must not read as an order.
_NOUNS: dict[Lever, str] = {
    "plan": "planning",
    "appointments": "appointments",
    "live": "live loading",
    "person": "one more worker",
    "door": "one more door",
}


class Cell(NamedTuple):
    title: str
    first: str
    second: str = ""


class LeverRow(NamedTuple):
    name: str
    advice: str
    is_advised: bool
    cells: list[Cell]
    assumes: str
    caution: str

    @property
    def has_figures(self) -> bool:
        return any(cell.second for cell in self.cells)


class LeverPage(NamedTuple):
    basis: str
    rows: list[LeverRow]
    left_out: list[str]
    answers: tuple[str, ...]
    answers_of: str
    notes: list[str]


def levers_part(advice: Advice) -> str:
    """The HTML that the screen and the report share with the printed page."""
    return template("levers").render(page=lever_page(advice))


def manager_sheet(advice: Advice, zone: tzinfo | None = None) -> bytes:
    """One page of A4."""
    day = advice.study.day
    place = "" if advice.study.past else " · ".join(filter(None, [day.terminal, day.title]))
    printed = f"{datetime.now(zone):%Y-%m-%d %H:%M}"
    return template("manager").render(page=lever_page(advice), place=place, printed=printed).encode()


def lever_table(advice: Advice) -> Table:
    """The page as a sheet of a workbook."""
    page = lever_page(advice)
    titles = [cell.title for cell in page.rows[0].cells] if page.rows else []
    rows: Table = [["Lever", "Advice", *titles, "Measured"]]
    for row in page.rows:
        figures = [", ".join(filter(None, [cell.first, cell.second])) for cell in row.cells]
        rows.append([row.name, row.advice, *figures, f"{row.assumes} {row.caution}".strip()])
    for line in (*page.left_out, *page.answers, page.basis, *page.notes):
        rows.append([None, line, *[None] * len(titles), None])
    return rows


def lever_page(advice: Advice) -> LeverPage:
    study, costs = advice.study, advice.costs
    ranked = sorted(study.gains, key=lambda lever: _merit(study, costs, lever), reverse=True)
    rows = [
        LeverRow(
            LEVERS[lever],
            advice_on(study, costs, lever),
            pays(study, costs, lever) and not _shows_a_loss(study, costs, lever),
            [*_figures(study, costs, study.gains[lever]), *_cost(study, costs, lever)],
            _assumes(study, lever),
            _caution(study, lever),
        )
        for lever in ranked
    ]
    left_out = [_not_measured(study, lever) for lever in LEVERS if lever in study.left_out]
    if to_do := [noun for lever, noun in _NOUNS.items() if lever not in study.gains | study.left_out]:
        left_out.append(f"Not worked out yet: {listed(to_do)}.")
    answers_of = "the current day" if study.past else ""
    return LeverPage(
        _basis(study, advice.is_sample),
        rows,
        left_out,
        advice.answers,
        answers_of,
        list(_notes(study, costs)),
    )


def _not_measured(study: Study, lever: Lever) -> str:
    told = f"There is no figure for {_NOUNS[lever]}, as {study.left_out[lever]}."
    if lever == "person" and lacks_crew(study):
        return f"{told} Give today's crew under Your costs."
    return told


def _shows_a_loss(study: Study, costs: Costs, lever: Lever) -> bool:
    gain = study.gains[lever]
    money_a_year = (costs.value(study.day, gain) or 0) * costs.working_days
    return min(round(gain.minutes), round(gain.departures, 1), round(money_a_year)) < 0


def _merit(study: Study, costs: Costs, lever: Lever) -> tuple[float, ...]:
    """Freight and departures come before money, unless they have a price."""
    gain = study.gains[lever]
    unpriced, money = costs.unpriced(study.day, gain), costs.value(study.day, gain) or 0
    if lever == "person":
        money -= costs.person or 0
    return pays(study, costs, lever), unpriced.units, unpriced.departures, money, gain.minutes


def _basis(study: Study, is_sample: bool) -> str:
    past = study.past
    if past is None:
        again = " It is planned again from its start." if study.is_from_the_start else ""
        if is_sample:
            return f"This rests on one day, a made-up sample. Load a day of your own for your figures.{again}"
        return f"This rests on one day, so a year's figures are a rough guide.{again}"
    period = f" ({past.period})" if past.period else ""
    told = f"This rests on {counted(past.days, 'reviewed day')}{period}."
    if past.days == 1:
        told = f"This rests on one reviewed day{period}, so a year's figures are a rough guide."
    elif study.days < past.days:
        told += f" The levers other than planning were tried on {study.days} of them."
    return f"{past.generated_label} {told}".strip()


def _figures(study: Study, costs: Costs, gain: Gain) -> Iterator[Cell]:
    day, year, all_gains = study.day, costs.working_days, study.gains.values()

    def count(title: str, amount: float) -> Cell:
        if not round(amount, 1):
            return Cell(title, _NOTHING)
        a_day = f"{amount:+,.1f}".removesuffix(".0")
        return Cell(title, _minus(f"{a_day} a day"), _minus(f"{amount * year:+,.0f} a year"))

    if round(gain.minutes):
        sign, minutes = "−" if gain.minutes < 0 else "", abs(gain.minutes)
        a_year = f"{sign}{minutes * year / 60:,.0f} h a year"
        yield Cell("Time on site saved", f"{sign}{hours_and_minutes(minutes)} a day", a_year)
    else:
        yield Cell("Time on site saved", _NOTHING)
    if day.has_due_times or any(each.departures for each in all_gains):
        has_inbound_times = any(truck.due for truck in day.inbound)
        yield count("Trucks on time" if has_inbound_times else "Departures made", gain.departures)
    if any(each.units for each in all_gains):
        yield count("Units shipped", gain.units)
    if (money := costs.value(day, gain)) is not None:
        texts = (f"{money_text(day, money)} a day", f"{money_text(day, money * year)} a year")
        yield Cell("Money saved", *texts) if round(money * year) else Cell("Money saved", _NOTHING)


def _minus(text: str) -> str:
    return text.replace("-", "−")


def _cost(study: Study, costs: Costs, lever: Lever) -> Iterator[Cell]:
    day, cost = study.day, getattr(costs, lever)
    if not cost:
        if any(getattr(costs, other) for other in study.gains):
            yield Cell("Cost", "not entered")
        return
    saved = costs.value(day, study.gains[lever])
    if lever == "person":
        yearly = f"{money_text(day, cost * costs.working_days)} a year"
        if saved is not None:
            yearly = f"net {money_text(day, (saved - cost) * costs.working_days)} a year"
        yield Cell("Cost", f"{money_text(day, cost)} a day", yearly)
    else:
        payback = "" if saved is None else _payback(cost, saved * costs.working_days)
        yield Cell("Cost", f"{money_text(day, cost)} once", payback)


def _payback(cost: float, a_year: float) -> str:
    if a_year <= 0:
        return "never paid back"
    months = max(1, round(12 * cost / a_year))
    return f"paid back in {counted(months, 'month') if months < 24 else f'{cost / a_year:,.1f} years'}"


def _assumes(study: Study, lever: Lever) -> str:
    past = study.past
    planned = "the same days, planned with hindsight" if past else "the planned day"
    match lever:
        case "plan" if past:
            return (
                "Against what happened. Assumes that the bookings are planned once, and that nobody reacts to delays. "
                f"With hindsight, an average day's plan {_rounded(past.hindsight).text(study.day)}."
            )
        case "plan":
            return "Against first come, first served. Assumes that every truck is on time, and takes as long as booked."
        case "appointments":
            return (
                "Against the plan for the bookings as they are. Assumes that carriers come on time, "
                f"{BUFFER_MINUTES} min before their turn. A truck that is already at the gate gets no appointment."
            )
        case "live":
            return f"Against {planned}. Assumes that a truck can start loading while some of its goods are still to come."
        case "person":
            return f"Against {planned}, with a crew of {crew_size(study.day)}. Assumes that one more is on duty all day."
        case _:
            crew = "Assumes the same crew." if study.day.roster else "Assumes enough workers for it."
            return f"Against {planned}, with {counted(len(study.day.doors), 'door')}. {crew}"


def _caution(study: Study, lever: Lever) -> str:
    if lever != "plan" or study.past or not study.day.has_arrivals or max(study.gains[lever]) <= 0:
        return ""
    return (
        "Real delays can take much or all of this away, unless you replan as trucks come. "
        "Review gives the figure from your own gate log."
    )


def _rounded(gain: Gain) -> Gain:
    return Gain(round(gain.minutes), round(gain.late, 1), round(gain.detention), round(gain.units, 1))


def _notes(study: Study, costs: Costs) -> Iterator[str]:
    day = study.day
    yield "Each lever is measured alone, so they do not add up."
    if any(gain.units or gain.departures for gain in study.gains.values()):
        yield "Freight and departures rank first, unless they have a price."
    yield f"A year is {counted(costs.working_days, 'working day')}."
    prices = [
        f"{noun} at {_price(study, price)}"
        for noun, price in (
            ("a truck's hour on site", costs.truck_hour),
            ("a missed departure", costs.departure),
            ("a unit left behind", costs.unit),
        )
        if price
    ]
    if prices:
        yield f"Money counts {listed(prices)}."
    if not (day.has_tariff or costs.truck_hour) and any(getattr(costs, lever) for lever in study.gains):
        yield "To weigh a cost against the hours saved, give the cost of a truck's hour on site."
    if day.has_tariff and not costs.truck_hour:
        yield tariff_text(day)
    if not study.is_proved:
        yield "A better plan may exist, so a gain that further searching could also give is not counted."
    if not day.has_arrivals:
        yield "Assumes that every truck is there from the start."


def _price(study: Study, price: float) -> str:
    return study.day.detention.money(price) if study.day.has_tariff else f"{price:,.10g}"
