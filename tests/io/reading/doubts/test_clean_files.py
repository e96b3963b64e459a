"""A warning that is usually wrong teaches people to ignore them all, so our own days get none."""

import pytest

from crossdock.core.generators.shifts import generate_shift
from crossdock.io.day_json import day_from_json
from crossdock.io.day_tables import matrix_table
from crossdock.io.samples import app_folder
from crossdock.io.writing import to_csv
from tests.io.reading.exports import reading, xlsx

SAMPLES = app_folder() / "sample_data"
HEADER = ["Direction", "Truck", "Product", "Quantity", "Arrival", "Due"]


def as_lines(day):
    clock = day.clock
    return [
        [side, name, product, float(amount), clock.begins(truck.arrival), truck.due and clock.ends(truck.due)]
        for (side, name), truck in day.by_key.items()
        for product, amount in truck.full_load.items()
    ]


def warnings_in_any_layout(day):
    lines = as_lines(day)
    orders = [lines, sorted(lines, key=lambda line: line[2]), sorted(lines, key=lambda line: line[4])]
    layouts = [[to_csv([HEADER, *order])] for order in orders]
    layouts += [
        [xlsx([HEADER, *lines])],
        [to_csv(matrix_table(day, side)) for side in ("inbound", "outbound")],
    ]
    return [warning for files in layouts for warning in reading(*files).warnings]


@pytest.mark.parametrize("names", [["line_list.csv"], ["inbound.csv", "outbound.csv"]])
def test_the_sample_files(names):
    assert reading(*((SAMPLES / name).read_bytes() for name in names)).warnings == ()


@pytest.mark.parametrize(
    "name", ["six_trucks", "night_hub", "short_delivery", "grocery_morning", "paper_hard_day"]
)
def test_the_sample_days(name):
    assert warnings_in_any_layout(day_from_json((SAMPLES / f"{name}.json").read_text(encoding="utf-8"))) == []


@pytest.mark.parametrize("products", [None, 1, 3])
@pytest.mark.parametrize("trucks", [8, 20, 80])
def test_generated_shifts(trucks, products):
    assert warnings_in_any_layout(generate_shift(trucks, seed=trucks, products=products)) == []
