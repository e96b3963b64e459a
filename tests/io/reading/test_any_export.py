"""However a day is exported, it reads back as that day, or is refused with the cause. It is never another day."""

import random
import re
from dataclasses import replace

import pytest

from crossdock import Day, InputError, Truck, make_doors
from tests.io.reading.export_writer import ExportWriter
from tests.io.reading.exports import reading

SEEDS = 200
TRUCK_NAMES = ("TR{}", "{}", "M-AB {}", "Route {}")
PRODUCTS = (
    ("Tea", "Sugar", "Crème", "Pallet wrap"),
    ("0041", "0042", "0777", "1203"),
    ("A-1", "B-2", "C-3", "D-4"),
)


def random_day(draw):
    name, products, numbers = (
        draw.choice(TRUCK_NAMES),
        draw.choice(PRODUCTS),
        iter(draw.sample(range(100, 999), 12)),
    )

    def truck(first):
        load = {
            product: draw.randint(1, draw.choice([4, 30, 2000]))
            for product in draw.sample(products, draw.randint(1, 4))
        }
        arrival = draw.randint(1, 8 if first else 24)
        due = draw.choice([None, arrival + draw.randint(2, 16)])
        return Truck(name.format(next(numbers)), load, arrival, draw.randint(1, 4), due)

    return Day(make_doors(1, 1), *([truck(k == 0) for k in range(draw.randint(1, 5))] for _ in range(2)))


def outcome(seed):
    """Whether the day came back. A refusal has to name the file, and quote what it stumbled on."""
    draw = random.Random(seed)
    day = random_day(draw)
    try:
        found = reading(*ExportWriter(draw, day).files()).day
    except InputError as error:
        assert all(re.search(r"file\d\.csv.*['(]", problem) for problem in error.problems), f"seed {seed}"
        return False
    # The writer adds a column of carriers to some exports.
    trucks = {key: replace(truck, carrier="") for key, truck in found.by_key.items()}
    assert (found.start, found.slot_minutes, trucks) == (
        day.start,
        day.slot_minutes,
        dict(day.by_key),
    ), f"seed {seed}"
    return True


@pytest.mark.slow
def test_an_export_gives_its_day_or_a_refusal():
    # Refusing everything would also never give another day.
    assert sum(map(outcome, range(SEEDS))) >= 0.97 * SEEDS
