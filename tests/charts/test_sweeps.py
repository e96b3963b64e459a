from crossdock.charts.crew_sweep import crew_chart
from crossdock.charts.sweep import sweep_chart
from crossdock.whatif.crew_sweep import sweep_crew
from crossdock.whatif.sweep import sweep
from tests.days import day_of

# Two hours each: 2 + 4 h in turn, or 2 + 2 h side by side. By priority that would be 10 h and 8 h.
DAY = day_of([(5, {"duration": 4, "priority": 3}), (5, {"duration": 4})], [], (2, 1), objective="dwell")


def test_the_door_sweep_shows_hours_by_the_clock():
    assert sweep_chart(sweep(DAY, [1, 2], [1], seconds=30)).data[0].text == ("6 h", "4 h")


def test_the_crew_sweep_shows_the_hours_of_its_table():
    points = sweep_crew(DAY, [1, 2], seconds=30)
    bars, labels = crew_chart(points, None).data
    assert [point.measures.minutes_on_site for point in points.values()] == [360, 240]
    assert (bars.name, labels.text) == ("Truck-hours on site", ("6 h", "4 h"))
