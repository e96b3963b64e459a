"""The published day, for the gate and the foreman."""

from crossdock.ui.shell import frame
from crossdock.ui.today import choice, log_view, page, screen, truck_details
from crossdock.ui.widgets import elements

store = frame.begin_without_work("today")
with elements.showing_problems("The published plans cannot be read."):
    published = choice.day_to_show(store)
    page.top_row(store, published)
    if published:
        screen.live_board(store, published)
        if not truck_details.truck_details(store, published):
            log_view.log_view(store, published)
    else:
        page.nothing_published(store)
