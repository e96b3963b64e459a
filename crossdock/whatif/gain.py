"""What one plan gains over another, like with like."""

from collections.abc import Iterable
from typing import NamedTuple

from crossdock.analysis.compare.comparison import Planned
from crossdock.analysis.figures.measures import units_left_behind
from crossdock.analysis.figures.verdict import shipped_text
from crossdock.core.cost import slots_late, slots_on_site
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.truck import TruckKey
from crossdock.core.values.words import hours_and_minutes, listed


class Gain(NamedTuple):
    """So much less of each: time on site, late trucks, detention, units left behind and held trucks."""

    minutes: float = 0
    late: float = 0
    detention: float = 0
    units: float = 0
    held: float = 0

    @property
    def departures(self) -> float:
        return self.late + self.held

    @property
    def does_less(self) -> bool:
        return self.units < 0 or self.held < 0

    def credited(self) -> "Gain":
        """Holding more trucks or shipping less is no way to save, so then only the losses count."""
        return Gain(*(min(0, amount) for amount in self)) if self.does_less else self

    def beyond(self, noise: "Gain") -> "Gain":
        """Without the figures that are too small to tell from `noise`."""
        return Gain(*(mine if abs(mine) > its else 0 for mine, its in zip(self, noise, strict=True)))

    @classmethod
    def mean(cls, gains: Iterable["Gain"]) -> "Gain":
        return cls(*(sum(amounts) / len(amounts) for amounts in zip(*gains, strict=True)))

    def text(self, day: Day) -> str:
        """As in "saves 3 h on site but makes 1 more truck late"."""
        amounts = [(self.minutes, f"{hours_and_minutes(abs(self.minutes))} on site")]
        if day.has_tariff:
            amounts.append((self.detention, f"{day.detention.money(abs(self.detention))} in detention"))
        gains, losses = list[str](), list[str]()
        for amount, verb, noun, end in (
            (self.held, "holds", "truck", ""),
            (self.units, "leaves", "unit", " behind"),
            (self.late, "makes", "truck", " late"),
        ):
            if amount:
                count = f"{abs(amount):,.10g} {'fewer' if amount > 0 else 'more'}"
                plural = "" if abs(amount) == 1 else "s"
                (gains if amount > 0 else losses).append(f"{verb} {count} {noun}{plural}{end}")
        if saved := listed(text for amount, text in amounts if amount > 0):
            gains.append(f"saves {saved}")
        if added := listed(text for amount, text in amounts if amount < 0):
            losses.append(f"adds {added}")
        return " but ".join(filter(None, [listed(gains), listed(losses)])) or "gains nothing"


def gain_of(mine: Planned, other: Planned) -> Gain:
    """Hours, lateness and detention are those of the trucks that both plans serve."""
    both = mine[1].by_key.keys() & other[1].by_key.keys()
    pairs = zip(burden(*other, both), burden(*mine, both), strict=True)
    return Gain(*(round(theirs - ours, 9) for theirs, ours in pairs)).credited()


def burden(day: Day, plan: Plan, keys: Iterable[TruckKey]) -> Gain:
    """All that there is to gain on these trucks."""
    stays = [(key[0], day.by_key[key], plan.by_key[key].last_slot) for key in keys]
    minutes = [(slots_on_site(day, *stay) * day.slot_minutes, stay[1].capacity) for stay in stays]
    return Gain(
        sum(on_site for on_site, _ in minutes),
        sum(slots_late(truck, last) > 0 for _, truck, last in stays),
        float(sum(day.detention.charge(*stay) for stay in minutes)) if day.has_tariff else 0,
        float(units_left_behind(day, plan)),
        len(plan.held),
    )


def does_as_much(mine: Planned, other: Planned) -> bool:
    """Whether it holds no more trucks, and ships no less."""
    return len(mine[1].held) <= len(other[1].held) and units_left_behind(*mine) <= units_left_behind(*other)


def work_done_text(day: Day, plan: Plan) -> str:
    """As in "2 held" or "98% shipped"."""
    return f"{len(plan.held)} held" if plan.held else shipped_text(day, plan)
