"""JSON text with exact numbers: the standard library would pass them through floats."""

import json
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from crossdock.core.values.errors import InputError, quoted
from crossdock.core.values.exact import digits

# `json.dumps` with an option builds an encoder for each value.
_encode = json.JSONEncoder(ensure_ascii=False).encode


def parse(text: str) -> Any:
    try:
        return json.loads(text, parse_float=Decimal, parse_constant=str, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        seen = quoted(text[error.pos : error.pos + 20].strip() or "the end of the file")
        raise InputError(
            f"line {error.lineno}, column {error.colno}: not valid JSON at {seen} ({error.msg.lower()}). "
            "Mend it, or save the day again."
        ) from None
    except InputError:
        raise
    except (RecursionError, ValueError, ArithmeticError):
        raise InputError("the JSON has a number or nesting too large to read. Save the day again.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"{quoted(key)} appears twice in one object. Keep one of them.")
        found[key] = value
    return found


def render(document: Mapping[str, Any]) -> str:
    """One line for each top-level value, or for each item if it is a list."""
    lines = []
    for key, value in document.items():
        if isinstance(value, list) and value:
            items = ",\n".join(f"    {_inline(item)}" for item in value)
            lines.append(f"  {_inline(key)}: [\n{items}\n  ]")
        else:
            lines.append(f"  {_inline(key)}: {_inline(value)}")
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _inline(value: Any) -> str:
    if type(value) is int:
        return str(value)
    if type(value) is str:
        return _encode(value)
    if isinstance(value, Fraction):
        return digits(value)
    if isinstance(value, Decimal):
        return str(value)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_inline(key)}: {_inline(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    return _encode(value)
