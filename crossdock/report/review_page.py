"""A review as one HTML page that needs no network and prints on A4."""

from collections.abc import Sequence

from crossdock.charts.review import days_chart
from crossdock.core.values.errors import Correctable
from crossdock.report.page import chart_html, rendered_page
from crossdock.review import tables, wording
from crossdock.review.reviewing import Review


def review_page(review: Review, reading_warnings: Sequence[str] = ()) -> bytes:
    titles = tables.figure_titles(review)
    header, *charged = tables.stay_table(review, only_charged=True)
    return rendered_page(
        "review.html",
        period=wording.period([day.logged.day for day in review.days]),
        generated=wording.generated_label(review),
        headline=wording.headline(review),
        findings=wording.findings(review),
        cautions=[*wording.cautions(review), *(Correctable.of(text).bare for text in reading_warnings)],
        totals=tables.total_table(review),
        chart=chart_html(days_chart(review, "Time on site")),
        titles=titles,
        days=[tables.day_table(review, title) for title in titles],
        carriers=tables.carrier_table(review),
        is_priced=wording.is_priced(review),
        tariff=wording.tariff_text(review),
        measured=wording.measured_text(review.measured),
        notes=wording.method_notes(review),
        stays=[header, *sorted(charged, key=lambda row: str(row[header.index("Carrier")]))],
    )
