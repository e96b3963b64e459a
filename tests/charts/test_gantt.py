import pytest

from crossdock import sample, solve
from crossdock.charts.gantt import gantt
from crossdock.charts.truck_text import label


@pytest.mark.parametrize(
    ("name", "letters", "two_lines", "text"),
    [
        ("I7", 2, False, "I7"),
        ("I207", 2, False, ""),
        ("TRK-000207", 5, False, "…0207"),
        ("Riverside", 6, False, "River…"),
        ("Old Town", 6, True, "Old<br>Town"),
        ("<b>", 6, False, "&lt;b&gt;"),
    ],
)
def test_a_label_fits_its_bar(name, letters, two_lines, text):
    assert label(name, letters, two_lines) == text


def test_each_name_is_in_the_middle_of_its_bar_and_an_overview_has_the_bars_alone():
    plan = solve(sample(), "fcfs").plan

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

    names, bars = names_and_bars(gantt(sample(), plan, width=3000))
    assert len(bars) == 25
    assert names == bars
    assert names_and_bars(gantt(sample(), plan, overview=True)) == ({}, bars)
