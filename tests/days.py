"""Small days to vary, and seeded random ones."""

import random
from dataclasses import replace
from fractions import Fraction

from crossdock import Day, Detention, Door, Pin, Truck, make_doors
from crossdock.analysis.edits.changes import with_truck

AWKWARD_NAMES = ("=1+1", "<b>x</b>", "![a](b) $1_a$")


def day_of(inbound, outbound, doors=(1, 1), **rules):
    """Each truck is a quantity of Rice, or a (quantity or load, rules) pair. Doors are counts or a list."""

    def trucks(prefix, specs):
        pairs = (spec if isinstance(spec, tuple) else (spec, {}) for spec in specs)
        return [
            Truck(f"{prefix}{k}", load if isinstance(load, dict) else {"Rice": load}, **more)
            for k, (load, more) in enumerate(pairs, 1)
        ]

    return Day(
        make_doors(*doors) if isinstance(doors, tuple) else doors,
        trucks("I", inbound),
        trucks("O", outbound),
        **rules,
    )


def with_overrun(day, key, minutes):
    return with_truck(day, key, duration=day.by_key[key].duration + day.clock.slots_for(minutes))


def from_stock(trucks, doors, **rules):
    """Outbound trucks whose goods are all there, with more work than their due times allow."""
    draw = random.Random(trucks)
    lengths = [draw.randint(3, 14) for _ in range(trucks)]
    span = sum(lengths) // doors
    outbound = [
        (
            1,
            {
                "duration": length,
                "priority": draw.randint(1, 9),
                "due": draw.randint(span // 9 + 1, span * 2 // 3),
            },
        )
        for length in lengths
    ]
    return day_of([], outbound, (1, doors), opening_stock={"Rice": trucks}, objective="lateness", **rules)


def awkward_day():
    trucks = [Truck(name, {name: 2}, due=1) for name in AWKWARD_NAMES]
    return Day(
        [Door(AWKWARD_NAMES[1], "inbound"), Door(AWKWARD_NAMES[0], "outbound")],
        trucks,
        trucks,
        name=AWKWARD_NAMES[2],
    )


def mixed_rules_day(seed, trucks=4):
    draw = random.Random(seed)

    def sometimes(chance, value, otherwise=None):
        return value if draw.random() < chance else otherwise

    uses = draw.choice(
        [
            ["inbound", "outbound"],
            ["both"],
            ["inbound", "both"],
            ["inbound", "outbound", "outbound"],
            ["both", "both"],
        ]
    )
    doors = [
        Door(f"D{k}", use, sometimes(0.7, {"cold"}, ()), sometimes(0.3, {draw.randint(1, 4)}, ()))
        for k, use in enumerate(uses)
    ]
    unit = draw.choice([1, 1, Fraction(1, 10), 10**7])

    def truck(name, most):
        return Truck(
            name,
            {product: draw.randint(0, most) * unit + sometimes(0.2, 1, 0) for product in "AB"},
            arrival=sometimes(0.4, draw.randint(2, 4), 1),
            duration=sometimes(0.3, 2, 1),
            due=sometimes(0.6, draw.randint(1, 5)),
            priority=draw.choice([1, 1, 2, Fraction(5, 2)]),
            needs=sometimes(0.1, "cold"),
            pin=Pin(sometimes(0.08, draw.randint(2, 6)), sometimes(0.04, draw.choice(doors).id)),
            capacity=sometimes(0.5, draw.randint(5, 30)),
        )

    inbound = draw.randint(max(1, trucks // 2 - 1), trucks // 2)
    return Day(
        doors,
        [truck(f"I{k}", 7) for k in range(inbound)],
        [truck(f"O{k}", 4) for k in range(trucks - inbound)],
        transfer_slots=draw.choice([0, 0, 1, 2]),
        floor_capacity=sometimes(0.35, draw.randint(6, 16) * unit),
        opening_stock=sometimes(0.3, {"A": 2 * unit}, {}),
        objective=["flow", "makespan", "lateness", "dwell", "detention"][seed % 5],
        detention=Detention(draw.choice([0.5, 1]), 1.6, draw.choice(["truck", "tonne"]), draw.random() < 0.5),
    )


def freight_day(seed):
    """Four trucks under every rule, with quantities small enough to try each way of sharing them out."""
    day, draw = mixed_rules_day(seed), random.Random(f"freight {seed}")

    def sometimes(chance, value, otherwise=None):
        return value if draw.random() < chance else otherwise

    def truck(old, most):
        return replace(
            old,
            load={product: draw.randint(0, most) for product in "AB"},
            priority=draw.choice([1, 1, 2, 3, 0.666666666666667]),
            pin=Pin(old.pin.slot or sometimes(0.08, draw.randint(3, 5)), old.pin.door),
            leaves_by=sometimes(0.3, old.arrival + old.duration + draw.randint(-1, 3)),
            workers=draw.choice([0, 1, 1, 1, 2]),
        )

    inbound, outbound = [truck(t, 4) for t in day.inbound], [truck(t, 2) for t in day.outbound]
    for k, source in enumerate(inbound):
        owner, product = outbound[k], draw.choice("AB")
        part = min(source.load.get(product, 0), owner.load.get(product, 0), draw.randint(0, 2))
        inbound[k] = replace(source, reserved={owner.id: {product: part}})
    return replace(
        day,
        inbound=inbound,
        outbound=outbound,
        opening_stock=sometimes(0.3, {"A": 1}, {}),
        floor_capacity=sometimes(0.45, draw.randint(3, 8)),
        shortage=draw.choice(["hold", "ship_short"]),
        crew=draw.choice([None, 2, 2, [(1, 3), (4, 2)], [(1, 1), (3, 2)], [(1, 2), (6, 1)]]),
    )


def working_day(seed):
    """Such a day with breaks, live loading, reloads, dropped trailers and room, each now and then."""
    day, draw = freight_day(seed), random.Random(f"working {seed}")
    inbound, outbound = list(day.inbound), list(day.outbound)
    shortage = day.shortage
    for k, truck in enumerate(outbound):
        # Longer stays, so that the pace of live loading matters.
        duration = draw.choice([1, 2, 2, 3])
        leaves_by = truck.leaves_by and truck.leaves_by + duration + draw.randint(-1, 2)
        outbound[k] = replace(truck, duration=duration, leaves_by=leaves_by)
    if draw.random() < 0.3:
        shortage, inbound = "ship_short", [replace(truck, reserved={}) for truck in inbound]
        for k, truck in enumerate(outbound):
            if k == 0 or draw.random() < 0.7:
                outbound[k] = replace(truck, load={}, destination="A", room=draw.randint(1, 4))
            else:
                outbound[k] = replace(truck, load={"B": truck.load.get("B", 0)})
    if draw.random() < 0.4:
        outbound[0] = replace(outbound[0], reloads=inbound[-1].id)
    inbound[0] = replace(inbound[0], dropped=draw.random() < 0.3 and inbound[0].id != outbound[0].reloads)
    outbound[-1] = replace(outbound[-1], dropped=draw.random() < 0.2)
    breaks = draw.choice([(), {draw.randint(1, 4)}, {2, 3}, {3, 5}])
    loading = draw.choice(["live", "live", "staged"])
    return replace(day, inbound=inbound, outbound=outbound, shortage=shortage, breaks=breaks, loading=loading)


def timetable_day(seed):
    """A working day that ships short. All its freight is wanted, and the queue at one door makes some of it late."""
    day, draw = working_day(seed), random.Random(f"timetable {seed}")
    free = {"arrival": 1, "pin": Pin(), "needs": None, "leaves_by": None, "reserved": {}, "workers": 1}
    inbound = [
        replace(truck, **free, load={"A": draw.randint(1, 2)}, duration=draw.randint(1, 2))
        for truck in (replace(day.inbound[0], id="Other", dropped=False), day.inbound[-1])
    ]
    ready = max(truck.duration for truck in inbound) + day.transfer_slots
    has_room, outbound = any(truck.room for truck in day.outbound), []
    for k, truck in enumerate(day.outbound[:2]):
        units, duration = inbound[k].units, min(2, truck.duration)
        goods = {"destination": "A", "room": units + k, "load": {}} if has_room else {"load": {"A": units}}
        last = ready + draw.choice([0, 0, 1]) + (0 if day.loads_live else duration - 1)
        leaves_by = [slot for slot in range(1, 20) if slot not in day.breaks][max(last, duration) - 1]
        outbound.append(
            replace(truck, **free | goods | {"leaves_by": leaves_by + bool(truck.reloads)}, duration=duration)
        )
        if not has_room and draw.random() < 0.6:
            inbound[k] = replace(inbound[k], reserved={truck.id: {"A": units}})
    crew = draw.choice([None, 3, [(1, 3), (4, 2)]])
    return replace(
        day, doors=make_doors(1, 2), inbound=inbound, outbound=outbound, shortage="ship_short", crew=crew
    )


def in_huge_amounts(day, factor=10**7 + 1):
    """The same day in a tiny unit. One stray unit on the floor stops a solver from dividing it out again."""

    def times(load):
        return {product: quantity * factor for product, quantity in load.items()}

    inbound, outbound = (
        [
            replace(t, load=times(t.load), reserved={to: times(part) for to, part in t.reserved.items()})
            for t in side
        ]
        for side in (day.inbound, day.outbound)
    )
    capacity = None if day.floor_capacity is None else day.floor_capacity * factor + 1
    return replace(
        day,
        inbound=inbound,
        outbound=outbound,
        opening_stock=times(day.opening_stock) | {"Stray": 1},
        floor_capacity=capacity,
    )
