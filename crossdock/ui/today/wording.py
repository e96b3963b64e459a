"""What the board says of a truck, and of an entry in the log."""

from typing import NamedTuple

from crossdock.analysis.figures.stays import carrier_and_destination, vehicle_note
from crossdock.core.values.clock import Clock
from crossdock.core.values.words import counted, door_text, hours_and_minutes
from crossdock.io.store import LogEntry
from crossdock.io.store.logbook import Source, Stated
from crossdock.report.printouts.paper import job_of, short_time
from crossdock.ui.today.board import Card, DayBoard, Step

STEPS: dict[Step, str] = {"arrived": "Arrived", "started": "At door", "finished": "Done"}
STATUSES = {"cancelled": "Cancelled", "no_show": "No-show"}
SOURCES: dict[Source, str] = {"tap": "Tap", "correction": "Change", "file": "Upload", "plan": "Went to plan"}


class Words(NamedTuple):
    """A card's lines. `is_urgent` is for its `state`."""

    about: str
    place: str
    time: str
    state: str
    is_urgent: bool
    old_door: str


def shown_time(clock: Clock, minute: int) -> str:
    return short_time(clock.text(minute))


def words_for(board: DayBoard, card: Card) -> Words:
    about = [job_of(board.day, card.key), carrier_and_destination(card.truck)]
    if card.key[0] == "inbound" or not card.truck.reloads:
        about.append(vehicle_note(board.day, card.key))
    place = door_text(card.door) if card.door and card.stage != "absent" else ""
    time = (
        f"at {shown_time(board.day.clock, card.begins)}"
        if card.is_to_come and card.begins is not None
        else ""
    )
    return Words(
        " · ".join(filter(None, about)),
        "Held for lack of goods" if card.is_held else f"{place} {time}".strip(),
        time,
        *_state(board, card),
        door_text(card.old_door) if card.old_door and card.is_to_come else "",
    )


def _state(board: DayBoard, card: Card) -> tuple[str, bool]:
    if card.facts.is_absent:
        return STATUSES[str(card.facts.status)], False
    if card.since is None:
        other = card.truck.reloads
        return "Once it is empty" + ("" if other == card.truck.id else f" ({other})"), False
    since, taken = shown_time(board.day.clock, card.since), hours_and_minutes(max(0, board.now - card.since))
    if card.stage == "expected":
        return f"Expected {since}", False
    if card.stage == "overdue":
        return f"{taken} overdue", True
    if card.stage == "waiting":
        return f"Waiting since {since}", not board.is_ahead and (card.begins or board.now) < board.now
    if card.stage == "done":
        return f"Done at {since}", False
    if card.begins is None or card.ends is None or board.is_ahead:
        return f"At door since {since}", False
    over = board.now - card.since - (card.ends - card.begins)
    return f"At door since {since}" + (f", {hours_and_minutes(over)} over" if over > 0 else ""), over > 0


def entry_text(entry: LogEntry, clock: Clock) -> str:
    """As in "AB12 CDE: at door 09:03, In 6"."""
    trucks = {fact.truck for fact in entry.facts}
    if len(trucks) > 1:
        return f"{counted(len(entry.facts), 'fact')} about {counted(len(trucks), 'truck')}"
    return f"{trucks.pop()[1]}: {', '.join(fact_text(fact, clock) for fact in entry.facts)}"


def fact_text(fact: Stated, clock: Clock) -> str:
    if fact.name == "door":
        return door_text(fact.value) if fact.value else "door struck out"
    if fact.name == "status":
        return STATUSES[fact.value].lower() if fact.value else "coming after all"
    step = next(label.lower() for name, label in STEPS.items() if name == fact.name)
    return f"'{step}' struck out" if fact.value is None else f"{step} {shown_time(clock, fact.value)}"
