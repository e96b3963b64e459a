"""Which issue of a day's plan a printout shows."""

from dataclasses import dataclass
from datetime import tzinfo

from crossdock.analysis.compare.comparison import Planned


@dataclass(frozen=True)
class Issue:
    """`replaces` is the plan before. `zone` is the reader's, for the time of printing; None is this computer's."""

    revision: int = 1
    replaces: Planned | None = None
    zone: tzinfo | None = None
