from crossdock import solve
from crossdock.charts.gantt.chart import gantt
from crossdock.charts.playback import playback
from crossdock.charts.stock import stock_chart
from tests.days import awkward_day
from tests.examples import AWKWARD_NIGHT


def test_names_are_text_in_charts():
    day, plan = awkward_day(), solve(awkward_day()).plan
    for chart in (gantt(day, plan), stock_chart(day, plan, day.products), playback(day, plan)):
        shown = str(
            [(trace.name, trace.text, trace.hovertext) for trace in chart.data]
            + chart.to_dict().get("frames", [])
        )
        assert "&lt;b&gt;x" in shown
        assert "<b>x" not in shown


def test_carriers_and_destinations_are_text_in_charts():
    day, plan = AWKWARD_NIGHT, solve(AWKWARD_NIGHT).plan
    shown = str(gantt(day, plan).to_dict()) + str(stock_chart(day, plan, day.products).to_dict())
    assert "&lt;b&gt;x&lt;/b&gt;, to =1+1" in shown
    assert "<b>x" not in shown and "$1_a$" not in shown
