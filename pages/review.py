"""Past days against their log."""

from crossdock.ui.review import asking, outcome
from crossdock.ui.shell import frame
from crossdock.ui.widgets import elements

workspace = frame.begin("review")
if not outcome.shown(workspace):
    elements.heading("Review", "What happened on past days, and what planning would have changed")
    sources = {
        "Upload a log": asking.upload,
        "Days recorded in Today": asking.recorded,
        "Sample month": asking.sample,
    }
    elements.lazy_tabs(sources, "review_source", workspace)
