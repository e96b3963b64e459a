"""What a carrier charges for a truck's time on site."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from crossdock.core.fields.declaration import Kind, declare, tidy
from crossdock.core.values.exact import Exact


@dataclass(frozen=True)
class Detention:
    """A detention tariff.

    `rate` is per hour, for each truck or for each tonne of its capacity. Past `free_hours` the excess is
    charged, or the whole stay if `from_arrival`. Trucks that state no capacity count as `default_capacity`.
    """

    free_hours: Exact = declare(
        Kind.AMOUNT, "Detention free hours", 2, called="Detention: the number of free hours"
    )
    rate: Exact = declare(Kind.AMOUNT, "Detention rate", 50, called="Detention: the rate")
    per: Literal["truck", "tonne"] = declare(
        Kind.CHOICE,
        "Detention per",
        "truck",
        called="Detention: what it is charged per",
        choices={"truck": "truck", "tonne": "tonne of capacity"},
    )
    from_arrival: bool = declare(Kind.FLAG, "Detention from arrival", False, called="Detention: from arrival")
    currency: str = declare(Kind.TEXT, "Detention currency", "$", called="Detention: the currency")
    default_capacity: Exact = declare(
        Kind.AMOUNT,
        "Default truck capacity",
        25,
        unit="t",
        above_zero=True,
        called="Detention: the default capacity",
    )

    def __post_init__(self) -> None:
        tidy(self)

    def hourly(self, capacity: Exact | None) -> Exact:
        return self.rate * ((capacity or self.default_capacity) if self.per == "tonne" else 1)

    def charge(self, minutes_on_site: int, capacity: Exact | None) -> Exact:
        hours = Fraction(minutes_on_site, 60)
        if hours <= self.free_hours:
            return 0
        return self.hourly(capacity) * (hours if self.from_arrival else hours - self.free_hours)

    def money(self, amount: Exact | float) -> str:
        return f"{self.currency} {float(amount):,.2f}".removesuffix(".00").strip()


BRAZIL = "Lei 13.103/2015 (Brazil), April 2025"
PRESETS = {
    "Flat rate per truck-hour": Detention(),
    BRAZIL: Detention(5, Fraction("2.41"), "tonne", from_arrival=True, currency="R$"),
}
BRAZIL_NOTE = (
    "R$ 2.41 is ANTT's rate from April 2025 (Nota Técnica 3335/2025). ANTT revises it each April, so check it. "
    'The law counts "a tonne-hour or fraction". Crossdock counts the exact time and rounds no hour up, '
    "so a bill may be higher."
)
