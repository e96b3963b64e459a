import pytest

from crossdock import Door, sample, solve
from crossdock.analysis.edits.building import with_places
from crossdock.analysis.figures.stock import telling_products
from crossdock.analysis.figures.transfers import travel
from crossdock.charts.floor import door_flows, floor_chart
from crossdock.charts.gantt.chart import gantt
from crossdock.charts.playback import playback
from crossdock.charts.stock import stock_chart
from tests.days import day_of
from tests.examples import NIGHT


def test_goods_that_pass_straight_through_still_show():
    day = day_of([(5, {"arrival": 2})], [5])
    lines = {line.name: line for line in stock_chart(day, solve(day, "fcfs").plan, ["Rice"]).data}
    came, went = lines["Come in"], lines["Gone out"]
    assert came.y == went.y == (0, 5, 5)
    assert 1 < came.x[1] < went.x[1] < 2


def test_the_green_is_as_tall_as_the_stock():
    day = day_of([10], [6, (4, {"arrival": 3})])
    lines = {line.name: line for line in stock_chart(day, solve(day, "fcfs").plan, ["Rice"]).data}
    top, bottom = lines["In stock"], lines["Leaving in that slot"]
    assert top.x == bottom.x
    assert [a - b for a, b in zip(top.y, bottom.y, strict=True)] == [0, 4, 0, 0]


def test_the_stock_shares_the_gantt_charts_time_axis():
    day = sample("night_hub")
    plan, view = solve(day, "fcfs").plan, {"window": (6, 10), "width": 700}
    layouts = gantt(day, plan, **view).layout, stock_chart(day, plan, day.products, **view).layout
    assert len({(at.xaxis.range, at.xaxis.ticktext, at.margin.l, at.margin.r) for at in layouts}) == 1
    assert layouts[0].xaxis.ticktext[::4] == ("23:30", "00:30 +1")


def test_short_products_come_first_and_then_those_that_stand():
    day = day_of(
        [{"Big": 900, "Standing": 5, "Short": 1}],
        [{"Big": 900}, ({"Standing": 5}, {"arrival": 9}), {"Short": 2}],
    )
    assert telling_products(day, solve(day, "fcfs").plan, 3) == ["Short", "Standing", "Big"]


def test_the_routes_drawn_add_up_to_the_travel():
    day = sample("night_hub")
    plan, doors = solve(day, "fcfs").plan, {door.id: door for door in day.doors}
    flows = door_flows(day, plan)
    metres = (
        quantity * (abs(doors[a].x - doors[b].x) + abs(doors[a].y - doors[b].y))
        for (a, b), quantity in flows.items()
    )
    assert sum(metres) == travel(day, plan)
    assert sum(line.x.count(None) for line in floor_chart(day, plan).data if line.name == "Routes") == len(
        flows
    )


@pytest.mark.parametrize(
    "shape",
    [
        lambda day: day,
        lambda day: with_places(day, 1),
        lambda day: day_of([5], [(5, {"arrival": 4})], [Door("D", "both", x=3, y=3)]),
    ],
)
def test_the_playback_carries_goods_across_and_leaves_them_waiting(shape):
    day = shape(day_of([5], [(5, {"arrival": 4})]))
    frames = {
        frame["name"]: frame["data"] for frame in playback(day, solve(day, "fcfs").plan).to_dict()["frames"]
    }
    goods = [[trace["customdata"] for trace in frames[slot][1:3]] for slot in "134"]
    assert goods == [[[5], []], [[], [5]], [[], []]]
    assert any("O1" in text for text in frames["4"][3]["text"])


def test_the_playback_stands_still_in_a_break():
    day = day_of([(5, {"duration": 2})], [5], breaks={2})
    film = playback(day, solve(day, "fcfs").plan).to_dict()
    frames = {frame["name"]: frame["data"] for frame in film["frames"]}
    crossed = {name: frames[name][1]["y"] for name in ("1", "1.3", "2", "2.3", "3")}
    assert crossed["1"] < crossed["1.3"] < crossed["2"] == crossed["2.3"] < crossed["3"]
    assert ["break" in frames[name][-1]["text"][0] for name in "123"] == [False, True, False]


def test_the_stock_starts_from_what_is_left_behind_and_says_so():
    plan = solve(NIGHT).plan
    assert telling_products(NIGHT, plan) == ["York", "Leeds"]
    assert "7 in, 2 out, 5 left behind" in stock_chart(NIGHT, plan, ["York"]).layout.annotations[0].text
