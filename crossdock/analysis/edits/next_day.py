"""What one day leaves to the next."""

from dataclasses import replace

from crossdock.analysis.edits.addresses import AddressedGoods, destination_of, readings
from crossdock.analysis.edits.readdressing import covering_needs
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.timeline import ready_levels
from crossdock.core.truck import Truck
from crossdock.core.values.exact import pretty
from crossdock.core.values.load import Load, Lot
from crossdock.core.values.words import listed, name_key


def with_left_over(day: Day, before: Day, plan: Plan) -> Day:
    """Opens with what the day before left on the floor. What was for a truck is for its destination only."""
    stock = Load.summed([day.opening_stock, _as_spelt_in(day, _left_by_address(before, plan))])
    return covering_needs(replace(day, opening_stock=stock))


def carry_over_notes(opened: Day, before: Day, plan: Plan) -> list[str]:
    """The goods of the day before that have an address: those that the opened day has a truck for, and the rest."""
    going, waiting = [], []
    for name, units in _as_spelt_in(opened, _left_by_address(before, plan)).items():
        is_ordinary = name in before.demand and name not in before.opening_stock
        if is_ordinary or not any(readings(name)):
            continue
        unwanted = max(0, min(units, opened.supply.get(name, 0) - opened.demand.get(name, 0)))
        if unwanted < units:
            going.append(f"{pretty(units - unwanted)} {name}")
        if unwanted:
            waiting.append(f"{pretty(unwanted)} {name}")
    told = {"For today's trucks to their destination": going, "Still waiting for a truck with space": waiting}
    return [f"{what}: {listed(goods)}." for what, goods in told.items() if goods]


def _left_by_address(before: Day, plan: Plan) -> Load:
    def name_of(lot: Lot) -> str:
        if isinstance(lot, str):
            return lot
        return AddressedGoods(lot.product, destination_of(before.by_key["outbound", lot.truck])).name

    return Load.summed({name_of(lot): levels[-1][1]} for lot, levels in ready_levels(before, plan).items())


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
    """They have the first call on the goods for their destinations."""
    trucks = held_over(day, before, plan)
    return covering_needs(replace(day, outbound=(*day.outbound, *trucks)), [truck.id for truck in trucks])


def _as_spelt_in(day: Day, load: Load) -> Load:
    spelling = {name_key(product): product for product in day.products}

    def spelt(name: str) -> str:
        if name in day.products:
            return name
        known = (address for address in readings(name) if name_key(address.product) in spelling)
        respelt = (address._replace(product=spelling[name_key(address.product)]).name for address in known)
        return spelling.get(name_key(name)) or next(respelt, name)

    return Load.summed({spelt(name): has} for name, has in load.items())
