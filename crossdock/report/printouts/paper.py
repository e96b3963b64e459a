"""What all the printouts share: their templates, and the stamp that says which plan they show."""

import datetime
from functools import cache
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

import jinja2

from crossdock.analysis.figures.stays import other_half, vehicle_note
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.truck import TruckKey
from crossdock.core.values.words import door_text
from crossdock.report.contents import Contents


class Stamp(NamedTuple):
    place: str
    issue: str
    printed: str
    clocks: str


def stamp_of(contents: Contents) -> Stamp:
    day = contents.day
    date = f"{datetime.date.fromisoformat(day.date):%a} {day.date}" if day.date else ""
    name = "" if day.name == day.date else day.name
    printed = datetime.datetime.now(ZoneInfo(day.time_zone) if day.time_zone else contents.issue.zone)
    return Stamp(
        " · ".join(filter(None, [day.terminal, date, name])) or "Dock plan",
        issue_words(contents),
        f"{printed:%Y-%m-%d %H:%M}",
        day.clock.change_text(contents.plan.last_slot),
    )


def issue_words(contents: Contents) -> str:
    return contents.issue.label if contents.issue.is_published else "DRAFT, not published"


def job_of(day: Day, key: TruckKey) -> str:
    return "Unload" if key[0] == "inbound" else "Reload" if day.by_key[key].reloads else "Load"


def vehicle_line(day: Day, plan: Plan, key: TruckKey) -> str:
    """Its note and, for a vehicle that stays to reload, where to send it."""
    other = other_half(day, key) if key[0] == "inbound" else None
    reload = plan.by_key.get(other) if other else None
    where = (
        f": {door_text(reload.door)} at {short_time(day.clock.begins(reload.first_slot))}" if reload else ""
    )
    return vehicle_note(day, key) + where


def short_time(text: str) -> str:
    """On paper the order of the lines shows where midnight is, so the first night's "+1" is left out."""
    return text.replace(" +1–", "–").removesuffix(" +1")


@cache
def _templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("crossdock.report.printouts", "templates"),
        autoescape=True,
        trim_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters["short_time"] = short_time
    return environment


def template(name: str) -> jinja2.Template:
    return _templates().get_template(f"{name}.html")


def rendered(name: str, contents: Contents, **values: Any) -> str:
    return template(name).render(stamp=stamp_of(contents), **values)
