"""A field's value in words, with slots as clock times."""

from typing import Any

from crossdock.core.fields.declaration import Field, Kind
from crossdock.core.values.clock import Clock, runs
from crossdock.core.values.exact import pretty
from crossdock.core.values.table import Value
from crossdock.core.values.words import listed


def cell_of(field: Field, value: Any, clock: Clock, comma: str = ", ") -> Value:
    """As it stands in a table that can be read back."""
    if value is None:
        return None
    match field.kind:
        case Kind.FLAG:
            return "yes" if value else "no"
        case Kind.BEGINS:
            return clock.begins(value)
        case Kind.ENDS:
            return clock.ends(value)
        case Kind.SPAN:
            return int(value * clock.slot_minutes)
        case Kind.PERIODS:
            return ", ".join(clock.span(*run) for run in runs(value))
        case Kind.DOOR_KINDS:
            return comma.join(sorted(value))
        case Kind.CREW if not isinstance(value, int):
            changes = (f"{workers} from {clock.begins(slot)}" for slot, workers in value[1:])
            return ", ".join([str(value[0].workers), *changes])
    return value  # type: ignore[no-any-return]


def phrase_of(field: Field, value: Any, clock: Clock) -> str:
    """As it stands in a sentence."""
    cell = field.choices.get(value) if field.kind is Kind.CHOICE else cell_of(field, value, clock)
    if cell is None or cell == "":
        return field.told.unset
    if field.kind in (Kind.PERIODS, Kind.DOOR_KINDS):
        cell = listed(str(cell).split(", "))
    unit = "min" if field.kind is Kind.SPAN else field.unit
    return field.told.form.format(cell if isinstance(cell, str) else f"{pretty(cell)} {unit}".strip())
