"""A plan as tables, the same on screen and in every export. The first row of each is its header."""

from collections.abc import Sequence
from fractions import Fraction

from crossdock.analysis.compare.moves import Move
from crossdock.analysis.explain.freight_left import why_left
from crossdock.analysis.explain.left_behind import LeftBehind
from crossdock.analysis.explain.reasons import Reasons
from crossdock.analysis.figures.destinations import (
    all_freight,
    goods_noun,
    is_all_by_destination,
    room_by_destination,
    whole_percent,
)
from crossdock.analysis.figures.measures import figures
from crossdock.analysis.figures.stays import vehicle_note, waits_from, with_carriers
from crossdock.analysis.figures.stock import traces
from crossdock.analysis.figures.transfers import transfers
from crossdock.core.cost import slots_late
from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit, left_over, units_carried
from crossdock.core.truck import TruckKey
from crossdock.core.values.table import Table, Value

FULL = "Full (%)"


def _table(header: str, rows: Table) -> Table:
    return [list(header.split(", ")), *rows]


def plan_table(day: Day, plan: Plan) -> Table:
    """The columns for departures, crews, short loads, room and vehicles are there only on a day that has such rules."""
    clock, reasons, minutes = day.clock, Reasons(day, plan), day.slot_minutes
    trucks = day.by_key.values()
    optional = {
        "Leaves by": any(t.leaves_by for t in trucks),
        "Workers": bool(day.roster),
        "Short by": day.ships_short and not is_all_by_destination(day),
        "Room": bool(day.destination_freight),
        "Vehicle": any(t.dropped or t.reloads for t in trucks),
    }
    header = "Truck, Direction, Door, Arrives, Starts, Ends, Due, Wait (min), Late (min), Units, Room, Short by, Leaves by, "
    titles = [
        title
        for title in f"{header}Workers, Vehicle, First slot, Last slot, Why".split(", ")
        if optional.get(title, True)
    ]

    def row(key: TruckKey, visit: Visit | None) -> list[Value]:
        truck = day.by_key[key]
        cells: dict[str, Value] = {
            "Truck": truck.id,
            "Direction": key[0],
            "Arrives": "on site" if truck.reloads else clock.begins(truck.arrival),
            "Units": units_carried(day, plan, key),
            "Room": truck.room,
            "Short by": sum(plan.missing.get(key, {}).values()) or None,
            "Leaves by": clock.ends(truck.leaves_by) if truck.leaves_by else None,
            "Workers": truck.workers,
            "Vehicle": vehicle_note(day, key) or None,
            "Why": reasons.of(visit)[-1] if visit else "It is held: its load is short.",
        }
        if visit:
            since = waits_from(day, plan, visit)
            cells |= {
                "Door": visit.door,
                "Starts": clock.begins(visit.first_slot),
                "Ends": clock.ends(visit.last_slot),
                "Due": clock.ends(truck.due) if truck.due else None,
                "Wait (min)": since and (visit.first_slot - since) * minutes,
                "Late (min)": slots_late(truck, visit.last_slot) * minutes,
                "First slot": visit.first_slot,
                "Last slot": visit.last_slot,
            }
        return [cells.get(title) for title in titles]

    keys: list[TruckKey] = [*plan.by_key, *(("outbound", held.truck) for held in plan.held)]
    return with_carriers(day, [[*titles], *(row(key, plan.by_key.get(key)) for key in keys)], keys, 2)


def transfer_table(day: Day, plan: Plan) -> Table:
    moved = transfers(day, plan)
    table = _table(
        f"Load at, {goods_noun(day).capitalize()}, Quantity, From truck, From door, To truck, To door, Ready from",
        [
            [
                day.clock.begins(transfer.load_slot),
                transfer.product,
                transfer.quantity,
                transfer.source.truck if transfer.source else "Opening stock",
                transfer.source.door if transfer.source else "Floor",
                transfer.target.truck,
                transfer.target.door,
                day.clock.begins(transfer.ready_slot),
            ]
            for transfer in moved
        ],
    )
    return with_carriers(day, table, (transfer.target.key for transfer in moved), 7)


def left_table(day: Day, plan: Plan) -> Table:
    return _table("Destination, Left behind, Why", [[*left] for left in why_left(day, plan)])


def departure_table(day: Day, plan: Plan) -> Table:
    """How full each truck with room goes, destination by destination."""
    place = {name: k for k, name in enumerate(sorted(day.destination_freight, key=str.casefold))}
    visits = [visit for visit in plan.visits if day.by_key[visit.key].room is not None]
    visits.sort(key=lambda visit: (place[day.by_key[visit.key].destination], visit.last_slot))

    def row(visit: Visit) -> list[Value]:
        truck, units = day.by_key[visit.key], units_carried(day, plan, visit.key)
        full = whole_percent(Fraction(units) / truck.units)
        return [truck.id, visit.door, day.clock.ends(visit.last_slot), units, truck.room, full]

    table = _table(f"Truck, Door, Leaves at, Carries, Room, {FULL}", [*map(row, visits)])
    return with_carriers(day, table, (visit.key for visit in visits))


def stock_table(day: Day, plan: Plan) -> Table:
    return _table(
        f"{goods_noun(day).capitalize()}, Slot, Time, Came in, Went out, On the floor",
        [
            [product, slot or None, day.clock.span(slot, slot) if slot else "Opening", *amounts]
            for product, trace in traces(day, plan, day.products).items()
            for slot, *amounts in zip(trace.slots, trace.came_in, trace.went_out, trace.on_floor, strict=True)
            if any(amounts)
        ],
    )


def held_table(day: Day, plan: Plan) -> Table:
    lines = [(held.truck, *line) for held in plan.held for line in held.missing.items()]
    table = _table("Held truck, Product, Missing", [[*line] for line in lines])
    return with_carriers(day, table, (("outbound", name) for name, _, _ in lines))


def short_table(day: Day, plan: Plan) -> Table:
    misses = LeftBehind(day, plan).misses()
    table = _table(
        "Short truck, Leaves at, Product, Missing, Why",
        [
            [
                miss.visit.truck,
                day.clock.ends(miss.visit.last_slot),
                miss.product,
                miss.quantity,
                miss.why(day),
            ]
            for miss in misses
        ],
    )
    return with_carriers(day, table, (miss.visit.key for miss in misses))


def surplus_table(day: Day, plan: Plan) -> Table:
    left, freight = left_over(day, plan), all_freight(day)
    return _table("Product, Left on the floor", [[*line] for line in left.items() if line[0] not in freight])


def balance_table(day: Day) -> Table:
    products = (product for product in day.products if product not in all_freight(day))
    totals = ((product, day.supply.get(product, 0), day.demand.get(product, 0)) for product in products)
    rows = sorted(totals, key=lambda row: row[1] >= row[2])
    return _table(
        "Product, Supply, Demand, Short, Surplus",
        [[p, s, d, max(0, d - s), max(0, s - d)] for p, s, d in rows],
    )


def room_table(day: Day) -> Table:
    room = room_by_destination(day)
    totals = ((name, freight, room.get(name, 0)) for name, freight in all_freight(day).items())
    rows = sorted(totals, key=lambda row: row[1] <= row[2])
    return _table(
        "Destination, Freight, Room, No room for, Spare room",
        [[name, f, r, max(0, f - r), max(0, r - f)] for name, f, r in rows],
    )


def without_unused_times(day: Day, trucks: Table) -> Table:
    """`plan_table` for reading. Files keep every column."""
    if day.has_due_times:
        return trucks
    kept = [k for k, title in enumerate(trucks[0]) if title not in ("Due", "Late (min)")]
    return [[row[k] for k in kept] for row in trucks]


def comparison_table(day: Day, plan: Plan, other: tuple[Day, Plan] | None, names: tuple[str, str]) -> Table:
    """`names` are those of this plan and the other."""
    if other is None:
        rows: Table = [[figure.name, figure.value] for figure in figures(day, plan)]
        return [["Figure", names[0]], *rows]
    rows = [[f.name, f.other, f.value, f.change] for f in figures(day, plan, other)]
    return [["Figure", names[1], names[0], "Change"], *rows]


def move_table(moves: Sequence[Move], before: Day, after: Day) -> Table:
    def place(day: Day, move: Move, visit: Visit | None) -> str:
        if visit is None:
            return "held" if (move.direction, move.truck) in day.by_key else "not coming"
        return f"{day.clock.begins(visit.first_slot)} at {visit.door}"

    table = _table(
        "Truck, Direction, Was, Is now",
        [
            [move.truck, move.direction, place(before, move, move.before), place(after, move, move.after)]
            for move in moves
        ],
    )
    return with_carriers(after, table, ((move.direction, move.truck) for move in moves), 2)
