"""The day as it stands by its log, and what a planner should know of that."""

from collections.abc import Iterator

from crossdock.analysis.edits.addresses import left_without_truck
from crossdock.analysis.edits.news import Standing
from crossdock.analysis.figures.verdict import warning
from crossdock.analysis.log.goods_left import goods_left
from crossdock.analysis.log.stays import with_stays
from crossdock.analysis.log.taken_goods import not_yet_taken, with_goods_taken
from crossdock.core.day import Day, own_pins
from crossdock.core.facts import TruckLog
from crossdock.core.plan import Plan
from crossdock.core.truck import TruckKey
from crossdock.core.values.exact import pretty
from crossdock.core.values.load import product_of
from crossdock.core.values.words import listed
from crossdock.whatif.by_log.waiting import staying_for_goods


def standing_by_log(day: Day, plan: Plan, log: TruckLog, now: int) -> Standing:
    """`day` has the bookings and the news, `plan` is what the floor was working to, and `now` is a minute.

    Raises `InputError` only for what cannot be true.
    """
    placed = with_goods_taken(with_stays(day, plan, log, now), plan)
    standing = waiting_at_doors(Standing(placed, ()), plan)
    notes = (
        *_left_out(day, placed, log),
        *left_without_truck(day, placed),
        *_gone_without(placed, plan),
        *_pins_missed(day, placed),
    )
    return Standing(
        standing.day, (*notes, *standing.notes, *_departures_missed(standing.day), *_next_slot(placed, now))
    )


def waiting_at_doors(standing: Standing, plan: Plan) -> Standing:
    before, day = standing.day, staying_for_goods(standing.day, plan)
    notes = list(standing.notes)
    for old, new in zip(before.outbound, day.outbound, strict=True):
        if new.logged_end and new.logged_end != old.logged_end:
            notes.append(
                f"{new.id} stays at its door until {day.clock.ends(new.logged_end)}, waiting for its goods."
            )
        if new.workers != old.workers:
            notes.append(f"The workers at {new.id} are needed to unload those goods first.")
    return Standing(day, tuple(notes))


def _next_slot(day: Day, now: int) -> Iterator[str]:
    if day.clock.start < now < day.clock.minute_at(day.now):
        yield f"The first slot after {day.clock.text(now)} begins at {day.clock.begins(day.now)}."


def _left_out(booked: Day, day: Day, log: TruckLog) -> Iterator[str]:
    if absent := [name for side, name in booked.by_key if (side, name) not in day.by_key]:
        yield f"Cancelled or a no-show, by the log: {listed(absent)}."
    if unknown := [key[1] for key, facts in log.items() if facts.has_arrived and key not in booked.by_key]:
        yield warning(f"In the log, but not in the day: {listed(unknown)}. Add them, or correct the log.")
    reloaded = (truck for truck in day.reloaded_as.values() if truck.is_logged)
    if full := [truck.id for truck in reloaded if not day.by_key["inbound", truck.reloads].is_logged]:
        yield warning(
            f"By the log, reloaded before being unloaded: {listed(full)}. If they were, record that."
        )


def _gone_without(day: Day, plan: Plan) -> Iterator[str]:
    """The log has no quantities, so a truck that left before its feeder started is a conclusion to be checked."""
    aboard = goods_left(day).aboard
    for truck in (truck for truck in day.outbound if truck.is_logged and day.has_loaded(truck)):
        lacks = not_yet_taken(day, plan, truck)
        if not (lacks := {product: quantity for product, quantity in lacks.items() if quantity > 0}):
            continue
        lots = [lot for lot in day.lots["outbound", truck.id] if product_of(lot) in lacks]
        feeders = [name for name, left in aboard.items() if any(left.get(lot) for lot in lots)]
        goods = listed((f"{pretty(quantity)} {product}" for product, quantity in lacks.items()), 3)
        why = f"{listed(feeders, 3)} had not been unloaded" if feeders else "there was no more"
        told = f"{truck.id} is taken to have left without {goods}, as {why}."
        yield told if day.ships_short else warning(f"{told} If it left full, correct the log or the loads.")


def _pins_missed(booked: Day, day: Day) -> Iterator[str]:
    def is_freed(key: TruckKey) -> bool:
        truck = day.by_key.get(key)
        return truck is not None and truck.pin.slot is None

    if missed := [key[1] for key, pin in own_pins(booked).items() if pin.slot and is_freed(key)]:
        yield f"No longer pinned to a time, as they could not start then: {listed(missed)}."


def _departures_missed(day: Day) -> Iterator[str]:
    for truck in (truck for truck in day.outbound if not day.has_loaded(truck)):
        if truck.logged_end and truck.leaves_by and truck.logged_end > truck.leaves_by:
            yield warning(
                f"{truck.id} misses its departure, and leaves at {day.clock.ends(truck.logged_end)}."
            )
