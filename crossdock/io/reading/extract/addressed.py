"""Turns freight whose lines name its other truck into reserved goods."""

from collections import defaultdict
from collections.abc import Iterator

from crossdock.core.values.errors import Correctable, quoted
from crossdock.core.values.exact import Exact
from crossdock.core.values.words import counted, listed
from crossdock.io.reading.extract.gathered import Address, Call, Gathered, GatheredTruck, add_goods

# An inbound truck, an outbound one, the goods, and whether the header surely meant a truck.
Transfer = tuple[GatheredTruck, GatheredTruck, dict[str, Exact], bool]


def reserve_addressed(calls: list[Call], gathered: Gathered) -> None:
    """An outbound truck with no lines of its own takes what is addressed to it."""
    sides = ({*trucks.values()} for trucks in gathered.sides.values())
    inbound, outbound = ([call for call in calls if call.truck in trucks] for trucks in sides)
    transfers = [*_from_inbound_lines(inbound, outbound, gathered)] or [
        *_from_outbound_lines(inbound, outbound, gathered)
    ]
    addressed: dict[GatheredTruck, dict[str, Exact]] = defaultdict(dict)
    for _, target, goods, _ in transfers:
        add_goods(addressed[target], goods)
    for target, goods in addressed.items():
        target.load = target.load or dict(goods)
    too_much: dict[str, None] = {}
    for source, target, goods, sure in transfers:
        fitting = {p: q for p, q in goods.items() if sure or addressed[target][p] <= target.load.get(p, 0)}
        too_much |= {
            f"{quoted(product)} for {quoted(target.name)}": None
            for product in goods
            if product not in fitting
        }
        add_goods(source.reserved.setdefault(target.name, {}), fitting)
    if transfers:
        gathered.log.note(
            f"Freight that is addressed to a truck was reserved for it ({counted(len(addressed), 'outbound truck')})."
        )
    if too_much:
        gathered.log.warn(
            f"More is addressed than the truck takes, so it was left free for any truck: {listed(too_much)}."
        )


def _by_name(calls: list[Call], gathered: Gathered) -> dict[str, set[GatheredTruck]]:
    trucks = defaultdict(set)
    for call in calls:
        for name in filter(None, (call.name, call.visit)):
            if call.truck:
                trucks[gathered.key(name)].add(call.truck)
    return trucks


def _from_inbound_lines(inbound: list[Call], outbound: list[Call], gathered: Gathered) -> Iterator[Transfer]:
    by_name, by_place = _by_name(outbound, gathered), defaultdict[str, set[GatheredTruck]](set)
    by_name |= {key: {truck} for key, truck in gathered.sides["outbound"].items()}
    for call in outbound:
        for place in (end for end in call.bound_for if isinstance(end, Address)):
            by_place[gathered.key(place.name)].update(filter(None, [call.truck]))
    none_listed, unknown, placed = not any(t.load for t in gathered.sides["outbound"].values()), {}, False
    for call in inbound:
        for end, goods in call.bound_for.items():
            if isinstance(end, Call):
                targets, sure = {end.truck} if end.truck else set(), True
            else:
                targets, sure = (
                    by_name.get(gathered.key(end.name)) or by_place.get(gathered.key(end.name), set()),
                    end.sure,
                )
                if not targets and gathered.key(end.name) in gathered.cancelled:
                    continue
                if not targets and none_listed and (sure or not outbound):
                    targets = {truck := gathered.truck("outbound", end.name, call.sheet.label)}
                    if end.is_place:
                        truck.settled["destination"] = truck.name
                    if not sure:
                        gathered.log.warn(
                            "No line is outbound, so each destination was taken as one outbound truck."
                        )
            if len(targets) == 1 and call.truck:
                placed = True
                yield call.truck, next(iter(targets)), goods, sure
            elif sure and isinstance(end, Address):
                _refuse(call, end, "outbound", len(targets), gathered)
            else:
                unknown[end.name] = call
    if unknown:
        label, names = next(iter(unknown.values())).sheet.label, listed(map(quoted, unknown))
        text = f"{label}: freight for {names} was not reserved, as no single outbound truck has that name or destination."
        (gathered.log.warn if placed else gathered.log.note)(text)


def _from_outbound_lines(inbound: list[Call], outbound: list[Call], gathered: Gathered) -> Iterator[Transfer]:
    by_name = _by_name(inbound, gathered)
    for call in outbound:
        for end, goods in call.comes_from.items():
            sources = by_name.get(gathered.key(end.name), set())
            if len(sources) == 1 and call.truck:
                yield next(iter(sources)), call.truck, goods, True
            elif sources or gathered.key(end.name) not in gathered.cancelled:
                _refuse(call, end, "inbound", len(sources), gathered)


def _refuse(call: Call, end: Address, side: str, matches: int, gathered: Gathered) -> None:
    cause = (
        "calls more than once. Name the visit"
        if matches
        else f"is not one of the day's {side} trucks. Check its spelling"
    )
    role = "to_truck" if side == "outbound" else "from_truck"
    gathered.log.problem(
        Correctable(
            f"{call.sheet.label}: lines of {quoted(call.name)} name the truck {quoted(end.name)}, "
            f"which {cause}, or leave that column out.",
            f"--column {role}=",
        )
    )
