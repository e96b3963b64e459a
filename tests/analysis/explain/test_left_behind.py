import pytest

from crossdock import Pin, solve
from crossdock.analysis.explain.left_behind import with_wait
from crossdock.analysis.tables import short_table, wait_table
from tests.days import day_of
from tests.examples import LATE


def test_each_miss_says_why():
    assert [row[3:] for row in short_table(LATE, solve(LATE).plan)[1:]] == [
        [6, "It comes in on I2 at 07:30 and is ready at 07:30; loading starts at 06:00."],
        [2, "Never supplied."],
    ]


def test_waiting_gains_what_the_table_says():
    header, row = wait_table(LATE, solve(LATE).plan)
    assert dict(zip(header, row, strict=True)) == {
        "Short truck": "O1", "Wants": 12, "Carries": 4, "After 30 min more": "4", "After 60 min more": "10"
    }  # fmt: skip
    assert [solve(with_wait(LATE, ("outbound", "O1"), slots)).missed for slots in (1, 2)] == [8, 2]


def loading_live(**rules):
    """O1 takes 2 a slot, and must be away by 08:00. The last 6 of its 8 are ready at 07:30."""
    inbound, outbound = [2, (6, {"arrival": 4})], [(8, {"duration": 4, "leaves_by": 4})]
    return day_of(inbound, outbound, shortage="ship_short", loading="live", **rules)


def test_goods_that_come_while_a_truck_is_loaded_can_be_too_late_for_its_pace():
    day = loading_live()
    assert [row[3:] for row in short_table(day, solve(day).plan)[1:]] == [
        [4, "It comes in on I2 at 07:30 and is ready at 07:30, too late to be loaded by 08:00."]
    ]


@pytest.mark.parametrize(("breaks", "carried"), [((), [6, 8]), ({5}, [4, 6])])
def test_waiting_gains_no_more_than_the_pace_allows(breaks, carried):
    day = loading_live(breaks=breaks)
    assert wait_table(day, solve(day).plan)[1][3:] == [str(units) for units in carried]
    assert [8 - solve(with_wait(day, ("outbound", "O1"), slots)).missed for slots in (1, 2)] == carried


def test_a_pinned_truck_that_waits_does_not_start_in_the_break():
    day = day_of(
        [(5, {"arrival": 3})], [(5, {"pin": Pin(1), "leaves_by": 1})], shortage="ship_short", breaks={2}
    )
    assert wait_table(day, solve(day).plan)[1][3] == "5"
    assert solve(with_wait(day, ("outbound", "O1"), 1)).missed == 0
