import random
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as some

from crossdock import Day, Detention, Door, InputError, Pin, ReadOptions, Truck, day_to_json, sample
from crossdock.io.day_tables import edited_day, trucks_table
from crossdock.io.reading.upload import read_upload
from crossdock.io.samples import app_folder
from crossdock.io.writing import day_workbook
from tests.days import AWKWARD_NAMES

TRICKY = [
    *AWKWARD_NAMES,
    "007",
    "NA",
    "Total",
    "rice",
    "Rice",
    " Rice",
    "-",
    "Truck",
    "none",
    "_x000D_",
    "<r>a</r>",
    "12:00",
]

names = some.sampled_from(TRICKY) | some.text(
    some.characters(categories="LNPS", include_characters=" "), min_size=1, max_size=6
).filter(str.strip)

kinds = names.filter(lambda name: "," not in name)

amounts = some.builds(
    lambda units, places: Fraction(units, 10**places), some.integers(1, 10**15), some.integers(0, 17)
)

slots = some.integers(1, 200)


@some.composite
def days(draw):
    door = some.builds(
        Door,
        names,
        some.sampled_from(["inbound", "outbound", "both"]),
        some.sets(kinds, max_size=2),
        some.sets(slots, max_size=3),
    )
    doors = draw(some.lists(door, min_size=1, max_size=3, unique_by=lambda door: door.id))
    loads = some.dictionaries(names, amounts, max_size=3)
    pins = some.builds(Pin, some.none() | slots, some.none() | some.sampled_from([door.id for door in doors]))
    truck = some.builds(
        Truck,
        names,
        loads,
        slots,
        slots,
        some.none() | slots,
        some.sampled_from([1, 2, 0.125]),
        some.none() | kinds,
        pins,
        some.none() | amounts,
    )
    sides = [
        draw(some.lists(truck, min_size=least, max_size=3, unique_by=lambda truck: truck.id))
        for least in (1, 0)
    ]
    tariff = some.builds(
        Detention,
        amounts,
        amounts,
        some.sampled_from(["truck", "tonne"]),
        some.booleans(),
        some.sampled_from(["", "R$"]),
    )
    return Day(
        doors,
        *sides,
        draw(some.just("") | names),
        draw(some.sampled_from(["00:00", "06:00", "22:45"])),
        draw(some.sampled_from([1, 7, 30, 1440])),
        draw(some.integers(0, 5)),
        draw(some.none() | some.just(0) | amounts),
        draw(loads),
        draw(some.sampled_from(["flow", "detention"])),
        draw(tariff),
        draw(slots),
    )


@some.composite
def freight_days(draw):
    day = draw(days())
    places = some.none() | some.tuples(*[some.sampled_from([0, -4, 12.5])] * 2)
    doors = [replace(door, **dict(zip("xy", draw(places) or (), strict=False))) for door in day.doors]
    shortage = draw(some.sampled_from(["hold", "ship_short"]))

    def with_rules(truck, outbound):
        started = draw(some.sampled_from([None, False, True])) if truck.pin.slot else None
        part = {product: draw(some.sampled_from([0, need])) for product, need in truck.load.items()}
        return replace(
            truck,
            leaves_by=draw(some.none() | slots),
            workers=draw(some.integers(0, 3)),
            started=started,
            own_pin=draw(some.sampled_from([None, "door"])),
            took=part
            if started and truck.pin.slot < day.now and outbound and shortage == "ship_short"
            else None,
        )

    inbound, outbound = (
        [with_rules(t, side is day.outbound) for t in side] for side in (day.inbound, day.outbound)
    )
    if outbound:
        inbound[0] = replace(inbound[0], load=outbound[0].load, reserved={outbound[0].id: outbound[0].load})
    changes = some.sets(some.integers(2, 200), max_size=2).map(
        lambda later: [(slot, slot % 3) for slot in [1, *sorted(later)]]
    )
    crew, date = draw(some.none() | changes), draw(some.sampled_from([None, "2027-01-12"]))
    return replace(
        day, doors=doors, inbound=inbound, outbound=outbound, shortage=shortage, crew=crew, date=date
    )


@some.composite
def dock_days(draw):
    day = draw(freight_days())
    day = replace(
        day,
        shortage="ship_short",
        breaks=draw(some.sets(slots, max_size=4)),
        loading=draw(some.sampled_from(["staged", "live"])),
    )
    texts = some.just("") | names | some.sampled_from(["Cancelled", "in", "Drop", "TBD", "pal", "2027-01-12"])

    def with_details(truck):
        return replace(truck, carrier=draw(texts), destination=draw(texts), dropped=draw(some.booleans()))

    inbound, outbound = ([*map(with_details, side)] for side in (day.inbound, day.outbound))
    waiting = [truck.id for truck in inbound if not truck.dropped]
    for k, truck in enumerate(outbound):
        if waiting and not truck.dropped and draw(some.booleans()):
            truck = replace(truck, reloads=waiting.pop())
        place = draw(names | some.sampled_from([*day.supply, "Ely"]))
        if k and place not in day.demand and draw(some.booleans()):
            room = draw(amounts)
            took = None if truck.took is None else {place: draw(some.sampled_from([0, room]))}
            truck = replace(truck, load={}, room=room, destination=place, took=took)
        outbound[k] = truck
    return replace(day, inbound=inbound, outbound=outbound)


@some.composite
def days_being_loaded(draw):
    """A truck has started, and has taken an even share of its load in some of its slots."""
    day = replace(
        draw(days()), loading="live", shortage="ship_short", breaks=draw(some.sets(slots, max_size=40))
    )
    product, duration = draw(names), draw(some.integers(2, 6))
    start = day.timing.first_working_slot(draw(slots))
    truck = Truck("Started", {product: duration}, duration=duration, pin=Pin(start), started=True)
    if product not in day.demand and draw(some.booleans()):
        truck = replace(truck, load={}, room=duration, destination=product)
    first, *later = day.timing.working_slots(truck, start)
    now = draw(some.integers(first + 1, later[-1] + 2))
    took_later = {slot: {product: draw(some.integers(0, 1))} for slot in later if slot < now}
    truck = replace(truck, took={product: draw(some.integers(0, 1))}, took_later=took_later)
    return replace(day, outbound=(*day.outbound, truck), now=now)


@settings(max_examples=300)
@given(days() | freight_days() | dock_days() | days_being_loaded())
@example(Day([Door("D", "both")], [Truck("Total", {"-": 1})], []))
@example(Day([Door("D", "both")], [Truck("AB 77", {"Tea": 1}, 2)], [Truck("AB 77", {"Tea": 1}, 3)]))
def test_any_day_reads_back_equal(day):
    assert read_upload([("day.json", day_to_json(day).encode())], ReadOptions()).day == day
    assert read_upload([("day.xlsx", day_workbook(day))], ReadOptions()).day == day
    assert edited_day(day, "Trucks", trucks_table(day, to_edit=True)).day == day


@pytest.mark.parametrize("name", ["inbound.csv", "line_list.csv", "short_delivery.json", "day.xlsx"])
def test_mangled_files_give_only_our_own_error(name):
    folder, draw, refused = app_folder() / "sample_data", random.Random(name), 0
    original = day_workbook(sample()) if name == "day.xlsx" else (folder / name).read_bytes()
    partner = [("outbound.csv", (folder / "outbound.csv").read_bytes())] * (name == "inbound.csv")
    pieces = [
        b"",
        b",",
        b";",
        b"\n",
        b'"',
        b"\x00",
        b"\xff",
        b"-",
        b"1e999",
        b"[",
        b"{}",
        b"null",
        b"Total",
        b" ",
        b"9" * 30,
        "²".encode(),
        b":",
        b".",
    ]
    for _ in range(400):
        data = bytearray(original)
        for _ in range(draw.randint(1, 4)):
            at = draw.randrange(len(data) + 1)
            data[at : at + draw.choice([0, 1, 3, 20, 200])] = draw.choice(pieces)
        try:
            read_upload([(name, bytes(data)), *partner], ReadOptions(doors=1))
        except InputError as error:
            refused += bool(error.problems)
    assert refused > 100
