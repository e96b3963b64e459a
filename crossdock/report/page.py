"""The plan as one HTML page that needs no network and prints on A4."""

from importlib.resources import files
from typing import Any

import jinja2
from plotly.offline import get_plotlyjs

from crossdock.analysis.figures.measures import travel_sentence
from crossdock.analysis.figures.stock import products_to_show
from crossdock.analysis.tables import departure_table, held_table, left_table, short_table, surplus_table
from crossdock.charts.floor import floor_chart
from crossdock.charts.gantt.chart import gantt
from crossdock.charts.stock import stock_chart
from crossdock.charts.style import Figure
from crossdock.core.values.exact import pretty
from crossdock.report.assumptions import assumptions
from crossdock.report.contents import Contents
from crossdock.report.manager import levers_part
from crossdock.report.printouts.door_sheets import door_sheets_part
from crossdock.report.printouts.paper import stamp_of

_WIDTH, _TALLEST = 700, 940


def plan_page(contents: Contents) -> bytes:
    day, plan = contents.day, contents.plan
    return rendered_page(
        "page.html",
        contents=contents,
        stamp=stamp_of(contents),
        levers=levers_part(contents.advice) if contents.advice else "",
        travel=travel_sentence(day, plan, contents.unplanned[1] if contents.unplanned else None),
        assumptions=assumptions(contents),
        floor=chart_html(floor_chart(day, plan, _WIDTH)) if day.has_places else None,
        gantt=chart_html(gantt(day, plan, width=_WIDTH)),
        stock=chart_html(stock_chart(day, plan, products_to_show(day, plan), width=_WIDTH)),
        held=held_table(day, plan),
        left=left_table(day, plan),
        departures=departure_table(day, plan),
        short=short_table(day, plan),
        surplus=surplus_table(day, plan),
        door_sheets=door_sheets_part(contents),
    )


def rendered_page(name: str, **values: Any) -> bytes:
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined)
    environment.filters["cell"] = lambda value: (
        value if isinstance(value, str) else "" if value is None else pretty(value)
    )
    template = environment.from_string(files("crossdock.report").joinpath(name).read_text(encoding="utf-8"))
    return template.render(plotly=get_plotlyjs(), **values).encode()


def chart_html(chart: Figure) -> str:
    chart.update_layout(
        width=_WIDTH,
        height=min(_TALLEST, chart.layout.height),
        font={"family": "Arial, Liberation Sans, sans-serif", "size": 11},
    )
    return str(
        chart.to_html(
            full_html=False,
            include_plotlyjs=False,
            config={"displayModeBar": False, "showSendToCloud": False},
        )
    )
