"""A table edited in place. Each edit goes through the file reader, so it is checked as an upload would be."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

import pandas as pd
import streamlit as st

from crossdock.core.day import Day
from crossdock.core.fields.declaration import Field
from crossdock.core.values.errors import InputError
from crossdock.core.values.table import Table
from crossdock.io.day_tables import cell_text, edited_day
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import notice

Texts = list[list[str]]


@dataclass
class _Editing:
    """Streamlit replays edits over the table it was given, so `base` stays fixed while `key` does."""

    day: Day
    base: Texts
    latest: Texts
    key: str = field(default_factory=lambda: uuid4().hex)
    problems: Sequence[str] = ()
    notes: Sequence[str] = ()


def unapplied_tables(workspace: Workspace) -> list[str]:
    """The tables with edits that were refused, and so are not part of the day."""
    return [
        str(key).removeprefix("editing_")
        for key, editing in st.session_state.items()
        if isinstance(editing, _Editing) and editing.problems and editing.day is workspace.day
    ]


def edit_table(
    workspace: Workspace,
    name: str,
    make: Callable[[Day], Table],
    *,
    locked: int = 0,
    choices: dict[int, list[str]] | None = None,
    fields: Collection[Field] = (),
) -> None:
    """The first `locked` columns cannot be edited, and then rows cannot be added either.

    `fields` give the columns that they head their help and choices.
    """
    state = st.session_state
    editing: _Editing | None = state.get(f"editing_{name}")
    if editing is None or editing.day is not workspace.day:
        texts = [list(map(cell_text, row)) for row in make(workspace.day)]
        editing = state[f"editing_{name}"] = _Editing(workspace.day, texts, texts)
    elif editing.key not in state:
        # The page was left and the widget forgot; edits that were refused are still here to mend.
        editing.base = editing.latest

    header, *rows = editing.base
    helps = {field.title: field.help for field in fields if field.help}
    choices = (choices or {}) | {
        header.index(field.title): list(field.choices)
        for field in fields
        if field.choices and field.title in header
    }
    config: dict[str, Any] = {
        str(k): st.column_config.TextColumn(title, disabled=k < locked, help=helps.get(title))
        for k, title in enumerate(header)
    }
    config |= {
        str(k): st.column_config.SelectboxColumn(header[k], options=options) for k, options in choices.items()
    }
    edited = st.data_editor(
        pd.DataFrame(rows, columns=list(config), dtype="str"),
        column_config=config,
        hide_index=True,
        num_rows="fixed" if locked else "dynamic",
        key=editing.key,
        height=35 * min(len(rows) + 1 + (not locked), 10) + 3,
        row_height=35,
        placeholder="",
    )
    latest = [header, *edited.fillna("").to_numpy().tolist()]
    if latest != editing.latest:
        editing.latest = latest
        try:
            reading = edited_day(workspace.day, name, [list(row) for row in latest])
        except InputError as error:
            editing.problems = error.problems
        else:
            workspace.change(reading.day)
            editing.day, editing.problems, editing.notes = workspace.day, (), reading.notes
            st.rerun()
    if editing.problems:
        notice("error", "No edit to this table is applied until this is mended:", *editing.problems)
    elif editing.notes:
        notice("info", "Applied.", *editing.notes)
