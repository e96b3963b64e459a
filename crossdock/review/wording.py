"""A review in sentences. A loss is told as plainly as a saving."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from crossdock.core.day import Day
from crossdock.core.detention import Detention
from crossdock.core.fields.text import cell_of
from crossdock.core.generators.month import GENERATED_TERMINAL
from crossdock.core.objectives import OBJECTIVES
from crossdock.core.terminal import TERMINAL_FIELDS
from crossdock.core.values.exact import pretty
from crossdock.core.values.words import counted, hours_and_minutes, listed
from crossdock.io.door_phrases import breaks_text
from crossdock.review.measured import Measured
from crossdock.review.past_day import Absent
from crossdock.review.reviewing import Review, name_of, skipped_text
from crossdock.review.stays import Figures

ABSENT_WORDS: dict[Absent, str] = {
    "cancelled": "cancelled",
    "no_show": "no-show",
    "unlogged": "not in the log",
    "not_loaded": "came but was not loaded",
}
NO_DETENTION = "To see detention, set a tariff in the terminal of these days."
_DAYS_NAMED = 3
[_TRANSFER] = (field for field in TERMINAL_FIELDS if field.key == "transfer")


def period(days: Sequence[Day]) -> str:
    dates = sorted({day.date for day in days if day.date})
    terminals = listed(dict.fromkeys(day.terminal for day in days if day.terminal))
    return ", ".join(filter(None, [terminals, " to ".join(dict.fromkeys(dates[:1] + dates[-1:]))]))


def generated_label(review: Review) -> str:
    is_generated = any(day.logged.day.terminal == GENERATED_TERMINAL for day in review.days)
    return "Generated data: these trucks, carriers and times are simulated." if is_generated else ""


def headline(review: Review) -> str:
    actual, best = review.totals["actual"], review.totals["hindsight"]
    days, saved = counted(len(review.days), "day"), actual.minutes_on_site - best.minutes_on_site
    if not actual.minutes_on_site:
        return f"The log of {days} gives no time on site."
    spent = f"Trucks spent {hours_and_minutes(actual.minutes_on_site)} on site in {days}"
    if any(day.objective != "dwell" for day in review.days):
        return f"{spent}; the best planning found with hindsight {_change(review, best)}."
    if best.left_behind != actual.left_behind:
        time_and_freight = best._replace(late_trucks=actual.late_trucks, detention=actual.detention)
        return f"{spent}; the best planning found with hindsight {_change(review, time_and_freight)}."
    if saved <= 0:
        return f"{spent}, and planning with hindsight saved none of it."
    saving = f"{hours_and_minutes(saved)} of it ({saved / actual.minutes_on_site:.1%})"
    more_late = best.late_trucks - actual.late_trucks
    price = f", but with {counted(more_late, 'more late truck')}" if more_late > 0 else ""
    return f"{spent}, and planning with hindsight would have saved {saving}{price}."


def findings(review: Review) -> list[str]:
    actual, booked = review.totals["actual"], review.totals["as_booked"]
    is_worse = booked.rank(review.days[0].objective) > actual.rank(review.days[0].objective)
    verdict = " The terminal did better than a plan that nobody adjusts." if is_worse else ""
    return [
        f"The plan for the bookings, followed with nobody reacting to delays, {_change(review, booked)}.{verdict}",
        f"The best plan found for the true times, which nobody knew beforehand, "
        f"{_change(review, review.totals['hindsight'])}. {_proof(review)}",
    ]


def _change(review: Review, other: Figures) -> str:
    """As in "saves 3 h on site but adds 2 late trucks". Freight comes first, as it counts before hours."""
    actual, money = review.totals["actual"], tariff_of(review).money
    minutes, late = actual.minutes_on_site - other.minutes_on_site, actual.late_trucks - other.late_trucks
    detention = round(actual.detention) - round(other.detention) if is_priced(review) else 0
    parts = [
        (minutes, f"{hours_and_minutes(abs(minutes))} on site"),
        (detention, f"{money(abs(detention))} in detention"),
        (late, counted(abs(late), "late truck")),
    ]
    gains = listed(text for amount, text in parts if amount > 0)
    losses = listed(text for amount, text in parts if amount < 0)
    told = " but ".join(filter(None, [gains and f"saves {gains}", losses and f"adds {losses}"]))
    if not (fewer := actual.left_behind - other.left_behind):
        return told or "makes no difference"
    units = f"{'fewer' if fewer > 0 else 'more'} {'unit' if fewer in (1, -1) else 'units'}"
    return ", and ".join(filter(None, [f"leaves {pretty(max(fewer, -fewer))} {units} behind", told]))


def _proof(review: Review) -> str:
    least = [day.least_minutes for day in review.days if day.least_minutes is not None]
    if len(least) < len(review.days):
        if all(day.best_plan.slack == 0 for day in review.days):
            return "No plan that ships as much does better at its aim."
        return "It is not proved best, so a better one may exist."
    most = review.totals["actual"].minutes_on_site - sum(least)
    any_plan = "No plan that keeps the rules and ships as much"
    if most <= 0:
        return f"{any_plan} could have saved any time."
    if sum(least) == review.totals["hindsight"].minutes_on_site:
        return f"{any_plan} could have saved more time."
    return f"{any_plan} could have saved more than {hours_and_minutes(most)}."


def is_priced(review: Review) -> bool:
    """A sum over days of which some have no tariff would be partly invented."""
    return all(day.logged.day.has_tariff for day in review.days)


def tariff_of(review: Review) -> Detention:
    return review.days[0].logged.day.detention


def tariff_text(review: Review) -> str:
    def told(tariff: Detention) -> str:
        rate = f"{tariff.money(tariff.rate)} an hour for each {'truck' if tariff.per == 'truck' else 'tonne of capacity'}"
        free = hours_and_minutes(float(60 * tariff.free_hours))
        charged = f"on the whole of a stay of over {free}" if tariff.from_arrival else f"after {free} free"
        return f"Detention is {rate}, {charged}, by the minute from the true arrival."

    if not is_priced(review):
        return NO_DETENTION
    return " ".join(map(told, dict.fromkeys(day.logged.day.detention for day in review.days)))


def measured_text(measured: Measured) -> list[str]:
    delays, rates = measured.delays, measured.rates
    lines = []
    if delays.trucks:
        mean = f", by {delays.mean_minutes} min on average" if delays.late else ""
        lines.append(
            f"Of {counted(delays.trucks, 'truck')}, {delays.percent}% came after their booked time{mean}."
        )
    if rates.stays:
        sides = {"unloading": rates.unloading, "loading": rates.loading}
        paces = listed(f"{name} ran at {pretty(rate)} units an hour" for name, rate in sides.items() if rate)
        lines.append(
            f"Over {counted(rates.stays, 'stay')}, {paces}, after {rates.setup_minutes} min of set-up."
        )
    return lines


def cautions(review: Review) -> list[str]:
    """What limits the figures above, and belongs beside them."""
    stopped = f"Stopped with {counted(review.not_reached, 'day')} to go. The figures are for the days that were done."
    return [
        *([stopped] if review.not_reached else []),
        *skipped_text(review.skipped),
        *_weak_logs(review),
        *_unlike(review),
    ]


def _weak_logs(review: Review) -> Iterator[str]:
    timeless = (
        day.logged.day.by_key[key]
        for day in review.days
        for key in day.logged.unbooked - day.logged.unforeseen
    )
    if count := sum(not truck.reloads for truck in timeless):
        yield (
            f"No booked time is given for {counted(count, 'truck')}. Their lateness is not measured, "
            "and the plan for the bookings is no fair test of booking them."
        )
    least = sum(day.least_left_behind for day in review.days)
    if least < review.totals["actual"].left_behind:
        yield (
            "The terminal's freight left behind is what its times allow under the terminal's rules. "
            f"If it moved goods faster than those, it left as little as {pretty(least)}."
        )
    if guessed := sum(len(day.true.estimated) for day in review.days):
        yield (
            f"The log lacks the time at the door of {counted(guessed, 'truck')}. The plans take it from the rates, "
            "the booking or the day's shorter stays. If they took longer, a saving is overstated."
        )


def _unlike(review: Review) -> Iterator[str]:
    if not review.days:
        return
    lifted, broken = defaultdict(list), {}
    for day in review.days:
        name = name_of(day.logged.day)
        for times, planned in (("bookings", day.booked_plan), ("true times", day.best_plan)):
            if planned and planned.lifted:
                lifted[times, planned.lifted].append(name)
        if day.broken_rule:
            broken[name] = day.broken_rule
    for (times, rules), names in lifted.items():
        yield f"{_days(names)} no plan was found for the {times} under all the rules, so it does without {listed(rules)}."
    booked, best = (
        review.totals[answer].rank(review.days[0].objective) for answer in ("as_booked", "hindsight")
    )
    if booked < best:
        yield (
            "The plan for the bookings comes out ahead of hindsight. With nobody reacting it may miss a fixed "
            "departure or overfill the floor, which hindsight may not."
        )
    if broken:
        name, rule = next(iter(broken.items()))
        yield (
            f"{_days(list(broken))} the terminal beat the best plan found, by doing what its rules do not "
            f"allow a plan. Check those rules. {name}: {rule}"
        )


def _days(names: list[str]) -> str:
    return f"On {listed(names, _DAYS_NAMED)}"


def method_notes(review: Review) -> list[str]:
    aims = listed(dict.fromkeys(f"'{OBJECTIVES[day.objective].label}'" for day in review.days))
    is_weighted = any(len({t.priority for _, t in day.logged.day.trucks()}) > 1 for day in review.days)
    weights = (
        " The figures count all trucks alike, and so hindsight ignores priorities." if is_weighted else ""
    )
    return [
        f"The plans aim at {aims}, once they ship all that they can.{weights}",
        *_rules_kept(review),
        "All three answers count the same trucks, from the true arrival to the finish. "
        "A truck is late if it finishes after its due time or fixed departure.",
        *_trucks_counted(review),
        *_times_used(review),
    ]


def _rules_kept(review: Review) -> Iterator[str]:
    day = review.days[0].logged.day
    rules = [
        counted(len(day.doors), "door"),
        breaks_text(day),
        f"a transfer time of {cell_of(_TRANSFER, _TRANSFER.of(day), day.clock)} min",
        "loading as goods come" if day.loads_live else "loading once all goods are on the floor",
    ]
    yield f"They have {listed(rules)}. If the dock is worked otherwise, set that in the terminal."


def _trucks_counted(review: Review) -> Iterator[str]:
    stays = [stay for day in review.days for stay in day.stays]
    if absent := Counter(stay.absent for stay in stays if stay.absent):
        reasons = ", ".join(f"{ABSENT_WORDS[reason]}: {count:,}" for reason, count in absent.items())
        yield f"No answer counts {counted(absent.total(), 'truck')} that no door served ({reasons})."
    if gaps := sum(not (stay.absent or stay.is_dropped) and stay.minutes_on_site is None for stay in stays):
        yield f"No answer counts time on site for {counted(gaps, 'truck')} with no usable arrival or finish in the log."
    if unbooked := sum(len(day.logged.unforeseen & day.logged.served.keys()) for day in review.days):
        yield f"{counted(unbooked, 'truck')} came unbooked. The plan for the bookings gives each the first door free."


def _times_used(review: Review) -> Iterator[str]:
    if review.measured.rates.stays and any(day.logged.untimed for day in review.days):
        yield "Where no time at the door was booked, the plan for the bookings takes it from the measured rates."
    if waited := sum(len(day.true.waited) for day in review.days):
        yield f"{counted(waited, 'truck')} stood at a door ahead of goods. That wait is not counted as handling."
    if any(figures.left_behind for figures in review.totals.values()):
        yield "A log has no quantities, so each truck in it is credited with all that it could have taken."
    if rounded := [day for day in review.days if not day.true.is_exact]:
        slot = max(day.true.clock.slot_minutes for day in rounded)
        names = [name_of(day.logged.day) for day in rounded]
        yield f"{_days(names)} a long stay made the plans round waits to as much as {slot} min, up or down."
