"""What a manager has asked of a day, for the reports."""

from typing import NamedTuple

from crossdock.whatif.costs import Costs
from crossdock.whatif.levers import Study


class Advice(NamedTuple):
    """`answers` are those of the other what-if questions that were worked out."""

    study: Study
    costs: Costs = Costs()
    answers: tuple[str, ...] = ()
    is_sample: bool = False
