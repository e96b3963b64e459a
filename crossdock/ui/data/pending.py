"""Files that are uploaded but not yet the day, with the planner's corrections to how they are read."""

from dataclasses import replace
from typing import Any

from crossdock.core.values.errors import InputError
from crossdock.io.reading.build.assemble import Fallback
from crossdock.io.reading.cells.options import ReadOptions
from crossdock.io.reading.columns.column_roles import REPEATABLE
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.columns.mappings import (
    Layout,
    MappingFile,
    SavedMapping,
    column_keys,
    layout_of,
    mappings_of,
)
from crossdock.io.reading.columns.meanings import SPANS, TIMES
from crossdock.io.reading.upload import Attempt, File, attempt


class PendingUpload:
    """`revision` counts the corrections. `problem` says why remembered ones could not be opened."""

    def __init__(self, identity: str, files: list[File]) -> None:
        self.identity, self.files = identity, files
        self.options = ReadOptions()
        self.as_lists = False
        self.revision = 0
        self.problem: str | None = None
        self.mappings: dict[Layout, SavedMapping] = {}
        try:
            self.mappings = MappingFile().load()
        except InputError as error:
            self.problem = str(error)
        self._remembered = set(self.mappings)
        self._forgotten: set[Layout] = set()
        self._latest: tuple[object, Attempt] | None = None

    def read(self, fallback: Fallback) -> Attempt:
        """A large file takes a second to read, and the page reruns on every click."""
        if self._latest is None or self._latest[0] != (self.revision, fallback):
            found = attempt(self.files, self.options, fallback, self.mappings, as_lists=self.as_lists)
            self._latest = ((self.revision, fallback), found)
        return self._latest[1]

    def set_option(self, found: Attempt, name: str, value: Any) -> None:
        # The remembered options become the planner's own, so that one can be set back to automatic.
        self.options = replace(found.options, **{name: value})
        self._drop_saved_options(found)
        self.revision += 1

    def _drop_saved_options(self, found: Attempt) -> None:
        for layout in self._layouts(found) & self.mappings.keys():
            self.mappings[layout] = SavedMapping(self.mappings[layout].roles)

    def read_as_lists(self, wanted: bool) -> None:
        self.as_lists = wanted
        self.revision += 1

    def set_role(self, header: Header, column: int, role: str) -> None:
        """A role that only one column can have moves from the column that had it."""
        layout = layout_of(header.titles)
        saved = self.mappings.get(layout, SavedMapping())
        roles = {
            key: its for key, its in saved.roles.items() if not role or its != role or role in REPEATABLE
        }
        self.mappings[layout] = replace(saved, roles=roles | {column_keys(header.titles)[column]: role})
        self.revision += 1

    def was_remembered(self, found: Attempt) -> bool:
        return bool(self._layouts(found) & self._remembered)

    def forget(self, found: Attempt) -> None:
        """For good only once the day is used, so that a stray click loses nothing."""
        for layout in self._layouts(found):
            self.mappings.pop(layout, None)
            self._remembered.discard(layout)
            self._forgotten.add(layout)
        self.options, self.as_lists = ReadOptions(), False
        self.revision += 1

    def remember(self, found: Attempt) -> None:
        """Keep how the lists were read, if the planner corrected anything or has now accepted a guess."""
        changes: dict[Layout, SavedMapping | None] = dict.fromkeys(self._forgotten)
        for header in found.headers if not found.is_own_workbook else ():
            for layout, saved in mappings_of([header], found.options).items():
                if (
                    header.chosen
                    or header.guessed
                    or header.weak & {*TIMES, *SPANS}
                    or saved.options
                    or layout in self._remembered
                ):
                    changes[layout] = saved
        if changes:
            MappingFile().save(changes)

    @staticmethod
    def _layouts(found: Attempt) -> set[Layout]:
        return {layout_of(header.titles) for header in found.headers}
