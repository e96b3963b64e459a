"""The picture in docs/review.md. `benchmarks/pictures.py` calls `take_review`."""

from playwright.sync_api import expect

_PATIENCE_MS = 120_000


def take_review(tab, images):
    page = tab.page
    page.set_viewport_size({"width": 1366, "height": 840})
    tab.go("Review")
    tab.open_tab("Sample month")
    tab.press("Review the sample month")
    expect(page.get_by_text("Trucks spent")).to_be_visible(timeout=_PATIENCE_MS)
    tab.settle()
    page.mouse.move(0, 0)
    page.wait_for_timeout(1200)
    page.screenshot(path=images / "review.png")
