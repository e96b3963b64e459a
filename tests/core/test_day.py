import pytest

from crossdock import InputError, Pin, generate
from crossdock.core.generators.plain import PAPER_SIZES
from crossdock.core.values.clock import Clock, minutes_of
from tests.days import day_of

NIGHT = Clock(22 * 60, 30)


def test_every_problem_is_reported_at_once():
    with pytest.raises(InputError) as error:
        day_of([-1, (1, {"duration": 0})], [(1, {"pin": Pin(door="Z")})], (0, 0))
    for problem, words in zip(
        error.value.problems,
        ["0 doors", "'I1': the quantity of 'Rice' is '-1'", "'I2': the duration", "door 'Z'"],
        strict=True,
    ):
        assert words in problem


def test_a_load_cannot_be_changed():
    with pytest.raises(TypeError):
        day_of([1], [1]).inbound[0].load["Rice"] = 2


@pytest.mark.parametrize(
    ("time", "arrival", "due"),
    [
        ("22:30", 2, 1),
        ("22:31", 3, 1),
        ("23:59", 5, 3),
        ("00:10", 6, 4),
        ("01:00 +1", 7, 6),
        ("11:40 pm", 5, 3),
    ],
)
def test_arrivals_round_up_and_due_times_down_across_midnight(time, arrival, due):
    assert (NIGHT.arrival_slot(minutes_of(time)), NIGHT.due_slot(minutes_of(time))) == (arrival, due)


def test_closures_round_outward():
    assert NIGHT.closed_slots(minutes_of("23:50"), minutes_of("00:10")) == range(4, 6)
    assert NIGHT.span(4, 5) == "23:30–00:30 +1"


def test_a_truck_that_is_a_little_early_is_there_at_the_start():
    assert NIGHT.arrival_slot(minutes_of("21:15")) == 1


@pytest.mark.parametrize("size", PAPER_SIZES.values())
def test_generated_days_are_seeded_whole_and_balanced(size):
    day = generate(*size, seed=1)
    assert day.inbound == generate(*size, seed=1).inbound != generate(*size, seed=2).inbound
    assert (len(day.inbound), len(day.outbound), len(day.products), len(day.doors) // 2) == size
    assert day.supply == day.demand
    assert all(
        type(quantity) is int and quantity >= 1
        for _, truck in day.trucks()
        for quantity in truck.load.values()
    )


@pytest.mark.parametrize("size", [(10**9, 1, 1, 1), (2000, 2000, 20_000, 1), (1, 1, 1, 0)])
def test_the_generator_refuses_past_the_limits(size):
    with pytest.raises(InputError):
        generate(*size)
