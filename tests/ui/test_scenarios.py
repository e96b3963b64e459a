"""The page "Scenarios"."""

from tests.ui.driving import Tab


def test_a_scenario_opens_as_it_was_last_saved(tab):
    tab.save_as("Monday")
    other = Tab()
    other.go("Scenarios")
    tab.go("Plan the day")
    tab.fill("Inbound doors", 4)
    tab.press("Solve")
    tab.proves("38 truck-hours")
    tab.go("Scenarios")
    tab.press("Save over the open one")
    tab.sees("Saved:")
    other.press("Open scenario")
    other.proves("38 truck-hours")


def test_copy_rename_and_delete(tab):
    tab.save_as("Monday")
    for copy in ("Monday (copy)", "Monday (copy) (2)"):
        tab.choose("Scenario", "Monday")
        tab.press("Copy")
        tab.sees(f"Copied to {copy}")
    tab.fill("New name", "Tuesday")
    tab.press("Rename")
    tab.sees("Renamed to Tuesday")
    tab.choose("Scenario", "Tuesday")
    tab.unfold("Delete")
    tab.sees("Delete 'Tuesday'?")
    tab.press("Delete for everyone")
    tab.sees("Deleted: Tuesday")
    tab.hides("Delete for everyone")
