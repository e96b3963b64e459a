"""Corrections a planner can make to how files are read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Whatever is left at None is worked out from the files.

    `doors` is the count on each side. `sheets` names the workbook sheets with the loads, inbound first.
    `rows` says what a matrix's rows are, and `header` whether its first row holds names. `columns` maps a
    field (truck, product, quantity...) to the header or letter of its column. `decimal` is the decimal mark.
    `slot_minutes="auto"` takes the longest slot that rounds none of the times. `date`, such as "2027-01-12", takes
    one day out of several. `blank_truck` says whether a line with no truck belongs to the truck above or is left
    out, `duration_unit` what a bare duration counts, and `skip_hidden` leaves out a workbook's hidden rows.
    With `link_vehicles`, a vehicle that a list with times has on both sides is unloaded and then reloaded.
    `site` takes one site's lines out of a list of several.
    `time_zone`, such as "Europe/Berlin", is the terminal's. Times that are marked with another zone are put into it.
    """

    doors: int | None = None
    sheets: tuple[str, ...] = ()
    rows: Literal["products", "trucks"] | None = None
    header: bool | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    decimal: Literal["point", "comma"] | None = None
    encoding: str | None = None
    start: str | None = None
    slot_minutes: int | Literal["auto"] | None = None
    date: str | None = None
    blank_truck: Literal["above", "skip"] | None = None
    duration_unit: Literal["minutes", "hours", "slots"] | None = None
    skip_hidden: bool | None = None
    link_vehicles: bool = True
    site: str | None = None
    time_zone: str | None = None


CHOICES = {
    "rows": ("products", "trucks"),
    "decimal": ("point", "comma"),
    "blank_truck": ("above", "skip"),
    "duration_unit": ("minutes", "hours", "slots"),
}
