"""The sheets that describe the terminal: settings, doors and opening stock."""

import re
from dataclasses import dataclass, field
from typing import Any

from crossdock.core import limits
from crossdock.core.clock import DAY_MINUTES, Clock, time_text
from crossdock.core.day import Door, DoorUse
from crossdock.core.errors import InputError, quoted
from crossdock.core.objectives import OBJECTIVES
from crossdock.io.reading.draft import Draft
from crossdock.io.reading.header import find_header
from crossdock.io.reading.numbers import Numbers
from crossdock.io.reading.sheet import Broken, Cell, Log, Sheet, is_blank, text_of
from crossdock.io.reading.times import minutes_in, moment_of
from crossdock.io.reading.vocabulary import DOOR_FIELDS, direction_of, plain

SETTING_LABELS = {
    "format": "Format",
    "name": "Name",
    "start": "Start",
    "slot_minutes": "Slot length (min)",
    "transfer": "Transfer time (min)",
    "floor_capacity": "Floor capacity",
    "objective": "Objective",
    "now": "Time now",
    "free_hours": "Detention free hours",
    "rate": "Detention rate",
    "per": "Detention per",
    "from_arrival": "Detention from arrival",
    "currency": "Detention currency",
    "default_capacity": "Default truck capacity (t)",
    "exact_names": "Keep names exactly",
}
WORKBOOK_FORMAT = 1
_CHOICES = {"objective": tuple(OBJECTIVES), "per": ("truck", "tonne")}
_FLAGS = {"yes": True, "sim": True, "true": True, "no": False, "nao": False, "false": False}
_BOTH = ("both", "mixed", "ambos", "ambas", "mista", "misto")


@dataclass
class Settings:
    """By the keys of `SETTING_LABELS`. Times are in minutes."""

    values: dict[str, Any] = field(default_factory=dict)

    def pick(self, *keys: str) -> dict[str, Any]:
        return {key: self.values[key] for key in keys if key in self.values}


def read_settings(sheet: Sheet, mark: str | None, log: Log) -> Settings:
    keys = {plain(label): key for key, label in SETTING_LABELS.items()} | {
        plain(key): key for key in SETTING_LABELS
    }
    numbers = Numbers(sheet, (sheet.cell(row, 1) for row in range(len(sheet.rows))), mark, log)
    settings = Settings()
    for row in range(len(sheet.rows)):
        label, cell = sheet.cell(row, 0), sheet.cell(row, 1)
        key = keys.get(plain(label))
        if key == "currency" and is_blank(cell):
            settings.values[key] = ""
        if is_blank(cell) or plain(label) == "setting":
            continue
        if key is None or key in settings.values:
            remedy = "appears twice. Keep one." if key else "is not a setting. Use the names in the template."
            log.bad_cell(sheet.place(row, 0), label, remedy)
            continue
        try:
            if (value := _setting(key, cell, numbers, row)) is not None:
                settings.values[key] = value
        except InputError as error:
            log.bad_cell(sheet.place(row, 1, text_of(label)), cell, str(error))
    return settings


def _setting(key: str, cell: Cell, numbers: Numbers, row: int) -> Any:
    if isinstance(cell, Broken):
        raise InputError("")
    if key == "format" and text_of(cell) != str(WORKBOOK_FORMAT):
        raise InputError(f"is not format {WORKBOOK_FORMAT}, which this Crossdock reads. Upgrade Crossdock.")
    if key in ("name", "currency"):
        return cell if isinstance(cell, str) and cell.isprintable() else text_of(cell)
    if key in ("start", "now"):
        minutes = int(moment_of(cell).minutes)
        return minutes if key == "now" else time_text(minutes % DAY_MINUTES)
    if key == "transfer":
        return minutes_in(cell, "minutes", 1)
    if key in ("from_arrival", "exact_names"):
        if plain(cell) not in _FLAGS:
            raise InputError("is not yes or no. Write one of the two.")
        return _FLAGS[plain(cell)]
    if key in _CHOICES:
        if plain(cell) not in _CHOICES[key]:
            raise InputError(f"is not known. Use one of: {', '.join(_CHOICES[key])}.")
        return plain(cell)
    number = numbers.read(row, 1, SETTING_LABELS[key])
    if key == "slot_minutes" and number is not None and number not in range(1, DAY_MINUTES + 1):
        raise InputError(f"is not a slot length. Use whole minutes, from 1 to {DAY_MINUTES:,}.")
    return number


def read_doors(sheet: Sheet, clock: Clock, draft: Draft) -> tuple[Door, ...]:
    header, log = find_header(sheet, tuple(DOOR_FIELDS), DOOR_FIELDS), draft.log
    if not header.describe(("door", "use"), log):
        return ()
    doors: dict[str, Door] = {}
    for row in (row for row in range(header.row + 1, len(sheet.rows)) if sheet.filled(row)):
        cells = {name: sheet.cell(row, header.columns.get(name)) for name in DOOR_FIELDS}
        remedies = {name: "" for name, cell in cells.items() if isinstance(cell, Broken)}
        name = draft.name(cells["door"])
        use: DoorUse | None = "both" if plain(cells["use"]) in _BOTH else direction_of(cells["use"])
        if not name or name in doors:
            remedies["door"] = "is not a new door name. Give each door its own."
        if use is None:
            remedies["use"] = "is not a use. Write inbound, outbound or both."
        try:
            closed = closed_slots(text_of(cells["closed"]), clock, log)
        except InputError:
            remedies["closed"] = (
                "is not a list of periods within the day. Write it as 12:00-12:30, 15:00-15:15."
            )
        for key, remedy in remedies.items():
            column = header.columns[key]
            log.bad_cell(sheet.place(row, column, header.title(column)), cells[key], remedy)
        if use and not remedies:
            kinds = (draft.name(kind) for kind in draft.name(cells["kinds"]).split(","))
            doors[name] = Door(name, use, frozenset(filter(None, kinds)), closed)
    return tuple(doors.values())


def closed_slots(text: str, clock: Clock, log: Log) -> frozenset[int]:
    closed: set[int] = set()
    for period in filter(str.strip, re.split(r"[,;]", text)):
        ends = re.split(r"[-–—]| to | a | às ", period)
        if len(ends) != 2:
            raise InputError(f"{quoted(period)} is not a period.")
        since, until = (moment_of(end).minutes for end in ends)
        slots = clock.closed_slots(since, until)
        if not slots or slots[-1] > limits.SLOTS:
            raise InputError(f"{quoted(period)} is outside the day.")
        if (since - clock.start) % clock.slot_minutes or (until - clock.start) % clock.slot_minutes:
            log.note(
                f"The closure {period.strip()} was widened to whole slots: {clock.span(slots[0], slots[-1])}."
            )
        closed.update(slots)
    return frozenset(closed)


def read_stock(sheet: Sheet, mark: str | None, draft: Draft) -> None:
    header = find_header(sheet, ("product", "quantity"))
    if not header.describe(("product", "quantity"), draft.log):
        return
    rows, at = range(header.row + 1, len(sheet.rows)), header.columns
    numbers = Numbers(sheet, (sheet.cell(row, at["quantity"]) for row in rows), mark, draft.log)
    for row in rows:
        cell, amount = sheet.cell(row, at["product"]), numbers.read(row, at["quantity"], "Quantity")
        if isinstance(cell, Broken) or (amount and is_blank(cell)):
            draft.log.bad_cell(
                sheet.place(row, at["product"], "Product"), cell, "names no product. Give its name."
            )
        elif amount:
            name = draft.product(draft.name(cell), sheet.label)
            draft.opening_stock[name] = draft.opening_stock.get(name, 0) + amount
