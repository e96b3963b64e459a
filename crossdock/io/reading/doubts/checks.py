"""The way in: runs every check on a day that was read from another system's files."""

from typing import NamedTuple

from crossdock.core.day import Day
from crossdock.core.truck import TruckKey
from crossdock.io.reading.build.assemble import Sheets
from crossdock.io.reading.doubts.evidence import Evidence
from crossdock.io.reading.doubts.odd_columns import doubt_columns
from crossdock.io.reading.doubts.odd_times import doubt_times
from crossdock.io.reading.doubts.odd_trucks import doubt_trucks
from crossdock.io.reading.doubts.sites import Sites, doubt_sites
from crossdock.io.reading.doubts.sums import doubt_sums


class Doubts(NamedTuple):
    """What a preview needs beside the warnings: the trucks that they are about, and the sites to choose from."""

    trucks: frozenset[TruckKey] = frozenset()
    sites: Sites = Sites()


def doubt(day: Day, sheets: Sheets, *, under_way: bool) -> Doubts:
    """The warnings go to the sheets' log. Our own workbook is taken at its word."""
    if not sheets.gathered.exported:
        return Doubts()
    evidence = Evidence(day, sheets)
    sites = doubt_sites(evidence)
    doubt_columns(evidence)
    doubt_sums(evidence)
    doubt_trucks(evidence)
    doubt_times(evidence, under_way=under_way)
    return Doubts(frozenset(evidence.doubted), sites)
