"""Short ways to write a log."""

from crossdock.core.facts import Facts
from crossdock.core.values.clock import minutes_of
from crossdock.review.past_day import PastDay
from crossdock.review.reviewing import review

TWO_DAYS = """Date,Truck,Direction,Carrier,Product,Quantity,Booked,Duration (min),Due,Arrived,Started,Finished
2027-03-01,XY34,inbound,<b>North,Rice,30,06:00,120,,06:00,06:00,08:35
2027-03-01,AB12,inbound,=South,Tea,5,06:10,20,08:00,06:10,08:35,08:55
2027-03-01,CD56,outbound,<b>North,Rice,30,10:00,50,,10:15,10:30,11:25
2027-03-02,XY34,inbound,<b>North,Rice,5,06:00,30,,06:00,06:00,06:30
2027-03-02,CD56,outbound,=South,Rice,5,08:00,30,,08:00,08:00,08:30
"""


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
