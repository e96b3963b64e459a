"""Schedule repair: one attempt to fit an earlier plan to a changed day.

Whatever still fits stays, and the rest goes round it.
"""

import random
from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import replace
from typing import NamedTuple

from crossdock.core.values.slot_bits import stay_bits
from crossdock.solvers.problem.board import Board
from crossdock.solvers.problem.pace import Piece
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import HELD, NEVER, Schedule, Takes
from crossdock.solvers.problem.stocks import Flow

_STARTS_TRIED = 12


class Dip(NamedTuple):
    """A stock is below zero from slot `since` to just before `until`, by `depth` at worst."""

    since: int
    until: int
    depth: int


class ScheduleRepair:
    """`near` trucks are the last to be disturbed. `boldness`, from 0 to 1, is how often a choice is left to chance.

    The board keeps doors and workers. Stocks are kept here, as they may be short until the repair is done.
    """

    def __init__(
        self, problem: Problem, earlier: Schedule, near: Collection[int], draw: random.Random, boldness: float
    ) -> None:
        self.problem, self.earlier, self.near = problem, earlier, near
        self.draw, self.boldness = draw, boldness
        self.board = Board(problem)
        self.not_before = problem.release.copy()
        # They shrink as trucks go short.
        self.stocks = problem.stocks.copy()
        self.loose: list[int] = []
        self.dips: dict[int, Dip] = {}
        self.unchecked = set(range(len(problem.stocks)))

    def repaired(
        self, held: Collection[int], most_steps: int, is_over: Callable[[], bool]
    ) -> Schedule | None:
        self._keep_what_fits([j for j in self.problem.all if j not in held])
        for _ in range(len(self.loose) + most_steps):
            if self.loose:
                done = self._find_a_place(self.loose.pop())
            elif (stock := self._first_short_stock()) is not None:
                done = self._relieve(stock, self.dips[stock])
            else:
                return replace(self.board.schedule(), takes=self._takes())
            if not done or is_over():
                break
        return None

    def _takes(self) -> Takes:
        takes = defaultdict(list)
        if self.problem.day.loads_live:
            for stock in self.stocks[: len(self.problem.products)]:
                for truck, index, amount, delay in stock.takers:
                    takes[truck].append(Piece(delay, index, -amount))
        return {truck: taken for truck, taken in takes.items() if self.board.starts[truck] != HELD}

    def _is_bold(self) -> bool:
        return self.draw.random() < self.boldness

    def _keep_what_fits(self, trucks: list[int]) -> None:
        problem, starts, doors = self.problem, self.earlier.starts, self.earlier.doors

        def turn(j: int) -> tuple[float, ...]:
            has_slack = problem.latest[j] > starts[j] + problem.duration[j]
            chance = self.boldness * self.draw.gauss(0, 4 * problem.duration[j])
            return (j not in self.near, has_slack, starts[j] + chance)

        for j in sorted((j for j in trucks if problem.pinned[j]), key=lambda j: len(problem.doors_for[j])):
            door = problem.doors_for[j][0] if self._is_fixed(j) else doors[j]
            if self._fits(j, problem.release[j], door):
                self._place(j, problem.release[j], door)
        for j in sorted((j for j in trucks if not problem.pinned[j]), key=turn):
            if self._fits(j, starts[j], doors[j]):
                self._place(j, starts[j], doors[j])
        self.loose = sorted(
            (j for j in trucks if self.board.starts[j] == HELD),
            key=lambda j: (problem.latest[j], j in problem.outbound, starts[j] or NEVER),
            reverse=True,
        )
        if self._is_bold():
            self.draw.shuffle(self.loose)

    def _is_fixed(self, truck: int) -> bool:
        return self.problem.pinned[truck] and len(self.problem.doors_for[truck]) == 1

    def _fits(self, truck: int, start: int, door: int) -> bool:
        return (
            start >= self.not_before[truck]
            and door in self.problem.doors_for[truck]
            and self.board.is_free(door, truck, start)
            and self.board.free_door(truck, start) is not None
        )

    def _place(self, truck: int, start: int, door: int) -> None:
        self.board.place(truck, start, door, [])
        self.unchecked.update(flow.stock for flow in self.problem.flows[truck])

    def _upset(self, truck: int) -> float:
        """What moving a truck costs: next to nothing if it has moved already."""
        place = self.board.starts[truck], self.board.doors[truck]
        if place != self.earlier.place(truck):
            return 0.1
        return 100 if truck in self.near else 1

    def _find_a_place(self, truck: int) -> bool:
        """Its old time at another door disturbs no goods. Failing that, the first gap, or another truck's place."""
        board, old = self.board, self.earlier.starts[truck]
        keeps_time = old >= self.not_before[truck] and board.free_door(truck, old) is not None
        since = old if keeps_time and not self._is_bold() else self.not_before[truck]
        start, door = board.first_gap(truck, since)
        waits = start > max(old, self.not_before[truck])
        if (start == NEVER or (waits and self._is_bold())) and self._push_in(truck, start):
            return True
        if start != NEVER:
            home = self.earlier.doors[truck]
            self._place(truck, start, home if self._fits(truck, start, home) else door)
        return start != NEVER

    def _push_in(self, truck: int, before: int) -> bool:
        problem, board, duration = self.problem, self.board, self.problem.duration[truck]
        first, last = self.not_before[truck], min(problem.latest[truck], before - 1)
        stays = {j: stay_bits(start, problem.duration[j]) for j, start in enumerate(board.starts) if start}
        ends = {first, last, self.earlier.starts[truck], *(stay.bit_length() for stay in stays.values())}
        options = []
        for start in sorted(slot for slot in ends if first <= slot <= min(last, NEVER - 2))[:_STARTS_TRIED]:
            stay = stay_bits(start, duration)
            meeting = [j for j, other in stays.items() if other & stay]
            for door in problem.open_doors(truck, start):
                in_the_way = [j for j in meeting if board.doors[j] == door]
                if not any(map(self._is_fixed, in_the_way)):
                    price = sum(map(self._upset, in_the_way)) + self.draw.random() * (0.5 + self.boldness)
                    options.append((price, start, door, in_the_way, meeting))
        for _, start, door, in_the_way, meeting in sorted(options)[:_STARTS_TRIED]:
            working = [j for j in meeting if problem.workers[j] and not problem.pinned[j]]
            working.sort(key=lambda j: self._upset(j) + self.draw.random())
            removed = []
            for j in dict.fromkeys([*in_the_way, *working]):
                if self._fits(truck, start, door):
                    break
                removed.append((j, *board.remove(j)))
            if self._fits(truck, start, door):
                self._place(truck, start, door)
                self.loose += [j for j, _, _ in removed]
                return True
            for place in removed:
                self._place(*place)
        return False

    def _first_short_stock(self) -> int | None:
        while self.unchecked:
            self.dips.pop(stock := self.unchecked.pop(), None)
            if dip := self._first_dip(stock):
                self.dips[stock] = dip
        return min(self.dips, key=lambda stock: (self.dips[stock].since, stock), default=None)

    def _first_dip(self, index: int) -> Dip | None:
        since = depth = 0
        for slot, level in zip(*self.stocks[index].levels(self.board.starts), strict=True):
            if level < 0:
                since, depth = since or slot, max(depth, -level)
            elif since:
                return Dip(since, slot, depth)
        return Dip(since, NEVER, depth) if since else None

    def _relieve(self, stock: int, dip: Dip) -> bool:
        """A truck that takes from the stock waits until it recovers. If none can, the stock is fed sooner."""
        problem, starts = self.problem, self.board.starts
        takers = [
            flow for flow in self.stocks[stock].takers if HELD < starts[flow.truck] <= dip.since - flow.delay
        ]

        def price(flow: Flow) -> tuple[float, int]:
            cured = min(1.0, -flow.amount / dip.depth)
            chance = 1 + 3 * self.boldness * self.draw.random()
            return self._upset(flow.truck) / cured * chance, -starts[flow.truck]

        takers.sort(key=price)
        if self._is_bold() and self._feed_sooner(stock, dip):
            return True
        if any(self._put_off(flow.truck, dip.until - flow.delay) for flow in takers if dip.until < NEVER):
            return True
        if self._feed_sooner(stock, dip):
            return True
        short = [
            flow for flow in takers if flow.truck in problem.may_go_short and stock < len(problem.products)
        ]
        if short:
            self._go_short(min(short, key=lambda flow: problem.weight[flow.truck]), dip.depth)
        return bool(short)

    def _put_off(self, truck: int, until: int) -> bool:
        if until > self.problem.latest[truck]:
            return False
        place = self.board.remove(truck)
        was, self.not_before[truck] = self.not_before[truck], until
        # A truck that may leave short takes no other's place, unless by chance.
        has_gap = self.board.first_gap(truck, until)[0] < NEVER
        may_try = has_gap or truck not in self.problem.may_go_short or self._is_bold()
        if may_try and self._find_a_place(truck):
            return True
        self.not_before[truck] = was
        self._place(truck, *place)
        return False

    def _feed_sooner(self, stock: int, dip: Dip) -> bool:
        board, problem = self.board, self.problem
        givers = [
            flow
            for flow in self.stocks[stock].givers
            if self.not_before[flow.truck] <= dip.since - flow.delay < board.starts[flow.truck]
        ]
        givers.sort(key=lambda flow: self._upset(flow.truck) / min(1.0, flow.amount / dip.depth))
        for truck, _, _, delay in givers:
            place, too_late = board.remove(truck), dip.since - delay + 1
            if (gap := board.first_gap(truck, self.not_before[truck]))[0] < too_late:
                self._place(truck, *gap)
                return True
            if (self._is_bold() or not problem.may_go_short) and self._push_in(truck, too_late):
                return True
            self._place(truck, *place)
        return False

    def _go_short(self, flow: Flow, lack: int) -> None:
        left = {flow.truck: min(lack, -flow.amount)}
        self.stocks[flow.stock] = self.stocks[flow.stock].lessened(left)
        self.unchecked.add(flow.stock)
        if self.problem.floor:
            self.stocks[-1] = self.stocks[-1].lessened(left)
            self.unchecked.add(len(self.stocks) - 1)
