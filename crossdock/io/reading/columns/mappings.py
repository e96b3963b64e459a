"""Corrections that are remembered for each layout of headers, in one JSON file of the data folder."""

import json
import os
import tempfile
import threading
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from crossdock.core.values.errors import InputError
from crossdock.io.columns import DETAILS
from crossdock.io.reading.cells.options import CHOICES, ReadOptions
from crossdock.io.reading.cells.sheet import column_letter
from crossdock.io.reading.columns.detail_titles import detail_named
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.columns.meanings import ROLES, claims
from crossdock.io.store import data_folder

FORMAT = 1
_MOST_KEPT = 200
# The options that belong to a kind of export rather than to one day's file, with the types of their values.
_LASTING: dict[str, tuple[type, ...]] = {
    "decimal": (str,),
    "start": (str,),
    "slot_minutes": (int, str),
    "blank_truck": (str,),
    "duration_unit": (str,),
    "skip_hidden": (bool,),
    "link_vehicles": (bool,),
    "site": (str,),
}
_UNCORRECTED = ReadOptions()
_SAVING = threading.Lock()

# A list's column keys, sorted, as the order of the columns does not matter.
Layout = tuple[str, ...]


@dataclass(frozen=True)
class SavedMapping:
    """`roles` go by column key, with "" for a column to leave out. `options` are fields of `ReadOptions`."""

    roles: Mapping[str, str] = field(default_factory=dict)
    options: Mapping[str, Any] = field(default_factory=dict)


Mappings = Mapping[Layout, SavedMapping]


def column_keys(titles: Iterable[str]) -> list[str]:
    """A repeated title is numbered, and a missing one is its column's letter."""
    keys, seen = [], Counter[str]()
    for column, title in enumerate(titles):
        key = title.casefold() or f"#{column_letter(column)}"
        seen[key] += 1
        keys.append(key if seen[key] == 1 else f"{key} #{seen[key]}")
    return keys


def layout_of(titles: list[str]) -> Layout:
    keys = column_keys(titles)
    return tuple(sorted([key for key, title in zip(keys, titles, strict=True) if title] or keys))


def mappings_of(headers: Iterable[Header], options: ReadOptions) -> dict[Layout, SavedMapping]:
    """How these lists were read. With no header there is no telling one export from another, so none is kept."""
    lasting = {name: getattr(options, name) for name in _LASTING if _is_corrected(options, name)}
    found = {}
    for header in (header for header in headers if header.has_titles):
        keys = column_keys(header.titles)
        # "Destination" is a truck only if the day has one of that name, so it is not settled for other days.
        # Nor are the details, as under "Type" the next file may hold something else.
        settled = {
            column: role
            for column, role in header.roles.items()
            if role not in DETAILS and (role != "to_truck" or role not in header.weak)
        }
        left_out = {role for role, title in options.columns.items() if not title}
        refused = {
            column: ""
            for column in header.unused
            if detail_named(title := header.title(column)) in left_out
            or any(claim.role in left_out for claim in claims(title))
        }
        roles = {keys[column]: role for column, role in sorted((refused | header.chosen | settled).items())}
        found[layout_of(header.titles)] = SavedMapping(roles, lasting)
    return found


def with_remembered(options: ReadOptions, saved: SavedMapping) -> ReadOptions:
    return replace(
        options, **{name: value for name, value in saved.options.items() if not _is_corrected(options, name)}
    )


def _is_corrected(options: ReadOptions, name: str) -> bool:
    return getattr(options, name) is not getattr(_UNCORRECTED, name)


class MappingFile:
    def __init__(self, folder: Path | None = None) -> None:
        self.path = (folder or data_folder()) / "mappings.json"

    def load(self) -> dict[Layout, SavedMapping]:
        """Raises `InputError` if the file is damaged or newer; it is then never written over."""
        try:
            stored = json.loads(self.path.read_bytes())
            if stored["format"] > FORMAT:
                raise InputError(
                    f"{self.path}: a newer Crossdock wrote these remembered columns. Upgrade Crossdock."
                )
            return {tuple(entry["headers"]): _checked(entry) for entry in stored["layouts"]}
        except (FileNotFoundError, NotADirectoryError):
            return {}
        except OSError as error:
            raise InputError(
                f"{self.path}: the remembered columns cannot be opened ({error.strerror})."
            ) from None
        except InputError:
            raise
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise InputError(
                f"{self.path}: the remembered columns are damaged. Delete the file to start afresh."
            ) from None

    def save(self, changes: Mapping[Layout, SavedMapping | None]) -> None:
        """None forgets a layout."""
        with _SAVING:
            kept = {layout: saved for layout, saved in self.load().items() if layout not in changes}
            layouts = [
                {"headers": layout, "roles": saved.roles, "options": saved.options}
                for layout, saved in {**kept, **changes}.items()
                if saved
            ]
            self._write(json.dumps({"format": FORMAT, "layouts": layouts[-_MOST_KEPT:]}, indent=1))

    def _write(self, text: str) -> None:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=self.path.parent) as folder:
                with (unfinished := Path(folder) / self.path.name).open("w", encoding="utf-8") as file:
                    file.write(text)
                    file.flush()
                    os.fsync(file.fileno())
                unfinished.replace(self.path)
        except OSError as error:
            raise InputError(
                f"{self.path}: the columns cannot be remembered ({error.strerror}). Check the data folder."
            ) from None


def remembered() -> Mappings:
    """For a reading that has no place to report a damaged file. A first reading does that."""
    try:
        return MappingFile().load()
    except InputError:
        return {}


def _checked(entry: dict[str, Any]) -> SavedMapping:
    roles = {key: role for key, role in entry["roles"].items() if not role or role in ROLES}
    options = {name: value for name, value in entry["options"].items() if name in _LASTING}
    for name, value in options.items():
        if type(value) not in _LASTING[name] or value not in CHOICES.get(name, (value,)):
            raise ValueError(name)
    return SavedMapping(roles, options)
