from crossdock import Pin, solve
from crossdock.analysis.compare.lateness import newly_late
from tests.days import day_of


def planned(**trucks):
    """Each outbound truck is (its slot, its rules)."""
    day = day_of([9], [(1, {"pin": Pin(slot), **rules}) for slot, rules in trucks.values()], (1, len(trucks)))
    return day, solve(day, "fcfs").plan


def test_it_names_each_truck_that_becomes_late_or_later_with_fixed_departures_first():
    due = {"due": 2}
    before = planned(O1=(1, due), O2=(3, due), O3=(2, {"leaves_by": 2}), O4=(4, due), O5=(1, due))
    after = planned(O1=(5, due), O2=(4, due), O3=(3, {"leaves_by": 3}), O4=(4, due), O5=(2, due))
    assert [(late.key[1], late.added, late.words) for late in newly_late(before, after)] == [
        ("O3", 30, "misses its 07:00 departure by 30 min"),
        ("O1", 90, "is 1 h 30 min late for 07:00"),
        ("O2", 30, "is 1 h late for 07:00 (was 30 min)"),
    ]
    assert newly_late(after, after) == []


def test_a_due_time_that_is_brought_forward_can_make_a_truck_late():
    (late,) = newly_late(planned(O1=(3, {"due": 3})), planned(O1=(3, {"due": 2})))
    assert (late.minutes, late.is_fixed) == (30, False)
