"""A plan being built or changed, one truck at a time, in exact arithmetic."""

from crossdock.solvers.problem import HELD, NEVER, Problem, Schedule


class Board:
    def __init__(self, problem: Problem, schedule: Schedule | None = None) -> None:
        self.problem = problem
        self.starts = [HELD] * len(problem.all)
        self.doors = [-1] * len(problem.all)
        # Bit t is set while the door is closed or taken in slot t.
        self.blocked = [sum(1 << slot for slot in door.closed) for door in problem.day.doors]
        self.final = [stock.opening for stock in problem.stocks]
        self._changes: list[dict[int, int]] = [{} for _ in problem.stocks]
        self._takes = [[flow for flow in flows if flow.amount < 0] for flows in problem.flows]
        for truck, start in enumerate(schedule.starts if schedule else []):
            if schedule and start != HELD:
                self.place(truck, start, schedule.doors[truck])

    def schedule(self) -> Schedule:
        return Schedule(self.starts.copy(), self.doors.copy())

    def place(self, truck: int, start: int, door: int) -> None:
        self.starts[truck], self.doors[truck] = start, door
        self._book(truck, 1)

    def remove(self, truck: int) -> None:
        self._book(truck, -1)
        self.starts[truck], self.doors[truck] = HELD, -1

    def free_door(self, truck: int, start: int) -> int | None:
        stay = self._stay(truck, start)
        return next((door for door in self.problem.doors_for[truck] if not self.blocked[door] & stay), None)

    def first_gap(self, truck: int, since: int) -> tuple[int, int]:
        """The earliest start from `since` on at which a door is free for the whole stay, and that door."""
        best = (NEVER, -1)
        for door in self.problem.doors_for[truck]:
            free = fits = ~(self.blocked[door] >> since)
            for offset in range(1, self.problem.duration[truck]):
                fits &= free >> offset
            start = since + (fits & -fits).bit_length() - 1
            if start == since:
                return start, door
            if start < best[0]:
                best = (start, door)
        return best

    def is_covered(self, truck: int) -> bool:
        """Tell whether the stocks will ever hold what this unplaced truck takes."""
        takes = self._takes[truck]
        for rank, flow in enumerate(takes):
            if self.final[flow.stock] + flow.amount < 0:
                # The same stock is the likeliest to fail next time too.
                takes[0], takes[rank] = flow, takes[0]
                return False
        return True

    def stock_ready(self, truck: int) -> int:
        """The earliest start from which this unplaced truck leaves no stock short, then or later."""
        if not self.is_covered(truck):
            return NEVER
        earliest = 1
        for _, stock, amount, delay in self._takes[truck]:
            level, changes = self.final[stock] + amount, self._changes[stock]
            for slot in sorted(changes, reverse=True):
                level -= changes[slot]
                if level < 0:
                    earliest = max(earliest, slot - delay)
                    break
        return earliest

    def first_shortage(self, stock: int) -> int | None:
        level, changes = self.problem.stocks[stock].opening, self._changes[stock]
        for slot in sorted({1, *changes}):
            level += changes.get(slot, 0)
            if level < 0:
                return slot
        return None

    def _stay(self, truck: int, start: int) -> int:
        return ((1 << self.problem.duration[truck]) - 1) << start

    def _book(self, truck: int, sign: int) -> None:
        start = self.starts[truck]
        if self.doors[truck] >= 0:
            self.blocked[self.doors[truck]] ^= self._stay(truck, start)
        for _, stock, amount, delay in self.problem.flows[truck]:
            changes = self._changes[stock]
            changes[start + delay] = changes.get(start + delay, 0) + sign * amount
            self.final[stock] += sign * amount
