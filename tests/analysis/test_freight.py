import io
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from crossdock import Door, Pin, measure, read, sample, solve, transfers
from crossdock.analysis.compare.differences import differences
from crossdock.analysis.edits.changes import scaled, with_trucks
from crossdock.analysis.explain.left_behind import with_wait
from crossdock.analysis.explain.reasons import Reasons
from crossdock.analysis.risk.simulation import play
from crossdock.analysis.tables import short_table, wait_table
from crossdock.charts.gantt import gantt
from crossdock.cli import main
from crossdock.io.day_json import day_to_json
from crossdock.io.day_tables import edited_day, trucks_table, with_settings
from crossdock.io.result_json import result_to_json
from crossdock.report.contents import Contents
from crossdock.report.formats import FORMATS
from crossdock.whatif.shortage import meanings
from crossdock.whatif.sweep import enough_doors, sweep
from tests.days import day_of

# O1 wants 12 and must be away by 07:00. Of the 10 there are, 6 come at 07:30.
LATE = day_of([4, (6, {"arrival": 4})], [(12, {"leaves_by": 2})], shortage="ship_short", date="2027-01-12")


def test_each_miss_says_why():
    assert [row[3:] for row in short_table(LATE, solve(LATE).plan)[1:]] == [
        [6, "It comes in on I2 at 07:30 and is ready at 07:30; loading starts at 06:00."],
        [2, "Never supplied."],
    ]


def test_waiting_gains_what_the_table_says():
    header, row = wait_table(LATE, solve(LATE).plan)
    assert dict(zip(header, row, strict=True)) == {
        "Short truck": "O1", "Wants": 12, "Carries": 4, "After 30 min more": "4", "After 60 min more": "10"
    }  # fmt: skip
    assert [solve(with_wait(LATE, ("outbound", "O1"), slots)).missed for slots in (1, 2)] == [8, 2]


def test_the_fill_rate_leads_every_export():
    result = solve(LATE)
    contents = Contents(LATE, result, result.plan)
    assert measure(LATE, result.plan).fill_rate == pytest.approx(1 / 3)
    assert contents.comparison[1][:3] == ["Fill rate", "33.3%", "33.3%"]
    assert contents.file_name("plan.html") == "plan_2027-01-12.html"
    page = FORMATS[".html"].write(contents).decode()
    assert "Leaves without 2 Rice. Never supplied." in page and "Dock plan, 2027-01-12" in page
    book = openpyxl.load_workbook(io.BytesIO(FORMATS[".xlsx"].write(contents)))
    assert [cell.value for cell in book["Short trucks"]["D"]] == ["Missing", 6, 2]
    assert "Short by" in FORMATS[".csv"].write(contents).decode()


def test_each_rule_for_a_shortage_is_told_in_todays_figures():
    assert meanings(day_of([99], [50, (50, {"priority": 2})])) == {
        "ship_short": "Every truck leaves. O1 goes without 1 unit, so at best 99% ships.",
        "hold": "1 truck stays in the yard (O1), with orders for 50 units, so 50% ships.",
    }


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


def test_reasons_know_the_crew_and_reserved_goods():
    day = day_of([(5, {"arrival": 2, "reserved": {"O1": {"Rice": 5}}}), 5], [5], crew=1)
    plan = solve(day).plan
    assert Reasons(day, plan).of(plan.by_key["outbound", "O1"])[1:] == [
        "Until 06:30 it is waiting for 5 Rice reserved for it from I1.",
        "From 06:30 to 07:00 it waits for 1 worker: there is 1 on duty, busy with I1.",
    ]


def test_the_chart_marks_departures_short_trucks_and_the_crew():
    day = replace(LATE, crew=2)
    traces = {trace.name: trace for trace in gantt(day, solve(day).plan).data}
    assert (traces["Leaves by"].x, traces["Leaves short"].base) == ((2,), (0,))
    assert traces["Workers busy"].hovertext[0] == "2 of 2 workers busy from 06:00"


def delayed(day, **slots):
    plan = solve(day).plan
    played = play(day, plan, np.array([[slots.get(visit.truck, 0)] for visit in plan.visits]))
    return {visit.truck: last for visit, (last,) in zip(plan.visits, played.last_slots, strict=True)}, played


def test_in_the_simulation_a_departure_is_kept_and_late_goods_are_missed():
    day = day_of([5], [(5, {"leaves_by": 2})], shortage="ship_short")
    assert [
        (ends["O1"], played.units_missed[0]) for ends, played in (delayed(day, I1=1), delayed(day, I1=2))
    ] == [(2, 0), (1, 5)]


def test_in_the_simulation_trucks_wait_for_workers_and_for_the_floor():
    assert delayed(day_of([5, (5, {"pin": Pin(2)})], [], (2, 1), crew=1), I1=1)[0] == {"I1": 2, "I2": 3}
    ends, played = delayed(day_of([5, 5], [5, 5], floor_capacity=5, transfer_slots=1), O1=3, O2=3)
    assert max(ends["I1"], ends["I2"]) == 4 and not played.floor_overflows[0]


def test_with_no_delay_the_simulation_is_the_plan():
    day = sample("night_hub")
    plan = solve(day, "fcfs").plan
    played = play(day, plan, np.zeros((len(plan.visits), 1), dtype=np.int64))
    assert played.last_slots[:, 0].tolist() == [visit.last_slot for visit in plan.visits]
    assert not played.units_missed[0]


def test_a_sweep_does_not_prefer_a_low_score_that_leaves_freight_behind():
    # With one inbound door, O1 is no later but goes without half its load.
    day = day_of([5, 5], [(10, {"leaves_by": 1})], shortage="ship_short")
    points = sweep(day, [1, 2], [1], seconds=30)
    assert [(p.result.status, p.result.missed) for _, p in sorted(points.items())] == [
        ("optimal", 5),
        ("optimal", 0),
    ]
    assert enough_doors(points) == (2, 1)


def test_what_if_changes_keep_reservations_sound():
    day = day_of([(6, {"reserved": {"O1": {"Rice": 4}}})], [4, 2])
    assert scaled(day, 2).inbound[0].reserved == {"O1": {"Rice": 8}}
    assert not with_trucks(day, {("outbound", "O1"): None}).inbound[0].reserved


def test_the_new_rules_are_edited_and_compared_in_clock_times():
    day = day_of([5], [5])
    table = trucks_table(day, to_edit=True)
    table[2][table[0].index("Leaves by")] = "08:10"
    changed = with_settings(edited_day(day, "Trucks", table).day, crew="3, 1 from 07:10").day
    assert (changed.outbound[0].leaves_by, changed.crew) == (4, ((1, 3), (3, 1)))
    assert differences(day, changed) == [
        "The crew is '3, 1 from 07:00', not unlimited.",
        "O1 leaves by 08:00, not at any time.",
    ]


@pytest.mark.parametrize(("last_arrival", "now"), [(40, 42), (3, 1)])
def test_the_small_hours_mean_that_night_on_a_day_that_runs_so_late(tmp_path, capsys, last_arrival, now):
    day = day_of([5], [(5, {"arrival": last_arrival})])
    paths = [tmp_path / name for name in ("day.json", "result.json", "new.json")]
    paths[0].write_text(day_to_json(day))
    paths[1].write_text(result_to_json(solve(day)))
    assert main(["replan", *map(str, paths[:2]), "--now", "02:30", "--day-out", str(paths[2])]) == 0
    assert read(paths[2]).day.now == now


def test_the_small_hours_mean_that_night_in_the_dashboards_tables_too():
    day = day_of([5], [(5, {"arrival": 40})])
    table = trucks_table(day)
    table[1][2] = "02:30"
    assert (
        edited_day(day, "Trucks", table).day.inbound[0].arrival
        == with_settings(day, now="02:30").day.now
        == 42
    )


def test_the_reason_against_holding_is_told_whole():
    day = day_of([(5, {"arrival": 4})], [(5, {"leaves_by": 2})], shortage="ship_short")
    assert meanings(day)["hold"].startswith("No plan is possible. O1 leaves by 07:00, too soon")
