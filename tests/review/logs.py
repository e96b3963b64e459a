"""Short ways to write a log."""

from crossdock.core.facts import Facts
from crossdock.core.values.clock import minutes_of
from crossdock.review.past_day import PastDay
from crossdock.review.reviewing import review


def key_of(name):
    return "inbound" if name.startswith("I") else "outbound", name


def facts_of(text):
    """Arrived, started and finished, as in "06:00 - 07:10"; or a status."""
    if text in ("cancelled", "no_show"):
        return Facts(status=text)
    return Facts(*(None if time == "-" else int(minutes_of(time)) for time in text.split()))


def logged(day, unbooked=(), **times):
    log = {key_of(name): facts_of(text) for name, text in times.items()}
    return PastDay(day, log, frozenset(map(key_of, unbooked)))


def reviewed(day, objective=None, **times):
    return review([logged(day, **times)], objective, 20)


def each(found, figure="minutes_on_site"):
    """For what happened, the plan for the bookings, and hindsight."""
    return tuple(getattr(found.totals[answer], figure) for answer in ("actual", "as_booked", "hindsight"))
