"""A plan being built or changed, one truck at a time, in exact arithmetic."""

from functools import reduce
from operator import or_

from crossdock.core.values.crew import on_duty, short_handed
from crossdock.core.values.slot_bits import bits_of, first_from, starts_within, stay_bits
from crossdock.solvers.problem.problem import HELD, NEVER, Problem, Schedule
from crossdock.solvers.problem.stocks import Flow


class Board:
    def __init__(self, problem: Problem, schedule: Schedule | None = None) -> None:
        self.problem = problem
        self.starts = [HELD] * len(problem.all)
        self.doors = [-1] * len(problem.all)
        # The slots in which each door is closed or taken.
        self.blocked = [bits_of(door.closed) for door in problem.day.doors]
        # For each number of workers that some truck needs, the slots in which fewer are free.
        self.short_handed = {
            workers: short_handed(problem.day.roster, workers) for workers in set(problem.workers)
        }
        self.final = [stock.opening for stock in problem.stocks]
        self._free_workers: dict[int, int] = {}
        self._changes: list[dict[int, int]] = [{} for _ in problem.stocks]
        self._takes = [[flow for flow in flows if flow.amount < 0] for flows in problem.flows]
        self._moved = problem.flows.copy()
        for truck, start in enumerate(schedule.starts if schedule else []):
            if schedule and start != HELD:
                self.place(truck, start, schedule.doors[truck])

    def schedule(self) -> Schedule:
        return Schedule(self.starts.copy(), self.doors.copy())

    def place(self, truck: int, start: int, door: int, flows: list[Flow] | None = None) -> None:
        """`flows` stand in for the truck's own."""
        self.starts[truck], self.doors[truck] = start, door
        self._moved[truck] = self.problem.flows[truck] if flows is None else flows
        self._book(truck, 1)

    def remove(self, truck: int) -> None:
        self._book(truck, -1)
        self.starts[truck], self.doors[truck] = HELD, -1

    def free_door(self, truck: int, start: int) -> int | None:
        """A door at which the truck can start then, with workers for it and in time to leave."""
        problem, stay = self.problem, stay_bits(start, self.problem.duration[truck])
        if start > problem.latest[truck] or self.short_handed[problem.workers[truck]] & stay:
            return None
        return next((door for door in problem.doors_for[truck] if not self.blocked[door] & stay), None)

    def first_gap(self, truck: int, since: int) -> tuple[int, int]:
        """The earliest start from `since` on for which `free_door` has a door, and that door."""
        problem, best = self.problem, (NEVER, -1)
        no_crew = self.short_handed[problem.workers[truck]]
        for door in problem.doors_for[truck]:
            gap = first_from(starts_within(~(self.blocked[door] | no_crew), problem.duration[truck]), since)
            if gap is not None and gap < best[0] and gap <= problem.latest[truck]:
                best = (gap, door)
                if gap == since:
                    break
        return best

    def last_gap(self, truck: int) -> tuple[int, int]:
        """As `first_gap`, but the latest start of a truck that has one. `HELD` if there is none."""
        problem, best = self.problem, (HELD, -1)
        window = stay_bits(problem.release[truck], max(0, problem.latest[truck] - problem.release[truck] + 1))
        for door in problem.doors_for[truck]:
            free = ~(self.blocked[door] | self.short_handed[problem.workers[truck]])
            if (gap := (starts_within(free, problem.duration[truck]) & window).bit_length() - 1) > best[0]:
                best = (gap, door)
                if gap == problem.latest[truck]:
                    break
        return best

    def what_is_there(self, truck: int, start: int) -> list[Flow]:
        """An outbound truck's flows, cut to the goods that it can take then."""
        flows, left = [], 0
        for flow in self._takes[truck]:
            changes = self._changes[flow.stock]
            level = lowest = self.final[flow.stock]
            for slot in sorted((slot for slot in changes if slot > start), reverse=True):
                level -= changes[slot]
                lowest = min(lowest, level)
            flows.append(flow._replace(amount=min(0, max(flow.amount, -lowest))))
            left += flows[-1].amount - flow.amount
        floor = (flow for flow in self.problem.flows[truck] if flow.amount > 0)
        return [*flows, *(flow._replace(amount=flow.amount - left) for flow in floor)]

    def stock_ready(self, truck: int) -> int:
        """The earliest start from which this unplaced truck leaves no stock short, then or later."""
        return self.awaited_stock(truck)[0]

    def awaited_stock(self, truck: int) -> tuple[int, int]:
        """`stock_ready`, and the stock that decides it."""
        takes, found = self._takes[truck], (1, -1)
        for rank, flow in enumerate(takes):
            if self.final[flow.stock] + flow.amount < 0:
                # The same stock is the likeliest to fail next time too.
                takes[0], takes[rank] = flow, takes[0]
                return NEVER, flow.stock
        for _, stock, amount, delay in takes:
            level, changes = self.final[stock] + amount, self._changes[stock]
            for slot in sorted(changes, reverse=True):
                level -= changes[slot]
                if level < 0:
                    found = max(found, (slot - delay, stock))
                    break
        return found

    def waits_for_stock(self, truck: int) -> bool:
        """Tell whether a stock keeps this placed truck from starting even one slot earlier."""
        for _, stock, amount, delay in self._takes[truck]:
            at = self.starts[truck] + delay
            if self.final[stock] + amount < sum(
                change for slot, change in self._changes[stock].items() if slot >= at
            ):
                return True
        return False

    def first_shortage(self, stock: int) -> int | None:
        level, changes = self.problem.stocks[stock].opening, self._changes[stock]
        for slot in sorted({1, *changes}):
            level += changes.get(slot, 0)
            if level < 0:
                return slot
        return None

    def _book(self, truck: int, sign: int) -> None:
        problem, start = self.problem, self.starts[truck]
        if self.doors[truck] >= 0:
            self.blocked[self.doors[truck]] ^= stay_bits(start, problem.duration[truck])
        for _, stock, amount, delay in self._moved[truck]:
            changes = self._changes[stock]
            changes[start + delay] = changes.get(start + delay, 0) + sign * amount
            self.final[stock] += sign * amount
        for slot in range(start, start + problem.duration[truck]) if problem.workers[truck] else ():
            was = (
                self._free_workers[slot] if slot in self._free_workers else on_duty(problem.day.roster, slot)
            )
            self._free_workers[slot] = free = was - sign * problem.workers[truck]
            for workers in self.short_handed:
                if workers and (was < workers) != (free < workers):
                    self.short_handed[workers] ^= 1 << slot


class Gaps:
    """The starts, as bits, at which trucks fit on a board. Each answer is kept, and misses later changes."""

    def __init__(self, board: Board) -> None:
        self._board = board
        self._doors: dict[tuple[int, int], int] = {}

    def at_a_door(self, truck: int) -> int:
        doors, duration = self._board.problem.doors_for[truck], self._board.problem.duration[truck]
        # Trucks that can use the same doors share one list.
        if (id(doors), duration) not in self._doors:
            free = {~self._board.blocked[door] for door in doors}
            self._doors[id(doors), duration] = reduce(
                or_, (starts_within(slots, duration) for slots in free), 0
            )
        return self._doors[id(doors), duration]

    def first(self, truck: int, since: int) -> int:
        """With a door and workers, and in time to leave; `NEVER` if there is no such start."""
        problem = self._board.problem
        staffed = starts_within(~self._board.short_handed[problem.workers[truck]], problem.duration[truck])
        start = first_from(self.at_a_door(truck) & staffed, since)
        return NEVER if start is None or start > problem.latest[truck] else start
