"""A day as JSON."""

from collections.abc import Collection
from typing import Any

from crossdock.core.day import NEWEST_FORMAT, Day
from crossdock.core.door import DOOR_PREFIXES, Door, make_doors
from crossdock.core.fields.declaration import Field, Kind, declared
from crossdock.core.truck import DIRECTIONS, Truck
from crossdock.core.values.errors import InputError, quoted
from crossdock.io import json_text
from crossdock.io.json_object import JsonObject


def day_to_json(day: Day) -> str:
    """Write the day, leaving out what is at its default."""
    plain_doors = {use: sum(door.use == use for door in day.doors) for use in DOOR_PREFIXES}
    # These lead the file, and the clock is stated even at its default.
    head = {
        "format": day.format,
        "name": None,
        "date": None,
        "start": day.start,
        "slot_minutes": day.slot_minutes,
        "objective": None,
        "now": None,
    }
    document = {
        **head,
        **_document(day),
        "doors": (
            {use: count for use, count in plain_doors.items() if count}
            if day.doors == make_doors(*plain_doors.values())
            else [_document(door) for door in day.doors]
        ),
        "inbound": [_document(truck) for truck in day.inbound],
        "outbound": [_outbound_document(truck) for truck in day.outbound],
    }
    if day.products != day.products_by_truck:
        document["product_order"] = list(day.products)
    if document.pop("pays_default_tariff", False):
        document["detention"] = _document(day.detention, whole=True)
    return json_text.render({key: value for key, value in document.items() if value is not None})


def day_with_aim_to_json(day: Day) -> str:
    """States even the default aim, as the dashboard chooses one for an upload that does not."""
    text = day_to_json(day)
    if day.objective != Day.objective:
        return text
    return json_text.render(json_text.parse(text) | {"objective": day.objective})


def day_from_json(text: str, notes: list[str] | None = None, doors: tuple[Door, ...] | None = None) -> Day:
    """Read a day. `doors` stand in if the text has none; remarks are added to `notes`."""
    problems: list[str] = []
    notes = [] if notes is None else notes
    top = JsonObject(json_text.parse(text), "", problems)
    if (version := top.whole("format")) not in (None, *range(1, NEWEST_FORMAT + 1)):
        raise InputError(
            f"'format' is {quoted(version)}, and this Crossdock reads up to format {NEWEST_FORMAT}. Upgrade it."
        )
    settings = _arguments(
        Day, top, notes, DIRECTIONS if doors else ("doors", *DIRECTIONS), ("format", "doors", "product_order")
    )
    order = (top.as_text(name, "product_order") for name in top.items("product_order"))
    settings["product_order"] = tuple(filter(None, order))
    if top.values.get("detention"):
        settings["pays_default_tariff"] = True
    doors = _doors(top, notes) if top.values.get("doors") is not None else doors
    inbound, outbound = (
        tuple(_truck(top, side, k, notes) for k in range(len(top.items(side)))) for side in DIRECTIONS
    )
    if problems:
        raise InputError(problems)
    return Day(doors or (), inbound, outbound, **settings)


def _document(owner: object, *, whole: bool = False) -> dict[str, Any]:
    return {
        field.name: _written(field, field.of(owner))
        for field in declared(type(owner))
        if field.is_set(owner) or (whole and field.of(owner) is not None)
    }


def _outbound_document(truck: Truck) -> dict[str, Any]:
    document = _document(truck)
    if truck.room is not None:
        del document["load"]
    return document


def _written(field: Field, value: Any) -> Any:
    match field.kind:
        case Kind.PART:
            return _document(value, whole=True)
        case Kind.PERIODS | Kind.DOOR_KINDS:
            return sorted(value)
        case Kind.TIMED_QUANTITIES:
            return [{"slot": slot, "load": load} for slot, load in sorted(value.items())]
        case Kind.CREW if not isinstance(value, int):
            return [{"from": slot, "workers": workers} for slot, workers in value]
    return value


def _arguments(
    owner: type,
    source: JsonObject,
    notes: list[str],
    required: Collection[str] = (),
    optional: Collection[str] = (),
) -> dict[str, Any]:
    """The values of the class's fields. `required` and `optional` are other keys that the caller reads."""
    fields = declared(owner)
    source.expect(
        [*required, *(field.name for field in fields if field.required)],
        [*optional, *(field.name for field in fields if not field.required)],
        notes,
    )
    values = {
        field.name: _read(field, source, notes)
        for field in fields
        if source.values.get(field.name) is not None
    }
    return {name: value for name, value in values.items() if value is not None}


def _read(field: Field, source: JsonObject, notes: list[str]) -> Any:
    name = field.name
    match field.kind:
        case Kind.WHOLE | Kind.BEGINS | Kind.ENDS | Kind.SPAN:
            return source.whole(name)
        case Kind.AMOUNT:
            return source.number(name)
        case Kind.FLAG:
            return source.flag(name)
        case Kind.PERIODS:
            return frozenset(source.as_whole(slot, name) or 0 for slot in source.items(name))
        case Kind.DOOR_KINDS:
            return frozenset(source.as_text(kind, name) or "" for kind in source.items(name))
        case Kind.QUANTITIES:
            return source.quantities(name)
        case Kind.RESERVATIONS:
            owners = source.child(name)
            return {owner: owners.quantities(owner) for owner in owners.values}
        case Kind.TIMED_QUANTITIES:
            entries = _entries(source, name, ("slot", "load"), notes)
            return {entry.whole("slot") or 0: entry.quantities("load") for entry in entries}
        case Kind.CREW:
            return _crew(source, name, notes) if isinstance(source.values[name], list) else source.whole(name)
        case Kind.PART:
            part = type(field.default)
            return part(**_arguments(part, source.child(name), notes))
    return source.text(name)


def _crew(top: JsonObject, name: str, notes: list[str]) -> list[tuple[int, int]]:
    entries = _entries(top, name, ("from", "workers"), notes)
    return [(entry.whole("from") or 0, entry.whole("workers") or 0) for entry in entries]


def _entries(source: JsonObject, name: str, keys: Collection[str], notes: list[str]) -> list[JsonObject]:
    place = f"{source.place}, '{name}'".removeprefix(", ")
    entries = [
        JsonObject(value, f"{place}, entry {k + 1}", source.problems)
        for k, value in enumerate(source.items(name))
    ]
    for entry in entries:
        entry.expect(keys, (), notes)
    return entries


def _doors(top: JsonObject, notes: list[str]) -> tuple[Door, ...]:
    if not isinstance(top.values["doors"], list):
        counts = top.child("doors")
        top.problems += [
            f"'doors' has {quoted(key)}. Use inbound, outbound or both."
            for key in counts.values
            if key not in DOOR_PREFIXES
        ]
        return make_doors(*(counts.whole(use) or 0 for use in DOOR_PREFIXES))
    sources = (JsonObject(value, f"door {k + 1}", top.problems) for k, value in enumerate(top.items("doors")))
    blank: dict[str, Any] = {"id": "", "use": ""}
    return tuple(Door(**blank | _arguments(Door, source, notes)) for source in sources)


def _truck(top: JsonObject, side: str, index: int, notes: list[str]) -> Truck:
    source = JsonObject(top.values[side][index], f"{side} truck {index + 1}", top.problems)
    if name := source.text("id"):
        source.place = f"{side} truck {quoted(name)}"
    blank: dict[str, Any] = {"id": "", "load": {}}
    if source.values.get("room") is not None and source.values.get("load") is None:
        source.values = source.values | {"load": {}}
    if top.values.get("format") not in (None, 1):
        # Format 1 had no such field: there, a pin before `now` is what says that a truck has started.
        blank["started"] = False
    return Truck(**blank | _arguments(Truck, source, notes))
