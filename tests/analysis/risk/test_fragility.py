from dataclasses import replace

import pytest

from crossdock import sample, solve
from crossdock.analysis.risk.fragility import fragility
from tests.examples import CLOSED_FOR_LUNCH


@pytest.mark.parametrize("day", [sample(), CLOSED_FOR_LUNCH], ids=["break", "closure"])
def test_fragility_is_seeded_and_calm_without_delays(day):
    day = replace(day, floor_capacity=None)
    plan = solve(day, "fcfs").plan
    assert set(fragility(day, plan, chance=0).last_slots) == {plan.last_slot}
    first, again, other = (fragility(day, plan, seed=seed).last_slots.tolist() for seed in (1, 1, 2))
    assert first == again != other
