import re
from dataclasses import replace

from crossdock import replan, sample, solve
from crossdock.analysis.edits.changes import with_doors, with_trucks
from crossdock.report.contents import Contents
from crossdock.report.formats import FORMATS, printout_files
from crossdock.report.issue import Issue
from tests.days import AWKWARD_NAMES, awkward_day, day_of


def papers(day, result, issue=None):
    contents = Contents(day, result, result.plan, issue or Issue())
    return {name: data.decode() for name, data in printout_files(contents)}


def words(page):
    return " ".join(
        re.sub("(?s)<style>.*?</style>|<[^>]*>", " ", page.split("</head>")[1].replace("&nbsp;", " ")).split()
    )


def test_each_printout_says_which_plan_it_is_and_has_every_truck():
    day = replace(sample("night_hub"), terminal="North dock", date="2027-01-12")
    result = solve(day, "fcfs")
    for name, page in papers(day, result, Issue(3, is_published=True)).items():
        assert name.endswith("_2027-01-12.html")
        assert re.search(
            r"North dock · Tue 2027-01-12 · .* revision 3 · printed \d{4}-\d\d-\d\d \d\d:\d\d", words(page)
        )
        assert all(f"<b>{visit.truck}" in page for visit in result.plan.visits)


def test_paper_and_reports_from_any_other_copy_say_draft_and_have_no_number():
    day = day_of([5], [5])
    result = solve(day)
    issue = Issue(3, (day, result.plan))
    report = FORMATS[".html"].write(Contents(day, result, result.plan, issue)).decode()
    for page in (*papers(day, result, issue).values(), report):
        assert "DRAFT, not published" in page and not re.search(r"(?i)revision\W+3", page)


def test_a_door_with_no_trucks_gets_no_sheet_and_the_report_keeps_the_others():
    day = with_doors(day_of([5], [(5, {"leaves_by": 3})]), 4, 4)
    contents = Contents(day, result := solve(day), result.plan)
    for ending in ("_door_sheets.html", ".html"):
        page = FORMATS[ending].write(contents).decode()
        assert re.findall("<strong>Door (.*?)</strong>", page) == ["In 1", "Out 1"]
        assert "5 Rice from I1 (In 1). Leaves by 07:30." in words(page)


def test_the_change_sheet_lists_only_what_changes():
    day = day_of([(5, {"arrival": 2}), (5, {"arrival": 9})], [(5, {"arrival": k}) for k in (2, 9)])
    plan = solve(day).plan
    new = replan(
        day, plan, 2, {"I1": 3}, changed=with_trucks(day, {("outbound", "O2"): None}), fewest_moves=True
    )
    sheet = words(papers(new.day, new.result, Issue(2, (day, plan)))["changes_revision_2.html"])
    assert "O1 Load 06:30–07:00 at Out 1 07:00–07:30 at Out 1 30 min later" in sheet
    assert "O2 Load 10:00–10:30 at Out 1 – not coming" in sheet and "I2" not in sheet


def test_names_stay_text():
    day = replace(awkward_day(), terminal=AWKWARD_NAMES[1])
    result = solve(day)
    for page in papers(day, result, Issue(2, (day, replace(result.plan, visits=())))).values():
        assert "&lt;b&gt;x&lt;/b&gt;" in page and "<b>x</b>" not in page
