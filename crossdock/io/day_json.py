"""A day as JSON."""

from dataclasses import asdict, fields
from typing import Any

from crossdock.core.day import DIRECTIONS, DOOR_PREFIXES, Day, Door, Pin, Truck, make_doors
from crossdock.core.detention import Detention
from crossdock.core.errors import InputError, quoted
from crossdock.io import json_text
from crossdock.io.json_fields import Fields

FORMAT = 1
_TRUCK_RULES = ("arrival", "duration", "due", "priority", "needs", "capacity")
_SETTINGS = tuple(field.name for field in fields(Day) if field.name not in ("doors", *DIRECTIONS))


def day_to_json(day: Day) -> str:
    """Write the day, leaving out what is at its default."""
    plain_doors = {use: sum(door.use == use for door in day.doors) for use in DOOR_PREFIXES}
    document = {
        "format": FORMAT,
        "name": day.name or None,
        "start": day.start,
        "slot_minutes": day.slot_minutes,
        "objective": None if day.objective == "flow" else day.objective,
        "now": None if day.now == 1 else day.now,
        "transfer_slots": day.transfer_slots or None,
        "floor_capacity": day.floor_capacity,
        "opening_stock": day.opening_stock or None,
        "detention": None if day.detention == Detention() else asdict(day.detention),
        "doors": (
            {use: count for use, count in plain_doors.items() if count}
            if day.doors == make_doors(*plain_doors.values())
            else [_door_document(door) for door in day.doors]
        ),
        "inbound": [_truck_document(truck) for truck in day.inbound],
        "outbound": [_truck_document(truck) for truck in day.outbound],
    }
    return json_text.render(_present(document))


def day_from_json(text: str, notes: list[str] | None = None, doors: tuple[Door, ...] | None = None) -> Day:
    """Read a day. `doors` stand in if the text has none; remarks are added to `notes`."""
    problems: list[str] = []
    notes = [] if notes is None else notes
    top = Fields(json_text.parse(text), "", problems)
    if (version := top.whole("format")) not in (None, FORMAT):
        raise InputError(
            f"'format' is {quoted(version)}, and this Crossdock reads format {FORMAT}. Upgrade it."
        )
    top.expect(DIRECTIONS if doors else ("doors", *DIRECTIONS), ("format", "doors", *_SETTINGS), notes)
    parts: dict[str, Any] = {
        "doors": _doors(top, notes) if top.values.get("doors") is not None else doors,
        **{
            str(side): [_truck(top, side, k, notes) for k in range(len(top.items(side)))]
            for side in DIRECTIONS
        },
        **{key: top.text(key) for key in ("name", "start", "objective")},
        **{key: top.whole(key) for key in ("slot_minutes", "transfer_slots", "now")},
        "floor_capacity": top.number("floor_capacity"),
        "opening_stock": top.quantities("opening_stock"),
        "detention": _detention(top.child("detention"), notes),
    }
    if problems:
        raise InputError(problems)
    return Day(**_present(parts))


def _present(values: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def _door_document(door: Door) -> dict[str, Any]:
    return _present(
        {
            "id": door.id,
            "use": door.use,
            "kinds": sorted(door.kinds) or None,
            "closed": sorted(door.closed) or None,
        }
    )


def _truck_document(truck: Truck) -> dict[str, Any]:
    rules = {
        rule: getattr(truck, rule) for rule in _TRUCK_RULES if getattr(truck, rule) != getattr(Truck, rule)
    }
    return _present({"id": truck.id, "load": truck.load, **rules, "pin": _present(asdict(truck.pin)) or None})


def _doors(top: Fields, notes: list[str]) -> tuple[Door, ...]:
    if not isinstance(top.values["doors"], list):
        counts = top.child("doors")
        top.problems += [
            f"'doors' has {quoted(key)}. Use inbound, outbound or both."
            for key in counts.values
            if key not in DOOR_PREFIXES
        ]
        return make_doors(*(counts.whole(use) or 0 for use in DOOR_PREFIXES))
    doors = []
    for number, value in enumerate(top.items("doors"), start=1):
        door = Fields(value, f"door {number}", top.problems)
        door.expect(("id", "use"), ("kinds", "closed"), notes)
        kinds = frozenset(door.as_text(kind, "kinds") or "" for kind in door.items("kinds"))
        closed = frozenset(door.as_whole(slot, "closed") or 0 for slot in door.items("closed"))
        use: Any = door.text("use")
        doors.append(Door(door.text("id") or "", use, kinds, closed))
    return tuple(doors)


def _truck(top: Fields, side: str, index: int, notes: list[str]) -> Truck:
    truck = Fields(top.values[side][index], f"{side} truck {index + 1}", top.problems)
    if name := truck.text("id"):
        truck.place = f"{side} truck {quoted(name)}"
    truck.expect(("id", "load"), (*_TRUCK_RULES, "pin"), notes)
    pin = truck.child("pin")
    pin.expect((), ("slot", "door"), notes)
    rules = {
        **{key: truck.whole(key) for key in ("arrival", "duration", "due")},
        **{key: truck.number(key) for key in ("priority", "capacity")},
        "needs": truck.text("needs"),
    }
    return Truck(
        name or "", truck.quantities("load"), pin=Pin(pin.whole("slot"), pin.text("door")), **_present(rules)
    )


def _detention(tariff: Fields, notes: list[str]) -> Detention:
    tariff.expect((), [field.name for field in fields(Detention)], notes)
    values = {
        **{key: tariff.number(key) for key in ("free_hours", "rate", "default_capacity")},
        **{key: tariff.text(key) for key in ("per", "currency")},
        "from_arrival": tariff.flag("from_arrival"),
    }
    return Detention(**_present(values))
