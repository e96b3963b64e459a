"""Save, reopen and compare scenarios."""

from crossdock.ui import elements, frame, scenarios

workspace = frame.begin("scenarios")
elements.heading("Scenarios", "A scenario is a day with its plan, saved under a name.")
scenarios.save_controls(workspace)
scenarios.saved_scenarios(workspace)
