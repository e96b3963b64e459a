"""Decides what each sheet of an upload is for."""

from dataclasses import dataclass, field, replace
from pathlib import PurePath

from crossdock.core.truck import DIRECTIONS, Direction
from crossdock.core.values.errors import Correctable, InputError, quoted
from crossdock.core.values.words import listed
from crossdock.io.reading.cells.options import ReadOptions
from crossdock.io.reading.cells.sheet import Log, Sheet
from crossdock.io.reading.cells.vocabulary import SHEET_ROLES, plain, side_named_in
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.columns.list_header import Guidance, list_header
from crossdock.io.reading.columns.quantity_column import agree_on_weight
from crossdock.io.reading.layout.blocks import split_sides
from crossdock.io.reading.layout.flows import find_flows
from crossdock.io.reading.layout.freight_list import mark_freight
from crossdock.io.reading.layout.freight_names import name_freight
from crossdock.io.reading.layout.groups import without_group_rows
from crossdock.io.reading.layout.headings import with_headings_as_columns
from crossdock.io.reading.layout.quantity_sides import split_by_quantities
from crossdock.io.reading.layout.shared_matrix import split_by_bands, split_by_direction
from crossdock.io.reading.layout.source import Source


@dataclass
class Roles:
    """`others` go by the values of `SHEET_ROLES`."""

    loads: list[Source] = field(default_factory=list)
    trucks: list[Source] = field(default_factory=list)
    others: dict[str, Sheet] = field(default_factory=dict)

    @property
    def headers(self) -> list[Header]:
        return [source.header for source in (*self.loads, *self.trucks) if source.header]


def assign_roles(files: list[list[Sheet]], options: ReadOptions, guidance: Guidance, log: Log) -> Roles:
    roles = Roles()
    everything = [sheet for sheets in files for sheet in sheets]
    for name in options.sheets:
        if all(sheet.name != name for sheet in everything):
            choices = listed((quoted(sheet.name) for sheet in everything if sheet.name), 12) or "none"
            raise InputError(
                f"{everything[0].file}: there is no sheet {quoted(name)}. Its sheets are: {choices}."
            )
    by_file = [_set_apart(sheets, roles, options, guidance) for sheets in files]
    unnamed = [source for sources in by_file for source in sources]
    for source in unnamed:
        if source.header and (flat := with_headings_as_columns(source.header, log)):
            source.sheet, source.header = flat, list_header(flat, replace(guidance, as_lists=True))
        if source.header and (ungrouped := without_group_rows(source.header, options.decimal, log)):
            source.sheet, source.header = ungrouped, list_header(ungrouped, replace(guidance, as_lists=True))
    if not options.rows and not options.sheets and (flows := find_flows(unnamed + roles.trucks, guidance)):
        roles.loads, roles.trucks = [flows[0]], flows[1]
        _note_skipped(unnamed, [*roles.loads, *roles.trucks], options, log)
        return roles
    if len(options.sheets) < 2:
        mark_freight([source for sources in by_file for source in sources if source.is_table], roles.trucks)
    if any(
        source.looks_like_loads and not source.lists_trucks for sources in by_file for source in sources
    ) or (len(files) > 2):
        by_file = [_without_truck_lists(sources, roles, options) for sources in by_file]
    by_file = [sources for sources in by_file if sources]
    if not by_file:
        raise InputError(
            f"{everything[0].file}: no sheet holds loads, with products and quantities. Add one, as in the template."
        )
    if len(by_file) > 2:
        names = listed(sources[0].sheet.file for sources in by_file)
        raise InputError(f"{names} all hold loads. Give one such file, or an inbound and an outbound one.")
    if len(by_file) == 2:
        roles.loads = [
            _by_position(sources, side, options, log)
            for sources, side in zip(by_file, DIRECTIONS, strict=True)
        ]
    else:
        roles.loads = _split(_both_sides(by_file[0], options, log), options, guidance, log)
    lists = [source.header for source in roles.loads if source.header]
    agree_on_weight(lists)
    if len(lists) == len(roles.loads):
        name_freight(lists, options.decimal, is_told=guidance.columns.get("product") == "")
    _note_skipped([source for sources in by_file for source in sources], roles.loads, options, log)
    return roles


def _note_skipped(sources: list[Source], in_use: list[Source], options: ReadOptions, log: Log) -> None:
    for source in sources:
        sheet = source.sheet
        if all((sheet.file, sheet.name) != (used.sheet.file, used.sheet.name) for used in in_use):
            if source.looks_like_loads and not options.sheets:
                text = f"{sheet.file}: skipped the sheet {quoted(sheet.name)}, which also looks like a table of trucks or loads."
                log.warn(Correctable(text, "--sheet"))
            else:
                log.note(f"{sheet.file}: skipped the sheet {quoted(sheet.name)}.")


def _set_apart(sheets: list[Sheet], roles: Roles, options: ReadOptions, guidance: Guidance) -> list[Source]:
    """Take out the sheets whose names give their roles."""
    rest = []
    for sheet in sheets:
        role = (
            SHEET_ROLES.get(plain(sheet.name))
            if len(sheets) > 1 and sheet.name not in options.sheets
            else None
        )
        if role and role != "trucks":
            roles.others[role] = sheet
            continue
        header = list_header(sheet, replace(guidance, as_lists=True, columns={}) if role else guidance)
        if role and header and "product" not in header.columns:
            roles.trucks.append(Source(sheet, header))
        else:
            rest.append(Source(sheet, list_header(sheet, guidance) if role else header))
            if options.rows and not rest[-1].lists_trucks:
                rest[-1].header = None
    return rest


def _without_truck_lists(sources: list[Source], roles: Roles, options: ReadOptions) -> list[Source]:
    lists = [source for source in sources if source.lists_trucks and source.sheet.name not in options.sheets]
    for source in lists:
        source.side = source.named_side
    roles.trucks += lists
    rest = [source for source in sources if source not in lists]
    return rest if not lists or any(source.is_table for source in rest) else []


def _by_position(sources: list[Source], side: Direction, options: ReadOptions, log: Log) -> Source:
    source = _one_side(sources, side, options.sheets)
    file, has_own = source.sheet.file, source.header and "direction" in source.header.columns
    if side_named_in(PurePath(file).stem) not in (side, None) and not has_own:
        log.warn(f"{file} was read as {side} because of its position. Check the order.")
    return source


def _one_side(sources: list[Source], side: Direction, chosen: tuple[str, ...]) -> Source:
    wanted = chosen[-(side == "outbound") :][:1]
    found = (
        [source for source in sources if source.sheet.name in wanted]
        or [source for source in sources if side_named_in(source.sheet.name) == side]
        or [source for source in sources if source.looks_like_loads]
        or [source for source in sources if source.is_table]
        or sources
    )
    if len(found) > 1:
        raise _which(found, f"the {side} loads")
    return replace(found[0], side=side)


def _both_sides(sources: list[Source], options: ReadOptions, log: Log) -> list[Source]:
    chosen = [source for name in options.sheets[:2] for source in sources if source.sheet.name == name]
    if len(chosen) == 2:
        return [replace(source, side=side) for source, side in zip(chosen, DIRECTIONS, strict=True)]
    sources = chosen or sources
    whole_days = [source for source in sources if source.is_whole_day]
    if {side_named_in(source.sheet.name) for source in sources} >= {*DIRECTIONS}:
        return [_one_side(sources, side, ()) for side in DIRECTIONS]
    likely = (
        whole_days
        or [source for source in sources if source.looks_like_loads]
        or [source for source in sources if source.is_table]
        or sources
    )
    if len(likely) == 1:
        return likely
    if whole_days or len(likely) > 2:
        raise _which(likely, "the loads")
    if side_named_in(likely[0].sheet.name) == "outbound" or side_named_in(likely[1].sheet.name) == "inbound":
        likely.reverse()
    first, second = (source.sheet for source in likely)
    log.warn(
        Correctable(
            f"{first.file}: sheet {quoted(first.name)} was read as inbound and {quoted(second.name)} as outbound.",
            "--sheet",
        )
    )
    return [replace(source, side=side) for source, side in zip(likely, DIRECTIONS, strict=True)]


def _split(loads: list[Source], options: ReadOptions, guidance: Guidance, log: Log) -> list[Source]:
    header = loads[0].header
    # With no products, such a list looks like a matrix.
    as_list = (
        list_header(loads[0].sheet, replace(guidance, as_lists=True)) if not (header or loads[1:]) else header
    )
    if len(loads) == 1 and as_list and (parts := split_by_quantities(as_list, guidance)):
        log.note(f"{as_list.sheet.label}: each line's side was told by the column that holds its quantity.")
        return parts
    if len(loads) > 1:
        return loads
    has_directions = header and "direction" in header.columns
    if has_directions or not (sides := split_sides(loads[0].sheet)):
        return _as_two_matrices(loads[0], options, log) or loads
    log.note(f"{loads[0].sheet.label}: the inbound and the outbound table were told apart by their headings.")
    return [
        Source(sheet, None if options.rows else list_header(sheet, guidance), side) for side, sheet in sides
    ]


def _as_two_matrices(source: Source, options: ReadOptions, log: Log) -> list[Source]:
    header, sheet = source.header, source.sheet
    if not sheet.file:
        return []
    sides = split_by_direction(header, options.decimal, log) if header else []
    if not sides and not (header and (header.chosen or "quantity" in header.columns.keys() - header.guessed)):
        sides = split_by_bands(sheet, log)
    if sides:
        log.note(f"{sheet.label}: it was read as one matrix that holds both sides.")
    return [Source(part, None, side) for side, part in sides]


def _which(sources: list[Source], what: str) -> InputError:
    names = listed((quoted(source.sheet.name) for source in sources), 12)
    return InputError(
        Correctable(f"{sources[0].sheet.file}: the sheets {names} could each hold {what}. Choose.", "--sheet")
    )
