"""What people and systems do to single cells: ditto marks, wrapped and padded codes, and lines through rows."""

import io

import openpyxl
import pytest
import xlwt
from openpyxl.styles import Font

from tests.io.reading.exports import arrivals, loads, reading, unsaid, xlsx, zipped

HEAD = "Direction,Truck,Product,Quantity\n"
MILL = ({"Mill": {"Flour": 10, "Bran": 3}}, {"Baker": {"Flour": 10, "Bran": 3}})


def styled(rows, struck=(), formats=()):
    book = openpyxl.load_workbook(io.BytesIO(xlsx(rows)))
    for area in struck:
        for row in book.active[area]:
            for cell in row:
                cell.font = Font(strike=True)
    for place, number_format in dict(formats).items():
        book.active[place].number_format = number_format
    book.save(out := io.BytesIO())
    return out.getvalue()


@pytest.mark.parametrize("mark", ['""""', '"', "''", "〃", "Idem", "ditto", "s.o.", "-do-"])
def test_a_ditto_mark_is_the_cell_above(mark):
    found = reading(HEAD + f"in,Mill,Flour,10\nin,{mark},Bran,3\nout,Baker,Flour,10\n{mark},{mark},Bran,3\n")
    assert loads(found) == MILL
    assert not found.warnings
    assert not unsaid(found.notes, "as the cell above (rows 3 and 5)")


def test_dittos_hold_for_products_quantities_and_times():
    found = reading(
        "Richtung;LKW;Artikel;Menge;Ankunft\nEingang;A;Mehl;4;07:00\ndto.;B;dto.;dto.;dto.\nAusgang;C;dto.;8;09:00\n"
    )
    assert loads(found) == ({"A": {"Mehl": 4}, "B": {"Mehl": 4}}, {"C": {"Mehl": 8}})
    assert arrivals(found)["B"] == "07:00"


def test_a_quoted_separator_and_a_first_line_are_no_dittos():
    found = reading('Direction,Truck,Product,Quantity,Note\nin,Same,Rice,1,","\nout,O1,Rice,1,x\n')
    assert loads(found) == ({"Same": {"Rice": 1}}, {"O1": {"Rice": 1}})


@pytest.mark.parametrize("form", ['="{}"', '"=""{}"""', "'{}", '=T("{}")'])
def test_a_wrapped_code_is_the_code(form):
    line = ";".join(map(form.format, ("007", "00417", "10")))
    found = reading(f"Placa;Produto;Qtd\n{line}\n", "Placa;Produto;Qtd\nB;00417;10\n")
    assert loads(found) == ({"007": {"00417": 10}}, {"B": {"00417": 10}})


def test_a_wrapped_name_may_hold_the_separator_or_be_a_formula():
    rows = [["Truck", "SKU", "Qty"], ["B", '="Nuts, salted"', 1]]
    found = reading('Truck,SKU,Qty\n="A",="Nuts, salted",="1"\n', xlsx(rows))
    assert loads(found) == ({"A": {"Nuts, salted": 1}}, {"B": {"Nuts, salted": 1}})


@pytest.mark.parametrize(
    ("number_format", "shown"),
    [("00000", "00731"), (r"000\-000", "000-731"), ('"A-"0000', "A-0731"), ("0.00", "731")],
)
def test_a_code_keeps_the_zeros_of_its_format(number_format, shown):
    inbound = styled("Truck,SKU,Qty\nA,731,5", formats={"B2": number_format, "C2": "000"})
    assert loads(reading(inbound, f"Truck,SKU,Qty\nB,{shown},5\n")) == ({"A": {shown: 5}}, {"B": {shown: 5}})


def test_a_struck_row_is_left_out_and_its_outline_keeps_its_truck():
    rows = "Sens,Camion,Produit,Quantité\nentrée,A,Riz,1\nentrée,B,Riz,9\n,,Thé,2\nsortie,C,Riz,1"
    found = reading(styled(rows, struck=["A3:D3"]))
    assert loads(found)[0] == {"A": {"Riz": 1}, "B": {"Thé": 2}}
    assert not unsaid(found.warnings, "1 struck-out row (row 3)")


def test_a_struck_cell_is_named_and_kept():
    found = reading(styled(HEAD + "in,A,Rice,1\nout,B,Rice,1", struck=["B2:B2"]))
    assert loads(found)[0] == {"A": {"Rice": 1}}
    assert not unsaid(found.warnings, "struck-out cells", "B2 ('A')")


def old_workbook(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Day")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            font = "font: struck_out on" if "Late" in row else ""
            sheet.write(r, c, cell, xlwt.easyxf(font, num_format_str="00000" if cell == 731 else None))
    book.save(out := io.BytesIO())
    return out.getvalue()


def open_document(rows):
    def cell(value, style):
        kind = f'"float" office:value="{value}"' if isinstance(value, int) else '"string"'
        shown = "00731" if value == 731 else value
        return f'<table:table-cell table:style-name="{style}" office:value-type={kind}><text:p>{shown}</text:p></table:table-cell>'

    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"'
        for n in ("office", "table", "text", "style")
    )
    body = "".join(
        f"<table:table-row>{''.join(cell(v, 'ce1' if 'Late' in row else 'ce2') for v in row)}</table:table-row>"
        for row in rows
    )
    content = (
        f'<office:document-content {spaces}><office:automatic-styles><style:style style:name="ce1">'
        '<style:text-properties style:text-line-through-style="solid"/></style:style></office:automatic-styles>'
        f'<office:body><office:spreadsheet><table:table table:name="Day">{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


@pytest.mark.parametrize("write", [old_workbook, open_document])
def test_other_workbooks_have_these_styles_too(write):
    rows = [HEAD.strip().split(","), ["in", "A", 731, 5], ["in", "Late", 731, 9], ["out", "B", "00731", 5]]
    assert loads(reading(write(rows))) == ({"A": {"00731": 5}}, {"B": {"00731": 5}})


def test_a_merged_quantity_is_said_to_be_merged():
    found = reading(xlsx(HEAD + "in,A,Rice,6\nin,A,Oil,\nout,B,Rice,6", merged=["D2:D3"]))
    assert loads(found)[0] == {"A": {"Rice": 6}}
    assert not unsaid(found.warnings, "merged", "row 3")
    matrix = reading(xlsx("Product,A,B\nRice,6,1\nOil,,2", merged=["B2:B3"]), "Product,C\nRice,7\nOil,2")
    assert not unsaid(matrix.warnings, "merged", "B2:B3")
