"""Each rule on a day whose optimum can be reasoned out. The objective is flow unless named."""

import pytest

from crossdock import Detention, Door, Held, InputError, Pin, solve
from tests.days import day_of

IN, OUT = Door("In", "inbound"), Door("Out", "outbound")
COLD = Door("Cold", "outbound", {"cold"})
CASES = {
    # Goods are ready in the slot they are unloaded.
    "plain": (day_of([5], [5]), 1),
    # The goods come in slot 500, and leave at once.
    "arrival": (day_of([(5, {"arrival": 500})], [5]), 500),
    # Unloading fills slots 1 to 3; loading starts in 3 and ends in 4.
    "duration": (day_of([(5, {"duration": 3})], [(5, {"duration": 2})]), 4),
    # The truck of priority 3 goes first: 3 × 1 + 1 × 2.
    "priority": (day_of([10], [5, (5, {"priority": 3})]), 5),
    # One door serves both: in during slot 1, out during slot 2.
    "mixed door": (day_of([5], [5], (0, 0, 1)), 2),
    # Both need the one cold door, although another is free: 1 + 2.
    "door kind": (day_of([10], [(5, {"needs": "cold"})] * 2, [IN, OUT, COLD]), 3),
    # Any truck may take a cold door: 1 + 1.
    "kind is no bar": (day_of([10], [5, 5], [IN, OUT, COLD]), 2),
    # Two slots in a row are first free in 3 and 4.
    "closure": (day_of([5], [(5, {"duration": 2})], [IN, Door("Out", "outbound", closed={2})]), 4),
    # Unloaded in 1, ready in 3.
    "transfer": (day_of([5], [5], transfer_slots=2), 3),
    # The stock is there before the late truck.
    "opening stock": (day_of([(5, {"arrival": 9})], [5], opening_stock={"Rice": 5}), 1),
    # The floor takes one load at a time, each ready a slot later: 2 + 3, not 2 + 2.
    "floor": (day_of([5, 5], [5, 5], (2, 2), transfer_slots=1, floor_capacity=5), 5),
    # With no floor at all, goods cross from truck to truck once the outbound one is there.
    "no floor": (day_of([5], [(5, {"arrival": 40})], floor_capacity=0), 40),
    # The goods are pinned to slot 4.
    "pinned slot": (day_of([(5, {"pin": Pin(slot=4)})], [5]), 4),
    # Both are pinned to one of the two doors: 1 + 2.
    "pinned door": (day_of([10], [(5, {"pin": Pin(door="Out 2")})] * 2, (1, 2)), 3),
    # What is left over costs nothing.
    "surplus": (day_of([9], [5]), 1),
    # Holding the two of priority 1 is less than holding the one of 3, which leaves in slot 1.
    "held": (day_of([10], [(10, {"priority": 3}), 5, 5]), 3),
    # Either may be held; the one that arrives late is.
    "held tie": (day_of([5], [(5, {"arrival": 7}), 5]), 1),
    # The second inbound truck is not needed, but must still be unloaded.
    "makespan": (day_of([5, (1, {"duration": 3})], [5], objective="makespan"), 4),
    # Both are due in slot 1; the one of priority 1 is a slot late.
    "lateness": (day_of([10], [(5, {"due": 1, "priority": 4}), (5, {"due": 1})], objective="lateness"), 1),
    # Inbound 1 + 2 slots on site; the outbound truck arrives in 2 and leaves in 2.
    "dwell": (day_of([5, 5], [(10, {"arrival": 2})], objective="dwell"), 4),
    # The outbound truck is on site for 6 slots, 3 h: one hour over, at 50.
    "flat detention": (day_of([(5, {"arrival": 6})], [5], objective="detention"), 50),
    # 5.5 h is past the 5 free ones, so all of it counts: 5.5 × 10 t × 1.60.
    "Brazilian detention": (
        day_of(
            [(5, {"arrival": 11})],
            [(5, {"capacity": 10})],
            objective="detention",
            detention=Detention(5, 1.6, "tonne", from_arrival=True, currency="R$"),
        ),
        88,
    ),
    # Exactly the free time costs nothing.
    "free hours": (
        day_of([(5, {"arrival": 4})], [5], objective="detention", detention=Detention(from_arrival=True)),
        0,
    ),
    # 0.1 + 0.2 covers 0.3.
    "decimals": (day_of([0.1, 0.2], [0.3], (2, 2)), 1),
    # The last unit comes in slot 2.
    "large numbers": (day_of([10_000_000, 1], [10_000_001]), 2),
}


@pytest.mark.parametrize("model", ["auto", "compact"])
@pytest.mark.parametrize("name", CASES)
def test_optimum(name, model):
    day, best = CASES[name]
    result = solve(day, model)
    assert (result.status, result.objective) == ("optimal", best)


@pytest.mark.parametrize("model", ["paper1", "paper2"])
@pytest.mark.parametrize("name", ["decimals", "large numbers", "surplus"])
def test_the_papers_models_are_exact_too(name, model):
    assert solve(CASES[name][0], model).objective == CASES[name][1]


def test_one_unit_short_of_ten_million_is_held():
    assert solve(day_of([10_000_000], [10_000_001])).plan.held == (Held("O1", {"Rice": 1}),)


@pytest.mark.parametrize(
    ("day", "words"),
    [
        (day_of([5], [5], (1, 0)), "No door takes outbound"),
        (day_of([5], [(5, {"needs": "cold"})]), "of the kind 'cold', needed by O1"),
        (day_of([(5, {"pin": Pin(2)})] * 2, [5]), "pins of I1 and I2 clash"),
        (day_of([(5, {"pin": Pin(2), "arrival": 3})], [5]), "pinned to 06:30 but arrives at 07:00"),
        (day_of([(5, {"arrival": 3})], [(5, {"pin": Pin(1)})]), "would still lack 5 Rice"),
        (day_of([9], [9], transfer_slots=1, floor_capacity=8), "I1 brings 9 units"),
        (day_of([5, 5], [1], floor_capacity=8), "9 units are wanted by no outbound truck"),
        (day_of([5, 5], [10], transfer_slots=1, floor_capacity=6), "10 is enough"),
        (day_of([5, 5], [(10, {"pin": Pin(1)})]), "pins of O1 cannot all be kept"),
    ],
)
def test_an_impossible_day_names_its_cause(day, words):
    result = solve(day)
    assert (result.status, result.objective, result.plan) == ("infeasible", None, None)
    assert words in " ".join(result.notes)


@pytest.mark.parametrize("name", sorted(CASES.keys() - {"plain", "surplus", "decimals", "large numbers"}))
def test_the_papers_models_refuse_other_rules(name):
    with pytest.raises(InputError, match="cannot honour"):
        solve(CASES[name][0], "paper1")


def test_the_quick_makespan_bound_counts_the_crew():
    # 12 slots of work: 1 worker does 4 by slot 4, and from then 2 need 4 more slots. The doors alone would allow 2.
    day = day_of([(1, {"duration": 2})] * 6, [], (6, 1), objective="makespan", crew=[(1, 1), (5, 2)])
    assert solve(day, "fcfs").bound == 8
