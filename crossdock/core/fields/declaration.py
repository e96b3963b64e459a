"""How a field of a day, truck or door is declared.

Files, tables, validation and comparisons handle a field by its `Kind`, so they never name one.
"""

import dataclasses
import datetime
from collections.abc import Callable, Iterator, Mapping
from dataclasses import MISSING, dataclass, replace
from enum import Enum, auto
from functools import cache
from typing import Any, NamedTuple

from crossdock.core.values import limits
from crossdock.core.values.crew import crew_of
from crossdock.core.values.exact import exact
from crossdock.core.values.load import Load, Reservations, TimedLoads
from crossdock.core.values.zones import zone_named


class Kind(Enum):
    NAME = auto()
    TEXT = auto()  # a name that may be left empty
    WHOLE = auto()
    AMOUNT = auto()
    FLAG = auto()
    CHOICE = auto()
    TIME_OF_DAY = auto()
    DATE = auto()
    TIME_ZONE = auto()
    BEGINS = auto()  # a slot, shown as the time at which it begins
    ENDS = auto()  # a slot, shown as the time at which it ends
    SPAN = auto()  # a number of slots, shown in minutes
    PERIODS = auto()  # a set of slots
    DOOR = auto()  # the name of one of the day's doors
    DOOR_KIND = auto()
    DOOR_KINDS = auto()
    QUANTITIES = auto()
    RESERVATIONS = auto()
    TIMED_QUANTITIES = auto()  # quantities by slot
    CREW = auto()
    PART = auto()  # a group of fields, which its default declares


class Told(NamedTuple):
    """How a change is told: "O1 {verb} {form}, not {form}.", or "12 trucks {of_many}."."""

    verb: str = ""
    of_many: str = ""
    form: str = "{}"
    unset: str = "not set"


@dataclass(frozen=True)
class Field:
    kind: Kind
    label: str
    default: Any = MISSING
    unit: str = ""
    least: int = 0
    most: int = limits.QUANTITY
    above_zero: bool = False
    choices: Mapping[str, str] = dataclasses.field(default_factory=dict)  # value -> its name on screen
    help: str = ""
    words: str = ""  # headers that mean it, likelier ones first; the label always does
    called: str = ""  # in an error, if not "the <label>"
    rule: str = ""  # in a refusal, if not the label
    told: Told = dataclasses.field(default=Told())
    binds: bool = True  # False if no plan or score depends on it
    terminal: bool = False  # it belongs to the terminal, not to one day
    since: int = 1  # the first file format that has it
    recorded: bool = False  # a replan writes it, so forms show it only once it is set
    key: str = ""  # among the columns and settings of a workbook, if not its name
    name: str = ""
    within: str = ""  # the name of the part that it is in

    @property
    def title(self) -> str:
        unit = "min" if self.kind is Kind.SPAN else self.unit
        return f"{self.label} ({unit})" if unit else self.label

    @property
    def required(self) -> bool:
        return self.default is MISSING

    def of(self, owner: object) -> Any:
        return getattr(getattr(owner, self.within) if self.within else owner, self.name)

    def is_set(self, owner: object) -> bool:
        return bool(self.of(owner) != self.default)


def declare(kind: Kind, label: str, default: Any = MISSING, **more: Any) -> Any:
    """Stands where a dataclass field's default would. `more` takes the other attributes of `Field`."""
    if kind in (Kind.BEGINS, Kind.ENDS, Kind.PERIODS):
        more = {"least": 1, "most": limits.SLOTS} | more
    elif kind is Kind.SPAN:
        more = {"most": limits.DURATION} | more
    return dataclasses.field(default=default, metadata={Field: Field(kind, label, default, **more)})


def _once_a_class(listing: Callable[[type], tuple[Field, ...]]) -> Callable[[type], tuple[Field, ...]]:
    """`cache`, with a type that lets a class be the argument."""
    return cache(listing)


@_once_a_class
def declared(owner: type) -> tuple[Field, ...]:
    """The class's fields as files order them: by format, and within one format the parts last."""
    found = [
        replace(about, name=field.name, key=about.key or field.name)
        for field in dataclasses.fields(owner)
        if (about := field.metadata.get(Field))
    ]
    return tuple(sorted(found, key=lambda field: (field.since, field.kind is Kind.PART)))


@_once_a_class
def flattened(owner: type) -> tuple[Field, ...]:
    """`declared`, with each part replaced by its own fields."""

    def spread(field: Field) -> Iterator[Field]:
        if field.kind is Kind.PART:
            yield from (replace(inner, within=field.name) for inner in declared(type(field.default)))
        else:
            yield field

    return tuple(inner for field in declared(owner) for inner in spread(field))


def arguments_for(owner: type, by_key: Mapping[str, Any]) -> dict[str, Any]:
    """Turn values under the keys of `flattened` into arguments of the class."""

    def picked(of: type) -> dict[str, Any]:
        return {field.name: by_key[field.key] for field in declared(of) if field.key in by_key}

    arguments = picked(owner)
    for part in (field for field in declared(owner) if field.kind is Kind.PART):
        if inner := picked(type(part.default)):
            arguments[part.name] = replace(part.default, **inner)
    return arguments


_TIDIERS: dict[Kind, Callable[[Any], Any]] = {
    Kind.TEXT: lambda text: "" if text is None else text,
    Kind.AMOUNT: exact,
    Kind.PERIODS: frozenset,
    Kind.DOOR_KINDS: frozenset,
    Kind.DOOR_KIND: lambda kind: kind or None,
    Kind.QUANTITIES: lambda load: load if isinstance(load, Load) else Load(load),
    Kind.RESERVATIONS: lambda loads: loads if isinstance(loads, Reservations) else Reservations(loads),
    Kind.TIMED_QUANTITIES: TimedLoads,
    Kind.CREW: crew_of,
    Kind.DATE: lambda date: date.isoformat() if isinstance(date, datetime.date) else date or None,
    Kind.TIME_ZONE: lambda name: (zone_named(name) or name) if name else None,
}


def tidy(owner: object) -> None:
    """For `__post_init__`: put each value into the one form in which it is kept."""
    for field in declared(type(owner)):
        value = getattr(owner, field.name)
        if field.kind is Kind.PART and not value:
            object.__setattr__(owner, field.name, field.default)
        elif value is not field.default and field.kind in _TIDIERS:
            object.__setattr__(owner, field.name, _TIDIERS[field.kind](value))
