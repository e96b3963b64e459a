"""Small days to vary, and seeded random ones."""

import random
from fractions import Fraction

from crossdock import Day, Detention, Door, Pin, Truck, make_doors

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
