import re
from dataclasses import replace

import pytest

from crossdock import sample, solve
from crossdock.report.advice import Advice
from crossdock.report.contents import Contents
from crossdock.report.formats import PRINTOUTS
from crossdock.report.manager import manager_sheet
from crossdock.whatif.costs import Costs
from crossdock.whatif.gain import Gain
from crossdock.whatif.levers import LEVERS, Past, Study
from tests.examples import shift


@pytest.mark.parametrize(("trucks", "doors", "most_pages"), [(20, 2, [1, 1, 1]), (200, 12, [1, 2, 5])])
def test_the_floors_printouts_waste_no_paper(browser, trucks, doors, most_pages):
    day = shift(trucks, doors)
    named = (
        [replace(truck, id=f"Carrier {truck.id}") for truck in side] for side in (day.inbound, day.outbound)
    )
    day = replace(day, inbound=next(named), outbound=next(named))
    contents, page = Contents(day, result := solve(day, "fcfs"), result.plan), browser.new_page()
    for form, most in zip(PRINTOUTS.values(), most_pages, strict=True):
        page.set_content(form.write(contents).decode())
        assert 1 <= len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) <= most, (
            form.label
        )
    page.close()


def test_the_managers_page_is_one_sheet_with_every_lever_and_answer(browser):
    day = sample("night_hub")
    gains = dict.fromkeys(LEVERS, Gain(600, 2, 400, 12))
    past = Past(22, "North terminal, 2027-03-01 to 2027-03-31", "", gains["plan"], gains["plan"])
    costs = Costs(250, 45, 200, 30, 5000, 5000, 5000, 140, 40_000)
    answers = ("A sentence that is as long as an answer about doors or people may be. " * 3,) * 3
    page = browser.new_page()
    page.set_content(
        manager_sheet(Advice(Study(day, gains, is_proved=False, past=past), costs, answers)).decode()
    )
    assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) == 1
    page.close()
