"""A result as JSON."""

from typing import Any, get_args

from crossdock.core.plan import Held, Loaded, Plan, Short, Visit
from crossdock.core.result import Result, Status
from crossdock.core.truck import DIRECTIONS
from crossdock.core.values.errors import InputError, quoted
from crossdock.core.values.load import Load
from crossdock.io import json_text
from crossdock.io.json_object import JsonObject


def result_to_json(result: Result, **extra: Any) -> str:
    plan = result.plan or Plan(())
    document: dict[str, Any] = {
        "status": result.status,
        "objective": result.objective,
        "bound": result.bound,
        "gap": None if result.gap is None else round(result.gap, 6),
        "seconds": round(result.seconds, 4),
        "model": result.model,
        "objective_name": result.objective_name,
        "plan": [vars(visit) for visit in plan.visits],
        "held": [{"truck": held.truck, "missing": held.missing} for held in plan.held],
        "notes": list(result.notes),
    }
    short = [{"truck": short.truck, "missing": short.missing} for short in plan.short]
    if result.missed is not None:
        document |= {"short": short, "missed": result.missed, "missed_bound": result.missed_bound}
    elif plan.short:
        # A logged truck may have left short on a day that holds whole trucks.
        document["short"] = short
    if result.left_behind is not None:
        document["left_behind"] = result.left_behind
    if plan.loading is not None:
        document["loading"] = [vars(line) for line in plan.loading]
    if result.travel is not None:
        document["travel"] = result.travel
    return json_text.render(document | extra)


def result_from_json(text: str, objective_name: str = "flow") -> Result:
    """Read a result. Its plan is not checked here, as that takes the day."""
    problems: list[str] = []
    top = JsonObject(json_text.parse(text), "", problems)
    status: Any = top.text("status")
    if status not in get_args(Status):
        problems.append(f"'status' is {quoted(status)}. Use a result written by 'crossdock solve --json'.")
    visits = [
        _visit(JsonObject(row, f"plan row {k + 1}", problems)) for k, row in enumerate(top.items("plan"))
    ]
    rows = [JsonObject(row, f"held truck {k + 1}", problems) for k, row in enumerate(top.items("held"))]
    held = [Held(row.text("truck") or "", row.quantities("missing")) for row in rows]
    rows = [JsonObject(row, f"short truck {k + 1}", problems) for k, row in enumerate(top.items("short"))]
    short = [Short(row.text("truck") or "", row.quantities("missing")) for row in rows]
    loading = None
    if top.values.get("loading") is not None:
        rows = [
            JsonObject(row, f"loading row {k + 1}", problems) for k, row in enumerate(top.items("loading"))
        ]
        loading = tuple(map(_loaded, rows))
    result = Result(
        status,
        Plan(tuple(visits), tuple(held), tuple(short), loading)
        if status in ("optimal", "feasible")
        else None,
        top.number("objective"),
        top.number("bound"),
        float(min(top.number("seconds") or 0, 10**9)),
        top.text("model") or "",
        top.text("objective_name") or objective_name,
        tuple(str(note) for note in top.items("notes")),
        top.number("missed"),
        top.number("missed_bound"),
        top.number("travel"),
        None if top.values.get("left_behind") is None else Load(top.quantities("left_behind")),
    )
    if problems:
        raise InputError(problems)
    return result


def _loaded(row: JsonObject) -> Loaded:
    row.expect(("truck", "slot", "product", "quantity"), (), [])
    return Loaded(
        row.text("truck") or "",
        row.whole("slot") or 0,
        row.text("product") or "",
        row.number("quantity") or 0,
    )


def _visit(row: JsonObject) -> Visit:
    row.expect(("truck", "direction", "door", "first_slot", "last_slot"), (), [])
    direction: Any = row.text("direction")
    if direction not in DIRECTIONS:
        row.problems.append(f"{row.place}: the direction is {quoted(direction)}. Use inbound or outbound.")
    first, last = row.whole("first_slot") or 0, row.whole("last_slot") or 0
    if not 1 <= first <= last <= 10**7:
        row.problems.append(
            f"{row.place}: the slots are {first} to {last}. Use a first and a last slot, from 1."
        )
    return Visit(row.text("truck") or "", direction, row.text("door") or "", first, last)
