"""The prices that a manager may enter. None is assumed."""

import json
from dataclasses import asdict, dataclass

from crossdock.core.day import Day
from crossdock.whatif.gain import Gain


@dataclass(frozen=True)
class Costs:
    """`person` is the pay for a day's shift. The other levers are paid for once. `truck_hour` replaces detention."""

    working_days: int = 250
    truck_hour: float | None = None
    departure: float | None = None
    unit: float | None = None
    plan: float | None = None
    appointments: float | None = None
    live: float | None = None
    person: float | None = None
    door: float | None = None

    def value(self, day: Day, gain: Gain) -> float | None:
        """What a gain is worth. None if nothing has a price."""
        if not (day.has_tariff or self.truck_hour or self.departure or self.unit):
            return None
        time = gain.detention if day.has_tariff else 0
        if self.truck_hour:
            time = self.truck_hour * gain.minutes / 60
        return time + (self.departure or 0) * gain.departures + (self.unit or 0) * gain.units

    def unpriced(self, day: Day, gain: Gain) -> Gain:
        """The part of a gain that `value` leaves out."""
        return Gain(
            minutes=0 if day.has_tariff or self.truck_hour else gain.minutes,
            late=0 if self.departure else gain.departures,
            units=0 if self.unit else gain.units,
        )

    def to_text(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def from_text(cls, text: str) -> "Costs":
        return cls(**json.loads(text)) if text else cls()


def has_money(day: Day) -> bool:
    """Two plain matrices have nothing that could be priced."""
    return day.has_tariff or day.has_times or bool(day.roster)


def money_text(day: Day, amount: float) -> str:
    """To the nearest whole. Without a tariff the currency is not known."""
    whole = abs(round(amount))
    sign = "−" if round(amount) < 0 else ""
    return sign + (day.detention.money(whole) if day.has_tariff else f"{whole:,}")
