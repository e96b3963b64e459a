"""A plan being built or changed, one truck at a time, in exact arithmetic."""

from collections.abc import Sequence

from crossdock.core.values.crew import on_duty, short_handed
from crossdock.core.values.slot_bits import first_from, starts_within, stay_bits
from crossdock.solvers.problem.pace import Pace, Piece
from crossdock.solvers.problem.problem import Problem
from crossdock.solvers.problem.schedule import HELD, NEVER, Schedule
from crossdock.solvers.problem.stocks import Flow


class Board:
    """A truck that loads live takes each unit as late as it may, which leaves most for others. If the board is
    `eager` it takes them as soon as they are there, which clears the floor. That is the default where the floor is limited.
    """

    def __init__(self, problem: Problem, schedule: Schedule | None = None) -> None:
        self.problem, self.eager = problem, problem.floor is not None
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
        self._needs: dict[int, list[tuple[int, int, int]]] = {}
        self._takes: dict[int, Sequence[Piece]] = {}
        self._booked_flows = problem.flows.copy()
        if schedule:
            for truck in schedule.planned:
                if truck in problem.paces and truck in schedule.takes:
                    self.place_taking(truck, *schedule.place(truck), schedule.takes[truck])
                else:
                    self.place(truck, *schedule.place(truck), problem.flows[truck])

    def schedule(self) -> Schedule:
        return Schedule(self.starts.copy(), self.doors.copy(), self._takes.copy())

    def place(self, truck: int, start: int, door: int, flows: list[Flow] | None = None) -> None:
        """With its whole load, even if a stock then runs short. `flows` stand in for the truck's own."""
        if flows is None and truck in self.problem.paces:
            self.place_taking(truck, start, door, self._whole_load(truck, start))
            return
        self.starts[truck], self.doors[truck] = start, door
        self._booked_flows[truck] = self.problem.flows[truck] if flows is None else flows
        self._book(truck, 1)

    def place_taking(self, truck: int, start: int, door: int, taken: Sequence[Piece]) -> None:
        self.place(truck, start, door, self.problem.flows_taking(truck, taken))
        if truck in self.problem.paces:
            self._takes[truck] = taken

    def reload(self, *, eager: bool) -> None:
        """Place each live truck again, earliest first."""
        self.eager = eager
        for truck in sorted(self.problem.paces, key=self.starts.__getitem__):
            if self.starts[truck] != HELD:
                self.place(truck, *self.remove(truck))

    def remove(self, truck: int) -> tuple[int, int]:
        """Returns the start and the door that it had."""
        place = self.starts[truck], self.doors[truck]
        self._book(truck, -1)
        self._takes.pop(truck, None)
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

    def last_gap(self, truck: int, since: int = 1, until: int = NEVER) -> tuple[int, int]:
        """As `first_gap`, but the latest start of a truck that has one, or is given one. `HELD` if there is none."""
        problem, best = self.problem, (HELD, -1)
        no_crew = self.short_handed[problem.workers[truck]]
        since, until = max(since, problem.release[truck]), min(until, problem.latest[truck])
        window = stay_bits(since, max(0, until - since + 1))
        for door in problem.doors_for[truck]:
            gap = (self.starts_at(door, truck, no_crew) & window).bit_length() - 1
            if gap > best[0]:
                best = (gap, door)
                if gap == until:
                    break
        return best

    def what_is_there(self, truck: int, start: int) -> list[Piece]:
        """The most that an unplaced outbound truck can take if it starts then, by delay."""
        problem, pace = self.problem, self.problem.paces.get(truck)
        if pace is None:
            return [
                Piece(flow.delay, flow.stock, units)
                for flow in problem.flows[truck]
                if flow.stock < len(problem.products)
                and (units := min(-flow.amount, self._spare(flow.stock, start + flow.delay))) > 0
            ]
        return self._timed(pace, pace.fitted(self._in_turn(truck, start, self.pieces(truck))))

    def _whole_load(self, truck: int, start: int) -> list[Piece]:
        pace = self.problem.paces[truck]
        pieces = self._in_turn(truck, start, self.pieces(truck))
        return self._timed(pace, pieces) if pace.fitted(pieces) == pieces else list(pace.put_off(pieces))

    def _in_turn(self, truck: int, start: int, pieces: list[Piece]) -> list[Piece]:
        """By delay. Goods that are reserved for the truck go before others that are there as soon."""
        first, lots = self.problem.paces[truck].first, self.problem.lots
        delayed = [Piece(max(first, ready - start), stock, units) for ready, stock, units in pieces]
        return sorted(delayed, key=lambda piece: (piece.ready, isinstance(lots[piece.stock], str)))

    def _timed(self, pace: Pace, pieces: list[Piece]) -> list[Piece]:
        return pieces if self.eager else list(pace.put_off(pieces))

    def pieces(self, truck: int) -> list[Piece]:
        """An unplaced truck's load, split by the slot from which no other truck needs it. That may be `NEVER`."""
        pieces = []
        for stock, need in self.problem.needs(truck).items():
            changes, level, since = self._changes[stock], self.final[stock], NEVER
            for slot in [*sorted(changes, reverse=True), 1]:
                if level < need:
                    pieces.append(Piece(since, stock, need - max(0, level)))
                    need = max(0, level)
                    if not need:
                        break
                level, since = level - changes.get(slot, 0), slot
            else:
                pieces.append(Piece(1, stock, need))
        return pieces

    def stock_ready(self, truck: int) -> int:
        """The earliest start from which this unplaced truck leaves no stock short, then or later."""
        return self.awaited_stock(truck)[0]

    def awaited_stock(self, truck: int) -> tuple[int, int]:
        """`stock_ready`, and the stock that decides it."""
        needs, found = self._running_needs(truck), (1, -1)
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
        if pace := self.problem.paces.get(truck):
            pieces = self.pieces(truck)
            if never := [piece.stock for piece in pieces if piece.ready == NEVER]:
                return NEVER, never[0]
            found = max(found, pace.first_start(pieces))
        return found

    def waits_for_stock(self, truck: int) -> bool:
        """Tell whether a stock plainly keeps this placed truck from starting even one slot earlier."""
        if truck in self.problem.paces:
            return False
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

    def _running_needs(self, truck: int) -> list[tuple[int, int, int]]:
        """For each flow that takes: the stock, all that the truck has taken from it by then, and the delay."""
        if truck not in self._needs:
            # A live truck's goods are looked at piece by piece, which leaves only its vehicle.
            first_stock = len(self.problem.products) if truck in self.problem.paces else 0
            needs = self._needs[truck] = []
            taken: dict[int, int] = {}
            for _, stock, amount, delay in self.problem.flows[truck]:
                if amount < 0 and stock >= first_stock:
                    taken[stock] = taken.get(stock, 0) - amount
                    needs.append((stock, taken[stock], delay))
        return self._needs[truck]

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
