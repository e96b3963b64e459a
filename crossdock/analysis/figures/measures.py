"""A plan's headline figures, and two plans' figures side by side."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from crossdock.analysis.figures.destinations import (
    all_freight,
    freight_left,
    is_all_by_destination,
    room_used,
    whole_percent,
)
from crossdock.analysis.figures.transfers import travel
from crossdock.core.cost import slots_late, slots_on_site
from crossdock.core.day import Day
from crossdock.core.plan import Plan, units_carried
from crossdock.core.timeline import floor_levels
from crossdock.core.values.exact import Exact, exact, pretty
from crossdock.core.values.memo import once_each
from crossdock.core.values.words import counted, hours_and_minutes, percent

# For each figure: an amount to subtract, its text, and how to write a difference.
_Figures = dict[str, tuple[Exact, str, Callable[[Exact], str]]]
# More of these is neither better nor worse.
_NEITHER = ("Door use", "Room used")


@dataclass(frozen=True)
class Measures:
    """Sums are over planned trucks. `door_use` is the share of open door time in use, up to the finish and without breaks.

    `fill_rate` is the share of the outbound loads and of the freight for destinations, by quantity, that leaves.
    """

    minutes_on_site: int
    last_slot: int
    late_trucks: int
    detention: Exact
    peak_floor: Exact
    door_use: float
    fill_rate: float = 1.0


def units_to_ship(day: Day) -> Exact:
    """The outbound loads, and the freight for destinations."""
    return sum(day.demand.values()) + sum(all_freight(day).values())


def fill_rate(day: Day, plan: Plan) -> Fraction:
    """The share of `units_to_ship` that leaves."""
    wanted = units_to_ship(day)
    shipped = sum(
        units_carried(day, plan, visit.key) for visit in plan.visits if visit.direction == "outbound"
    )
    return Fraction(shipped) / wanted if wanted else Fraction(1)


def measure(day: Day, plan: Plan) -> Measures:
    """Work out a plan's figures. A truck is on site from its arrival to the end of its last slot.

    A dropped trailer adds no time on site, and a vehicle that reloads counts once.
    """
    return _measure(day, plan)


@once_each
def _measure(day: Day, plan: Plan) -> Measures:
    trucks = [(day.by_key[visit.key], visit.last_slot) for visit in plan.visits]
    stays = []
    for visit in plan.visits:
        truck = day.by_key[visit.key]
        stays.append(
            (slots_on_site(day, visit.direction, truck, visit.last_slot) * day.slot_minutes, truck.capacity)
        )
    open_slots = sum(
        plan.last_slot - sum(slot <= plan.last_slot for slot in door.closed | day.breaks)
        for door in day.doors
    )
    worked_minutes = sum(day.timing.working_minutes(truck) for truck, _ in trucks)
    return Measures(
        minutes_on_site=sum(minutes for minutes, _ in stays),
        last_slot=plan.last_slot,
        late_trucks=sum(slots_late(truck, last) > 0 for truck, last in trucks),
        detention=sum(count * day.detention.charge(*stay) for stay, count in Counter(stays).items()),
        peak_floor=max(level for slot, level in floor_levels(day, plan) if slot),
        door_use=worked_minutes / day.slot_minutes / max(1, open_slots),
        fill_rate=float(fill_rate(day, plan)),
    )


class Headline(NamedTuple):
    """One figure of a plan against another plan's. `better` is None for a tie or a matter of taste."""

    name: str
    value: str
    other: str
    change: str
    better: bool | None


def figures(
    day: Day, plan: Plan, other: tuple[Day, Plan] | None = None, *, valid: bool = True
) -> list[Headline]:
    """A plan that is not `valid` is better in nothing. It has no transfer list, and so no travel."""
    other_day = other[0] if other else day
    mine = _valid_figures(day, plan) if valid else _figures(day, plan, None)
    theirs = _valid_figures(*other) if other else mine
    found = []
    for name, (amount, text, show) in mine.items():
        if name not in theirs or not _is_telling(name, day, other_day):
            continue
        change = exact(amount - theirs[name][0])
        label = f"{'+' if change > 0 else '-'}{show(max(change, -change))}" if change else "same"
        if name == "Detention cost" and day.detention.currency != other_day.detention.currency:
            change, label = 0, "other currency"
        if change and name.startswith("Travel") and text == theirs[name][1]:
            change, label = 0, "about the same"
        better = (change < 0) != (name == "Fill rate") if valid and change and name not in _NEITHER else None
        found.append(Headline(name, text, theirs[name][1] if other else "", label if other else "", better))
    return found


def _is_telling(name: str, *days: Day) -> bool:
    match name:
        case "Fill rate":
            # Where all freight goes by destination, it would repeat what is left behind, and pass for how full trucks go.
            return any(day.ships_short for day in days) and not all(map(is_all_by_destination, days))
        case "Late trucks":
            return any(day.has_due_times for day in days)
        case "Detention cost":
            return all(day.has_tariff for day in days)
    return True


@once_each
def _valid_figures(day: Day, plan: Plan) -> _Figures:
    return _figures(day, plan, travel(day, plan))


def _figures(day: Day, plan: Plan, metres: Exact | None) -> _Figures:
    m, money = measure(day, plan), day.detention.money

    def minutes(amount: Exact) -> str:
        return hours_and_minutes(float(amount))

    def points(amount: Exact) -> str:
        return counted(int(amount), "point")

    found: _Figures = {}
    if day.destination_freight:
        left, used = sum(freight_left(day, plan).values()), whole_percent(room_used(day, plan))
        found = {"Left behind": (left, pretty(left), pretty), "Room used": (used, f"{used}%", points)}
    filled = fill_rate(day, plan)
    found |= {
        "Fill rate": (
            filled,
            percent(filled),
            lambda share: (
                f"{float(100 * share):.2g} points" if share < 0.1 else f"{float(100 * share):.0f} points"
            ),
        ),
        "Time on site": (m.minutes_on_site, minutes(m.minutes_on_site), minutes),
        "Finish time": (
            day.clock.start + m.last_slot * day.slot_minutes,
            day.clock.ends(m.last_slot),
            minutes,
        ),
        "Late trucks": (m.late_trucks, str(m.late_trucks), str),
        "Detention cost": (m.detention, money(m.detention), money),
        "Peak floor stock": (m.peak_floor, pretty(m.peak_floor), pretty),
        "Door use": (round(100 * m.door_use), f"{m.door_use:.0%}", points),
    }
    return (
        found
        if metres is None
        else found | {f"Travel ({travel_unit(day)})": (metres, kilometres(metres), kilometres)}
    )


def travel_unit(day: Day) -> str:
    """A day names no unit, so goods are taken for pallets only if every product's name says so."""
    return "pallet-km" if all(re.search("pallet|palete", name, re.I) for name in day.products) else "unit-km"


def travel_sentence(day: Day, plan: Plan, other: Plan | None) -> str:
    """The plan's travel against first come, first served. Empty unless every door has a place."""
    mine, theirs = travel(day, plan), travel(day, other) if other else None
    if mine is None:
        return ""
    told = f"Goods travel {kilometres(mine)} {travel_unit(day)}"
    if not theirs or other is None:
        return f"{told}."
    change = (
        "about " * (mine != theirs) + "the same as"
        if kilometres(mine) == kilometres(theirs)
        else f"{abs(float(mine / theirs) - 1):.1%} {'less' if mine < theirs else 'more'} than"
    )
    more = fill_rate(day, plan) - fill_rate(day, other)
    freight = f", which ships {'less' if more > 0 else 'more'}" if more else ""
    return f"{told}, {change} the {kilometres(theirs)} of first come, first served{freight}."


def kilometres(metres: Exact) -> str:
    return f"{float(metres) / 1000:,.{2 if metres < 10_000 else 1}f}"


def units_text(quantity: Exact) -> str:
    return f"{pretty(quantity)} unit{'s' * (quantity != 1)}"


def units_left_behind(day: Day, plan: Plan) -> Exact:
    return exact((1 - fill_rate(day, plan)) * units_to_ship(day))


def saving_sentence(day: Day, plan: Plan, other_day: Day, other: Plan) -> str:
    """As in "saves 3 h on site and $ 150 in detention". Losses are told as plainly as gains."""
    mine, theirs = measure(day, plan), measure(other_day, other)
    minutes, money = theirs.minutes_on_site - mine.minutes_on_site, exact(theirs.detention - mine.detention)
    parts: list[tuple[Exact, str]] = [(minutes, f"{hours_and_minutes(abs(minutes))} on site")]
    if is_priced := day.has_tariff and other_day.has_tariff:
        parts.append((money, f"{day.detention.money(abs(float(money)))} in detention"))
    gains = " and ".join(text for amount, text in parts if amount > 0)
    losses = " and ".join(text for amount, text in parts if amount < 0)
    told = [f"saves {gains}"] * bool(gains) + [f"adds {losses}"] * bool(losses)
    times = " but ".join(told)
    is_freight_left = plan.short or other.short or day.destination_freight or other_day.destination_freight
    fewer = units_left_behind(other_day, other) - units_left_behind(day, plan) if is_freight_left else 0
    if not fewer:
        return times or f"makes no difference to time on site{' or detention' if is_priced else ''}"
    freight = f"leaves {pretty(max(fewer, -fewer))} {'fewer' if fewer > 0 else 'more'} unit{'s' * (fewer not in (1, -1))} behind"
    return f"{freight}, and {times}" if times else freight
