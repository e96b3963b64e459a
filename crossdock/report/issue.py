"""Which issue of a day's plan a printout shows."""

from dataclasses import asdict, dataclass
from datetime import tzinfo
from typing import Any

from crossdock.analysis.compare.comparison import Planned
from crossdock.analysis.compare.moves import moves_between
from crossdock.core.plan import Plan


@dataclass(frozen=True)
class Issue:
    """`replaces` is the plan before. `zone` is the reader's, for the time of printing; None is this computer's."""

    revision: int = 1
    replaces: Planned | None = None
    zone: tzinfo | None = None

    def json_fields(self, plan: Plan | None) -> dict[str, Any]:
        """What a result's JSON adds: the trucks that moved, and the revision from which the next replan counts on."""
        if self.replaces is None:
            return {"revision": self.revision} if self.revision > 1 else {}
        moves = moves_between(self.replaces[1], plan) if plan else []
        return {"moves": [asdict(move) for move in moves], "revision": self.revision}
