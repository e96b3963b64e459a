"""A replan's two answers, and which of them is put in use."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from crossdock.analysis.compare.comparison import effect
from crossdock.analysis.compare.moves import Move, count_moves
from crossdock.analysis.figures.measures import fill_rate, measure
from crossdock.analysis.figures.verdict import score_phrase, score_text
from crossdock.core.day import Day
from crossdock.core.plan import Plan
from crossdock.core.result import Result
from crossdock.core.truck import TruckKey
from crossdock.core.values import limits
from crossdock.core.values.words import counted

_FILL_WORTH_MOVES = Fraction(1, 100)
# Time alone is not worth briefing the whole crew again, unless the planner says so.
_MINUTES_WORTH_A_MOVE, _MOST_MOVES_FOR_TIME = 30, 10
# A truck with no due time has lost its departure if it slips by more.
_MINUTES_OF_SLIP = 60


@dataclass(frozen=True)
class Replan:
    """The changed day, with started trucks pinned; its result; and the trucks that moved."""

    day: Day
    result: Result
    moves: tuple[Move, ...]


class Answers(NamedTuple):
    """Both have a plan, or neither has. The steadier gives up no departure that the best keeps."""

    fewest: Replan
    best: Replan

    @property
    def further_moves(self) -> int:
        return count_moves(self.best.moves).trucks - count_moves(self.fewest.moves).trucks

    @property
    def differ(self) -> bool:
        """False if the best plan is also as steady as any."""
        return self.further_moves > 0

    @property
    def trade_off(self) -> str:
        """What the best does beyond the steadier, as in "moves 3 more trucks: it saves 2 h on site"."""
        day, fewest, best = self.best.day, self.fewest.result.plan, self.best.result.plan
        if not (self.differ and fewest and best):
            return ""
        told = f"moves {counted(self.further_moves, 'more truck')}: it {effect((day, fewest), (day, best))}"
        if day.objective in ("dwell", "detention"):
            return told
        return f"{told} ({score_phrase(day, self.best.result.objective)}, against {score_text(day, self.fewest.result.objective)})"

    @property
    def advised(self) -> Replan:
        """The steadier one, unless the further moves clearly pay. On a large day a small gain can take hundreds."""
        day, fewest, best = self.best.day, self.fewest.result.plan, self.best.result.plan
        if not (self.differ and fewest and best):
            return self.best
        shipped = fill_rate(day, best) - fill_rate(day, fewest)
        steady, quick = measure(day, fewest), measure(day, best)
        worth = min(
            _MOST_MOVES_FOR_TIME, (steady.minutes_on_site - quick.minutes_on_site) // _MINUTES_WORTH_A_MOVE
        )
        time_pays = self.further_moves <= worth and quick.late_trucks <= steady.late_trucks
        return self.best if shipped >= _FILL_WORTH_MOVES or time_pays else self.fewest


def departures_kept(day: Day, earlier: Plan, best: Plan) -> dict[TruckKey, int]:
    """The slot by which each outbound truck must end, if steadiness is to cost it no departure that `best` keeps."""
    slots = {}
    for visit in best.visits:
        truck, was = day.by_key[visit.key], earlier.by_key.get(visit.key, visit)
        if visit.direction == "outbound" and not day.has_started(truck):
            slipped = max(visit.last_slot, was.last_slot) + _MINUTES_OF_SLIP // day.slot_minutes
            allowed = max(visit.last_slot, truck.due) if truck.due else slipped
            slots[visit.key] = min(allowed, truck.leaves_by or allowed, limits.SLOTS)
    return slots
