"""Settles what the lines say of each truck's carrier and destination, of its driver, and of the truck that it reloads."""

from collections.abc import Iterable

from crossdock.core.truck import Direction
from crossdock.core.values import limits
from crossdock.core.values.errors import Correctable, quoted
from crossdock.core.values.words import listed
from crossdock.io.reading.cells.sheet import Broken, text_of
from crossdock.io.reading.cells.vocabulary import FLAGS, Stay, is_not_yet, plain, stay_of
from crossdock.io.reading.columns.detail_titles import names_kind, stays_named
from crossdock.io.reading.extract.gathered import Entry, Gathered, GatheredTruck

_MOST_NAMED = 3
_LEAVE_OUT = "--column dropped="


def settle_details(gathered: Gathered) -> None:
    """All but the room, which depends on the freight."""
    stays = _Stays(gathered)
    several_carriers = []
    for side, trucks in gathered.sides.items():
        for truck in (truck for truck in trucks.values() if truck.details):
            for role in ("carrier", "destination"):
                if names := names_in(truck.details.get(role, ()), gathered):
                    text = listed(names, _MOST_NAMED)
                    truck.settled[role] = text[: limits.NAME_LETTERS] if gathered.exported else text
                    several_carriers += [quoted(truck.name)] * (role == "carrier" and len(names) > 1)
            if stays.is_dropped(truck, side):
                truck.settled["dropped"] = True
            _settle_reloads(truck, gathered)
    stays.report()
    if several_carriers:
        gathered.log.note(
            f"The lines of {listed(several_carriers)} name several carriers, which are shown together."
        )


def names_in(entries: Iterable[Entry], gathered: Gathered) -> list[str]:
    """Each name once. In an export these are only for show, so a cell that is no name is passed over."""
    names: dict[str, str] = {}
    for cell in (entry.cell for entry in entries):
        name = gathered.name(cell)
        if not isinstance(cell, Broken) and not (
            gathered.exported and (is_not_yet(cell) or not name.isprintable())
        ):
            names.setdefault(gathered.key(name), name)
    return list(names.values())


def _settle_reloads(truck: GatheredTruck, gathered: Gathered) -> None:
    for entry in truck.details.get("reloads", ()):
        came_in = gathered.sides["inbound"].get(gathered.key(gathered.name(entry.cell)))
        if came_in is None:
            remedy = "is not one of the day's inbound trucks. Name the one that is the same vehicle, or leave it blank."
            gathered.log.bad_cell(entry.place, entry.cell, remedy)
        elif truck.settled.setdefault("reloads", came_in.name) != came_in.name:
            first = f"{quoted(truck.settled['reloads'])} on an earlier line of {quoted(truck.name)}"
            gathered.log.bad_cell(
                entry.place, entry.cell, f"differs from {first}. A truck reloads one other."
            )


def _stay_in(entry: Entry) -> Stay | None:
    """Under "Live/Drop" a letter will do. Under "Drop" or "Live" alone, so will yes or no."""
    if stay := stay_of(entry.cell):
        return stay
    text, named = plain(entry.cell), stays_named(entry.header)
    if len(named) > 1:
        initials: dict[str, Stay] = {"l": "live", "d": "drop", "p": "preload"}
        return initials.get(text)
    if text not in FLAGS:
        return None
    if "live" in named:
        return "live" if FLAGS[text] else "drop"
    return next(iter(named), "drop") if FLAGS[text] else "live"


class _Stays:
    """A truck is dropped only if all its lines that speak of it say so."""

    def __init__(self, gathered: Gathered) -> None:
        self._gathered = gathered
        self._unclear: list[Entry] = []
        self._contradicted: list[str] = []
        self._all: list[tuple[Entry, Stay | None]] = []

    def is_dropped(self, truck: GatheredTruck, side: Direction) -> bool:
        verdicts = set()
        for entry in truck.details.get("dropped", ()):
            self._all.append((entry, stay := _stay_in(entry)))
            if stay is None or (stay, side) == ("preload", "inbound"):
                self._unclear.append(entry)
            else:
                verdicts.add(stay != "live")
        self._contradicted += [quoted(truck.name)] * (len(verdicts) > 1)
        return verdicts == {True}

    def report(self) -> None:
        log = self._gathered.log
        if not self._gathered.exported:
            for entry in self._unclear:
                log.bad_cell(entry.place, entry.cell, "is not yes or no. Write one of the two.")
        elif entries := self._unclear:
            values = listed(map(quoted, dict.fromkeys(text_of(entry.cell) for entry in entries)))
            more = f", and {len(entries) - 1:,} more" if entries[1:] else ""
            log.warn(
                f"{entries[0].place}{more}: {values} does not say whether the driver waits, so was taken as blank. "
                "Write live or drop, or preload for an outbound trailer."
            )
        if self._contradicted:
            log.warn(
                f"The lines of {listed(self._contradicted)} say both live and drop, so the driver was taken to wait. "
                "Give a truck one of the two."
            )
        if doubtful := self._doubtful():
            text = (
                f"{doubtful.place}: {quoted(text_of(doubtful.cell))} was read as a trailer with no driver waiting. "
                "If the column means something else, leave it out."
            )
            log.warn(Correctable(text, _LEAVE_OUT))

    def _doubtful(self) -> Entry | None:
        """With no truck that is live, "Drop" may be a word for a delivery. A record that is not "Live" may be void."""
        has_live = any(stay == "live" for _, stay in self._all)
        drops = (entry for entry, stay in self._all if stay == "drop")
        return next(
            (
                entry
                for entry in drops
                if (not has_live and names_kind(entry.header) and plain(entry.cell) == "drop")
                or (plain(entry.header) == "live" and plain(entry.cell) in FLAGS)
            ),
            None,
        )
