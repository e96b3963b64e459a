"""An export of several sites: finds the column that tells them apart, and keeps one site's lines."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from crossdock.core.day import Day
from crossdock.core.truck import DIRECTIONS
from crossdock.core.values.errors import Correctable, InputError, quoted
from crossdock.core.values.load import Load
from crossdock.core.values.words import counted, listed, name_key
from crossdock.io.reading.cells.sheet import Log, rows_text, text_of
from crossdock.io.reading.cells.vocabulary import is_total, plain, plain_words, words_of
from crossdock.io.reading.columns.header import Header
from crossdock.io.reading.columns.meanings import claims, names_something_else
from crossdock.io.reading.doubts.evidence import Evidence, ReadTruck, named, rows_with

_SITES, _PLACES = words_of("doubts", "sites"), words_of("doubts", "places")
_OTHER_ENDS = words_of("doubts", "other_ends")
_MOST_SITES = 40
_LINES_TO_JUDGE_BY = 5000

Column = tuple[Header, int]


class Sites(NamedTuple):
    names: tuple[str, ...] = ()
    columns: tuple[Column, ...] = ()


def doubt_sites(evidence: Evidence) -> Sites:
    by_title: dict[str, list[Column]] = defaultdict(list)
    for header in evidence.headers:
        for column in header.unused:
            if column not in header.chosen and _may_name_sites(header, column):
                by_title[plain(header.title(column))].append((header, column))
    for title in sorted(by_title, key=lambda title: not _says_site(title)):
        columns = by_title[title]
        if len(_names(columns)) < 2 or not _share_no_truck(columns):
            continue
        groups = _groups(evidence, columns)
        if len(groups) > 1 and _stand_alone(evidence.day, groups, title):
            header, column = columns[0]
            sites = listed(_with_first_row(header, column, name) for name in groups)
            evidence.warn(
                Correctable(
                    f"{header.sheet.label}: {header.name(column)} splits the trucks into {sites}, which are planned "
                    "as one dock. If they are sites, choose one.",
                    "--site NAME",
                )
            )
            return Sites(tuple(groups), tuple(columns))
    return Sites()


def _names(columns: Iterable[Column]) -> tuple[str, ...]:
    return tuple(sorted({text for header, column in columns for text in header.column_values(column).texts}))


def _with_first_row(header: Header, column: int, name: str) -> str:
    rows = rows_with(header, column, {name})
    return f"{quoted(name)} (from {rows_text(rows[:1])})" if rows else quoted(name)


def _says_site(title: str) -> bool:
    return not _SITES.isdisjoint(plain_words(title))


def _may_name_sites(header: Header, column: int) -> bool:
    title, values = header.title(column), header.column_values(column)
    words = plain_words(title)
    if not 0 < len(values.texts) <= _MOST_SITES or not _OTHER_ENDS.isdisjoint(words):
        return False
    if _says_site(title) or not _PLACES.isdisjoint(words):
        return True
    return values.are_names and not claims(title) and not names_something_else(title)


def _site_by_row(header: Header, column: int) -> list[str]:
    """A blank cell carries on from the one above."""
    sites, last = [], ""
    cells = header.column_values(column).cells
    texts = {cell: text_of(cell) for cell in set(cells)}
    for cell in cells:
        last = texts[cell] or last
        sites.append(last)
    return sites


def _groups(evidence: Evidence, columns: list[Column]) -> dict[str, list[ReadTruck]]:
    groups = defaultdict(list)
    sites = {header.sheet: (header.body.start, _site_by_row(header, column)) for header, column in columns}
    for read in evidence.trucks:
        if call := next((call for call in read.calls if call.sheet in sites), None):
            first, names = sites[call.sheet]
            groups[names[call.row - first]].append(read)
    groups.pop("", None)
    return groups


def _stand_alone(day: Day, groups: dict[str, list[ReadTruck]], title: str) -> bool:
    """Tell whether each ships what it receives. The less the header says, the closer that must be."""
    two_sided = [trucks for trucks in groups.values() if len({read.side for read in trucks}) == 2]
    if not two_sided or (len(two_sided) < len(groups) and not _says_site(title)):
        return False
    if 2 * sum(map(len, two_sided)) < sum(map(len, groups.values())):
        return False
    supplies = []
    for trucks in two_sided:
        own = {read.truck.id for read in trucks if read.side == "outbound"}
        if not all(own.issuperset(read.truck.reserved) for read in trucks):
            return False
        supply, demand = (Load.summed(r.truck.full_load for r in trucks if r.side == s) for s in DIRECTIONS)
        met = sum(min(quantity, supply.get(product, 0)) for product, quantity in demand.items())
        if day.supply == day.demand:
            # A day that balances only as a whole is one dock's.
            is_alone = supply == demand
        elif _says_site(title):
            is_alone = 2 * met >= min(sum(supply.values()), sum(demand.values()))
        else:
            is_close = len(demand) > 1 and 10 * met >= 9 * max(sum(supply.values()), sum(demand.values()))
            is_alone = supply == demand or is_close
        if not is_alone:
            return False
        supplies.append(supply)
    # Groups with goods of their own, such as chilled and ambient, may well share a dock.
    share_goods = len(set().union(*supplies)) < sum(map(len, supplies))
    names_places = not (_SITES | _PLACES).isdisjoint(plain_words(title))
    # With one product, a few trucks balance by chance.
    return names_places or (share_goods and len(day.products) > 1)


def _share_no_truck(columns: list[Column]) -> bool:
    """But for a few, as one vehicle may call at two sites."""
    for header, column in columns:
        if "truck" in header.columns:
            trucks = header.column_values(header.columns["truck"]).cells
            lines = zip(trucks[:_LINES_TO_JUDGE_BY], header.column_values(column).cells, strict=False)
            pairs = {pair for pair in lines if "" not in pair}
            if 4 * len(pairs) > 5 * len({truck for truck, _ in pairs}):
                return False
    return True


def site_columns(headers: list[Header], site: str) -> Sites:
    """Those that name the site, or else those that are headed as sites."""
    unused = [(header, c) for header in headers for c in header.unused if _may_name_sites(header, c)]
    titles = [
        plain(header.title(column))
        for header, column in unused
        if name_key(site) in map(name_key, header.column_values(column).texts)
    ]
    titles = titles or [plain(h.title(c)) for h, c in unused if _says_site(h.title(c))]
    title = min(titles, key=lambda title: not _says_site(title), default=None)
    columns = tuple((header, column) for header, column in unused if plain(header.title(column)) == title)
    return Sites(_names(columns), columns)


def keep_site(headers: list[Header], sites: Sites, site: str, log: Log) -> None:
    """Empties the other sites' rows. A table that names no sites loses the lines of their trucks."""
    if name_key(site) not in map(name_key, sites.names):
        remedy = f"Choose one of {named(sites.names)}." if sites.names else "Plan all the lines instead."
        raise InputError([Correctable(f"No line is of the site {quoted(site)}. {remedy}", "--site NAME")])
    kept: set[str] = set()
    gone: set[str] = set()
    for header, column in sites.columns:
        rows = []
        for row, name in zip(header.body, _site_by_row(header, column), strict=True):
            truck = name_key(text_of(header.sheet.cell(row, header.columns.get("truck"))))
            if name and name_key(name) != name_key(site):
                rows.append(row)
                gone.add(truck)
            else:
                kept.add(truck)
        _leave_out(header, rows, site, log)
    for header in headers:
        if "truck" in header.columns and all(header is not other for other, _ in sites.columns):
            trucks = zip(header.body, _site_by_row(header, header.columns["truck"]), strict=True)
            theirs = gone - kept
            _leave_out(header, [row for row, truck in trucks if name_key(truck) in theirs], site, log)


def _leave_out(header: Header, rows: list[int], site: str, log: Log) -> None:
    sheet = header.sheet
    if rows := [row for row in rows if sheet.filled(row)]:
        log.note(
            f"{sheet.label}: took {quoted(site)}, and left out {counted(len(rows), 'line')} of other sites."
        )
        # A last total is of all the sites.
        last = next(row for row in reversed(header.body) if sheet.filled(row))
        header.empty_rows([*rows, last] if any(map(is_total, sheet.rows[last])) else rows)
