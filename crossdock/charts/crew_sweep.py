"""A crew sweep: the score for each size of crew or, given prices, what each costs."""

from crossdock.analysis.figures.verdict import score_text
from crossdock.charts import style
from crossdock.charts.style import Figure, inert
from crossdock.whatif.clock_score import clock_meaning
from crossdock.whatif.costs import Costs, money_text
from crossdock.whatif.crew_sweep import CrewSweep, Staffed, day_costs, planned
from crossdock.whatif.gain import work_done_text


def crew_chart(
    points: CrewSweep, today: int | None, chosen: int | None = None, costs: Costs | None = None
) -> Figure:
    """A star marks a plan that is not proved best."""
    crews, sizes = planned(points), sorted(points)
    money = day_costs(points, costs) if costs else {}
    ships_alike = len({point.rank[0] for point in crews.values()}) <= 1

    def label(size: int) -> str:
        point = points[size]
        if not isinstance(point, Staffed):
            return "impossible" if point.status == "infeasible" else "none found"
        value = (
            money_text(point.day, sum(money[size]))
            if money
            else score_text(point.day, point.shown_score, brief=True)
        )
        shipped = "" if ships_alike else f"{work_done_text(point.day, point.plan)}<br>"
        return shipped + inert(value) + "*" * (point.result.status != "optimal")

    if money:
        parts = {
            "Pay": (style.INBOUND, [pay for pay, _ in money.values()]),
            "Cost of delays": (style.OUTBOUND, [trucks for _, trucks in money.values()]),
        }
    else:
        parts = {
            clock_meaning(p.day): (style.INBOUND, [float(p.shown_score) for p in crews.values()])
            for p in [*crews.values()][:1]
        }
    tops = dict(
        zip(crews, map(sum, zip(*(values for _, values in parts.values()), strict=True)), strict=True)
    )
    chart = style.figure(
        340,
        barmode="stack",
        showlegend=True,
        margin={"l": 10, "r": 10, "t": 34, "b": 56},
        xaxis={
            "tickvals": list(range(len(sizes))),
            "ticktext": [f"{size}{' (today)' * (size == today)}" for size in sizes],
            "range": [-0.6, len(sizes) - 0.4],
            "title": {"text": "Workers on duty, at most"},
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        },
        yaxis={"visible": False, "fixedrange": True, "range": [0, 1.25 * max([1, *tops.values()])]},
    )
    opacities = [1 if chosen in (None, size) else 0.5 for size in crews]
    for name, (colour, values) in parts.items():
        marker = {"color": colour, "opacity": opacities}
        chart.add_bar(
            x=[*map(sizes.index, crews)], y=values, name=name, width=0.7, marker=marker, hoverinfo="skip"
        )
    return chart.add_scatter(
        x=list(range(len(sizes))),
        y=[tops.get(size, 0) for size in sizes],
        text=[*map(label, sizes)],
        name="Values",
        mode="text",
        textposition="top center",
        showlegend=False,
        hoverinfo="skip",
    )
