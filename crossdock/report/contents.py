"""What every report says, whatever its format."""

from dataclasses import dataclass, field
from functools import cached_property

from crossdock.analysis.compare.comparison import effect
from crossdock.analysis.figures.aims import is_paper_day
from crossdock.analysis.figures.destinations import (
    freight_left,
    freight_without_truck,
    is_all_by_destination,
    left_text,
    room_used,
    whole_percent,
)
from crossdock.analysis.figures.headline import plan_sentence
from crossdock.analysis.figures.measures import (
    fill_rate,
    measure,
    saving_sentence,
    units_left_behind,
    units_text,
)
from crossdock.analysis.figures.verdict import (
    counts_priorities,
    gap_sentences,
    made_by,
    raw_score,
    remarks_in,
    score_phrase,
    short_text,
    verdict,
    warnings_in,
)
from crossdock.analysis.tables import comparison_table
from crossdock.core.day import Day, own_pins
from crossdock.core.objectives import OBJECTIVES
from crossdock.core.plan import Plan
from crossdock.core.result import Result
from crossdock.core.values.exact import pretty
from crossdock.core.values.memo import once_each
from crossdock.core.values.table import Table
from crossdock.core.values.words import counted, dated, hours_and_minutes, percent
from crossdock.report.advice import Advice
from crossdock.report.issue import Issue
from crossdock.solvers.solve import first_come_first_served

_unplanned = once_each(first_come_first_served)


@dataclass(frozen=True)
class Contents:
    day: Day
    result: Result
    plan: Plan
    issue: Issue = field(default_factory=Issue)
    advice: Advice | None = None

    @property
    def title(self) -> str:
        return self.day.title if self.day.name else ", ".join(filter(None, ["Dock plan", self.day.date]))

    def file_name(self, plain: str) -> str:
        return dated(plain, self.day.date)

    @cached_property
    def headline(self) -> str:
        return plan_sentence(self.day, self.plan)

    @cached_property
    def freight_headline(self) -> str:
        """Where freight is left, and how full trucks go. Empty on a day without destinations."""
        day, plan = self.day, self.plan
        if not day.destination_freight:
            return ""
        left = freight_left(day, plan)
        where = f": {left_text(day, plan, 3)}" if len(left) > 1 else "".join(f", for {name}" for name in left)
        behind = f"{units_text(sum(left.values()))} left behind{where}" if left else "Nothing is left behind"
        trucks = "Trucks" if is_all_by_destination(day) else "Trucks with room"
        return f"{behind}. {trucks} go {whole_percent(room_used(day, plan))}% full."

    @cached_property
    def fill_headline(self) -> str:
        """Empty on a day that holds trucks, or on which none has a load of its own."""
        is_telling = self.day.ships_short and not is_all_by_destination(self.day)
        return f"Fill rate {percent(fill_rate(self.day, self.plan))}." * is_telling

    @property
    def missed_gap(self) -> list[str]:
        day, missed, bound = self.day, self.result.missed, self.result.missed_bound or 0
        if missed is None or missed == bound:
            return []
        # The solver does not count what no truck could take.
        stranded, left = sum(freight_without_truck(day).values()), units_left_behind(day, self.plan)
        missed, bound = missed + stranded, bound + stranded
        if is_all_by_destination(day):
            return [f"No plan leaves under {pretty(bound)}."] * bool(bound)
        if all(truck.priority == 1 for truck in day.outbound):
            return [f"It leaves {units_text(left)} behind, and no plan leaves under {pretty(bound)}."]
        return [
            f"It leaves {units_text(left)} behind. Multiplied by priority that is {pretty(missed)}, "
            f"and no plan gets under {pretty(bound)}."
        ]

    @property
    def unweighted(self) -> list[str]:
        """Time on site is a figure too, and must not seem to contradict a score that counts priorities."""
        if self.day.objective != "dwell" or not counts_priorities(self.day):
            return []
        return [f"By the clock that is {hours_and_minutes(measure(self.day, self.plan).minutes_on_site)}."]

    @cached_property
    def unplanned(self) -> tuple[Day, Plan] | None:
        """The same day, first come, first served; None if that locks up."""
        plan = _unplanned(self.day, self.plan)
        return (self.day, plan) if plan else None

    @property
    def proof(self) -> list[str]:
        """What is proved of the plan, and by what."""
        day, result = self.day, self.result
        score = score_phrase(day, result.objective)
        link = ", with the aim" if result.missed != result.missed_bound else " for"
        return [
            *self.missed_gap,
            " ".join(
                [f"{verdict(result)}{link} '{OBJECTIVES[day.objective].label}' ({score}).", *self.unweighted]
            ),
            *([raw_score(day, result)] if is_paper_day(day) else []),
            *gap_sentences(day, result),
            *made_by(result),
        ]

    @property
    def facts(self) -> list[str]:
        day, result = self.day, self.result
        who = f": {short_text(self.plan)}" * bool(self.plan.short)
        return [
            f"{len(day.inbound)} inbound and {counted(len(day.outbound), 'outbound truck')}, {counted(len(day.doors), 'door')}.",
            *[f"Replanned at {day.clock.begins(day.now)}, with the day under way."] * (day.now > 1),
            *[f"{self.fill_headline} {counted(len(self.plan.short), 'truck')} short{who}."]
            * bool(self.fill_headline),
            *self.proof,
            self.saving,
            *self.other_aim,
            *(
                [f"Held for lack of goods: {counted(len(self.plan.held), 'truck')}."]
                if self.plan.held
                else []
            ),
            *remarks_in(result),
        ]

    @property
    def warnings(self) -> list[str]:
        return warnings_in(self.result)

    @cached_property
    def saving(self) -> str:
        if self.unplanned is None:
            return "First come, first served would lock up on this day, so there is nothing to compare with."
        rival = "first come, first served" + " with the same pins" * bool(own_pins(self.day))
        fewer = measure(*self.unplanned).late_trucks - measure(self.day, self.plan).late_trucks
        noun = f"{'fewer' if fewer > 0 else 'more'} late truck"
        late = f", with {counted(abs(fewer), noun)}" if fewer else ""
        return f"Against {rival}, this plan {self.gain}{late}."

    @cached_property
    def gain(self) -> str:
        """The heart of `saving`, as in "saves 3 h on site"."""
        return saving_sentence(self.day, self.plan, *self.unplanned) if self.unplanned else ""

    @cached_property
    def pin_effect(self) -> list[str]:
        """A bad pin can harm first come, first served more than it harms the plan, and so raise the saving."""
        before = self.issue.follows or self.issue.replaces
        if before is None or before[0].now != self.day.now or own_pins(before[0]) == own_pins(self.day):
            return []
        return [f"Against the plan before the pins changed, it {effect(before, (self.day, self.plan))}."]

    @cached_property
    def other_aim(self) -> list[str]:
        """A hint, if the plan is worse than no planning in a way that another aim would mend."""
        if self.unplanned is None:
            return []
        mine, theirs = measure(self.day, self.plan), measure(*self.unplanned)
        if mine.fill_rate != theirs.fill_rate:
            return []
        worse = {
            "lateness": ("More trucks are late", mine.late_trucks > theirs.late_trucks),
            "dwell": ("Trucks wait longer", mine.minutes_on_site > theirs.minutes_on_site),
            "detention": ("Detention costs more", self.day.has_tariff and mine.detention > theirs.detention),
        }
        return [
            f"{what}: if that matters most, choose the aim '{OBJECTIVES[aim].label}'."
            for aim, (what, is_worse) in worse.items()
            if is_worse and aim != self.day.objective
        ][:1]

    @property
    def comparison(self) -> Table:
        return comparison_table(
            self.day, self.plan, self.unplanned, ("This plan", "First come, first served")
        )
