"""The time line of an upload's preview."""

from crossdock import Day, Truck
from crossdock.charts.time_line import has_times, time_line
from crossdock.core.door import make_doors


def day_of(inbound, outbound):
    return Day(make_doors(1, 1), inbound, outbound, slot_minutes=30)


def test_each_side_has_its_totals_and_its_times():
    day = day_of(
        [Truck("A", {"Tea": 4}, arrival=3), Truck("<b>", {"Tea": 5}, arrival=3)],
        [Truck("C", {"Tea": 7}, arrival=5, due=8, leaves_by=10)],
    )
    chart = time_line(day, {("outbound", "C")})
    assert [label.text.replace("<b>", "").split("</b>  ") for label in chart.layout.annotations] == [
        ["Inbound arrivals", "2 trucks, quantity 9"],
        ["Outbound arrivals", "1 truck, quantity 7"],
        ["Departures", "1 truck"],
    ]
    assert [trace.hovertext[0] for trace in chart.data] == [
        "07:00<br>A and &lt;b&gt;",
        "08:00<br>C",
        "10:00<br>C",
        "Check C",
    ]


def test_a_crowd_makes_few_bars_and_a_lone_truck_still_shows():
    crowd = [Truck(f"T{k}", {"Tea": 1}, arrival=1 + k % 300) for k in range(2000)]
    inbound, outbound = time_line(day_of(crowd, [Truck("Late", {"Tea": 1}, arrival=900)])).data
    assert len(inbound.x) < 80
    assert outbound.y[0] > max(inbound.y) / 5


def test_a_day_without_times_has_none_to_draw():
    assert not has_times(day_of([Truck("A", {"Tea": 4})], [Truck("B", {"Tea": 4})]))
    assert has_times(day_of([Truck("A", {"Tea": 4})], [Truck("B", {"Tea": 4}, due=3)]))
