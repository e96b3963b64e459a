"""Which issue of a day's plan a printout shows."""

from dataclasses import asdict, dataclass
from datetime import tzinfo
from typing import Any

from crossdock.analysis.compare.comparison import Planned
from crossdock.analysis.compare.moves import moves_between
from crossdock.core.plan import Plan


@dataclass(frozen=True)
class Issue:
    """A draft, unless it `is_published`. Only then is its `revision` the floor's, and fit for paper.

    The command line counts its own replans in `revision`, for its JSON and its files' names. `replaces` is the plan
    that a change sheet compares with, and `follows` the planner's own plan before, if that is another.
    `zone` is the reader's, for the time of printing; None is this computer's.
    """

    revision: int | None = None
    replaces: Planned | None = None
    zone: tzinfo | None = None
    is_published: bool = False
    follows: Planned | None = None

    @property
    def label(self) -> str:
        return f"revision {self.revision}" if self.is_published else "draft"

    def json_fields(self, plan: Plan | None) -> dict[str, Any]:
        """What a result's JSON adds: the trucks that moved, and the revision from which the next replan counts on."""
        number = {} if self.revision is None else {"revision": self.revision}
        if self.replaces is None:
            return number
        moves = moves_between(self.replaces[1], plan) if plan else []
        return {"moves": [asdict(move) for move in moves], **number}
