from crossdock import solve
from crossdock.analysis.explain.left_behind import with_wait
from crossdock.analysis.tables import short_table, wait_table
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
