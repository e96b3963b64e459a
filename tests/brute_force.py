"""The rules written out once more, as plainly as possible, with nothing from the product but the day."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, combinations_with_replacement, count, islice, product


@cache
def working(breaks, first, slots):
    return list(islice((slot for slot in count(first) if slot not in breaks), slots))


def worked(day, truck, first):
    return working(day.breaks, first, truck.duration)


def ready_from(day, last):
    return working(day.breaks, last, day.transfer_slots + 1)[-1]


def full_load(truck):
    return truck.load if truck.room is None else {truck.destination: truck.room}


def cost(day, side, truck, first):
    last = worked(day, truck, first)[-1]
    came_as = next((t for t in day.inbound if t.id == truck.reloads), truck)
    is_reloaded = side == "inbound" and any(t.reloads == truck.id for t in day.outbound)
    on_site = 0 if truck.dropped or is_reloaded else max(0, last - came_as.arrival + 1)
    hours, tariff = Fraction(on_site * day.slot_minutes, 60), day.detention
    charged = 0 if hours <= tariff.free_hours else hours if tariff.from_arrival else hours - tariff.free_hours
    return {
        "flow": truck.priority * last * (side == "outbound"),
        "makespan": last,
        "lateness": truck.priority * max(0, last - (truck.due or last)),
        "dwell": truck.priority * on_site,
        "detention": charged
        * tariff.rate
        * ((truck.capacity or tariff.default_capacity) if tariff.per == "tonne" else 1),
    }[day.objective]


def has_started(day, truck):
    return truck.started if truck.started is not None else (truck.pin.slot or day.now) < day.now


def may_start(day, truck, first):
    return (
        first >= truck.arrival
        and (first >= day.now or has_started(day, truck))
        and truck.pin.slot in (None, first)
        and first not in day.breaks
        and worked(day, truck, first)[-1] <= (truck.leaves_by or 10**9)
    )


def doors_hold(day, placed):
    def stay(truck, first):
        return range(first, worked(day, truck, first)[-1] + 1)

    taken = Counter((door.id, slot) for _, truck, door, first in placed for slot in stay(truck, first))
    return max(taken.values(), default=0) <= 1 and all(
        door.use in (side, "both")
        and (not truck.needs or truck.needs in door.kinds)
        and truck.pin.door in (None, door.id)
        and door.closed.isdisjoint(stay(truck, first))
        for side, truck, door, first in placed
    )


def crew_holds(day, timed):
    busy = Counter()
    for _, truck, first in timed:
        busy.update(dict.fromkeys(worked(day, truck, first), truck.workers))
    entries = [(1, day.crew)] if isinstance(day.crew, int) else day.crew
    return not entries or all(
        n <= [workers for since, workers in entries if since <= slot][-1] for slot, n in busy.items()
    )


def vehicles_hold(day, timed):
    empty = {truck.id: worked(day, truck, first)[-1] for side, truck, first in timed if side == "inbound"}
    return all(first > empty[truck.reloads] for _, truck, first in timed if truck.reloads)


def keeps_pace(truck, takes):
    return all(
        sum(quantity for done, _, quantity in takes if done >= k) * truck.duration
        <= sum(full_load(truck).values()) * (truck.duration - k)
        for k in range(truck.duration)
    )


def reserved(sources, owner, name):
    return sum(
        part.get(name, 0) for source in sources for to, part in source.reserved.items() if owner in (None, to)
    )


def stock_holds(day, timed, taken):
    """`taken` is what each outbound truck loads, by its id: (working slots done before, product, quantity)."""
    unloaded = [(truck, worked(day, truck, first)[-1]) for side, truck, first in timed if side == "inbound"]
    loaded = [
        (worked(day, truck, first)[done], truck, name, quantity)
        for side, truck, first in timed
        if side == "outbound"
        for done, name, quantity in taken[truck.id]
    ]
    used, so_far = Counter(), Counter()
    for now, truck, name, quantity in sorted(loaded, key=lambda take: take[0]):
        ready = [source for source, last in unloaded if ready_from(day, last) <= now]
        unreserved = max(0, quantity - reserved(ready, truck.id, name) + so_far[truck.id, name, "own"])
        so_far[truck.id, name, "own"] += quantity - unreserved
        so_far[truck.id, name, "free"] += unreserved
        used[name] += unreserved
        has = (
            day.opening_stock.get(name, 0)
            + sum(t.load.get(name, 0) for t in ready)
            - reserved(ready, None, name)
        )
        may_take = full_load(truck)[name] - reserved(day.inbound, truck.id, name)
        if so_far[truck.id, name, "free"] > may_take or used[name] > has:
            return False
    return day.floor_capacity is None or all(
        sum(day.opening_stock.values())
        + sum(t.units for t, at in unloaded if at <= now)
        - sum(quantity for at, _, _, quantity in loaded if at <= now)
        <= day.floor_capacity
        for now in {1, *(last for _, last in unloaded)}
    )


def possible_holds(day):
    """Every set of outbound trucks that each lack something once all the others have left."""

    def unreserved(truck, name):
        return truck.load.get(name, 0) - reserved(day.inbound, truck.id, name)

    for size in range(1 if day.ships_short else len(day.outbound) + 1):
        for held in combinations(day.outbound, size):
            left = {
                name: day.supply.get(name, 0)
                - reserved(day.inbound, None, name)
                - sum(unreserved(t, name) for t in day.outbound if t not in held)
                for name in day.products
            }
            enough = day.ships_short or min(left.values(), default=0) >= 0
            if enough and all(
                not has_started(day, t) and any(unreserved(t, name) > left[name] for name in left)
                for t in held
            ):
                yield held


def ways_to_load(day, truck):
    """Partial loads, and all live ones, are tried in whole units."""
    load, is_live = full_load(truck), day.loading == "live"
    slots = list(range(truck.duration if is_live else 1))
    past = []
    if truck.took is not None:
        on_the_clock = worked(day, truck, truck.pin.slot)
        by_slot = {truck.pin.slot: truck.took, **truck.took_later}
        past = [(on_the_clock.index(slot), *line) for slot, part in by_slot.items() for line in part.items()]
        slots = [done for done in slots if on_the_clock[done] >= day.now]
    if not slots:
        return [past]
    if not is_live and not day.ships_short:
        return [[(0, *line) for line in load.items()]]
    # Each unit goes on in some slot, or stays behind.
    choices = [*slots, None] if day.ships_short else slots
    left = {name: need - sum(q for _, other, q in past if other == name) for name, need in load.items()}
    ways = []
    for when in product(*(combinations_with_replacement(choices, units) for units in left.values())):
        units = Counter(
            (done, name) for name, own in zip(left, when, strict=True) for done in own if done is not None
        )
        ways.append([*past, *((done, name, quantity) for (done, name), quantity in units.items())])
    return [takes for takes in ways if keeps_pace(truck, takes)]


def possible_loads(day, trucks):
    """Every (missed, taken), least missed first."""
    for_destinations = sum(day.supply.get(name, 0) for name in {t.destination for t in trucks if t.room})
    found = []
    for choice in product(*(ways_to_load(day, truck) for truck in trucks)):
        missed = for_destinations
        for truck, takes in zip(trucks, choice, strict=True):
            taken = sum(quantity for _, _, quantity in takes)
            missed += -taken if truck.room else truck.priority * (truck.units - taken)
        found.append((missed, {t.id: takes for t, takes in zip(trucks, choice, strict=True)}))
    return sorted((pair for pair in found if pair[0] >= 0), key=lambda pair: pair[0])


@cache
def best_plan(day, horizon=None):
    """The least (priority held or freight missed, score), or None if there is no plan."""
    work = sum(truck.duration for _, truck in day.trucks()) + len(day.inbound) * day.transfer_slots
    fixed = [
        day.now,
        *day.breaks,
        *(max(t.arrival, t.pin.slot or 1) for _, t in day.trucks()),
        *(s for door in day.doors for s in door.closed),
    ]
    horizon, best = horizon or max([*fixed, *(entry[0] for entry in day.roster)]) + work, None

    def hopeful(starts, loss, firsts=(), value=0):
        """Every choice of starts that could still beat the best."""
        if len(firsts) == len(starts):
            yield firsts, value
            return
        for first, own in starts[-1 - len(firsts)].items():
            total = max(value, own) if day.objective == "makespan" else value + own
            if best is None or (loss, total) < best:
                yield from hopeful(starts, loss, (first, *firsts), total)

    for held in possible_holds(day):
        trucks = [(side, truck) for side, truck in day.trucks() if side == "inbound" or truck not in held]
        loads, known = possible_loads(day, [t for side, t in trucks if side == "outbound"]), {}
        starts = [
            {first: cost(day, side, t, first) for first in range(1, horizon + 1) if may_start(day, t, first)}
            for side, t in trucks
        ]
        least = sum(truck.priority for truck in held)
        if not loads:
            continue
        for firsts, value in hopeful(starts, least + loads[0][0]):
            timed = [(*pair, first) for pair, first in zip(trucks, firsts, strict=True)]
            if not vehicles_hold(day, timed):
                continue
            # Stock depends only on the order of events.
            events = [1]
            for side, truck, first in timed:
                slots = worked(day, truck, first)
                if side == "inbound":
                    events += [slots[-1], ready_from(day, slots[-1])]
                else:
                    events += slots if day.loading == "live" else [first]
            order = tuple(map(sorted(set(events)).index, events))
            if order not in known:
                known[order] = next(
                    (missed for missed, taken in loads if stock_holds(day, timed, taken)), None
                )
            if known[order] is None or (best is not None and (least + known[order], value) >= best):
                continue
            if crew_holds(day, timed) and any(
                doors_hold(
                    day, [(side, t, door, first) for (side, t, first), door in zip(timed, doors, strict=True)]
                )
                for doors in product(day.doors, repeat=len(timed))
            ):
                best = (least + known[order], value)
    return best


def optimum(day, horizon=None):
    best = best_plan(day, horizon)
    return best and best[1]


def placements(day, plan):
    doors = {door.id: door for door in day.doors}
    return [
        (visit.direction, day.by_key[visit.key], doors[visit.door], visit.first_slot) for visit in plan.visits
    ]


def takes_in(day, plan, truck):
    """None if it takes goods when it cannot."""
    if plan.loading is None:
        missing = next((short.missing for short in plan.short if short.truck == truck.id), {})
        return [(0, name, need - missing.get(name, 0)) for name, need in truck.load.items()]
    slots = worked(day, truck, plan.by_key["outbound", truck.id].first_slot)[
        : None if day.loading == "live" else 1
    ]
    lines = [line for line in plan.loading if line.truck == truck.id]
    if any(line.slot not in slots for line in lines):
        return None
    return [(slots.index(line.slot), line.product, line.quantity) for line in lines]


def holds(day, placed, taken):
    timed = [(side, truck, first) for side, truck, _, first in placed]
    return (
        all(may_start(day, truck, first) for _, truck, first in timed)
        and doors_hold(day, placed)
        and crew_holds(day, timed)
        and vehicles_hold(day, timed)
        and all(keeps_pace(truck, taken[truck.id]) for side, truck, _ in timed if side == "outbound")
        and stock_holds(day, timed, taken)
    )


def all_takes(day, plan):
    return {t.id: takes_in(day, plan, t) for t in day.outbound if ("outbound", t.id) in plan.by_key}


def is_valid(day, plan):
    taken = all_takes(day, plan)
    ends_hold = all(v.last_slot == worked(day, day.by_key[v.key], v.first_slot)[-1] for v in plan.visits)
    return ends_hold and None not in taken.values() and holds(day, placements(day, plan), taken)


def has_pointless_wait(day, plan):
    """With live loading, the truck may take the same quantities in any other way."""

    def totals(takes):
        return sum((Counter({name: quantity}) for _, name, quantity in takes), Counter())

    placed, taken = placements(day, plan), all_takes(day, plan)
    for k, (side, truck, _, first) in enumerate(placed):
        ways = [taken]
        if side == "outbound" and day.loading == "live":
            own = ways_to_load(day, truck)
            ways = [taken | {truck.id: takes} for takes in own if totals(takes) == totals(taken[truck.id])]
        for door, earlier, way in product(day.doors, range(1, first), ways):
            if holds(day, [*placed[:k], *placed[k + 1 :], (side, truck, door, earlier)], way):
                return True
    return False
