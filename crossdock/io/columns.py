"""Which declared fields are the columns and settings of a workbook, each under its key."""

from collections.abc import Mapping

from crossdock.core.day import NEWEST_FORMAT, Day
from crossdock.core.door import Door
from crossdock.core.fields.declaration import Field, Kind, flattened
from crossdock.core.truck import Truck

NEWEST_WORKBOOK = NEWEST_FORMAT
# Fields of these kinds take a sheet of their own.
SHEET_KINDS = (Kind.QUANTITIES, Kind.RESERVATIONS, Kind.TIMED_QUANTITIES)


def _one_cell_each(owner: type) -> dict[str, Field]:
    return {field.key: field for field in flattened(owner) if field.kind not in SHEET_KINDS}


TRUCK_COLUMNS = {key: field for key, field in _one_cell_each(Truck).items() if not field.required}
# A list may say these of its trucks, but they never decide what kind of table it is, and no matrix has them.
DETAILS = ("carrier", "destination", "room", "dropped", "reloads")
RULE_COLUMNS = {key: field for key, field in TRUCK_COLUMNS.items() if key not in DETAILS}
DOOR_COLUMNS = _one_cell_each(Door)
DAY_SETTINGS = _one_cell_each(Day)
# These two are about the workbook, and are no part of the day.
SETTINGS = DAY_SETTINGS | {
    "exact_names": Field(Kind.FLAG, "Keep names exactly", False),
    "format": Field(Kind.WHOLE, "Format", 1),
}


def shown(fields: Mapping[str, Field], day: Day, *, to_edit: bool = False) -> list[Field]:
    """A workbook has a later format's field only if the day uses it. A table `to_edit` offers them all."""
    return [
        field
        for field in fields.values()
        if field.since == 1 or field in day.fields_in_use or (to_edit and not field.recorded)
    ]
