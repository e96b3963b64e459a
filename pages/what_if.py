"""Ask what-if questions of the day."""

from crossdock.ui import door_sweep, elements, fragility, frame, quick_changes

workspace = frame.begin("what_if")
elements.heading("What if", workspace.day.name)
questions = {
    "How many doors do I need?": door_sweep.door_sweep,
    "Quick changes": quick_changes.quick_changes,
    "How fragile is this plan?": fragility.fragility_panel,
}
elements.lazy_tabs(questions, "question", workspace)
