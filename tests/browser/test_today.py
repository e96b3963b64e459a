"""A planner and a phone at once."""

import re
from dataclasses import replace
from datetime import datetime, timedelta

from playwright.sync_api import expect

from crossdock import solve
from crossdock.core.facts import Facts
from crossdock.io.store import Store, Work
from tests.browser.driving import Phone, Tab, wait_for, zone_at
from tests.days import day_of


def test_a_phone_checks_a_truck_in_at_another_door_and_the_planner_sees_it(browser, server):
    tab, phone = (screen(browser, server.url, timezone_id=zone_at(7)) for screen in (Tab, Phone))
    tab.sees("Proved best")
    phone.sees("No plan is published yet")
    tab.page.get_by_role("button", name="Publish").click()
    tab.press("Publish this plan")
    tab.page.keyboard.press("Escape")
    phone.sees("revision 1")

    card = phone.find("dairy1", "Dairy 1")
    for part in (phone.page.get_by_label("Find a truck"), card):
        expect(part).to_be_in_viewport(ratio=1)
    phone.press("Arrived")
    phone.sees("Waiting since")
    door = "In 2" if "In 1" in card.inner_text() else "In 1"
    phone.press("Other door, time or status")
    phone.choose("Door", door)
    phone.press("Save")
    expect(card).to_contain_text(re.compile(f"{door}.*At door since", re.DOTALL))

    tab.sees(re.compile("The plan (no longer )?holds"))
    wait_for(lambda: "Actual" in tab.traces("gantt"), "the truck on the chart", tab.settle)


def test_a_list_that_shifts_takes_no_tap_and_a_killed_server_loses_none(browser, server):
    began = datetime.now() - timedelta(hours=3)
    day = replace(day_of([1, 1, 1], [3]), date=began.date().isoformat(), start=f"{began:%H}:00")
    days = Store(server.data).published
    key = days.publish(Work(day, day, result := solve(day)), 0).id
    first, second, third, _ = (visit.key for visit in result.plan.visits)
    phone = Phone(browser, server.url)
    phone.press("Overdue 4")
    top = phone.page.get_by_role("button", name="Arrived").first
    spot = top.bounding_box()
    # What a finger on the first button would hit, in the frame in which another truck takes its place.
    phone.page.locator(".board").evaluate(
        """(board, {x, y}) => new MutationObserver(() => {
            window.hit ??= board.getRootNode().elementFromPoint(x + 9, y + 9).tagName;
        }).observe(board.firstChild, {childList: true})""",
        spot,
    )
    days.record(key, {first: Facts(0)})
    phone.sees("Overdue 3")
    assert phone.page.evaluate("hit") == "DIV"

    top.click()
    phone.sees(f"{second[1]}: arrived")
    server.kill()
    top.click()
    expect(phone.page.get_by_text("Not saved yet")).to_be_visible()
    server.start()
    phone.sees("Overdue 1")
    assert set(days.log(key)) == {first, second, third}
