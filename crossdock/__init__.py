"""Plans which truck stands at which cross-dock door, and when.

The names here are the public API, and keep working in later releases. Submodules are internal.
"""

from crossdock.analysis.compare.moves import Move
from crossdock.analysis.figures.measures import Measures, measure
from crossdock.analysis.figures.transfers import Transfer, transfers
from crossdock.core.checker import check
from crossdock.core.day import Day
from crossdock.core.detention import Detention
from crossdock.core.door import Door, make_doors
from crossdock.core.generators.plain import generate
from crossdock.core.plan import Held, Loaded, Plan, Short, Visit
from crossdock.core.result import Progress, Result
from crossdock.core.truck import Pin, Truck
from crossdock.core.values.errors import InputError
from crossdock.io.day_json import day_to_json
from crossdock.io.reading.cells.options import ReadOptions
from crossdock.io.reading.upload import Reading, read
from crossdock.io.result_json import result_to_json
from crossdock.io.samples import sample
from crossdock.solvers.auto.warm_up import prepare
from crossdock.solvers.solve import solve
from crossdock.whatif.answers import Replan
from crossdock.whatif.replan import replan

__all__ = [
    "Day",
    "Detention",
    "Door",
    "Held",
    "InputError",
    "Loaded",
    "Measures",
    "Move",
    "Pin",
    "Plan",
    "Progress",
    "ReadOptions",
    "Reading",
    "Replan",
    "Result",
    "Short",
    "Transfer",
    "Truck",
    "Visit",
    "check",
    "day_to_json",
    "generate",
    "make_doors",
    "measure",
    "prepare",
    "read",
    "replan",
    "result_to_json",
    "sample",
    "solve",
    "transfers",
]
