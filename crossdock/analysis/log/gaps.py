"""What a log seems to lack. Until it is filled in, what is made of the log may be wrong."""

from collections import defaultdict
from collections.abc import Iterator

from crossdock.core.day import Day
from crossdock.core.facts import TruckLog
from crossdock.core.plan import Plan
from crossdock.core.values.words import door_text, listed

# Fewer than this are more likely late than forgotten.
_MANY_TRUCKS = 4


def gaps_in(day: Day, plan: Plan, log: TruckLog, now: int) -> Iterator[str]:
    """As questions for the planner. `now` is a minute."""
    at_door = defaultdict(list)
    for (_, name), facts in log.items():
        if facts.door and facts.started is not None and facts.finished is None:
            at_door[facts.door].append((facts.started, name))
    for door, trucks in at_door.items():
        if len(trucks) > 1:
            names = [name for _, name in sorted(trucks)]
            yield f"{listed(names)} are at {door_text(door)} together. Has {names[0]} left?"
    unseen = [v for v in plan.visits if v.key not in log and day.clock.minute_at(v.last_slot + 1) <= now]
    if len(unseen) >= _MANY_TRUCKS:
        yield f"{len(unseen):,} trucks that should be done have no record. If they went to plan, say so on Replan or Today."
