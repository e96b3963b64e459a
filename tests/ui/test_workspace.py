from dataclasses import replace

from crossdock import solve
from crossdock.analysis.edits.changes import with_closure
from crossdock.core.terminal import Terminal
from crossdock.io.store import Work
from crossdock.ui.state.workspace import SOLVE, Workspace
from tests.days import day_of


def test_a_door_that_failed_today_is_not_kept_with_the_terminal_but_an_edit_is():
    workspace, day = Workspace(), replace(day_of([5], [5], (2, 1)), name="Monday")
    workspace.open(Work(day))
    workspace.replan(with_closure(day, "In 1", [1, 2]), solve(day).plan)
    workspace.change(replace(with_closure(workspace.day, "Out 1", [9]), floor_capacity=50))
    workspace.cancel(SOLVE)
    assert workspace.terminal == Terminal.of(replace(with_closure(day, "Out 1", [9]), floor_capacity=50))
