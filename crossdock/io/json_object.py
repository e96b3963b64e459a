"""Reads typed fields from parsed JSON, collecting every problem instead of stopping at the first."""

import difflib
from collections.abc import Collection
from decimal import Decimal
from typing import Any

from crossdock.core.values.errors import InputError, quoted
from crossdock.core.values.exact import Exact, exact


class JsonObject:
    """One JSON object. A null counts as absent; a bad value is recorded and read as absent too."""

    def __init__(self, value: Any, place: str, problems: list[str]) -> None:
        self.place, self.problems = place, problems
        self.values: dict[str, Any] = value if isinstance(value, dict) else {}
        if not isinstance(value, dict):
            problems.append(f"{place or 'the file'} is {quoted(value)}. Use an object, in braces.")

    def expect(self, required: Collection[str], optional: Collection[str], notes: list[str]) -> None:
        for key in required:
            if self.values.get(key) is None:
                self.problems.append(f"{self.place or 'the file'} has no '{key}'. Add it.")
        known = [*required, *optional]
        for key in self.values:
            if key in known:
                continue
            if close := difflib.get_close_matches(key.lower().strip(), known, 1, 0.75):
                self.problems.append(f"{self._at(key)} is not a known field. Did you mean '{close[0]}'?")
            elif (note := f"The field {quoted(key)} is not used.") not in notes[:20]:
                notes.append(note)

    def text(self, key: str) -> str | None:
        return self.as_text(self.values.get(key), key)

    def number(self, key: str) -> Exact | None:
        return self.as_number(self.values.get(key), key)

    def whole(self, key: str) -> int | None:
        return self.as_whole(self.values.get(key), key)

    def flag(self, key: str) -> bool | None:
        value = self.values.get(key)
        return value if value is None or isinstance(value, bool) else self._bad(key, value, "true or false")

    def items(self, key: str) -> list[Any]:
        value = self.values.get(key)
        if value is not None and not isinstance(value, list):
            self._bad(key, value, "a list, in square brackets")
        return value if isinstance(value, list) else []

    def child(self, key: str) -> "JsonObject":
        value = self.values.get(key)
        return JsonObject({} if value is None else value, self._at(key), self.problems)

    def quantities(self, key: str) -> dict[str, Exact]:
        load = self.child(key)
        return {product: load.number(product) or 0 for product in load.values}

    def as_text(self, value: Any, key: str) -> str | None:
        if value is None or isinstance(value, str):
            return value
        return str(value) if type(value) is int else self._bad(key, value, "text, in quotes")

    def as_number(self, value: Any, key: str) -> Exact | None:
        if value is None or type(value) is int:
            return value
        if not isinstance(value, Decimal):
            return self._bad(key, value, "a number, without quotes")  # type: ignore[no-any-return]
        try:
            return exact(value)
        except InputError as error:
            self.problems.append(f"{self._at(key)}: {error}")
            return None

    def as_whole(self, value: Any, key: str) -> int | None:
        number = self.as_number(value, key)
        return (
            number if number is None or isinstance(number, int) else self._bad(key, value, "a whole number")
        )

    def _at(self, key: str) -> str:
        return f"{self.place}, {quoted(key)}" if self.place else quoted(key)

    def _bad(self, key: str, value: Any, wanted: str) -> Any:
        self.problems.append(f"{self._at(key)} is {quoted(value)}. Use {wanted}.")
        return None
