"""Save, reopen and compare scenarios."""

from crossdock.ui.scenarios import saved
from crossdock.ui.shell import frame
from crossdock.ui.widgets import elements

workspace = frame.begin("scenarios")
elements.heading(
    "Scenarios",
    f"{workspace.day.title or 'The current day'} can be saved here with its plan, for everyone to open.",
)
saved.save_controls(workspace)
saved.saved_scenarios(workspace)
