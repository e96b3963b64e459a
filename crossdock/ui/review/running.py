"""A review as a background job."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from crossdock.core.generators.month import GENERATED_TERMINAL
from crossdock.io.log_files import LoggedDay
from crossdock.review.reviewing import Review, review
from crossdock.ui.state.advice import REVIEW
from crossdock.ui.state.jobs import Job
from crossdock.ui.state.workspace import Workspace

# Nobody should wait long for a sample.
_SAMPLE_SECONDS = 1


class Reviewed(NamedTuple):
    """`days` are kept to be reviewed again. `warnings` are the reader's."""

    review: Review
    days: Sequence[LoggedDay]
    warnings: Sequence[str]


def start(
    workspace: Workspace,
    load: Callable[[], Sequence[LoggedDay]],
    warnings: Sequence[str] = (),
    objective: str | None = None,
) -> None:
    def work(job: Job) -> Reviewed:
        days = load()
        job.prepare_for(logged.day for logged in days)
        seconds = _SAMPLE_SECONDS if days and days[0].day.terminal == GENERATED_TERMINAL else None
        job.report((0, len(days)))
        found = review(days, objective, seconds, job.stop, lambda done: job.report((done, len(days))))
        return Reviewed(found, days, warnings)

    workspace.start(REVIEW, "The review", work)


def describe(job: Job) -> tuple[float, str]:
    if job.latest is None:
        return 0, "Reading the days."
    done, days = job.latest
    return done / max(1, days), f"Days done: {done} of {days}."
