"""A plan as the methods hold it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from crossdock.solvers.problem.pace import Piece

# The start of a truck that is not planned, and a slot that never comes.
HELD = 0
NEVER = 10**9


# By outbound truck, what it takes at each delay after its start.
Takes = Mapping[int, Sequence[Piece]]


@dataclass(frozen=True)
class Schedule:
    """Each truck's first slot (or `HELD`) and door index.

    With live loading, `takes` are a way to load some or all of the trucks. It is a suggestion until `share_out` has seen it.
    """

    starts: list[int]
    doors: list[int]
    takes: Takes = field(default_factory=dict, compare=False)

    def place(self, truck: int) -> tuple[int, int]:
        return self.starts[truck], self.doors[truck]

    def moved_from(self, earlier: "Schedule") -> list[int]:
        """The trucks whose time or door differs, including those that only one of the two holds."""
        return [truck for truck in range(len(self.starts)) if self.place(truck) != earlier.place(truck)]

    @property
    def held(self) -> frozenset[int]:
        return frozenset(truck for truck, start in enumerate(self.starts) if start == HELD)

    @property
    def planned(self) -> list[int]:
        return [truck for truck, start in enumerate(self.starts) if start != HELD]
