import re
from dataclasses import replace

import pytest

from crossdock import solve
from crossdock.report.contents import Contents
from crossdock.report.formats import PRINTOUTS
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
