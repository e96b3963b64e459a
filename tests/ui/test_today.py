"""The Today page, and what the planner sees of its log. The clock stands at 09:03."""

import html
import json
import re
from dataclasses import replace
from datetime import datetime
from unittest.mock import patch
from zoneinfo import ZoneInfo

import pytest
from streamlit.components.v2.bidi_component.main import _make_trigger_id

from crossdock import solve
from crossdock.analysis.edits.changes import with_truck
from crossdock.core.facts import Facts
from crossdock.core.truck import Pin
from crossdock.io.log_files import read_log
from crossdock.io.store import Store, Work
from crossdock.ui.state import visitor
from crossdock.ui.today.typed_times import past_minute
from tests.days import AWKWARD_NAMES, awkward_day, day_of
from tests.ui.driving import Tab

DAY = replace(
    day_of(
        [(5, {"arrival": 2}), (5, {"arrival": 7, "pin": Pin(door="In 1")})],
        [(10, {"arrival": 8, "leaves_by": 8})],
        (2, 1),
    ),
    terminal="North",
    date="2027-01-12",
)
I1, I2, O1 = DAY.by_key


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    class Stopped(datetime):
        moment = datetime(2027, 1, 12, 9, 3)

        @classmethod
        def now(cls, zone=None):
            return cls.moment

    monkeypatch.setattr(visitor, "datetime", Stopped)
    return Stopped


def publish(day, replacing=0):
    return Store().published.publish(Work(day, day, solve(day)), replacing)


def logged():
    return Store().published.log(1)


class Phone(Tab):
    """The board is one element, whose HTML is read here, and whose taps are sent as its script sends them."""

    def __init__(self, **address):
        self._taps = 0
        super().__init__("today", **address)

    @property
    def _element(self):
        return next(
            (node.proto for node in self.all("bidi_component") if node.proto.component_name == "board"), None
        )

    @property
    def board(self):
        return json.loads(self._element.json)

    @property
    def text(self):
        if self._element is None:
            return super().text
        words = " ".join(html.unescape(re.sub("<[^>]*>", " ", self.board["html"])).split())
        return "\n".join([super().text, words, (self.board["told"] or {}).get("text", "")])

    def tap(self, label, seconds=0, times=1):
        [action, *_] = re.findall(f'data-action="([^"]*)">{label}<', self.board["html"])
        self._taps += 1
        tap = {
            "id": self._taps,
            "day": self.board["day"],
            "action": json.loads(html.unescape(action)),
            "seconds": seconds,
        }
        for _ in range(times):
            states = self.app._tree.get_widget_states()
            event = json.dumps([{"event": "taps", "value": [tap]}])
            states.widgets.add(id=_make_trigger_id(self._element.id, "events"), json_trigger_value=event)
            with patch.object(self.app._tree, "get_widget_states", return_value=states):
                self.settle()


def finding(name):
    phone = Phone()
    phone.fill("Find a truck", name)
    return phone


def test_three_taps_take_the_minute_and_the_planned_door_and_a_wrong_one_is_undone(clock):
    publish(DAY)
    phone = finding("i 2")
    assert "workspace" not in phone.app.session_state
    phone.unfold("Name")
    phone.fill("Your name, for the log", "Gate")
    phone.sees("I2 In 1 at 09:00 3 min overdue")
    phone.tap("Arrived", seconds=70, times=2)
    phone.sees("I2: arrived 09:01")
    phone.tap("At door")
    clock.moment = datetime(2027, 1, 12, 9, 40)
    phone.tap("Done")
    assert logged() == {I2: Facts(541, 543, 580, "In 1")}
    phone.tap("Undo")
    phone.sees("At door since 09:03, 7 min over")
    assert [(entry.made_by, entry.undone_by) for entry in Store().published.entries(1)] == [
        ("Gate", ""),
        ("Gate", ""),
        ("Gate", "Gate"),
    ]


def test_the_second_of_two_taps_is_told_so_and_changes_nothing(clock):
    publish(DAY)
    gate, foreman = finding("I2"), finding("I2")
    gate.tap("Arrived")
    clock.moment = datetime(2027, 1, 12, 9, 4)
    foreman.tap("Arrived")
    foreman.sees("I2 was already marked 'Arrived'.")
    assert logged() == {I2: Facts(543)}


def test_another_door_and_time_can_be_given_afterwards_and_others_taps_stay():
    publish(DAY)
    phone = finding("I2")
    phone.tap("At door")
    phone.tap("Other door, time or status")
    Store().published.record(1, {I2: Facts(530)}, "tap")
    phone.choose("Door", "In 2")
    for typed, refusal in (("9:30", "09:30 is still to come"), ("845", "before it arrived at 08:50")):
        phone.fill("At door", typed)
        phone.press("Save")
        phone.sees(refusal)
    phone.fill("At door", "855")
    phone.press("Save")
    phone.hides("Not saved")
    assert logged() == {I2: Facts(530, 535, None, "In 2")}


def test_a_no_show_can_still_arrive():
    publish(DAY)
    phone = finding("I1")
    phone.tap("Other door, time or status")
    phone.choose("Status", "No-show")
    phone.press("Save")
    assert logged() == {I1: Facts(status="no_show")}
    phone.tap("Arrived")
    assert logged() == {I1: Facts(543)}


def test_a_new_revision_marks_a_changed_door_and_a_tap_takes_the_door_that_was_shown():
    publish(DAY)
    phone, slow = finding("I2"), finding("I2")
    publish(with_truck(DAY, I2, pin=Pin(door="In 2")), 1)
    phone.settle()
    phone.sees(re.compile("revision 2 .* In 2 at 09:00 .* New door, was In 1"))
    slow.tap("At door")
    assert logged()[I2].door == "In 1"


def test_the_log_is_filled_from_the_plan_or_a_file_taken_back_and_downloaded():
    publish(DAY)
    phone = Phone()
    phone.press("Log")
    phone.press("Everything so far went to plan")
    assert logged()[I2] == Facts(540, 540, None, "In 1")
    phone.press("Take them back")
    assert logged() == {}
    phone.unfold("Upload a log")
    for told in ("Logged: 4 facts about 2 trucks.", "Nothing new."):
        phone.attach("log.csv", "Truck,Arrived,Started,Door,Status\nI1,06:20,06:33,In 2,\nO1,,,,cancelled")
        phone.press("Add them to the log")
        phone.sees(told)
    Store().published.record(1, {I2: Facts(350, 1430, 1475, "In 1")})
    name, text = phone.download("Download as CSV")
    assert text.lstrip("\ufeff").startswith("Truck,Direction,Arrived,Started,Finished,Door,Status")
    assert read_log([(name, text.encode())], DAY).log == logged()
    phone.choose("Take back an entry", phone.find("Take back an entry", "selectbox").options[-1])
    phone.press("Take it back")
    assert list(logged()) == [I2]


def test_the_day_that_is_running_is_shown_unless_the_address_names_another(clock):
    for terminal, date in (("North", "2027-01-12"), ("North", "2027-01-13"), ("South", "2027-01-10")):
        publish(replace(DAY, terminal=terminal, date=date))
    wall = Phone()
    wall.sees("North · Tue 12 Jan")
    Phone(terminal="South").sees("This plan is for 2027-01-10, not for today.")
    Phone(terminal="East").sees("No plan is published for 'East'.")
    clock.moment = datetime(2027, 1, 13, 5, 30)
    wall.settle()
    wall.sees("North · Wed 13 Jan")


def test_names_stay_text():
    publish(replace(awkward_day(), terminal=AWKWARD_NAMES[1], date=DAY.date))
    phone = Phone()
    for search in ("", "x", "<b>x</b>?"):
        phone.fill("Find a truck", search)
        assert "&lt;b&gt;x&lt;/b&gt;" in phone.board["html"] and "<b>x</b>" not in phone.board["html"]


def test_the_planner_sees_what_happened_and_which_departure_is_at_risk(clock):
    publish(DAY)
    tab = Tab("plan", terminal="North", date=DAY.date)
    tab.sees("Published: revision 1")
    assert "Actual" not in tab.traces("gantt")
    Store().published.record(1, {I1: Facts(390, 390, 420), I2: Facts(540, 540)})
    tab.settle()
    tab.sees("The plan holds at 09:03. 1 of 3 trucks done.")
    assert "Actual" in tab.traces("gantt")
    clock.moment = datetime(2027, 1, 12, 9, 50)
    tab.settle()
    tab.sees(
        re.compile(
            "The plan no longer holds at 09:50. O1 is 20 min overdue. At risk: O1 would miss its 10:00 departure"
        )
    )


def test_the_chart_reaches_a_stay_that_came_after_the_plans_end(clock):
    publish(DAY)
    clock.moment = datetime(2027, 1, 12, 15, 0)
    Store().published.record(1, {O1: Facts(started=840, finished=870)})
    assert Tab("plan", terminal="North", date=DAY.date).traces("gantt")["Actual"]["x"][:2] == [16, 17]


def test_taps_and_typed_times_go_by_the_days_zone_in_the_hour_that_comes_twice(clock):
    day = replace(DAY, date="2027-10-31", start="00:00", time_zone="Europe/Berlin")
    publish(day)
    # It is the evening before at the browser.
    clock.moment = datetime(2027, 10, 30, 20, 1, tzinfo=ZoneInfo("America/Chicago"))
    phone = finding("i 2")
    phone.sees("02:01 (2nd)")
    phone.sees("I2 In 1 at 02:00 (2nd)")
    phone.hides("not for today")
    phone.tap("Arrived", seconds=120)
    assert logged() == {I2: Facts(179)}
    phone.sees("arrived 02:59 (1st)")
    assert [past_minute(text, day.clock, 195) for text in ("210", "02:50", "02:10 (1st)")] == [190, 170, 130]
