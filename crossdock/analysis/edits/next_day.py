"""What one day leaves to the next."""

from dataclasses import replace

from crossdock.analysis.edits.changes import with_trucks
from crossdock.core.day import Day
from crossdock.core.plan import Plan, left_over
from crossdock.core.truck import Truck, TruckKey
from crossdock.core.values.load import Load
from crossdock.core.values.words import name_key


def with_left_over(day: Day, before: Day, plan: Plan) -> Day:
    """Opens with what the day before left on the floor, which includes all that missed its truck."""
    return replace(
        day, opening_stock=Load.summed([day.opening_stock, _as_spelt_in(day, left_over(before, plan))])
    )


def held_over(day: Day, before: Day, plan: Plan) -> list[Truck]:
    """The trucks that were held, and that the new day does not list again, as waiting at its start."""
    listed_again = {name_key(truck.id) for truck in day.outbound}
    return [
        Truck(
            old.id,
            _as_spelt_in(day, Load(old.load)),
            duration=day.clock.slots_for(before.timing.working_minutes(old)),
            priority=old.priority,
            needs=old.needs,
            capacity=old.capacity,
            workers=old.workers,
            carrier=old.carrier,
            destination=old.destination,
            dropped=old.dropped,
        )
        for held in plan.held
        if name_key((old := before.by_key["outbound", held.truck]).id) not in listed_again
    ]


def with_held_over(day: Day, before: Day, plan: Plan) -> Day:
    trucks: dict[TruckKey, Truck] = {("outbound", truck.id): truck for truck in held_over(day, before, plan)}
    return with_trucks(day, trucks)


def _as_spelt_in(day: Day, load: Load) -> Load:
    spelling = {name_key(product): product for product in day.products}
    return Load.summed(
        {name if name in day.products else spelling.get(name_key(name), name): has}
        for name, has in load.items()
    )
