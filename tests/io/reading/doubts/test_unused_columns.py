"""Columns that the plan does not use, and that would change the day."""

import pytest

from tests.io.reading.exports import loads, reading, refusal, unsaid

LINES = ("in,T1,Tea,10", "out,T2,Tea,10", "in,T3,Tea,8", "out,T4,Tea,8")
APPOINTMENTS = """Werk;Richtung;LKW;Ankunft
1000;Eingang;A1;07:00
1000;Ausgang;B1;09:00
2000;Eingang;A2;07:00
2000;Ausgang;B2;08:00"""
LOADS = "LKW;Artikel;Menge\nA1;Saft;9\nB1;Saft;7\nA2;Bier;5\nB2;Bier;4"


def with_column(title, values, lines=LINES):
    rows = (f"{line},{value}" for line, value in zip(lines, values.split(","), strict=True))
    return "\n".join([f"Direction,Truck,Product,Quantity,{title}", *rows])


@pytest.mark.parametrize("title", ["warehouse_id", "Depot"])
def test_groups_that_stand_alone_are_named_and_one_can_be_taken(title):
    text = with_column(title, "North,North,South,South")
    (warning,) = reading(text).warnings
    assert unsaid(warning, title, "'North' (from row 2)", "'South' (from row 4)", "--site") == []
    south = reading(text, site="south")
    assert (loads(south), south.warnings) == (({"T3": {"Tea": 8}}, {"T4": {"Tea": 8}}), ())
    assert unsaid(south.notes, "left out 2 lines of other sites") == []


def test_sites_are_found_under_an_unknown_header_and_when_one_is_short():
    lines = (*LINES, "in,T3,Oil,2", "out,T4,Oil,2")
    assert (
        unsaid(reading(with_column("Mandant", "AB,AB,CD,CD,CD,CD", lines)).warnings, "'Mandant'", "sites")
        == []
    )
    short = (*LINES[:3], "out,T4,Tea,11")
    assert unsaid(reading(with_column("Site", "North,North,South,South", short)).warnings, "'South'") == []


def test_loads_go_with_the_site_of_their_appointments():
    assert unsaid(reading(LOADS, APPOINTMENTS).warnings, "'Werk'", "'1000'", "'2000'") == []
    found = reading(LOADS, APPOINTMENTS, site="2000")
    assert (loads(found), found.warnings) == (({"A2": {"Bier": 5}}, {"B2": {"Bier": 4}}), ())


def test_a_site_holds_for_the_blank_cells_below_it_and_the_total_of_all_goes():
    found = reading(with_column("Site", "North,,South,") + "\nTotal,,,36,", site="South")
    assert (loads(found), found.warnings) == (({"T3": {"Tea": 8}}, {"T4": {"Tea": 8}}), ())


def test_an_unknown_site_is_refused_with_those_that_there_are():
    text = with_column("Site", "North,North,South,South")
    assert unsaid(refusal(text, site="East"), "'East'", "'North' and 'South'") == []


ONE_TRUCK = ("in,A,Tea,30", "in,A,Tea,2", "out,B,Tea,24", "out,B,Tea,1")
TWO_PRODUCTS = ("in,T1,Ice,10", "out,T2,Ice,10", "in,T3,Tea,8", "out,T4,Tea,8")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (with_column("Verp.", "KT,EP,KT,KT", ONE_TRUCK), ["'Verp.'", "'KT' and 'EP'", "rows 2 to 5"]),
        (with_column("Emb.", "FD,FD,GR,FD"), ["'Emb.'", "'FD' and 'GR'"]),
        (with_column("Jedn", "KRN,EUP,KRN,KRN", ONE_TRUCK), ["'Jedn'", "units"]),
        (with_column("Info", ",,On hold,"), ["'On hold' in row 4"]),
        (with_column("Gesperrt", "nein,nein,ja,nein"), ["'ja' in row 4"]),
        (with_column("Stage", "Booked,Arrived,Parked,Gone"), ["'Stage'", "'Parked'"]),
    ],
)
def test_a_column_that_qualifies_the_lines_is_named(text, words):
    assert unsaid(reading(text).warnings, *words) == []


def timed(title, *cells):
    return "\n".join(
        [
            f"Direction,Truck,Product,Quantity,Arrival,Seal,{title}",
            *map(",".join, zip(LINES, cells, strict=False)),
        ]
    )


def test_halves_of_the_day_and_zones_matter_only_where_they_could_move_a_time():
    assert (
        unsaid(reading(timed("Período", "7:00,1,manhã", "8:00,2,noite")).warnings, "'noite'", "am or pm")
        == []
    )
    assert reading(timed("Período", "7:00,1,manhã", "20:00,2,noite")).warnings == ()
    assert unsaid(reading(timed("Sys", "7:00,1,EST", "8:00,2,CST")).warnings, "zone") == []
    assert reading(timed("Sys", "7:00,1,CET", "8:00,2,CET")).warnings == ()


@pytest.mark.parametrize(
    "text",
    [
        with_column("Site", "North,North,North,North"),
        with_column("Site", "Mill,Shop,Farm,Cafe"),
        with_column("Warehouse", "Leeds,York,York,Leeds"),
        with_column("Depot", "Leeds,York,York,Leeds"),
        with_column("Vehicle type", "Artic,Artic,Rigid,Rigid"),
        with_column("Regime", "Frozen,Frozen,Dry,Dry", TWO_PRODUCTS),
        with_column("Verp.", "KT,KT,EP,EP", TWO_PRODUCTS),
        with_column("Clerk", "AB,CD,CD,AB"),
    ],
)
def test_a_column_that_changes_nothing_is_only_noted(text):
    assert reading(text).warnings == ()
