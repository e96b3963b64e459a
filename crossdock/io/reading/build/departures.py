"""Finds the day's departures: the rows of a timetable, or else the destinations and times that the lines name."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from crossdock.core.truck import Truck
from crossdock.core.values.clock import DAY_MINUTES, time_text
from crossdock.core.values.errors import quoted
from crossdock.core.values.exact import Exact
from crossdock.core.values.words import listed
from crossdock.io.reading.build.day_calendar import moment_for
from crossdock.io.reading.cells.sheet import text_of
from crossdock.io.reading.cells.vocabulary import is_no_time
from crossdock.io.reading.columns.meanings import LEAVING_TIMES, names_departure
from crossdock.io.reading.extract.gathered import Address, Call, Entry, Gathered, Rules, add_goods


def with_departures(
    rows: list[Call], loads: list[Call], gathered: Gathered, *, by_origin: bool
) -> list[Call]:
    """`rows` are from the tables of trucks. Gives the calls of `loads` that are still trucks of their own.

    With `by_origin`, the inbound trucks are places too, and the planner has been warned of both.
    """
    _mark_departures(rows, loads, gathered)
    _name_timetable_rows([row for row in rows if row.is_place], gathered)
    places = [call for call in loads if call.is_place]
    if any(row.is_departure for row in rows):
        others = {gathered.key(row.name) for row in rows if not row.is_departure}
        no_trucks = {call for call in places if gathered.key(call.name) not in others}
    else:
        no_trucks = _split_by_time(places, gathered)
        if not by_origin:
            _report_made_trucks([call for call in places if call not in no_trucks], gathered)
    addresses: dict[Call | Address, Address] = {
        call: Address(call.name, sure=False, is_place=True, departure=_leaving_time(call))
        for call in no_trucks
    }
    for call in loads if addresses else ():
        _address_to_places(call, addresses)
    return [call for call in loads if call not in no_trucks]


def leaving_times(rules: Rules) -> dict[str, Entry]:
    """By their clock times, a fixed departure first."""
    found: dict[str, Entry] = {}
    for rule in reversed(LEAVING_TIMES):
        for entry in (entry for entry in rules.get(rule, ()) if not is_no_time(entry.cell)):
            moment = moment_for(rule, entry, rules)
            found.setdefault(
                time_text(int(moment.minutes) % DAY_MINUTES) if moment else text_of(entry.cell), entry
            )
    return found


def leaving_slot(truck: Truck) -> int | None:
    """Its fixed departure, or else its due time."""
    return next(filter(None, (getattr(truck, rule) for rule in reversed(LEAVING_TIMES))), None)


def _leaving_time(call: Call) -> str:
    return next(iter(leaving_times(call.rules)), "")


def _mark_departures(rows: list[Call], loads: list[Call], gathered: Gathered) -> None:
    """A row with a destination and no load. If its table gives no direction, the freight shows that it is outbound."""
    key = gathered.key
    inbound = [call for call in loads if call.direction == "inbound"]
    bringing = {key(call.name) for call in inbound}
    taking = {key(call.name) for call in loads if call.direction != "inbound" and not call.is_place}
    places = {key(call.name) for call in loads if call.is_place}
    named = {key(name) for name in {end.name for call in inbound for end in call.bound_for}}
    products = {key(product) for product in {product for call in inbound for product in call.load}}
    for row in rows:
        details = {detail.role: detail.entry for detail in row.details}
        name, has_room = key(row.name), "room" in details
        if (
            "destination" not in details
            or name in taking
            or (name in places and not (has_room or row.is_place))
        ):
            continue
        destination = key(gathered.name(details["destination"].cell))
        if name in bringing:
            has_freight = destination in named or (has_room and destination in products)
            leaves = has_freight and not taking and (has_room or bool(_leaving_time(row)))
        else:
            leaves = has_room or destination in named or (bool(named) and not taking)
        if row.direction is None and leaves:
            row.direction = "outbound"
        row.is_departure = row.direction == "outbound"


def _by_place(calls: list[Call], gathered: Gathered) -> list[list[Call]]:
    groups = defaultdict(list)
    for call in calls:
        groups[gathered.key(call.name)].append(call)
    return list(groups.values())


def _name_timetable_rows(rows: list[Call], gathered: Gathered) -> None:
    for same in (same for same in _by_place(rows, gathered) if len(same) > 1):
        place, seen = same[0].name, Counter[tuple[object, ...]]()
        for row in same:
            name = f"{place} {_leaving_time(row)}".strip()
            dates = (entry.cell for rule in ("date", "due_date") for entry in row.rules.get(rule, ()))
            seen[twins := (name, row.cancelled, *dates)] += 1
            row.name = name if seen[twins] == 1 else f"{name} ({seen[twins]})"


def _split_by_time(places: list[Call], gathered: Gathered) -> set[Call]:
    """Names each of a destination's departures. Gives the calls that do not say which of them they are."""
    unclear, names = set(), dict[str, Entry]()
    for same in _by_place(places, gathered):
        place = same[0].name
        if len({_leaving_time(call) for call in same} - {""}) < 2:
            continue
        for call in same:
            if time := _leaving_time(call):
                call.name = f"{place} {time}"
                names[call.name] = leaving_times(call.rules)[time]
            else:
                unclear.add(call)
    log = gathered.log
    if names:
        # A time that is only "due" may be each consignment's own.
        is_clear = all(names_departure(entry.header) for entry in names.values())
        (log.note if is_clear else log.warn)(
            f"Each time under {quoted(next(iter(names.values())).header)} was taken as a departure of its own: "
            f"{listed(map(quoted, names), 12)}."
        )
    return unclear


def _report_made_trucks(places: list[Call], gathered: Gathered) -> None:
    if not places:
        return
    text = f"{places[0].sheet.label}: no column names outbound trucks, so each"
    if all(map(_leaving_time, places)):
        gathered.log.note(f"{text} departure was taken as one.")
    else:
        gathered.log.warn(
            f"{text} destination was taken as one. If several trucks go there, add a table of departures."
        )


def _address_to_places(call: Call, addresses: Mapping[Call | Address, Address]) -> None:
    bound_for: dict[Call | Address, dict[str, Exact]] = {}
    for end, goods in call.bound_for.items():
        add_goods(bound_for.setdefault(addresses.get(end, end), {}), goods)
    call.bound_for = bound_for
