from crossdock import solve
from crossdock.analysis.tables import short_table
from tests.days import day_of
from tests.examples import LATE


def test_each_miss_says_why():
    assert [row[3:] for row in short_table(LATE, solve(LATE).plan)[1:]] == [
        [6, "It comes in on I2 at 07:30 and is ready at 07:30; loading starts at 06:00."],
        [2, "Never supplied."],
    ]


def loading_live(**rules):
    """O1 takes 2 a slot, and must be away by 08:00. The last 6 of its 8 are ready at 07:30."""
    inbound, outbound = [2, (6, {"arrival": 4})], [(8, {"duration": 4, "leaves_by": 4})]
    return day_of(inbound, outbound, shortage="ship_short", loading="live", **rules)


def test_goods_that_come_while_a_truck_is_loaded_can_be_too_late_for_its_pace():
    day = loading_live()
    assert [row[3:] for row in short_table(day, solve(day).plan)[1:]] == [
        [4, "It comes in on I2 at 07:30 and is ready at 07:30, too late to be loaded by 08:00."]
    ]
