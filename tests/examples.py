"""Days that the tests of several packages share."""

import random
from dataclasses import replace

from crossdock import Day, Truck, make_doors, sample, solve
from tests.days import AWKWARD_NAMES, day_of, mixed_rules_day

SOLVED = [
    (day, plan)
    for day in (mixed_rules_day(seed, trucks=7) for seed in range(60))
    if (plan := solve(day, "fcfs").plan)
]

# O1 wants 12 and must be away by 07:00. Of the 10 there are, 6 come at 07:30.
LATE = day_of([4, (6, {"arrival": 4})], [(12, {"leaves_by": 2})], shortage="ship_short", date="2027-01-12")

# The opening sample, with its doors emptied for lunch.
CLOSED_FOR_LUNCH = replace(
    sample(), doors=[replace(door, closed=sample().breaks) for door in sample().doors], breaks=()
)

# Nothing here can start sooner, so first come, first served is the best plan. The break is 07:00-07:30.
# Van is unloaded in slot 1, and reloads as L1 in slots 2 to 5: it takes 3 at once, and 4 of Trunk's 7 in slot 4.
# Late's freight for York misses Y1, and is more than Y1 had room for.
NIGHT = Day(
    make_doors(1, 2),
    [
        Truck("Van", {"Leeds": 3, "York": 2}, carrier="Ash"),
        Truck("Trunk", {"Leeds": 7}, 4, dropped=True),
        Truck("Late", {"York": 5}, 7),
    ],
    [
        Truck("L1", {}, 1, 3, leaves_by=5, destination="Leeds", room=7, carrier="Ash", reloads="Van"),
        Truck("Y1", {}, 2, leaves_by=2, destination="York", room=6),
    ],
    objective="dwell",
    shortage="ship_short",
    breaks={3},
    loading="live",
)
AWKWARD_NIGHT = day_of(
    [{AWKWARD_NAMES[1]: 5, AWKWARD_NAMES[0]: 1}],
    [
        ({}, {"room": 2, "destination": destination, "carrier": carrier})
        for destination, carrier in zip(AWKWARD_NAMES, (*AWKWARD_NAMES[1:], AWKWARD_NAMES[0]), strict=True)
    ],
    shortage="ship_short",
)
# The vehicle cannot be gone by the time at which it is booked to come back.
BACK_TOO_SOON = Day(make_doors(1, 1), [Truck("AB 77", {}, 2)], [Truck("AB 77", {}, 1, 3)])

# An export that leaves the reader two questions, the decimal mark and the day, and has a tag for a product.
WEEK = "Date;Direction;Truck;SKU;Qty;ETA\n" + "".join(
    f"2027-04-{day};{side};{side} {day};<img src=b>;{day}.000;07:00\n"
    for day in (12, 13)
    for side in ("in", "out")
)


def shift(trucks=200, doors=20, seed=0):
    """A night of ten hours in five-minute slots. With these counts about half of the door time is idle."""
    draw, inbound, outbound = random.Random(seed), [], []
    for k in range(trucks // 2):
        arrival = draw.randint(1, 100)
        load = {f"P{k}": draw.randint(5, 20), f"Q{k % 7}": 4}
        inbound.append(Truck(f"I{k}", load, arrival, draw.randint(6, 16)))
        outbound.append(Truck(f"O{k}", load, arrival + draw.randint(10, 30), draw.randint(6, 16)))
    return Day(make_doors(doors, doors), inbound, outbound, start="22:00", slot_minutes=5, transfer_slots=2)
