"""A plan as tables, the same on screen and in every export. The first row of each is its header."""

from collections.abc import Sequence

from crossdock.analysis.compare.moves import Move
from crossdock.analysis.explain.left_behind import LeftBehind, wait_slots
from crossdock.analysis.explain.reasons import Reasons
from crossdock.analysis.figures.measures import figures
from crossdock.analysis.figures.stock import traces
from crossdock.analysis.figures.transfers import transfers
from crossdock.core.cost import slots_late
from crossdock.core.day import Day
from crossdock.core.plan import Plan, Visit, left_over, units_carried
from crossdock.core.truck import TruckKey
from crossdock.core.values.table import Table, Value


def _table(header: str, rows: Table) -> Table:
    return [list(header.split(", ")), *rows]


def plan_table(day: Day, plan: Plan) -> Table:
    """The columns for departures, crews and short loads are there only on a day that has such rules."""
    clock, reasons, minutes = day.clock, Reasons(day, plan), day.slot_minutes
    trucks = day.by_key.values()
    optional = {
        "Leaves by": any(t.leaves_by for t in trucks),
        "Workers": bool(day.roster),
        "Short by": day.ships_short,
    }
    header = "Truck, Direction, Door, Arrives, Starts, Ends, Due, Wait (min), Late (min), Units, Short by, Leaves by, Workers, "
    titles = [
        title for title in f"{header}First slot, Last slot, Why".split(", ") if optional.get(title, True)
    ]

    def row(key: TruckKey, visit: Visit | None) -> list[Value]:
        truck = day.by_key[key]
        cells: dict[str, Value] = {
            "Truck": truck.id,
            "Direction": key[0],
            "Arrives": clock.begins(truck.arrival),
            "Units": units_carried(day, plan, key),
            "Short by": sum(plan.missing.get(key, {}).values()) or None,
            "Leaves by": clock.ends(truck.leaves_by) if truck.leaves_by else None,
            "Workers": truck.workers,
            "Why": reasons.of(visit)[-1] if visit else "It is held: its load is short.",
        }
        if visit:
            cells |= {
                "Door": visit.door,
                "Starts": clock.begins(visit.first_slot),
                "Ends": clock.ends(visit.last_slot),
                "Due": clock.ends(truck.due) if truck.due else None,
                "Wait (min)": (visit.first_slot - truck.arrival) * minutes,
                "Late (min)": slots_late(truck, visit.last_slot) * minutes,
                "First slot": visit.first_slot,
                "Last slot": visit.last_slot,
            }
        return [cells.get(title) for title in titles]

    planned = (row(visit.key, visit) for visit in plan.visits)
    return [[*titles], *planned, *(row(("outbound", held.truck), None) for held in plan.held)]


def transfer_table(day: Day, plan: Plan) -> Table:
    return _table(
        "Load at, Product, Quantity, From truck, From door, To truck, To door, Ready from",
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
            for transfer in transfers(day, plan)
        ],
    )


def stock_table(day: Day, plan: Plan) -> Table:
    return _table(
        "Product, Slot, Time, Came in, Went out, On the floor",
        [
            [product, slot or None, day.clock.span(slot, slot) if slot else "Opening", *amounts]
            for product, trace in traces(day, plan, day.products).items()
            for slot, *amounts in zip(trace.slots, trace.came_in, trace.went_out, trace.on_floor, strict=True)
            if any(amounts)
        ],
    )


def held_table(plan: Plan) -> Table:
    return _table(
        "Held truck, Product, Missing",
        [[held.truck, *line] for held in plan.held for line in held.missing.items()],
    )


def short_table(day: Day, plan: Plan) -> Table:
    return _table(
        "Short truck, Leaves at, Product, Missing, Why",
        [
            [
                miss.visit.truck,
                day.clock.ends(miss.visit.last_slot),
                miss.product,
                miss.quantity,
                miss.why(day),
            ]
            for miss in LeftBehind(day, plan).misses()
        ],
    )


def wait_table(day: Day, plan: Plan) -> Table:
    """What each short truck that could be kept back would then carry."""
    left = LeftBehind(day, plan)
    rows: Table = [
        [key[1], day.by_key[key].units, units_carried(day, plan, key), *(wait.text() for wait in waits)]
        for key in plan.missing
        if (waits := left.waits(key))
    ]
    return [
        [
            "Short truck",
            "Wants",
            "Carries",
            *(f"After {slots * day.slot_minutes} min more" for slots in wait_slots(day)),
        ],
        *rows,
    ]


def surplus_table(day: Day, plan: Plan) -> Table:
    left = left_over(day, plan)
    return _table("Product, Left on the floor", [[*line] for line in left.items()])


def balance_table(day: Day) -> Table:
    totals = ((product, day.supply.get(product, 0), day.demand.get(product, 0)) for product in day.products)
    rows = sorted(totals, key=lambda row: row[1] >= row[2])
    return _table(
        "Product, Supply, Demand, Short, Surplus",
        [[p, s, d, max(0, d - s), max(0, s - d)] for p, s, d in rows],
    )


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

    return _table(
        "Truck, Direction, Was, Is now",
        [
            [move.truck, move.direction, place(before, move, move.before), place(after, move, move.after)]
            for move in moves
        ],
    )
