from fractions import Fraction

import pytest

from crossdock import InputError, make_doors
from crossdock.analysis.edits.building import with_new_doors_placed, with_places, without_places
from crossdock.analysis.edits.changes import with_doors
from tests.days import day_of


def places(day):
    return {door.id: (door.x, door.y) for door in day.doors}


def test_two_sides_face_each_other_and_mixed_doors_even_them_out():
    day = day_of([5], [5], list(make_doors(1, 3, 1)))
    assert places(with_places(day, 2, Fraction(9, 2), 20)) == {
        "In 1": (2.25, 0),
        "Mixed 1": (6.75, 0),
        "Out 1": (0, 20),
        "Out 2": (4.5, 20),
        "Out 3": (9, 20),
    }


def test_one_side_needs_no_width_and_places_can_be_taken_away():
    day = day_of([5], [5], (2, 1))
    placed = with_places(day, 1, 4, 0)
    assert places(placed) == {"In 1": (0, 0), "In 2": (4, 0), "Out 1": (8, 0)}
    assert without_places(placed) == day


def test_lengths_must_be_above_zero():
    with pytest.raises(InputError, match=r"door spacing is '0'. Use metres"):
        with_places(day_of([5], [5]), 2, 0, 30)


def test_a_new_door_continues_its_wall():
    day = with_doors(with_places(day_of([5], [5], (2, 2)), 2, 5, 30), 2, 4)
    assert places(with_new_doors_placed(day)).items() >= {"Out 3": (10, 30), "Out 4": (15, 30)}.items()
