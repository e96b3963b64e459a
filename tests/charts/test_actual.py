from crossdock import solve
from crossdock.charts.gantt.chart import gantt
from crossdock.core.facts import Facts
from tests.days import day_of

DAY = day_of([5, 5], [10], (2, 1))
PLAN = solve(DAY, "fcfs").plan


def actual(log, now=None):
    chart = gantt(DAY, PLAN, log=log, now=now)
    return chart, [trace for trace in chart.data if trace.name == "Actual"]


def test_a_stay_is_drawn_to_the_minute_at_its_real_door_and_runs_until_now_if_it_is_not_over():
    log = {
        ("inbound", "I1"): Facts(started=363, finished=375, door="In 2"),
        ("outbound", "O1"): Facts(arrived=360, started=366),
        ("inbound", "I2"): Facts(arrived=360),
    }
    chart, (trace,) = actual(log, 384)
    assert trace.x == (0.1, 0.5, None, 0.2, 0.8, None)
    assert [round(trace.y[0]), round(trace.y[3])] == [2, 3]
    assert trace.marker.symbol[4] == "triangle-right" != trace.marker.symbol[1]
    assert "Started 06:03, finished 06:15<br>Planned 06:00–06:30 at In 1" in trace.hovertext[0]
    assert [shape.x0 for shape in chart.layout.shapes if shape.type == "line"] == [0.8]


def test_a_truck_and_a_door_that_the_day_lacks_are_drawn_in_the_yard_as_text():
    _, (trace,) = actual({("outbound", "<i>x</i>"): Facts(finished=370, door="<b>")})
    assert round(trace.y[0]) == 4
    assert trace.hovertext[0].startswith("<b>&lt;i&gt;x&lt;/i&gt;</b> was at &lt;b&gt;")


def test_an_empty_log_adds_nothing():
    assert actual({})[1] == []
