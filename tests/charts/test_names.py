from crossdock import solve
from crossdock.charts.gantt.chart import gantt
from crossdock.charts.playback import playback
from crossdock.charts.stock import stock_chart
from tests.days import awkward_day


def test_names_are_text_in_charts():
    day, plan = awkward_day(), solve(awkward_day()).plan
    for chart in (gantt(day, plan), stock_chart(day, plan, day.products), playback(day, plan)):
        shown = str(
            [(trace.name, trace.text, trace.hovertext) for trace in chart.data]
            + chart.to_dict().get("frames", [])
        )
        assert "&lt;b&gt;x" in shown
        assert "<b>x" not in shown
