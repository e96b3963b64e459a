from dataclasses import replace

from crossdock import sample, solve
from crossdock.analysis.risk.fragility import fragility


def test_fragility_is_seeded_and_calm_without_delays():
    day = replace(sample(), floor_capacity=None)
    plan = solve(day, "fcfs").plan
    assert set(fragility(day, plan, chance=0).last_slots) == {plan.last_slot}
    first, again, other = (fragility(day, plan, seed=seed).last_slots.tolist() for seed in (1, 1, 2))
    assert first == again != other
