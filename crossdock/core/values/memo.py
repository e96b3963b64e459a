"""Slow work on a day or a plan, done once."""

import weakref
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, TypeVarTuple

_Subjects = TypeVarTuple("_Subjects")
_Made = TypeVar("_Made")


def once_each(work: Callable[[*_Subjects], _Made]) -> Callable[[*_Subjects], _Made]:
    """Keeps a result while its immutable arguments live. It must not be changed, nor refer to them.

    They are told apart by identity, as hashing a large day is itself slow.
    """
    kept: dict[tuple[int, ...], tuple[_Made, list[weakref.ref[Any]]]] = {}

    @wraps(work)
    def recalled(*subjects: *_Subjects) -> _Made:
        key = tuple(map(id, subjects))
        if key not in kept:
            kept[key] = work(*subjects), [weakref.ref(one, lambda _: kept.pop(key, None)) for one in subjects]
        return kept[key][0]

    return recalled
