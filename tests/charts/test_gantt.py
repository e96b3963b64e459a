import re
from dataclasses import replace

import pytest

from crossdock import Pin, solve
from crossdock.analysis.compare.moves import TrialPlan
from crossdock.charts.counts import share_chart
from crossdock.charts.gantt.chart import gantt
from crossdock.charts.gantt.truck_text import label
from tests.days import day_of
from tests.examples import CLOSED_FOR_LUNCH, LATE, NIGHT


@pytest.mark.parametrize(
    ("name", "letters", "two_lines", "text"),
    [
        ("I7", 2, False, "I7"),
        ("I207", 2, False, ""),
        ("TRK-000207", 5, False, "…0207"),
        ("SN70 GDS", 4, False, "…GDS"),
        ("SN70 GDS", 3, True, "GDS"),
        ("SN70 GDS", 4, True, "SN70<br>GDS"),
        ("Riverside", 6, False, "River…"),
        ("Old Town", 6, True, "Old<br>Town"),
        ("<b>", 6, False, "&lt;b&gt;"),
    ],
)
def test_a_label_fits_its_bar(name, letters, two_lines, text):
    assert label(name, letters, two_lines) == text


def test_each_name_is_in_the_middle_of_its_bar_and_an_overview_has_the_bars_alone():
    plan = solve(CLOSED_FOR_LUNCH, "fcfs").plan

    def names_and_bars(chart):
        texts = (trace for trace in chart.data if trace.type == "scatter")
        sides = (trace for trace in chart.data if trace.name in ("Inbound", "Outbound"))
        return (
            {
                text: (x, y)
                for t in texts
                for text, x, y in zip(t.text, t.x, t.y, strict=True)
                if not text.isdigit()
            },
            {
                name: (base + length / 2, y)
                for t in sides
                for (_, name), base, length, y in zip(t.customdata, t.base, t.x, t.y, strict=True)
            },
        )

    names, bars = names_and_bars(gantt(CLOSED_FOR_LUNCH, plan, width=3000))
    assert len(bars) == 25
    assert names == bars
    assert names_and_bars(gantt(CLOSED_FOR_LUNCH, plan, overview=True)) == ({}, bars)


def queue_of(trucks, **options):
    """All arrive at once for one door, so the queue shortens by one in each slot."""
    day = day_of([1] * trucks, [])
    return gantt(day, solve(day, "fcfs").plan, **options)


def yard_of(chart):
    bars, counts = chart.data[1:3]
    assert bars.name == "Waiting inbound"
    return list(zip(bars.base, bars.x, strict=True)), list(counts.text), bars.hovertext


def test_the_yard_counts_each_spell_that_has_room():
    spans, counts, hover = yard_of(queue_of(4))
    assert (spans, counts) == ([(0, 1), (1, 1), (2, 1)], ["3", "2", "1"])
    assert hover[0] == "3 inbound waiting in the yard, 06:00–06:30"
    assert yard_of(queue_of(4, window=(1, 2)))[:2] == ([(1, 1)], ["2"])


def test_a_truck_dragged_to_before_its_arrival_takes_nobody_from_the_yard():
    day = day_of([1, 1, (1, {"arrival": 5})], [])
    trial = TrialPlan(day, solve(day, "fcfs").plan, {("inbound", "I3"): Pin(1, "In 1")})
    assert yard_of(gantt(day, trial.plan))[:2] == ([(0, 1)], ["1"])


def test_narrow_spells_in_the_yard_are_joined_and_show_their_longest_queue():
    spans, counts, hover = yard_of(queue_of(41, width=500))
    assert spans == [(slot, 4) for slot in range(0, 40, 4)]
    assert counts == [str(waiting) for waiting in range(40, 0, -4)]
    assert hover[0] == "37 to 40 inbound waiting in the yard, 06:00–08:00"


def test_a_crowd_is_one_bar_and_paths_that_hold_each_other_truck_once():
    chart = queue_of(70, marked=[("inbound", "I5"), ("inbound", "I9")])
    bars = chart.data[0]
    assert (len(bars.hovertext), set(bars.ids), bars.marker.opacity) == (70, {"inbound"}, 1)
    assert (bars.base[0], bars.customdata[0][1]) == (4, "I5")
    outlines = {
        shape.opacity: re.findall(r"M(\d+),0.58H(\d+)V1.42H\1Z", shape.path) for shape in chart.layout.shapes
    }
    faded = [(str(slot), str(slot + 1)) for slot in range(70) if slot not in (4, 8)]
    assert outlines == {1: [("8", "9")], 0.25: faded}


def test_a_spread_of_many_outcomes_labels_only_as_many_as_fit():
    def step(outcomes):
        return share_chart({f"{k:02}:00 +1": 1 / outcomes for k in range(outcomes)}, "").layout.xaxis.dtick

    assert (step(4), step(24)) == (1, 6)


def test_the_chart_marks_departures_short_trucks_and_the_crew():
    day = replace(LATE, crew=2)
    traces = {trace.name: trace for trace in gantt(day, solve(day).plan).data}
    assert (traces["Leaves by"].x, traces["Leaves short"].base) == ((2,), (0,))
    assert traces["Workers busy"].hovertext[0] == "2 of 2 workers busy from 06:00"


def traces_of(day, **options):
    return {trace.name: trace for trace in gantt(day, solve(day, "fcfs").plan, **options).data}


def test_a_bar_narrows_across_a_break_and_its_name_is_on_the_longer_side():
    chart = gantt(NIGHT, solve(NIGHT).plan)
    traces = {trace.name: trace for trace in chart.data}
    bars = traces["Outbound"]
    assert list(zip(bars.base, bars.x, bars.width, strict=True))[:3] == [
        (1, 1, 0.84),
        (2, 1, 0.26),
        (3, 2, 0.84),
    ]
    assert traces["Break"].hovertext == ("Break 07:00–07:30",)
    texts = (trace for trace in chart.data if trace.type == "scatter" and trace.text)
    assert {text: x for t in texts for text, x in zip(t.text, t.x, strict=True)}["L1<br>7/7"] == 4


def test_a_crowd_is_paused_within_its_one_path():
    day = day_of([(1, {"duration": 2})] * 70, [], breaks={4})
    [shape] = gantt(day, solve(day, "fcfs").plan, overview=True).layout.shapes
    assert shape.path.startswith("M2,0.58H3V1.42H2ZM3,0.87H4V1.13H3ZM4,0.58H5V1.42H4Z")


def test_the_pointer_shows_carrier_destination_vehicle_and_room():
    traces = traces_of(NIGHT)
    assert traces["Outbound"].hovertext[0].split("<br>")[1:] == [
        "Ash, to Leeds",
        "Already on site, as Van, leaves by 08:30",
        "Stays at its door through the break",
        "Carries 7, with room for 7",
    ]
    assert "Dropped trailer" in traces["Inbound"].hovertext[1]
    assert (len(traces["Reloads"].x), len(traces["Dropped"].x)) == (2, 1)
    assert not {"Break", "Reloads", "Dropped"} & traces_of(LATE).keys()


def test_the_yard_counts_no_dropped_trailer_and_no_vehicle_that_is_being_unloaded():
    day = day_of([(5, {"duration": 2}), (5, {"dropped": True})], [(10, {"reloads": "I1"})], transfer_slots=1)
    traces = traces_of(day, selected=("outbound", "O1"))
    assert "Waiting inbound" not in traces
    assert traces["Waiting outbound"].hovertext == ("1 outbound waiting in the yard, 07:00–07:30",)
    assert traces["Its wait"].x == (2, 3)
    assert "Its wait" not in traces_of(day, selected=("inbound", "I2"))
