from collections import Counter

from crossdock import Door, Pin, solve, transfers
from tests.days import day_of
from tests.examples import SOLVED


def test_transfers_add_up_and_never_move_goods_early():
    assert len(SOLVED) > 15
    for day, plan in SOLVED:
        taken, given = Counter(), Counter()
        for move in transfers(day, plan):
            assert move.quantity > 0
            assert move.source is None or move.source.last_slot + day.transfer_slots <= move.target.first_slot
            taken[move.target.key, move.product] += move.quantity
            given[move.source and move.source.key, move.product] += move.quantity
        outbound = [visit.key for visit in plan.visits if visit.direction == "outbound"]
        assert taken == {
            (key, product): quantity for key in outbound for product, quantity in day.by_key[key].load.items()
        }
        for (key, product), quantity in given.items():
            assert quantity <= (day.by_key[key].load if key else day.opening_stock)[product]


def test_transfers_are_first_in_first_out():
    day = day_of([4, (4, {"arrival": 2})], [(6, {"arrival": 3})], opening_stock={"Rice": 1})
    assert [(m.source and m.source.truck, m.quantity) for m in transfers(day, solve(day).plan)] == [
        (None, 1),
        ("I1", 4),
        ("I2", 1),
    ]


def test_transfers_and_travel_honour_reservations():
    doors = [
        Door("A", "inbound", x=0, y=0),
        Door("B", "inbound", x=10, y=0),
        Door("C", "outbound", x=0, y=30),
    ]
    inbound = [(5, {"reserved": {"O2": {"Rice": 5}}, "pin": Pin(1, "A")}), (5, {"pin": Pin(2, "B")})]
    day = day_of(inbound, [(6, {"pin": Pin(3)}), (5, {"pin": Pin(4)})], doors, opening_stock={"Rice": 1})
    result = solve(day)
    moves = [
        (move.source and move.source.truck, move.target.truck, move.quantity)
        for move in transfers(day, result.plan)
    ]
    assert moves == [(None, "O1", 1), ("I2", "O1", 5), ("I1", "O2", 5)]
    assert result.travel == 5 * 40 + 5 * 30
