import pytest

from crossdock import Detention, Result, solve
from crossdock.analysis.figures.headline import plan_sentence
from crossdock.analysis.figures.verdict import gap_sentences, score_phrase, verdict
from tests.days import day_of


@pytest.mark.parametrize(
    ("objective", "phrase", "gap"),
    [
        ("flow", "2.5 truck-hours until the outbound trucks are away", "0.1 truck-hours"),
        ("dwell", "2.5 truck-hours on site, with hours multiplied by priority", "0.1 truck-hours"),
        ("lateness", "2.5 truck-hours late, with hours multiplied by priority", "0.1 truck-hours"),
        ("makespan", "finished at 08:30", "5 min"),
        ("detention", "$ 30 in detention", "$ 1"),
    ],
)
def test_a_score_and_its_gap_have_a_unit(objective, phrase, gap):
    day = day_of([(5, {"priority": 2})], [5], objective=objective, slot_minutes=5).with_tariff(Detention())
    assert score_phrase(day, 30) == phrase
    assert gap_sentences(day, Result("feasible", None, 30, 29, 0)) == [
        f"A better plan could save at most {gap}."
    ]


def test_a_large_share_is_not_told():
    assert verdict(Result("feasible", None, 22, 4, 0)) == "Not proved best"


@pytest.mark.parametrize(
    ("day", "sentence"),
    [
        (day_of([5], [5]), "The last truck is done at 06:30."),
        (day_of([(5, {"arrival": 3})], [(5, {"priority": 3})]), "Trucks spend 2 h on site."),
        (
            day_of([(10, {"due": 1, "duration": 2})], [(5, {"due": 2}), (5, {"due": 2})], objective="dwell"),
            "1 of 2 departures is on time, 1 inbound truck finishes late and trucks spend 3 h 30 min on site.",
        ),
        (
            day_of([5], [(5, {"due": 9}), (5, {"due": 9})]),
            "1 of 2 departures is on time, 1 truck is held and the last truck is done at 06:30.",
        ),
        (
            day_of([3], [5], shortage="ship_short"),
            "2 units are not shipped and the last truck is done at 06:30.",
        ),
    ],
)
def test_a_plan_is_told_in_what_a_planner_counts(day, sentence):
    assert plan_sentence(day, solve(day).plan) == sentence


def test_a_gap_is_rounded_up():
    assert verdict(Result("feasible", None, 100_000, 99_999, 0)) == "At most 0.1% from best"
