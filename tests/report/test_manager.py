from dataclasses import replace

import pytest

from crossdock import Detention, solve
from crossdock.report.advice import Advice
from crossdock.report.contents import Contents
from crossdock.report.manager import lever_page, lever_table, manager_sheet
from crossdock.report.page import plan_page
from crossdock.whatif.costs import Costs
from crossdock.whatif.gain import Gain
from crossdock.whatif.levers import LEVERS, Case, Past, Study, study_levers
from tests.days import day_of

# Four trucks of two hours, with two hours free. Two workers leave $ 240 of detention, three $ 120 and four none.
CREW = day_of([(5, {"duration": 4})] * 4, [], (4, 1), objective="dwell", crew=3, detention=Detention(rate=60))


def rows_of(day, **costs):
    page = lever_page(Advice(study_levers([Case(day, None)]), Costs(**costs)))
    return {row.name: row for row in page.rows}


@pytest.mark.parametrize(
    ("crew", "pay", "advice"),
    [
        (3, 100, "Hire a fourth; a fifth would not pay."),
        (2, 100, "Hire a third; a fourth would pay too."),
        (3, 130, "Keep your crew of 3: a fourth would not pay."),
        (3, None, "Hire a fourth if they cost under $ 120 a day; a fifth shows no gain."),
        (4, 100, "Keep your crew of 4: a fifth shows no gain."),
    ],
)
def test_the_advice_on_hiring(crew, pay, advice):
    assert rows_of(replace(CREW, crew=crew), person=pay)["One more worker"].advice == advice


def test_a_door_is_paid_back_from_a_years_saving():
    day = day_of([(5, {"duration": 4})] * 2, [], objective="dwell", detention=Detention(rate=60))
    rows = rows_of(day, door=12_000, working_days=200)
    assert list(rows) == ["One more door", "Plan the day"]
    assert rows["One more door"].advice == "Add an inbound door."
    assert rows["One more door"].cells == [
        ("Time on site saved", "2 h a day", "400 h a year"),
        ("Money saved", "$ 120 a day", "$ 24,000 a year"),
        ("Cost", "$ 12,000 once", "paid back in 6 months"),
    ]
    assert (
        rows_of(day, door=1e6)["One more door"].advice == "Another inbound door would not pay within 3 years."
    )


def test_money_needs_a_tariff_or_an_entered_price():
    day = replace(CREW, detention=Detention())
    assert [cell.title for cell in rows_of(day)["One more worker"].cells] == ["Time on site saved"]
    assert rows_of(day, truck_hour=40)["One more worker"].cells[1] == (
        "Money saved",
        "80 a day",
        "20,000 a year",
    )


def test_two_matrices_get_no_money_and_no_appointments():
    advice = Advice(study_levers([Case(day_of([5, 5], [10]), None)]))
    page = lever_page(advice)
    assert [row.name for row in page.rows] == ["One more door", "Plan the day"]
    assert page.left_out == [
        "There is no figure for appointments, as the trucks have no arrival times.",
        "There is no figure for live loading, as loading takes only one slot.",
        "There is no figure for one more worker, as no crew is set.",
    ]
    assert "rests on one day" in page.basis
    assert b"$" not in manager_sheet(advice)


def test_freight_without_a_price_ranks_first_and_is_not_refused_on_money_alone():
    gains = {"appointments": Gain(600, detention=500), "live": Gain(units=9), "door": Gain(units=2)}
    rows = lever_page(Advice(Study(CREW, gains), Costs(door=9000))).rows
    assert [row.advice for row in rows] == [
        "Load as goods come.",
        "Give appointments.",
        "Add a door only for the freight: it would not pay within 3 years.",
    ]


def test_a_fixed_plan_that_loses_to_the_floor_is_not_advised():
    past = Past(20, "", "", Gain(-60), Gain(120))
    [row] = lever_page(Advice(Study(CREW, {"plan": past.as_booked}, past=past))).rows
    assert row.advice.startswith("Plan only if you replan")
    assert row.cells[0] == ("Time on site saved", "−1 h a day", "−250 h a year")
    assert "With hindsight, an average day's plan saves 2 h on site." in row.assumes


def test_the_report_opens_with_it_and_users_text_stays_text():
    day = replace(CREW, name="<i>", detention=Detention(rate=60, currency="<i>"))
    advice, result = Advice(study_levers([Case(day, None)]), answers=("Let <i> go.",)), solve(day)
    report = plan_page(Contents(day, result, result.plan, advice=advice)).decode()
    for page in (report.rpartition("<body>")[2].partition("</section>")[0], manager_sheet(advice).decode()):
        assert "Hire a fourth if they cost under &lt;i&gt; 120 a day" in page
        assert "Let &lt;i&gt; go." in page
        assert "<i>" not in page
    assert lever_table(advice)[1][2] == "2 h a day, 500 h a year"


def test_every_lever_words_what_it_assumes_as_an_assumption():
    for day in (CREW, replace(CREW, crew=None)):
        for past in (None, Past(20, "", "", Gain(60), Gain(120))):
            rows = lever_page(Advice(Study(day, dict.fromkeys(LEVERS, Gain(60)), past=past))).rows
            assert [row.assumes.split(". ")[1].split()[0] for row in rows] == ["Assumes"] * 5


def test_only_a_gain_that_met_no_delays_warns_of_them():
    day = day_of([(5, {"arrival": 3})], [5])
    advice = Advice(Study(day, {"plan": Gain(60)}))
    [row] = lever_page(advice).rows
    assert "first come, first served. Assumes that every truck is on time" in row.assumes
    assert b"unless you replan as trucks come. Review gives the figure" in manager_sheet(advice)
    reviewed = Study(day, {"plan": Gain(60)}, past=Past(20, "", "", Gain(60), Gain(120)))
    assert not lever_page(Advice(reviewed)).rows[0].caution


@pytest.mark.parametrize(
    ("gain", "is_green"),
    [(Gain(60, units=9), True), (Gain(60, detention=-60, units=9), False), (Gain(-60, units=9), False)],
)
def test_no_loss_is_green(gain, is_green):
    [row] = lever_page(Advice(Study(CREW, {"plan": gain}))).rows
    assert row.advice.startswith("Plan every day")
    assert row.is_advised == is_green


def test_a_wage_with_nothing_to_weigh_it_against_asks_for_the_price_of_an_hour():
    study = Study(replace(CREW, detention=Detention()), {"person": Gain(60)})
    for costs, asks in (
        (Costs(), False),
        (Costs(person=120), True),
        (Costs(person=120, truck_hour=40), False),
    ):
        assert any(note.startswith("To weigh") for note in lever_page(Advice(study, costs)).notes) == asks
