"""The trucks that wait while a day is dispatched. Each is looked at only when something could let it start."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from heapq import heappop, heappush

from crossdock.core.values.slot_bits import first_from
from crossdock.solvers.problem.board import Board
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import HELD, NEVER, Schedule

_PROMISE_ATTEMPTS = 20


@dataclass
class _Queue:
    """Trucks that need the same doors and workers, as a heap of ranks. None of them can start before `free_from`."""

    doors: list[int]
    workers: int
    ranks: list[int] = field(default_factory=list)
    free_from: int = 0


class Yard:
    """A waiting truck is in a queue, or asleep until a slot or a delivery.

    A promised one has a door and workers booked as well, but has moved no goods yet.
    """

    def __init__(self, problem: Problem, order: Sequence[int], fixed: Schedule | None) -> None:
        self.problem, self.board = problem, Board(problem, fixed)
        self.waiting: set[int] = set()
        self._order, self._rank = order, {truck: position for position, truck in enumerate(order)}
        self._came_in_as = {loading: unloading for unloading, loading in problem.vehicles}
        self._leaves_as = dict(problem.vehicles)
        self._promised: set[int] = set()
        self._promises: list[tuple[int, int]] = []
        self._queues: dict[tuple[int, int], _Queue] = {}
        self._asleep: set[int] = set()
        self._alarms: list[tuple[int, int]] = []
        self._awaiting: dict[int, list[int]] = defaultdict(list)
        self._last_pass = 1

    def promise_doors(self, trucks: list[int]) -> bool:
        problem, board = self.problem, self.board
        pinned = [truck for truck in trucks if problem.pinned[truck]]
        pinned.sort(key=lambda truck: (len(problem.doors_for[truck]), problem.release[truck]))
        for truck in pinned:
            if not self._promise(truck):
                return False
            if truck not in problem.may_go_short:
                self._keep_promise(truck)
        timed = [truck for truck in trucks if problem.latest[truck] < NEVER and not problem.pinned[truck]]

        def turn(truck: int) -> tuple[int, int, int]:
            """Those with few doors first, and then from the last departure backwards."""
            leaves = problem.latest[truck] + problem.duration[truck]
            return len(problem.doors_for[truck]), -leaves, -problem.release[truck]

        timed.sort(key=turn)
        # An inbound half has to be done before its outbound half starts, so its turn comes after that one's.
        to_unload = [
            truck
            for truck in trucks
            if truck in self._leaves_as
            and not problem.pinned[truck]
            and self._has_a_time(self._leaves_as[truck], trucks)
        ]
        timed = [*(truck for truck in timed if truck not in to_unload), *to_unload]
        for _ in range(_PROMISE_ATTEMPTS):
            if not (left_out := [truck for truck in timed if not self._promise(truck)]):
                return True
            for truck in self._promised.intersection(timed):
                board.remove(truck)
                self._promised.remove(truck)
            their_departures = [
                self._leaves_as[truck] for truck in left_out if self._leaves_as.get(truck) in timed
            ]
            timed = list(dict.fromkeys([*their_departures, *left_out, *timed]))
            timed.sort(key=lambda truck: truck in to_unload)
        return False

    def _has_a_time(self, truck: int, to_plan: list[int]) -> bool:
        return self.board.starts[truck] != HELD or (self.problem.latest[truck] < NEVER and truck in to_plan)

    def expect(self, trucks: Collection[int]) -> None:
        self.waiting = {
            truck for truck in trucks if self.board.starts[truck] == HELD or truck in self._promised
        }
        self._asleep = set(self.waiting)
        self._alarms = sorted((self.problem.release[truck], truck) for truck in self.waiting)
        self._promises = sorted((self.board.starts[truck], truck) for truck in self._promised)

    def next_event(self, slot: int) -> int:
        """The next slot in which a truck might start; `NEVER` if the terminal has locked up."""
        queues = [queue.free_from for queue in self._queues.values() if queue.ranks]
        if queues and min(queues) <= slot and not self._alarms and slot > self.quiet_from():
            return NEVER
        alarms = [heap[0][0] for heap in (self._alarms, self._promises) if heap]
        return max(slot + 1, min([NEVER, *queues, *alarms]))

    def quiet_from(self) -> int:
        """A slot from which nothing that is planned changes anything."""
        all_ready = max(*self.board.blocked, *self.problem.closes_after).bit_length() + self.problem.transfer
        last_crew_change = max((entry.first_slot for entry in self.problem.roster), default=0)
        return max(all_ready, last_crew_change) + 1

    def start_trucks(self, slot: int) -> None:
        while self._alarms and self._alarms[0][0] <= slot:
            self._wake(heappop(self._alarms)[1])
        self._serve_queues(slot)
        while self._promises and self._promises[0][0] <= slot:
            if (truck := heappop(self._promises)[1]) in self._promised:
                self._keep_promise(truck)
                self._serve_queues(slot)

    def pass_straight_through(self, quiet: int, tick: Callable[[], None]) -> int | None:
        """On a full floor, unload a truck just as outbound trucks take its goods away. Returns its start.

        What cannot pass in the `quiet` slot, with all doors free, can pass in none.
        """
        problem, board = self.problem, self.board
        if problem.floor is None:
            return None
        waiting = sorted(self.waiting, key=self._rank.__getitem__)
        quiet = max(quiet, *(problem.release[truck] for truck in waiting))
        for truck in (truck for truck in waiting if truck in problem.inbound):
            tick()
            placed = self._pass(truck, quiet, waiting)
            if not placed:
                continue
            for other in placed:
                board.remove(other)
            takers = placed[1:]
            for slot in range(min(quiet, max(self._last_pass, problem.release[truck])), quiet + 1):
                tick()
                if placed := self._pass(truck, slot, takers):
                    break
            for other in placed:
                self._started(other)
            self._last_pass = slot
            for queue in self._queues.values():
                queue.free_from = min(queue.free_from, slot)
            return slot if placed else None
        return None

    def _pass(self, truck: int, slot: int, others: list[int]) -> list[int]:
        """Place an inbound truck, with those of the others that load as it ends. Empty if the floor would overflow."""
        problem, board = self.problem, self.board
        if not self._place_if_free(truck, slot):
            return []
        unloaded = slot + problem.duration[truck] - 1
        # With a transfer time, goods always stand on the floor first.
        takers = [] if problem.transfer else [j for j in others if j in problem.outbound]
        takers = [j for j in takers if max(problem.release[j], board.stock_ready(j)) <= unloaded]
        # The first in turn may take the last door, and clear too little.
        for order in (takers, sorted(takers, key=lambda j: -sum(problem.needs(j).values()))):
            placed = []
            for other in order:
                if board.stock_ready(other) <= unloaded and self._place_if_free(other, unloaded):
                    placed.append(other)
            if board.first_shortage(len(problem.stocks) - 1) is None:
                return [truck, *placed]
            for other in placed:
                board.remove(other)
        board.remove(truck)
        return []

    def _place_if_free(self, truck: int, slot: int) -> bool:
        door = self.board.free_door(truck, slot)
        if door is not None:
            self.board.place(truck, slot, door)
        return door is not None

    def _serve_queues(self, slot: int) -> None:
        """Give doors to the trucks that can start now, in order of rank."""
        passed_over = []
        # The queues and durations that have already found no door in this slot.
        no_door: set[tuple[int, int]] = set()
        while queues := [queue for queue in self._queues.values() if queue.ranks and queue.free_from <= slot]:
            queue = min(queues, key=lambda queue: queue.ranks[0])
            truck = self._order[heappop(queue.ranks)]
            kind = (id(queue), self.problem.duration[truck])
            if truck not in self.waiting or self._falls_asleep(truck, slot):
                continue
            if truck in self._promised:
                if self._go_sooner(truck, slot):
                    no_door.clear()
                    continue
            elif kind not in no_door and self._place_if_free(truck, slot):
                self._started(truck)
                continue
            if kind not in no_door:
                queue.free_from = self._first_free_slot(queue, slot)
            no_door.add(kind)
            passed_over.append((queue, truck))
        for queue, truck in passed_over:
            heappush(queue.ranks, self._rank[truck])

    def _first_free_slot(self, queue: _Queue, since: int) -> int:
        at_a_door = 0
        for door in queue.doors:
            at_a_door |= ~self.board.blocked[door]
        return first_from(at_a_door & ~self.board.short_handed[queue.workers], since) or NEVER

    def _falls_asleep(self, truck: int, slot: int) -> bool:
        ready, stock = self.board.awaited_stock(truck)
        # Passing goods straight through may have put the clock back to before it came.
        ready = max(ready, self.problem.release[truck])
        if ready > slot:
            self._asleep.add(truck)
            self._awaiting[stock].append(truck)
            if ready < NEVER:
                heappush(self._alarms, (ready, truck))
        return ready > slot

    def _wake(self, truck: int) -> None:
        if truck in self._asleep:
            self._asleep.remove(truck)
            # Trucks that can use the same doors share one list.
            doors, workers = self.problem.doors_for[truck], self.problem.workers[truck]
            queue = self._queues.setdefault((id(doors), workers), _Queue(doors, workers))
            heappush(queue.ranks, self._rank[truck])

    def _started(self, truck: int) -> None:
        self.waiting.discard(truck)
        self._promised.discard(truck)
        for flow in self.problem.flows[truck]:
            if flow.amount > 0:
                for other in self._awaiting.pop(flow.stock, ()):
                    self._wake(other)

    def _promise(self, truck: int) -> bool:
        problem, starts = self.problem, self.board.starts
        since, until = 1, NEVER
        if (unloading := self._came_in_as.get(truck)) is not None:
            since = (starts[unloading] or problem.release[unloading]) + problem.duration[unloading]
        if (loading := self._leaves_as.get(truck)) is not None and starts[loading] != HELD:
            until = starts[loading] - problem.duration[truck]
        if min(until, problem.latest[truck]) == NEVER:
            # Its outbound half found no door, so there is nothing to be in time for.
            return True
        start, door = self.board.last_gap(truck, since, until)
        if start != HELD:
            self.board.place(truck, start, door, [])
            self._promised.add(truck)
        return start != HELD

    def _keep_promise(self, truck: int) -> None:
        start, door = self.board.remove(truck)
        if truck in self.problem.may_go_short:
            self.board.place_taking(truck, start, door, self.board.what_is_there(truck, start))
        else:
            self.board.place(truck, start, door)
        self._started(truck)

    def _go_sooner(self, truck: int, slot: int) -> bool:
        promise = self.board.remove(truck)
        if not self._place_if_free(truck, slot):
            self.board.place(truck, *promise, [])
            return False
        self._started(truck)
        for queue in self._queues.values():
            queue.free_from = min(queue.free_from, slot)
        return True
