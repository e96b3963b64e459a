"""A planner and a phone at once."""

import re
from dataclasses import replace
from datetime import datetime, timedelta

from playwright.sync_api import expect

from crossdock import day_to_json, solve
from crossdock.core.facts import Facts
from crossdock.io.store import Store, Work
from tests.browser.driving import Phone, wait_for
from tests.days import day_of


def test_a_phone_checks_a_truck_in_at_another_door_and_the_replan_comes_back_to_it(
    browser, server, tab, tmp_path
):
    # Two trucks that are due together within the hour, and take three. Whichever door one takes, the other needs the other.
    began = datetime.now()
    inbound = [(5, {"arrival": 3, "duration": 6})] * 2
    day = replace(
        day_of(inbound, [(10, {"arrival": 3})], (2, 1)), date=began.date().isoformat(), start=f"{began:%H}:00"
    )
    (path := tmp_path / "day.json").write_text(day_to_json(day))
    phone = Phone(browser, server.url)
    phone.sees("No plan is published yet")
    tab.load(path)
    tab.press("Plan this day")
    tab.sees("Proved")
    tab.page.get_by_role("button", name="Publish").click()
    tab.press("Publish this plan")
    tab.page.keyboard.press("Escape")
    phone.sees("revision 1")

    # The planner's own tab has been on other pages, and can tap as well.
    tab.go("Today")
    tab.page.locator(".board").get_by_text("I2", exact=True).first.click()
    tab.sees("What happened")
    tab.page.keyboard.press("Escape")
    tab.go("Plan the day")

    card = phone.find("i1", "I1")
    for part in (phone.page.get_by_label("Find a truck"), card):
        expect(part).to_be_in_viewport(ratio=1)
    phone.press("Arrived")
    phone.sees("Waiting since")
    planned, taken = ("In 1", "In 2") if "In 1" in card.inner_text() else ("In 2", "In 1")
    phone.press("Other door, time or status")
    phone.choose("Door", taken)
    phone.press("Save")
    expect(card).to_contain_text(re.compile(f"{taken}.*At door since", re.DOTALL))
    other = phone.find("i2", "I2")
    expect(other).to_contain_text(taken)

    tab.sees("The plan no longer holds")
    wait_for(lambda: "Actual" in tab.traces("gantt"), "the truck on the chart", tab.settle)
    tab.go("Replan")
    tab.press("Replan")
    tab.sees("Change sheet (draft)")
    expect(other).to_contain_text(taken)
    tab.page.get_by_role("button", name="Publish").click()
    tab.press("Publish as revision 2")
    phone.sees("revision 2")
    expect(other).to_contain_text(planned)
    expect(other).to_contain_text("New door")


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
