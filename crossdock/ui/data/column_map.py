"""The first rows of each list, with the role of each column above it, where it can be changed."""

import html

import streamlit as st

from crossdock.charts.style import GREY, INBOUND, OUTBOUND
from crossdock.io.columns import TRUCK_COLUMNS
from crossdock.io.reading.cells.sheet import column_letter, text_of
from crossdock.io.reading.columns.column_notes import could_matter
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.columns.meanings import ROLES
from crossdock.io.reading.upload import Attempt
from crossdock.ui.data.pending import PendingUpload

_ROWS = 3
_MOST_COLUMNS = 60
_UNUSED = "Not used"
# What only a replan writes is not for an export to say.
_OFFERED = [role for role in ROLES if role not in TRUCK_COLUMNS or not TRUCK_COLUMNS[role].recorded]


def column_maps(pending: PendingUpload, found: Attempt) -> None:
    if pending.was_remembered(found):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption("Read with the corrections remembered for these headers.", width="content")
            st.button("Forget them", type="tertiary", on_click=pending.forget, args=(found,))
    else:
        st.caption(
            "Each column's role is above it. Change any that is wrong: it is remembered for the next such file."
        )
    for k, header in enumerate(found.headers):
        if len(found.headers) > 1:
            st.html(f"<b>{html.escape(header.sheet.label)}</b>")
        sites = [] if found.options.site else [c for its, c in found.doubts.sites.columns if its is header]
        _column_map(pending, header, sites, f"{pending.identity}_{pending.revision}_{k}")


def _column_map(pending: PendingUpload, header: Header, sites: list[int], key: str) -> None:
    rows = [row for row in header.body[:50] if header.sheet.filled(row)][:_ROWS]
    columns = header.present
    if len(columns) > _MOST_COLUMNS:
        columns = sorted(
            sorted(columns, key=lambda c: (c not in header.roles, header.column_values(c).empty))[
                :_MOST_COLUMNS
            ]
        )
        st.caption(f"The {_MOST_COLUMNS} likeliest of {len(header.present)} columns.")
    undecided = {column for rivals in header.rivals.values() for column in rivals}
    with st.container(horizontal=True, gap="xsmall"):
        for column in columns:
            role: str | None = header.roles.get(column, "")
            # Left open, so that choosing "Not used" is an answer, which ends the warning.
            if column in undecided or column in sites or (not role and could_matter(header, column)):
                role = None
            doubtful = role is None or role in header.guessed
            with st.container(width=130, gap=None):
                st.selectbox(
                    f"Role of column {column_letter(column)}",
                    options := ["", *dict.fromkeys([*_OFFERED, *filter(None, [role])])],
                    None if role is None else options.index(role),
                    format_func=lambda role: ROLES.get(role, _UNUSED),
                    key=(widget := f"role_{key}_{column}"),
                    on_change=_change,
                    args=(pending, header, column, widget),
                    placeholder="Choose" if column in undecided else f"{_UNUSED}?",
                    label_visibility="collapsed",
                )
                st.html(_cells(header, column, rows, OUTBOUND if doubtful else INBOUND if role else GREY))


def _change(pending: PendingUpload, header: Header, column: int, widget: str) -> None:
    pending.set_role(header, column, st.session_state[widget] or "")


def _cells(header: Header, column: int, rows: list[int], colour: str) -> str:
    def line(text: str, style: str = "") -> str:
        shown = html.escape(text[:200])
        return (
            f'<div title="{shown}" style="overflow:hidden;text-overflow:ellipsis;white-space:nowrap;{style}">'
            f"{shown or '&nbsp;'}</div>"
        )

    title = line(header.title(column) or f"Column {column_letter(column)}", "font-weight:700")
    values = "".join(line(text_of(header.sheet.cell(row, column))) for row in rows)
    return (
        f'<div style="border-top:3px solid {colour};background:{colour}1f;border-radius:0 0 6px 6px;'
        f'padding:.25rem .5rem;margin:.15rem 0 .4rem;font-size:.85rem">{title}{values}</div>'
    )
