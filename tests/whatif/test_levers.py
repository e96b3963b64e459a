import threading
from dataclasses import replace

from crossdock import solve
from crossdock.analysis.edits.changes import with_doors
from crossdock.whatif import trials
from crossdock.whatif.gain import Gain, gain_of
from crossdock.whatif.levers import Case, spread_over, study_levers
from crossdock.whatif.trials import try_changes, with_one_more_door
from tests.days import day_of

# With two outbound doors Big is held. With one, the two long trucks cannot both leave in time, and both are held.
LONG = {"duration": 6, "leaves_by": 6}
HOLDING = day_of([10], [(10, {"duration": 2}), (5, LONG), (5, LONG)], (1, 2))
QUEUE = day_of([(5, {"duration": 4}), 5], [], objective="dwell")


def planned(day, model="auto"):
    return day, solve(day, model).plan


def test_holding_more_trucks_is_no_saving():
    gain = gain_of(planned(with_doors(HOLDING, 1, 1)), planned(HOLDING))
    assert gain.text(HOLDING) == "holds 1 more truck"


def test_shipping_less_is_no_saving():
    full = day_of([(5, {"arrival": 5})], [(5, {"leaves_by": 5})], shortage="ship_short")
    empty = day_of([(5, {"arrival": 5})], [(5, {"leaves_by": 1})], shortage="ship_short")
    assert gain_of(planned(empty), planned(full)).text(full) == "leaves 5 more units behind"
    assert (
        gain_of(planned(full), planned(empty)).text(full)
        == "leaves 5 fewer units behind but adds 2 h on site"
    )


def test_a_change_gets_no_credit_for_mending_a_poor_plan():
    # The long truck first takes 4 + 5 slots, the short one first 1 + 5, and two doors 1 + 4.
    found = try_changes(QUEUE, solve(QUEUE, "fcfs").plan, with_one_more_door(QUEUE), 30)
    assert (found.gain("inbound door"), found.gain("outbound door")) == (Gain(minutes=30), Gain())


def test_a_gain_no_larger_than_further_searching_gave_is_not_counted(monkeypatch):
    models = iter(["fcfs", "auto", "auto", "auto"])

    def never_proving(day, **options):
        return replace(solve(day, next(models)), status="feasible")

    monkeypatch.setattr(trials, "solve", never_proving)
    found = try_changes(QUEUE, None, with_one_more_door(QUEUE), 30)
    assert (found.is_proved, found.noise.minutes, found.gain("inbound door")) == (False, 90, Gain())


def test_a_terminal_of_mixed_doors_gets_another_mixed_one():
    assert list(with_one_more_door(day_of([5], [5], (0, 0, 2)))) == ["mixed door"]


def test_a_study_averages_the_days_that_fit_and_a_stop_keeps_those_done():
    cases = [Case(day_of([(5, {"duration": slots})] * 2, [], objective="dwell"), None) for slots in (1, 3)]
    assert study_levers(cases).gains["door"].minutes == 60
    assert study_levers(cases, seconds=1).days == 1
    stop = threading.Event()
    study = study_levers(cases, stop=stop, progress=lambda share: share > 0.4 and stop.set())
    assert (study.days, study.gains["door"].minutes) == (1, 30)
    assert study_levers(cases, stop=stop) is None
    assert spread_over(range(1, 21), 4) == [5, 10, 15, 20]
