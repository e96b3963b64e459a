"""Which dates of a log are which days, where the log does not plainly say."""

from collections import Counter
from collections.abc import Sequence

from crossdock.core.day import Day
from crossdock.core.values.clock import DAY_MINUTES, EARLY_MINUTES
from crossdock.core.values.errors import InputError
from crossdock.core.values.words import listed
from crossdock.io.reading.build.several_days import dates_name_shifts
from crossdock.io.reading.cells.dates import iso_date
from crossdock.io.reading.logs.day_line import DayLine, day_number
from crossdock.io.reading.logs.matching import Matches, match
from crossdock.io.reading.logs.sightings import Sighting


def matched(sightings: Sequence[Sighting], days: Sequence[Day]) -> tuple[list[DayLine], Matches]:
    """Under whichever reading of the dates finds the most trucks."""
    if len(days) == 1 and not days[0].date and any(sighting.dates for sighting in sightings):
        return _on_its_own_date(sightings, days[0])
    return _on_dates(sightings, days, [day_number(day.date) for day in days])


def _on_dates(
    sightings: Sequence[Sighting], days: Sequence[Day], numbers: Sequence[int | None]
) -> tuple[list[DayLine], Matches]:
    by_column = [
        (one.day, stamp.minutes, one.call.rules["date"][0].header)
        for one in sightings
        if one.day and (stamp := one.booked or one.first) and not stamp.day
    ]
    line = DayLine(days[0], None)
    turn = max(
        line.start - EARLY_MINUTES,
        min(line.start, max(DayLine(day, None).last for day in days) - DAY_MINUTES + 1),
    )
    readings = [False]
    if any(minutes < turn for _, minutes, _ in by_column):
        likelier = dates_name_shifts([(day, minutes) for day, minutes, _ in by_column], turn, by_column[0][2])
        readings = [likelier, not likelier]
    found = []
    for shift_dates in readings:
        lines = [
            DayLine(day, number, shift_dates=shift_dates) for day, number in zip(days, numbers, strict=True)
        ]
        found.append((lines, match(sightings, lines)))
    return max(found, key=lambda pair: len(pair[1].pairs))


def _on_its_own_date(sightings: Sequence[Sighting], day: Day) -> tuple[list[DayLine], Matches]:
    written = Counter(sighting.dates[0] for sighting in sightings if sighting.dates)
    tried = {number: _on_dates(sightings, [day], [number]) for number in sorted({*written, min(written) - 1})}
    most = max(len(matches.pairs) for _, matches in tried.values())
    best = [number for number, (_, matches) in tried.items() if len(matches.pairs) == most]
    seen = {number: {one for some in tried[number][1].pairs.values() for one in some} for number in best}
    # A day whose trucks come back is no better for having had them all.
    rivals = [
        number
        for number, (_, matches) in tried.items()
        if 2 * len({one for some in matches.pairs.values() for one in some} - seen[best[-1]]) >= max(most, 1)
    ]
    if rivals:
        dates = listed(map(iso_date, sorted({best[-1], *rivals})), 10)
        raise InputError(
            f"{sightings[0].call.sheet.label}: it has the day's trucks on {dates}, and the day has no date. Which is "
            "it? Give the day its date, or keep only that day's rows."
        )
    return tried[best[-1]]
