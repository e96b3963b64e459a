"""A terminal as JSON: a day's file without its trucks."""

from dataclasses import replace

from crossdock.core.terminal import Terminal
from crossdock.core.truck import DIRECTIONS
from crossdock.core.values.errors import InputError
from crossdock.io import json_text
from crossdock.io.day_json import day_from_json, day_to_json


def terminal_to_json(terminal: Terminal) -> str:
    document = json_text.parse(day_to_json(terminal.idle_day()))
    return json_text.render({key: value for key, value in document.items() if key not in DIRECTIONS})


def terminal_from_json(text: str, notes: list[str] | None = None) -> Terminal:
    """Any day will do. One with no trucks is only a terminal, so its name is the terminal's."""
    document = json_text.parse(text)
    if not isinstance(document, dict):
        raise InputError("this is not a terminal. Give a day, or a terminal that Crossdock exported.")
    day = day_from_json(
        json_text.render(document | {"inbound": [{"id": "-", "load": {}}], "outbound": []}), notes
    )
    has_trucks = any(document.get(side) for side in DIRECTIONS)
    return replace(Terminal.of(day), name=day.terminal or ("" if has_trucks else day.name))
