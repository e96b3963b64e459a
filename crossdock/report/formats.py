"""Every export, by its file extension."""

from collections.abc import Callable
from typing import NamedTuple

from crossdock.analysis.tables import plan_table
from crossdock.io.result_json import result_to_json
from crossdock.io.writing import to_csv
from crossdock.report.contents import Contents
from crossdock.report.page import plan_page
from crossdock.report.workbook import plan_workbook


class Format(NamedTuple):
    label: str
    write: Callable[[Contents], bytes]


FORMATS = {
    ".html": Format("Report to print (HTML)", plan_page),
    ".xlsx": Format("Workbook (XLSX)", plan_workbook),
    ".csv": Format("Plan (CSV)", lambda contents: to_csv(plan_table(contents.day, contents.plan))),
    ".json": Format("Result (JSON)", lambda contents: result_to_json(contents.result).encode()),
}
