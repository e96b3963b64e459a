"""A plan being built or changed, one truck at a time, in exact arithmetic."""

from crossdock.core.values.crew import on_duty, short_handed
from crossdock.core.values.slot_bits import first_from, starts_within, stay_bits
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import HELD, NEVER, Schedule
from crossdock.solvers.problem.stocks import Flow


class Board:
    def __init__(self, problem: Problem, schedule: Schedule | None = None) -> None:
        self.problem = problem
        self.starts = [HELD] * len(problem.all)
        self.doors = [-1] * len(problem.all)
        # The slots in which each door is closed or taken.
        self.blocked = problem.closed.copy()
        # For each number of workers that some truck needs, the slots in which fewer are free.
        self.short_handed = {
            workers: short_handed(problem.roster, workers) for workers in set(problem.workers)
        }
        self.final = [stock.opening for stock in problem.stocks]
        self._free_workers: dict[int, int] = {}
        self._changes: list[dict[int, int]] = [{} for _ in problem.stocks]
        self._needs = [_running_needs(flows) for flows in problem.flows]
        self._booked_flows = problem.flows.copy()
        if schedule:
            for truck in schedule.planned:
                self.place(truck, *schedule.place(truck))

    def schedule(self) -> Schedule:
        return Schedule(self.starts.copy(), self.doors.copy())

    def place(self, truck: int, start: int, door: int, flows: list[Flow] | None = None) -> None:
        """`flows` stand in for the truck's own."""
        self.starts[truck], self.doors[truck] = start, door
        self._booked_flows[truck] = self.problem.flows[truck] if flows is None else flows
        self._book(truck, 1)

    def remove(self, truck: int) -> tuple[int, int]:
        """Returns the start and the door that it had."""
        place = self.starts[truck], self.doors[truck]
        self._book(truck, -1)
        self.starts[truck], self.doors[truck] = HELD, -1
        return place

    def is_free(self, door: int, truck: int, start: int) -> bool:
        """Whether the door is open and empty for the truck's whole stay."""
        is_empty = not self.blocked[door] & stay_bits(start, self.problem.duration[truck])
        return is_empty and self.problem.is_open(door, truck, start)

    def free_door(self, truck: int, start: int) -> int | None:
        """A door at which the truck can start then, with workers for it and in time to leave."""
        problem, stay = self.problem, stay_bits(start, self.problem.duration[truck])
        if start > problem.latest[truck] or self.short_handed[problem.workers[truck]] & stay:
            return None
        for door in problem.doors_for[truck]:
            if not self.blocked[door] & stay and problem.is_open(door, truck, start):
                return door
        return None

    def starts_at(self, door: int, truck: int, also_blocked: int = 0) -> int:
        """The starts, as bits, for which `is_free` holds."""
        free = ~(self.blocked[door] | also_blocked)
        return starts_within(free, self.problem.duration[truck]) & self.problem.open_starts(door, truck)

    def first_gap(self, truck: int, since: int) -> tuple[int, int]:
        """The earliest start from `since` on for which `free_door` has a door, and that door."""
        problem, best = self.problem, (NEVER, -1)
        no_crew = self.short_handed[problem.workers[truck]]
        for door in problem.doors_for[truck]:
            gap = first_from(self.starts_at(door, truck, no_crew), since)
            if gap is not None and gap < best[0] and gap <= problem.latest[truck]:
                best = (gap, door)
                if gap == since:
                    break
        return best

    def last_gap(self, truck: int) -> tuple[int, int]:
        """As `first_gap`, but the latest start of a truck that has one. `HELD` if there is none."""
        problem, best = self.problem, (HELD, -1)
        no_crew = self.short_handed[problem.workers[truck]]
        window = stay_bits(problem.release[truck], max(0, problem.latest[truck] - problem.release[truck] + 1))
        for door in problem.doors_for[truck]:
            gap = (self.starts_at(door, truck, no_crew) & window).bit_length() - 1
            if gap > best[0]:
                best = (gap, door)
                if gap == problem.latest[truck]:
                    break
        return best

    def what_is_there(self, truck: int, start: int) -> list[Flow]:
        """An outbound truck's flows, cut to the goods that it can take if it starts then."""
        problem, flows = self.problem, []
        taken: dict[int, int] = {}
        for flow in problem.flows[truck]:
            if flow.amount < 0:
                so_far = taken.get(flow.stock, 0)
                amount = max(0, min(-flow.amount, self._spare(flow.stock, start + flow.delay) - so_far))
                taken[flow.stock] = so_far + amount
                flows.append(flow._replace(amount=-amount))
        return problem.with_floor(flows)

    def stock_ready(self, truck: int) -> int:
        """The earliest start from which this unplaced truck leaves no stock short, then or later."""
        return self.awaited_stock(truck)[0]

    def awaited_stock(self, truck: int) -> tuple[int, int]:
        """`stock_ready`, and the stock that decides it."""
        needs, found = self._needs[truck], (1, -1)
        for rank, (stock, need, _) in enumerate(needs):
            if self.final[stock] < need:
                # The same stock is the likeliest to fail next time too.
                needs[0], needs[rank] = needs[rank], needs[0]
                return NEVER, stock
        for stock, need, delay in needs:
            level, changes = self.final[stock], self._changes[stock]
            for slot in sorted(changes, reverse=True):
                level -= changes[slot]
                if level < need:
                    found = max(found, (slot - delay, stock))
                    break
        return found

    def waits_for_stock(self, truck: int) -> bool:
        """Tell whether a stock keeps this placed truck from starting even one slot earlier."""
        for _, stock, amount, delay in self._booked_flows[truck]:
            if amount < 0:
                taken_at = self.starts[truck] + delay
                from_then_on = sum(
                    change for slot, change in self._changes[stock].items() if slot >= taken_at
                )
                if self.final[stock] - from_then_on + amount < 0:
                    return True
        return False

    def first_shortage(self, stock: int) -> int | None:
        level, changes = self.problem.stocks[stock].opening, self._changes[stock]
        for slot in sorted({1, *changes}):
            level += changes.get(slot, 0)
            if level < 0:
                return slot
        return None

    def _spare(self, stock: int, since: int) -> int:
        """The stock's lowest level from that slot on."""
        changes = self._changes[stock]
        level = lowest = self.final[stock]
        for slot in sorted((slot for slot in changes if slot > since), reverse=True):
            level -= changes[slot]
            lowest = min(lowest, level)
        return lowest

    def _book(self, truck: int, sign: int) -> None:
        problem, start = self.problem, self.starts[truck]
        if self.doors[truck] >= 0:
            self.blocked[self.doors[truck]] ^= stay_bits(start, problem.duration[truck])
        for _, stock, amount, delay in self._booked_flows[truck]:
            changes = self._changes[stock]
            changes[start + delay] = changes.get(start + delay, 0) + sign * amount
            self.final[stock] += sign * amount
        if problem.workers[truck]:
            for slot in range(start, start + problem.duration[truck]):
                self._book_workers(slot, sign * problem.workers[truck])

    def _book_workers(self, slot: int, count: int) -> None:
        was = self._free_workers.get(slot)
        if was is None:
            was = on_duty(self.problem.roster, slot)
        self._free_workers[slot] = free = was - count
        for workers in self.short_handed:
            if workers and (was < workers) != (free < workers):
                self.short_handed[workers] ^= 1 << slot


def _running_needs(flows: list[Flow]) -> list[tuple[int, int, int]]:
    """For each flow that takes: the stock, all that the truck has taken from it by then, and the delay."""
    needs = []
    taken: dict[int, int] = {}
    for _, stock, amount, delay in flows:
        if amount < 0:
            taken[stock] = taken.get(stock, 0) - amount
            needs.append((stock, taken[stock], delay))
    return needs


class Gaps:
    """The starts, as bits, at which trucks fit on a board. Each answer is kept, and misses later changes."""

    def __init__(self, board: Board) -> None:
        self._board = board
        self._at_a_door: dict[tuple[int, int], int] = {}

    def at_a_door(self, truck: int) -> int:
        board, doors = self._board, self._board.problem.doors_for[truck]
        # Trucks that can use the same doors share one list.
        alike = (id(doors), board.problem.duration[truck])
        if alike not in self._at_a_door:
            unlike = {(board.problem.group_of[door], board.blocked[door]): door for door in doors}
            starts = 0
            for door in unlike.values():
                starts |= board.starts_at(door, truck)
            self._at_a_door[alike] = starts
        return self._at_a_door[alike]

    def first(self, truck: int, since: int) -> int:
        """With a door and workers, and in time to leave; `NEVER` if there is no such start."""
        problem = self._board.problem
        staffed = starts_within(~self._board.short_handed[problem.workers[truck]], problem.duration[truck])
        start = first_from(self.at_a_door(truck) & staffed, since)
        return NEVER if start is None or start > problem.latest[truck] else start
