"""Every export, by how its file's name ends."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from crossdock.analysis.tables import plan_table
from crossdock.io.result_json import result_to_json
from crossdock.io.writing import to_csv
from crossdock.report.contents import Contents
from crossdock.report.page import plan_page
from crossdock.report.printouts.by_door import day_by_door
from crossdock.report.printouts.change_sheet import change_sheet
from crossdock.report.printouts.door_sheets import door_sheets
from crossdock.report.printouts.gate_list import gate_list
from crossdock.report.workbook import plan_workbook


class Format(NamedTuple):
    label: str
    write: Callable[[Contents], bytes]


def _result_json(contents: Contents) -> bytes:
    return result_to_json(contents.result, **contents.issue.json_fields(contents.plan)).encode()


PRINTOUTS = {
    "_by_door.html": Format("The day by door, on one page", day_by_door),
    "_gate_list.html": Format("Gate list", gate_list),
    "_door_sheets.html": Format("Door sheets", door_sheets),
}
FORMATS = {
    ".html": Format("Report to print (HTML)", plan_page),
    ".xlsx": Format("Workbook (XLSX)", plan_workbook),
    ".csv": Format("Plan (CSV)", lambda contents: to_csv(plan_table(contents.day, contents.plan))),
    ".json": Format("Result (JSON)", _result_json),
    **PRINTOUTS,
}


def printout_files(contents: Contents) -> Iterator[tuple[str, bytes]]:
    """Each printout under its name, with the change sheet if the plan replaces another."""
    for ending, form in PRINTOUTS.items():
        yield contents.file_name(f"plan{ending}"), form.write(contents)
    if contents.issue.replaces:
        yield change_sheet_name(contents), change_sheet(contents)


def change_sheet_name(contents: Contents) -> str:
    revision = contents.issue.revision
    return contents.file_name(f"changes_revision_{revision}.html" if revision else "changes_draft.html")
