import random
from dataclasses import replace

import pytest

from crossdock import Door, InputError, Pin, Truck, check, replan, solve
from crossdock.analysis.compare.moves import count_moves, moves_between
from crossdock.analysis.edits import events
from crossdock.analysis.edits.changes import with_closure, with_truck, with_trucks
from crossdock.analysis.edits.news import standing_at
from crossdock.analysis.explain.reasons import Reasons
from crossdock.core.generators.plain import generate_terminal
from crossdock.whatif.answers import Answers, Replan
from crossdock.whatif.replanner import Effort, Replanner
from tests.days import day_of, with_overrun
from tests.examples import shift


def places(plan):
    return {visit.truck: (visit.first_slot, visit.door) for visit in plan.visits}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.slow
def test_an_overrun_and_an_unbooked_truck_disturb_few_of_200(seed):
    day, now = shift(seed=seed), 50
    plan = solve(day, "fcfs").plan
    slow = next(v for v in plan.visits if v.first_slot < now <= v.last_slot and v.direction == "inbound")
    changed = with_overrun(day, slow.key, 20)
    changed = events.with_unbooked(changed, "inbound", Truck("Extra", {"Q1": 9}, now, 9))
    fewest, best = Replanner(standing_at(day, plan, now, changed, {}), plan, Effort(0, 1)).both()
    assert not check(changed, fewest.result.plan) + check(changed, best.result.plan)
    assert count_moves(fewest.moves).trucks <= 3
    assert count_moves(best.moves).doors <= 2 * count_moves(best.moves).times + 2
    assert best.result.objective <= fewest.result.objective


def test_fewest_moves_leaves_a_gap_that_the_best_plan_closes():
    day = day_of([15], [5, 5, 5])
    plan = solve(day).plan
    first = next(visit for visit in plan.visits if visit.direction == "outbound")
    changed = with_trucks(day, {first.key: None})
    fewest, best = (replan(day, plan, 1, changed=changed, fewest_moves=flag) for flag in (True, False))
    assert (fewest.result.status, fewest.result.objective, count_moves(fewest.moves).trucks) == (
        "feasible",
        5,
        0,
    )
    assert (best.result.status, best.result.objective, count_moves(best.moves).trucks) == ("optimal", 3, 1)
    assert "keeps its time" in " ".join(
        Reasons(fewest.day, fewest.result.plan).of(fewest.result.plan.visits[1])
    )


def test_a_truck_about_to_start_is_not_moved_for_a_better_score_and_the_plan_is_not_called_best():
    day = day_of([20], [(5, {"arrival": 2})])
    plan = solve(day).plan
    changed = events.with_unbooked(day, "outbound", Truck("Urgent", {"Rice": 5}, 2, priority=9))
    free, protected = (replan(day, plan, 2, changed=changed, protect_minutes=m).result for m in (0, 30))
    assert (places(free.plan)["O1"][0], free.status) == (3, "optimal")
    assert (places(protected.plan)["O1"][0], protected.status, protected.bound) == (
        2,
        "feasible",
        free.objective,
    )


def test_a_truck_about_to_start_moves_if_it_must():
    day = day_of([(5, {"duration": 2}), 5], [])
    plan = solve(with_truck(day, ("inbound", "I1"), pin=Pin(1))).plan
    new = replan(day, plan, 2, changed=with_overrun(day, ("inbound", "I1"), 30), protect_minutes=120)
    assert places(new.result.plan) == {"I1": (1, "In 1"), "I2": (4, "In 1")}


def test_trucks_behind_an_overrun_cannot_have_started():
    day = day_of([5, (5, {"arrival": 2})], [(10, {"arrival": 2})])
    new = replan(day, solve(day).plan, 3, changed=with_overrun(day, ("inbound", "I1"), 90))
    assert {truck: slot for truck, (slot, _) in places(new.result.plan).items()} == {
        "I1": 1,
        "I2": 5,
        "O1": 5,
    }
    assert "from them: I2 and O1" in new.result.notes[0]


def test_an_export_that_drops_finished_trucks_keeps_them_and_one_not_yet_here_waits():
    day = day_of([5, 5], [(10, {"arrival": 4})], (2, 1))
    export = with_truck(with_trucks(day, {("inbound", "I1"): None}), ("inbound", "I2"), arrival=6)
    new = replan(day, plan := solve(day).plan, 3, changed=export)
    assert places(new.result.plan)["I1"] == places(plan)["I1"]
    assert [places(new.result.plan)[truck][0] for truck in ("I2", "O1")] == [6, 6]
    assert len(new.result.notes) == 2


def test_a_short_load_holds_the_truck_of_least_priority_even_under_fewest_moves():
    day = day_of([(9, {"arrival": 3})], [(6, {"priority": 3}), 2, 1], (1, 3))
    changed = events.with_load(day, ("inbound", "I1"), {"Rice": 7})
    new = replan(day, solve(day).plan, 2, changed=changed, fewest_moves=True)
    assert [held.truck for held in new.result.plan.held] == ["O2"]


def test_a_truck_that_left_before_the_damage_was_told_left_short():
    day = day_of([(9, {"reserved": {"O1": {"Rice": 9}}})], [9], shortage="ship_short")
    new = replan(day, solve(day).plan, 3, changed=events.with_load(day, ("inbound", "I1"), {"Rice": 7}))
    assert (new.result.missed, new.day.outbound[0].took) == (2, {"Rice": 7})


def test_started_trucks_are_finished_past_a_failed_door_a_departure_and_a_crew_cut():
    day = day_of([(5, {"duration": 3, "leaves_by": 3, "workers": 2}), (5, {"arrival": 4})], [], crew=3)
    changed = with_overrun(with_closure(day, "In 1", range(2, 7)), ("inbound", "I1"), 30)
    standing = standing_at(day, plan := solve(day).plan, 2, events.with_crew_change(changed, 2, -2), {})
    new = Replanner(events.finishing_started(standing), plan, Effort(0, 5)).fewest()
    assert places(new.result.plan) == {"I1": (1, "In 1"), "I2": (7, "In 1")}
    assert (new.day.crew, len(new.result.notes)) == (((1, 3), (2, 2), (5, 1)), 3)


@pytest.mark.parametrize(
    ("change", "words"),
    [({"slot_minutes": 5}, "same clock"), ({"doors": [Door("9", "both")]}, "Keep the door")],
)
def test_a_change_that_rewrites_the_past_is_refused(change, words):
    with pytest.raises(InputError, match=words):
        replan(day := day_of([5], [5]), solve(day).plan, 2, changed=replace(day, **change))


def random_event(draw, day, plan, now):
    """One of the dock's events, to a truck that it can happen to."""
    to_come = [visit.key for visit in plan.visits if visit.first_slot >= now]
    at_doors = [visit.key for visit in plan.visits if visit.first_slot < now <= visit.last_slot]
    kind = draw.choice(["slow", "slow", "unbooked", "early", "late", "gone", "short", "door", "crew"])
    if kind == "slow" and at_doors:
        return with_overrun(day, draw.choice(at_doors), draw.randint(5, 60))
    if kind == "door":
        return with_closure(day, draw.choice(day.doors).id, range(now, now + draw.randint(1, 8)))
    if kind == "crew" and day.roster and day.roster[-1].workers > 2:
        return events.with_crew_change(day, now, -2)
    if kind in ("slow", "crew", "unbooked") or not to_come:
        truck = Truck(f"Extra {now}", {draw.choice(day.products): 5}, now, draw.randint(1, 3))
        return events.with_unbooked(day, draw.choice(["inbound", "outbound"]), truck)
    truck = day.by_key[key := draw.choice(to_come)]
    if kind == "short":
        return events.with_load(day, key, {product: has // 2 for product, has in truck.load.items()})
    if kind == "gone":
        return with_trucks(day, {key: None})
    return with_truck(
        day, key, arrival=min(now, truck.arrival) if kind == "early" else now + draw.randint(1, 5)
    )


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.slow
def test_through_a_chain_of_events_plans_are_valid_and_the_past_stays_put(seed):
    draw = random.Random(seed)
    day = replace(
        generate_terminal(7, 7, 5, 2, seed=seed),
        crew=draw.choice([None, 5]),
        shortage=["hold", "ship_short"][seed % 2],
        objective=["flow", "dwell", "lateness"][seed % 3],
    )
    plan, now = solve(day, "fcfs").plan, 1
    for _ in range(5):
        now += draw.randint(1, 3)
        changed = random_event(draw, day, plan, now)
        standing = events.finishing_started(standing_at(day, plan, now, changed, {}))
        answers = Replanner(standing, plan, Effort(draw.choice([0, 60]), 0.15)).both()
        started = {truck: place for truck, place in places(plan).items() if place[0] < now}
        for new in answers:
            assert not check(new.day, new.result.plan)
            assert {t: place for t, place in places(new.result.plan).items() if place[0] < now} == started
            assert_doors_are_kept_unless_needed(new)
        chosen = draw.choice(answers)
        day, plan = chosen.day, chosen.result.plan


def assert_doors_are_kept_unless_needed(new):
    closed = {door.id: door.closed for door in new.day.doors}
    for old, visit in ((move.before, move.after) for move in new.moves if move.before and move.after):
        if old.first_slot == visit.first_slot:
            there = (v for v in new.result.plan.visits if v.door == old.door)
            busy = closed[old.door].union(*(range(v.first_slot, v.last_slot + 1) for v in there))
            assert busy.intersection(range(visit.first_slot, visit.last_slot + 1))


@pytest.mark.parametrize(("wanted", "advised"), [(500, "fewest"), (505, "fewest"), (506, "best")])
def test_the_steadier_answer_is_advised_unless_it_ships_a_point_less(wanted, advised):
    day = day_of([500, (6, {"arrival": 4})], [wanted], shortage="ship_short", slot_minutes=5)
    steady, best = solve(with_truck(day, ("outbound", "O1"), pin=Pin(2))), solve(day)
    answers = Answers(Replan(day, steady, ()), Replan(day, best, moves_between(steady.plan, best.plan)))
    assert answers.differ
    assert answers.advised is getattr(answers, advised)


def steady_and_best(slots_lost, objective="dwell", trucks=1):
    day = day_of([5 * trucks], [5] * trucks, (1, trucks), slot_minutes=5, objective=objective)
    late = {("outbound", truck.id): replace(truck, pin=Pin(1 + slots_lost)) for truck in day.outbound}
    steady, best = solve(with_trucks(day, late)), solve(day)
    return Answers(Replan(day, steady, ()), Replan(day, best, moves_between(steady.plan, best.plan)))


@pytest.mark.parametrize(
    ("slots_lost", "trucks", "advised"),
    [(5, 1, "fewest"), (6, 1, "best"), (6, 10, "best"), (12, 11, "fewest")],
)
def test_the_best_answer_is_advised_if_a_few_further_moves_save_half_an_hour_each(
    slots_lost, trucks, advised
):
    answers = steady_and_best(slots_lost, trucks=trucks)
    assert answers.advised is getattr(answers, advised)


@pytest.mark.parametrize(
    ("objective", "aim"), [("dwell", ""), ("makespan", " (finished at 06:05, against 06:30)")]
)
def test_what_the_further_moves_buy_is_told_with_the_aim(objective, aim):
    assert steady_and_best(5, objective).trade_off == f"moves 1 more truck: it saves 25 min on site{aim}"
