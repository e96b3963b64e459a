import datetime
import io
import zipfile
from fractions import Fraction

import openpyxl
import pytest

from crossdock import InputError, ReadOptions
from crossdock.core.values import limits
from crossdock.io.reading.upload import read_upload

A = "Product,I1,I2\nRice,10,5\nOil,4,0\nSoap,0,6\n"
B = "Product,O1\nRice,15\nOil,4\nSoap,6\n"
LOADS = {"I1": {"Rice": 10, "Oil": 4}, "I2": {"Rice": 5, "Soap": 6}, "O1": {"Rice": 15, "Oil": 4, "Soap": 6}}
HEADER = "direction,truck,product,quantity"
LINES = f"{HEADER}\nin,I1,Rice,10\nin,I1,Oil,4\nin,I2,Rice,5\nin,I2,Soap,6\nout,O1,Rice,15\nout,O1,Oil,4\nout,O1,Soap,6\n"


def reading(*contents, **options):
    files = [
        (name, data.encode() if isinstance(data, str) else data)
        for name, data in zip(("A.csv", "B.csv"), contents, strict=False)
    ]
    return read_upload(files, ReadOptions(**{"doors": 1} | options))


def loads(*contents, **options):
    return {truck.id: truck.load for _, truck in reading(*contents, **options).day.trucks()}


def problems(*contents, **options):
    with pytest.raises(InputError) as error:
        reading(*contents, **options)
    return str(error.value)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in [line.split(",") for line in rows.splitlines()] if isinstance(rows, str) else rows:
            sheet.append(row)
    book.save(out := io.BytesIO())
    return out.getvalue()


@pytest.mark.parametrize(
    "inbound",
    [
        A,
        A.encode("utf-16"),
        A.encode("utf-16-le"),
        A.encode("utf-8-sig"),
        A.replace("\n", "\r"),
        A.replace(",", ";").replace("\n", "\r\n"),
        "sep=|\n" + A.replace(",", "|"),
        A.replace(",", "\t"),
        A.replace(",", " "),
        "I1 I2\nRice 10 5\nOil 4 0\nSoap 0 6",
        "Truck,Rice,Oil,Soap\nI1,10,4,\nI2,5,-,6\n",
        ",Rice,Oil,Soap\nI1,10,4,\nI2,5,,6\n",
        "Monday,,,\nDate:,2026-01-05,,\n,,,\nProduct,I1,I2,Total\nRice,10,5,15\nOil,4,,4\nSoap,,6,6\nTotal,14,11,25\n\nChecked\n",
        "Sum of Qty,Column Labels,,\nRow Labels,I1,I2,Grand Total\nRice,10,5,15\nOil,4,,4\nSoap,,6,6\nGrand Total,14,11,25\n",
        "Product,Unit,I1,I2\nRice,bag,10,5\nOil,drum,4,0\nSoap,box,0,6\n",
        "Trailer,SKU,Qty\nI1,Rice,10\n,Oil,4\nI1 Total,,14\nI2,Rice,5\n,Soap,6\nTotal,,25\n",
        "I1,I2,Product,Remarks\n10,5,Rice,\n4,0,Oil,checked\n0,6,Soap,\n",
        ",Product,I1,I2\n0,Rice,10,5\n1,Oil,4,0\n2,Soap,0,6\n",
        workbook(Sheet1=A),
    ],
)
def test_inbound_as_people_save_it(inbound):
    assert loads(inbound, B) == LOADS


@pytest.mark.parametrize(
    "content",
    [
        LINES,
        LINES.replace("\n", ",\n"),
        LINES.removeprefix(HEADER),
        "Loads for Monday\n\n" + LINES,
        LINES.replace("in,I1,Rice,10", "IN,I1,Rice,7\nInbound, i1 ,RICE,3"),
        LINES.replace(HEADER, "Operação,Nº do Caminhão,Cód. Produto,Qtde (cx)")
        .replace("in,", "Entrada,")
        .replace("out,", "Saída,")
        .encode("cp1252"),
        workbook(Notes="Call the depot", Export=LINES),
        workbook(Outbound=B, Inbound=A),
    ],
)
def test_a_whole_day_in_one_file(content):
    assert loads(content) == LOADS


def test_products_match_whatever_their_order_case_or_spacing():
    assert loads(A, "Product,O1\n SOAP ,6\nri ce,15\noil,4\n") == LOADS


def test_bare_matrices_either_way_round():
    expected = {"I1": {"P1": 1, "P2": 3}, "I2": {"P1": 2}, "I3": {"P2": 4}, "O1": {"P1": 3, "P2": 7}}
    assert loads("1 2 0\n3 0 4\n", "3\n7\n") == loads("1,3\n2,0\n0,4\n", "3,7\n") == expected


def test_a_stray_windows_letter_does_not_spoil_utf_8():
    assert loads(f"{HEADER}\nin,I1,Açúcar,1\n".encode() + "in,I1,Pão,2".encode("cp1252")) == {
        "I1": {"Açúcar": 1, "Pão": 2}
    }


def test_codes_stay_text():
    assert loads(f"{HEADER}\nin,007,1E3,1\nin,7,NA,2\nout,None,1000,0") == {
        "007": {"1E3": 1},
        "7": {"NA": 2},
        "None": {},
    }


@pytest.mark.parametrize(
    ("cells", "options", "expected"),
    [
        (["1.250,5", "1.000"], {}, ["1250.5", 1000]),
        (["1,250.5", "1,000"], {}, ["1250.5", 1000]),
        (["1 250", "0,5"], {}, [1250, "0.5"]),
        (["1.000", "2"], {"decimal": "point"}, [1, 2]),
    ],
)
def test_number_formats(cells, options, expected):
    text = f"{HEADER.replace(',', ';')}\nin;I1;A;{cells[0]}\nin;I1;B;{cells[1]}"
    assert list(loads(text, **options)["I1"].values()) == list(map(Fraction, expected))


@pytest.mark.parametrize(
    ("contents", "words"),
    [
        (
            [A.replace("10", "ten").replace("6", "-6"), B.replace("15", "?")],
            ["A.csv, row 2, column B (I1): 'ten'", "row 4, column C (I2): '-6'", "B.csv, row 2"],
        ),
        ([A.replace("I2", "i1"), B], ["'i1' appears twice"]),
        ([A + "Total,99,11", B], ["'99' is marked as a total", "14"]),
        ([A.replace("10", "1,5"), B], ["row 2, column D"]),
        ([A.replace("Product,I1,I2\n", ""), B], ["could be names or quantities"]),
        ([",a,b\nc,1,2\nd,3,4", ",a,b\nc,1,2\nd,3,4"], ["--rows"]),
        (["", B], ["A.csv: the file is empty"]),
        ([A], ["give the inbound file and then the outbound file"]),
        ([LINES.replace("10", "1,5")], ["row 2", "more cells than the header"]),
        ([LINES.replace("in,I2,Rice", 'in,"I2,Rice')], ["quotation mark"]),
        (
            [LINES.replace("out,O1,Oil,4", "sideways,O1,Oil,-4")],
            ["row 7, column A (direction): 'sideways'", "'-4' is negative"],
        ),
        (
            [LINES.replace("in,I2,Rice", 'in,"I2,Rice') + "in,I3,Oil,1\n" * 20_000],
            ["row 4", "quotation mark"],
        ),
        ([LINES + "in,I3,Oil,1\n" * 99 + "in,I3," + "x" * 200_000], ["a cell is too long"]),
        ([LINES.replace("in,I2,Rice", 'in,"I2,Rice') + "in,I3,Oil,1\n" * 20], ["row 4", "quotation mark"]),
        (["sep=;\n", B], ["A.csv: the file is empty"]),
        ([LINES.replace("quantity", "colour")], ["no quantity column"]),
        ([LINES.replace(",", ";").replace("10", "1.000")], ["'1.000' could be '1' or '1000'"]),
        ([LINES.replace(",", ";").replace("10", "1,5").replace("15", "2.5")], ["does not fit the decimal"]),
        ([f"{HEADER},arrival\nin,I1,A,1,07:00\nin,I1,B,1,09:00"], ["'09:00' differs from '07:00'"]),
        ([f"{HEADER},duration\nin,I1,A,1,2"], ["minutes, hours or slots"]),
        (
            [workbook(Loads=LINES.replace("10", "#N/A").replace("15", "=5*3"))],
            ["sheet 'Loads', row 2, column D (quantity): '#N/A'", "'=5*3'"],
        ),
        ([workbook(Monday=LINES, Tuesday=LINES)], ["'Monday' and 'Tuesday'", "--sheet"]),
        ([LINES.replace("Rice", "Гречка").encode("cp1251")], ["row 2", "--encoding"]),
        ([b"PK\x03\x04 cut short"], ["not a readable XLSX"]),
        (
            ['{"inbound": [{"id": "I1", "load": {"A": "x"}, "arival": 2}], "outbound": []}'],
            ["Did you mean 'arrival'", "'A' is 'x'"],
        ),
        (['{"format": 4}'], ["Upgrade"]),
    ],
)
def test_bad_input_names_the_place_and_the_value(contents, words):
    message = problems(*contents)
    assert [word for word in words if word not in message] == []


def test_corrections():
    assert (
        loads(
            LINES.replace(HEADER, "a,b,c,d"),
            columns={"direction": "a", "truck": "b", "product": "C", "quantity": "D"},
        )
        == LOADS
    )
    assert loads(workbook(Monday=LINES.replace("10", "99"), Tuesday=LINES), sheets=("Tuesday",)) == LOADS
    assert loads(A.replace("Product,I1,I2\n", ""), B.replace("Product,O1\n", ""), header=False) == LOADS
    assert list(loads(LINES.replace("I1", "Łódź").encode("cp1250"), encoding="cp1250")) == [
        "Łódź",
        "I2",
        "O1",
    ]


@pytest.mark.parametrize(
    "time",
    [
        "07:10",
        "7:10 AM",
        "7h10",
        "0710",
        "07:10:00",
        "2026-01-05 07:10",
        "05/01/2026 07:10",
        430 / 1440,
        datetime.time(7, 10),
        datetime.datetime(2026, 1, 5, 7, 10),
    ],
)
def test_times_as_people_and_excel_write_them(time):
    rows = [
        [*HEADER.split(","), "ETA", "Deadline", "Duration", "Priority", "Door kind", "Capacity (kg)"],
        ["in", "I1", "A", 1, time, time, "1:10", 2, "cold", 12500],
    ]
    found = reading(workbook(Loads=rows))
    truck = found.day.inbound[0]
    assert (truck.arrival, truck.due, truck.duration, truck.priority, truck.needs, truck.capacity) == (
        4,
        2,
        3,
        2,
        "cold",
        12.5,
    )
    assert "1 arrival up, 1 due time down and 1 duration up" in " ".join(found.notes)


@pytest.mark.parametrize(
    "times",
    [("22:15", "01:00"), ("31/01/2026 22:15", "01/02/2026 01:00"), ("1/2/26 10:15 pm", "1/3/26 1:00 am")],
)
def test_a_night_shift_is_recognised(times):
    day = reading(f"{HEADER},arrival\nin,I1,A,1,{times[0]}\nout,O1,A,1,{times[1]}").day
    assert (day.start, day.inbound[0].arrival, day.outbound[0].arrival) == ("22:00", 2, 7)


def test_limits(monkeypatch):
    assert "5,000 trucks" in problems(HEADER + "".join(f"\nin,I{k},A,1" for k in range(5001)))
    assert "20 MB" in problems(b" " * (limits.FILE_BYTES + 1))
    assert "doors" in problems(LINES, doors=0)
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1000000"] = "Product", 1
    book.save(out := io.BytesIO())
    assert "stray cells" in problems(out.getvalue())
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 10**6)
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", " " * 2 * 10**6)
    assert "unpacks to 2 MB" in problems(out.getvalue())
