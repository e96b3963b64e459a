"""A plan against the one that the floor has, and against what has happened there."""

from crossdock.analysis.compare.comparison import Planned
from crossdock.core.day import Day
from crossdock.core.facts import Facts, TruckLog
from crossdock.core.plan import Plan
from crossdock.core.truck import TruckKey
from crossdock.core.values.errors import quoted
from crossdock.core.values.memo import once_each
from crossdock.core.values.words import door_text

_are_equal = once_each(Day.__eq__)


def are_alike(one: Plan, other: Plan) -> bool:
    """The same in all but the order of their lines."""
    return (
        set(one.visits) == set(other.visits)
        and one.missing == other.missing
        and set(one.loading or ()) == set(other.loading or ())
    )


def is_same_plan(one: Planned, other: Planned) -> bool:
    return are_alike(one[1], other[1]) and _are_equal(one[0], other[0])


@once_each
def is_version_of(one: Day, other: Day) -> bool:
    """For two days of one terminal and date. Names such as I1 are on many days, so they alone do not tell."""
    shared = one.by_key.keys() & other.by_key.keys()
    if 2 * len(shared) < min(len(one.by_key), len(other.by_key)):
        return False
    if one.terminal or (one.name and one.name == other.name):
        return True
    return 2 * sum(one.by_key[key].full_load == other.by_key[key].full_load for key in shared) >= len(shared)


def conflicts_with_log(before: Planned, after: Planned, log: TruckLog) -> list[str]:
    """What the later plan changes though it has happened. Facts are in minutes, so another clock is no conflict."""
    found = []
    for key, facts in log.items():
        if facts.is_absent or not facts.has_arrived or key not in before[0].by_key:
            continue
        if key not in after[0].by_key:
            found.append(f"{quoted(key[1])} has arrived, and is not in this plan.")
        elif (
            facts.has_started
            and _place(after, key) != _place(before, key)
            and not _stands_as_logged(after, key, facts)
        ):
            place = _place(after, key)
            planned = (
                f"has it at {door_text(place[0])} at {after[0].clock.text(place[1])}" if place else "holds it"
            )
            where = f" at {door_text(facts.door)}" if facts.door else ""
            when = "" if facts.started is None else f" at {before[0].clock.text(facts.started)}"
            found.append(f"{quoted(key[1])} started{where}{when}, but this plan {planned}.")
    return found


def _place(planned: Planned, key: TruckKey) -> tuple[str, int] | None:
    visit = planned[1].by_key.get(key)
    return (visit.door, planned[0].clock.minute_at(visit.first_slot)) if visit else None


def _stands_as_logged(planned: Planned, key: TruckKey, facts: Facts) -> bool:
    day, visit = planned[0], planned[1].by_key.get(key)
    if visit is None or facts.door not in (None, visit.door):
        return False
    if day.by_key[key].is_logged:
        return True
    return facts.started in range(
        day.clock.minute_at(visit.first_slot), day.clock.minute_at(visit.first_slot + 1)
    )
