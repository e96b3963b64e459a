"""Which rows count, in what units, and in what kinds of workbook."""

from fractions import Fraction

import pytest

from tests.io.reading.exports import arrivals, loads, ods, reading, refusal, unsaid, xls, xlsb, xlsx

HEADER = "Direction,Truck,Product,Quantity"
LINES = f"{HEADER}\nin,T1,Tea,12\nin,T1,Salt,5\nout,V1,Tea,12\nout,V2,Salt,5\n"
DAY = ({"T1": {"Tea": 12, "Salt": 5}}, {"V1": {"Tea": 12}, "V2": {"Salt": 5}})
WORKBOOKS = pytest.mark.parametrize("write", [xlsx, xls, xlsb, ods])


@WORKBOOKS
def test_each_kind_of_workbook(write):
    assert loads(reading(write(LINES))) == DAY


@WORKBOOKS
def test_an_error_cell_is_not_a_zero(write):
    assert "row 2, column D (Quantity): '#N/A'" in refusal(write(LINES.replace("12", "#N/A", 1)))


@WORKBOOKS
def test_hidden_rows_are_said_and_can_be_left_out(write):
    content = write(LINES + "in,T9,Tea,40", hidden=[6])
    found = reading(content)
    assert (found.day.supply["Tea"], unsaid(found.warnings, "hidden", "row 6")) == (52, [])
    assert loads(reading(content, skip_hidden=True)) == DAY


def test_a_small_workbook_that_repeats_its_rows_past_the_limit():
    assert "stray cells" in refusal(ods(LINES, repeated=1_000_000))


@pytest.mark.parametrize(
    "start", ["<!DOCTYPE html><html>", "\ufeff <table>", '<?xml version="1.0"?><Workbook>']
)
def test_a_web_page_is_refused_with_the_remedy(start):
    assert "save it as XLSX" in refusal(f"{start}<tr><td>Truck</td></tr>")


def test_merged_cells_count_on_each_row_but_a_quantity_only_once():
    rows = f"{HEADER},ETA\nin,T1,Tea,12,07:30\n,,Salt,5,\nout,V1,Tea,12,09:00\n,V2,Salt,5,"
    found = reading(xlsx(rows, merged=["A2:A3", "B2:B3", "E2:E3", "A4:A5", "E4:E5"]))
    assert (loads(found), arrivals(found)["V2"], found.warnings) == (DAY, "09:00", ())
    found = reading(xlsx(LINES.replace("Salt,5", "Tea,", 1), merged=["D2:D3"]))
    assert (found.day.supply, unsaid(found.warnings, "no quantity")) == ({"Tea": 12}, [])


@pytest.mark.parametrize(
    "sheet",
    [
        "Receiving,,,,Shipping,,\nTruck,SKU,Qty,,Truck,SKU,Qty\nT1,Tea,12,,V1,Tea,12\nT1,Salt,5,,V2,Salt,5",
        "Outbound truck,SKU,Qty,Inbound truck,SKU,Qty\nV1,Tea,12,T1,Tea,12\nV2,Salt,5,T1,Salt,5",
        "Monday\nINBOUND\nTruck,SKU,Qty\nT1,Tea,12\nT1,Salt,5\n\nOUTBOUND\nVehicle,Qty,Item\nV1,12,Tea\nV2,5,Salt",
        "Truck,SKU,Qty\nInbound,,\nT1,Tea,12\nT1,Salt,5\nOutbound,,\nV1,Tea,12\nV2,Salt,5",
        "Inbound,,\nProduct,T1,\nTea,12,\nSalt,5,\n,,\nOutbound,,\nProduct,V1,V2\nTea,12,\nSalt,,5",
        "Inbound,,,Outbound,,\nProduct,T1,,Product,V1,V2\nTea,12,,Tea,12,\nSalt,5,,Salt,,5",
    ],
)
def test_both_sides_on_one_sheet(sheet):
    assert loads(reading(sheet)) == loads(reading(xlsx(sheet))) == DAY


def test_two_tables_with_no_sides_named_are_a_question():
    assert "could each be the truck" in refusal("Truck,SKU,Qty,,Truck,SKU,Qty\nT1,Tea,12,,V1,Tea,9")


@pytest.mark.parametrize(
    "text",
    [
        LINES + ",,,34",
        LINES.replace("out,V1", ",,,17\nout,V1") + ",,,17",
        LINES.replace("out,V1", "in,T1,Subtotal,17\nout,V1"),
        LINES.replace("out,V1", "in,T1,Total T1,17\nout,V1") + "Summe,,,34",
        LINES.replace("in,T1,Tea", "Grand total,,,34\nin,T1,Tea"),
        LINES.replace("out,V1", f"Page 1 of 2\n{HEADER}\n-----,-----,-----,-----\nout,V1")
        + "4 rows selected",
        "sep=;\n" + LINES.replace(",", ";"),
    ],
)
def test_totals_and_page_furniture_are_skipped(text):
    found = reading(text)
    assert (loads(found), found.warnings) == (DAY, ())


def test_a_total_that_does_not_add_up():
    assert "is not a sum of lines" in refusal(LINES + ",,,31")
    assert "marked as a total" in refusal(LINES + "out,V2,Total,8")
    assert not unsaid(reading(LINES + "Total,,,99").warnings, "row 6", "do not add up")


def test_a_brand_called_total_is_kept():
    assert loads(reading(f"{HEADER}\nin,Total,Tea,2\nin,Total,Total 5W-30,2"))[0] == {
        "Total": {"Tea": 2, "Total 5W-30": 2}
    }


@pytest.mark.parametrize(
    ("title", "live", "gone"),
    [
        ("Status", "Booked", "CANCELLED"),
        ("Line status", "Open", "No-show"),
        ("Situação", "Confirmado", "Cancelada"),
        ("Stand", "Offen", "Storniert"),
        ("Statut", "", "Annulé"),
        ("Deleted", "N", "Y"),
    ],
)
def test_cancelled_lines_are_left_out_and_said(title, live, gone):
    text = LINES.replace("\n", f",{live}\n").replace(f"Quantity,{live}", f"Quantity,{title}")
    found = reading(f"{text}in,T1,Tea,3,{gone}\nin,T7,Tea,oops,{gone}\n,,Salt,1,")
    assert (loads(found), unsaid(found.notes, "left out 3 lines", "rows 6 to 8")) == (DAY, [])


@pytest.mark.parametrize("status", ["Departed", "90", "Cancellation requested"])
def test_any_other_status_is_kept_with_a_warning(status):
    found = reading(f"{HEADER},Status\nin,T1,Tea,1,{status}\nout,V1,Tea,1,Open")
    assert (found.day.supply, unsaid(found.warnings, status)) == ({"Tea": 1}, [])


def test_a_day_that_is_all_cancelled_is_refused():
    assert not unsaid(refusal(f"{HEADER},Status\nin,T1,Tea,1,Void"), "no line is left", "'Void'")


@pytest.mark.parametrize("truck", ["", "TBD", "Unassigned", "?"])
def test_a_line_with_no_truck_yet_is_left_out_and_quoted(truck):
    found = reading(f"{LINES}out,{truck},Tea,77")
    assert (loads(found), unsaid(found.warnings, "no truck yet", "Tea, 77")) == (DAY, [])


def test_a_blank_truck_carries_on_in_an_outline():
    outline = LINES.replace("in,T1,Salt", "in,,Salt")
    assert (loads(found := reading(outline)), unsaid(found.warnings, "truck above")) == (DAY, [])
    assert reading(outline, blank_truck="skip").day.supply == {"Tea": 12}
    orders = "Order,Truck,SKU,Qty\nA7,V1,Tea,12\nB9,,Salt,5"
    assert reading(LINES.split("out")[0], orders).day.demand == {"Tea": 12}
    assert reading(LINES.split("out")[0], orders, blank_truck="above").day.demand == {"Tea": 12, "Salt": 5}


def test_quantities_with_units():
    assert (
        loads(
            reading(LINES.replace("12", "12 pal", 1).replace(",12\n", ",12PLT\n").replace("5", "5 Kartons"))
        )
        == DAY
    )
    assert "'12 or so' is not a number" in refusal(LINES.replace("12", "12 or so"))


@pytest.mark.parametrize(
    ("files", "units"),
    [
        ([f"{HEADER},Unit\nin,T1,Tea,2,PL\nout,V1,Tea,80,EA"], ("'PL'", "'EA'")),
        ([f"{HEADER}\nin,T1,Tea,2 pal\nin,T1,Tea,9 cs"], ("'pal'", "'cs'")),
        (["Truck,SKU,Pallets\nT1,Tea,2", "Truck,SKU,Qty (cases)\nV1,Tea,80"], ("'pallets'", "'cases'")),
        (["Product,Unit,T1\nTea,pallet,2", "Product,Unit,V1\nTea,kg,80"], ("'pallet'", "'kg'")),
    ],
)
def test_one_product_in_two_units_is_refused(files, units):
    assert not unsaid(refusal(*files), "'Tea'", *units)


def test_a_line_without_the_unit_of_the_others_is_a_warning():
    assert not unsaid(reading(f"{HEADER}\nin,T1,Tea,2 pal\nout,V1,Tea,2").warnings, "no unit", "row 3")


def test_noise_in_a_quantity_makes_no_shortage():
    found = reading(f"{HEADER}\nin,T1,Tea,2.9999999999999996\nout,V1,Tea,3\nin,T1,Salt,0.000000001")
    assert found.day.supply == {"Tea": 3, "Salt": Fraction(1, 10**9)}


def test_damaged_codes_are_named():
    assert not unsaid(refusal(LINES.replace("Tea", "7.89123E+12")), "'7.89123E+12'", "rounded")
    for short, long in (("731", "000731"), ("731.0", "731"), ("123456789012345000", "123456789012345678")):
        found = reading(f"{HEADER}\nin,T1,{long},4\nout,V1,{short},4")
        assert not unsaid(found.warnings, "shortage may be false", f"'{short}'", f"'{long}'")


def test_sides_with_no_product_in_common_are_a_warning():
    assert not unsaid(reading(f"{HEADER}\nin,T1,K-7,4\nout,V1,Tea,4").warnings, "No product is on both sides")


@pytest.mark.parametrize(
    ("title", "value"), [("Priority", "Urgent"), ("Capacity", "53 ft"), ("Due", "ASAP"), ("ETA", "TBC")]
)
def test_a_bad_optional_value_is_named_and_does_not_block(title, value):
    found = reading(f"{HEADER},{title}\nin,T1,Tea,4,{value}\nout,V1,Tea,4,0800")
    assert (found.day.supply, unsaid(found.warnings, title, f"'{value}'", "row 2")) == ({"Tea": 4}, [])


def test_a_garbled_time_does_block():
    assert "'7:75' is not a time" in refusal(f"{HEADER},ETA\nin,T1,Tea,4,7:75\nout,V1,Tea,4,08:00")
