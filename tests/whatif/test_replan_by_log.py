"""Replanning from facts, on days whose answers can be worked out. Slots are half hours from 06:00."""

from dataclasses import replace

import pytest

from crossdock import Door, InputError, Pin, Visit, check, replan, solve
from crossdock.analysis.compare.comparison import effect
from crossdock.analysis.edits.under_way import before_the_shift
from crossdock.analysis.edits.went_to_plan import went_to_plan
from crossdock.core.facts import Facts
from crossdock.core.values.clock import minutes_of
from crossdock.io.samples import SAMPLES, sample
from crossdock.report.contents import Contents
from crossdock.report.formats import FORMATS, printout_files
from crossdock.report.issue import Issue
from crossdock.whatif.replan import replanner_by_log
from crossdock.whatif.replanner import Effort
from tests.days import day_of


def at(text):
    return int(minutes_of(text))


def log_of(**stays):
    """Each is "arrived started finished door", with a dash for what is not known."""
    log = {}
    for name, text in stays.items():
        *times, door = text.split(" ", 3)
        facts = Facts(*(None if time == "-" else at(time) for time in times), None if door == "-" else door)
        log["inbound" if name[0] == "I" else "outbound", name] = facts
    return log


def by_log(day, now, plan=None, **stays):
    new = replanner_by_log(day, plan or solve(day).plan, log_of(**stays), at(now), Effort(0, 5)).best()
    assert check(new.day, new.result.plan) == []
    return new


def stays(new):
    return {visit.truck: (visit.first_slot, visit.last_slot) for visit in new.result.plan.visits}


def test_a_stay_is_rounded_outward_and_two_may_share_a_slot_at_a_closed_door_of_the_other_side():
    doors = [Door("A", "inbound"), Door("B", "outbound", closed={1, 2})]
    new = by_log(day_of([5, 5], [10], doors), "07:10", I1="- 06:03 06:35 B", I2="- 06:40 07:05 B")
    assert stays(new) == {"I1": (1, 2), "I2": (2, 3), "O1": (4, 4)}
    assert (new.result.status, new.result.objective, len(new.moves)) == ("optimal", 4, 1)


def test_what_the_log_does_not_show_has_not_happened():
    new = by_log(day_of([5, (5, {"arrival": 9})], [5, 5]), "08:00", I2="07:50 - - -")
    # I2 came early, and I1 comes now at the earliest.
    assert sorted(stays(new).values()) == [(5, 5), (5, 5), (6, 6), (6, 6)]
    assert before_the_shift(new.day) == day_of([5, (5, {"arrival": 9})], [5, 5])


def test_a_truck_that_has_not_finished_keeps_its_door_and_its_workers():
    new = by_log(day_of([5, 5], [5], (2, 1), crew=1), "08:00", I1="- 06:00 - In 1")
    assert stays(new) == {"I1": (1, 5), "O1": (6, 6), "I2": (7, 7)}


def test_goods_that_left_sooner_than_the_rules_allow_are_gone():
    day = day_of([5, (5, {"arrival": 6})], [5, 5], transfer_slots=2)
    new = by_log(day, "07:00", I1="- 06:00 06:30 In 1", O1="- 06:10 06:40 Out 1")
    assert stays(new)["O2"] == (8, 8)
    assert not new.result.plan.short


def test_a_truck_that_left_before_its_feeder_started_left_short_and_that_is_a_warning():
    new = by_log(day_of([5], [5]), "07:00", O1="- 06:00 06:30 Out 1")
    assert new.result.plan.missing == {("outbound", "O1"): {"Rice": 5}}
    assert (
        "Warning: O1 is taken to have left without 5 Rice, as I1 had not been unloaded" in new.result.notes[0]
    )


def test_freight_that_missed_its_truck_goes_on_no_other():
    inbound = [(10, {"reserved": {"O1": {"Rice": 10}}})]
    day = day_of(inbound, [10, (10, {"arrival": 8})], shortage="ship_short")
    new = by_log(day, "08:00", O1="- 06:00 06:30 Out 1", I1="- 07:00 07:30 In 1")
    assert new.result.missed == 20


@pytest.mark.parametrize(("loading", "last"), [("staged", 8), ("live", 6)])
def test_a_truck_at_its_door_waits_there_for_late_goods(loading, last):
    # 2 of its 8 are ready in slot 5, and 2 in slot 6. Each takes one of its four slots.
    inbound = [4, (2, {"arrival": 5}), (2, {"arrival": 6 if loading == "live" else 7})]
    day = day_of(inbound, [(8, {"duration": 4})], loading=loading)
    new = by_log(day, "07:00", I1="- 06:00 06:30 In 1", O1="- 06:30 - Out 1")
    assert stays(new)["O1"] == (2, last)
    assert f"O1 stays at its door until {day.clock.ends(last)}" in new.result.notes[0]


def test_nothing_more_is_unloaded_until_an_overfull_floor_is_clear():
    day = day_of(
        [10, 10, 10], [10, (10, {"arrival": 6}), (10, {"arrival": 8})], floor_capacity=10, transfer_slots=1
    )
    new = by_log(day, "07:30", I1="- 06:00 06:30 In 1", I2="- 06:30 07:00 In 1")
    assert stays(new) == {"I1": (1, 1), "I2": (2, 2), "O1": (4, 4), "O2": (6, 6), "I3": (6, 6), "O3": (8, 8)}
    assert new.day.floor_capacity == 10


def test_a_floor_that_the_past_has_locked_is_overfilled_with_a_warning():
    day = day_of([{"A": 10}, {"B": 10}], [{"B": 10}], floor_capacity=10, transfer_slots=1)
    new = by_log(day, "07:00", I1="- 06:00 06:30 In 1")
    assert "The floor will hold up to 20" in new.result.notes[0]


@pytest.mark.parametrize("shortage", ["hold", "ship_short"])
def test_only_the_departure_that_cannot_be_kept_is_put_back(shortage):
    day = day_of([5, 5], [(5, {"leaves_by": 2}), (5, {"leaves_by": 6})], shortage=shortage)
    new = by_log(day, "08:00", I1="- 06:00 06:30 In 1")
    assert [truck.leaves_by for truck in new.day.outbound] == [5, 6]
    assert new.result.notes == ("Warning: O1 cannot make its departure at 07:00. It now leaves by 08:30.",)


def test_a_crew_that_would_have_gone_home_is_asked_to_stay():
    new = by_log(day_of([5], [5], crew=[(1, 2), (4, 0)]), "08:00", I1="- 06:00 06:30 In 1")
    assert new.result.notes == ("Warning: 1 worker must stay on until 08:30, to finish the day.",)


def test_a_pin_that_was_missed_is_dropped_and_one_that_was_overruled_comes_back():
    day = day_of([(5, {"pin": Pin(2, "In 1")})], [(5, {"pin": Pin(3)})], (2, 1))
    new = by_log(day, "08:00", I1="- 07:00 07:30 In 2")
    assert "No longer pinned to a time, as they could not start then: O1." in new.result.notes


@pytest.mark.parametrize(
    ("stay", "question"),
    [
        ("- 07:00 06:30 In 1", "finished at 06:30, before it started at 07:00"),
        ("- 07:00 09:30 In 1", "finished at 09:30, but the time now is given as 08:00"),
        ("- 07:00 07:30 Roof", "at door 'Roof', which the day lacks"),
    ],
)
def test_what_cannot_be_true_is_asked_about(stay, question):
    with pytest.raises(InputError, match=question):
        by_log(day_of([5], [5]), "08:00", I1=stay)


def test_a_fact_that_is_taken_back_is_gone_from_the_next_replan():
    day = day_of([5], [5])
    wrong = by_log(day, "07:00", I1="06:40 06:45 - In 1")
    assert by_log(wrong.day, "07:00", wrong.result.plan).day == by_log(day, "07:00").day


def test_a_later_replan_with_no_log_keeps_the_facts_and_takes_the_rest_as_followed():
    first = by_log(day_of([5, 5], [5, (5, {"arrival": 9})]), "07:10", I1="- 06:40 07:05 Out 1")
    second = replan(first.day, first.result.plan, 7)
    assert set(second.result.plan.visits) == set(first.result.plan.visits)
    assert [truck.id for _, truck in second.day.trucks() if not truck.is_logged] == ["O2"]


def test_a_truck_that_is_overdue_is_no_saving():
    day = day_of([(5, {"duration": 4})], [5])
    plan = solve(day).plan
    new = by_log(day, "07:30", plan, I1="06:00 06:00 - In 1")
    assert (
        effect((day, plan), (new.day, new.result.plan))
        == "comes to 2 h 30 min on site with the trucks' new times, where the old one had 4 h"
    )


def test_the_checker_holds_a_logged_truck_to_its_log_and_the_others_to_the_rules():
    new = by_log(day_of([5, 5], [10]), "06:40", I1="- 06:10 - In 1", O1="06:00 - - -")
    plan = new.result.plan

    def faults(visit):
        return " ".join(
            check(new.day, replace(plan, visits=[visit if v.key == visit.key else v for v in plan.visits]))
        )

    assert "The log has I1 at door In 1, 06:00–07:00" in faults(Visit("I1", "inbound", "In 1", 1, 1))
    assert "Door In 1 holds both I1 and I2" in faults(Visit("I2", "inbound", "In 1", 2, 2))
    assert "Rice is short by 5" in faults(Visit("I2", "inbound", "In 1", 9, 9))


def test_the_answer_in_use_gives_up_no_departure_to_save_moves():
    # O1 is half an hour late. With no other truck moving, it would leave last, three hours after it is due.
    outbound = [(1, {"arrival": slot, "due": 2 if slot == 1 else 12}) for slot in range(1, 9)]
    day = day_of([8], outbound)
    log = log_of(I1="06:00 06:00 06:30 In 1", O1="06:25 - - -")
    answers = replanner_by_log(
        replace(day, objective="lateness"), solve(day).plan, log, at("06:30"), Effort(0, 5)
    ).both()
    assert [answer.result.plan.by_key["outbound", "O1"].last_slot for answer in answers] == [2, 2]
    assert len(answers.advised.moves) == 2


@pytest.mark.slow
@pytest.mark.parametrize("name", SAMPLES)
def test_every_report_can_be_made_of_a_past_that_broke_the_rules(name):
    day = sample(name)
    plan = solve(day, "fcfs").plan or solve(day, time_limit=2).plan
    now = day.clock.minute_at(plan.last_slot // 2 + 1)
    log = {
        key: replace(facts, door=day.doors[0].id, finished=facts.finished and min(now, facts.finished + 7))
        for key, facts in went_to_plan(day, plan, {}, now).items()
    }
    new = replanner_by_log(day, plan, log, now, Effort(0, 0.5)).fewest()
    contents = Contents(new.day, new.result, new.result.plan, Issue(replaces=(day, plan)))
    assert all(kind.write(contents) for kind in FORMATS.values())
    assert all(data for _, data in printout_files(contents))
