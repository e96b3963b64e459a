"""A fresh export on the Replan page: the day as it now stands, and any actual times that it has."""

from typing import NamedTuple

from streamlit.runtime.uploaded_file_manager import UploadedFile

from crossdock.analysis.compare.differences import differences
from crossdock.analysis.edits.news import with_past_of
from crossdock.core.day import Day
from crossdock.core.facts import TruckLog
from crossdock.core.values.errors import InputError
from crossdock.core.values.words import counted
from crossdock.io.fresh_export import read_as_change
from crossdock.io.log_files import has_facts, is_only_a_log, read_log
from crossdock.io.reading.upload import File
from crossdock.ui.widgets.elements import notice, remembered


class Export(NamedTuple):
    day: Day
    facts: TruckLog
    warnings: tuple[str, ...] = ()


def read_export(day: Day, uploads: list[UploadedFile]) -> Export | None:
    """Shows what differs, or why it cannot be used."""
    files = [(upload.name, upload.getvalue()) for upload in uploads]
    try:
        export = remembered(
            "fresh_export", (day, [upload.file_id for upload in uploads]), lambda: _read(files, day)
        )
    except InputError as error:
        notice("error", "This export cannot be used. Mend it, or remove it.", *error.problems)
        return None
    changes = differences(day, export.day, most_named=12)
    if export.facts:
        changes.append(
            f"It has actual times for {counted(len(export.facts), 'truck')}, which Replan takes as facts."
        )
    if not day.by_key.keys() <= export.day.by_key.keys():
        changes.append("A truck that has started stays in the day, even if the export no longer lists it.")
    notice("info", "What differs in the export:", *changes or ["Nothing."])
    if export.warnings:
        notice("warning", "Check how it was read:", *export.warnings)
    return export


def _read(files: list[File], day: Day) -> Export:
    if is_only_a_log(files):
        logged = read_log(files, day)
        return Export(day, logged.log, logged.warnings)
    reading = read_as_change(files, day)
    if not has_facts(files):
        return Export(reading.day, {}, reading.warnings)
    logged = read_log(files, with_past_of(day, reading.day, day.by_key))
    return Export(reading.day, logged.log, (*reading.warnings, *logged.warnings))
