"""Days that the tests of several packages share."""

import random

from crossdock import Day, Truck, make_doors, solve
from tests.days import day_of, mixed_rules_day

SOLVED = [
    (day, plan)
    for day in (mixed_rules_day(seed, trucks=7) for seed in range(60))
    if (plan := solve(day, "fcfs").plan)
]

# O1 wants 12 and must be away by 07:00. Of the 10 there are, 6 come at 07:30.
LATE = day_of([4, (6, {"arrival": 4})], [(12, {"leaves_by": 2})], shortage="ship_short", date="2027-01-12")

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
