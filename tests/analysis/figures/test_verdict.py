import pytest

from crossdock import Result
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
    day = day_of([(5, {"priority": 2})], [5], objective=objective, slot_minutes=5)
    assert score_phrase(day, 30) == phrase
    assert gap_sentences(day, Result("feasible", None, 30, 29, 0)) == [
        f"A better plan could save at most {gap}."
    ]


def test_a_gap_is_rounded_up():
    assert verdict(Result("feasible", None, 100_000, 99_999, 0)) == "At most 0.1% from best"
